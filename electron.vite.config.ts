import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      target: 'node22',
      rolldownOptions: {
        input: { index: 'src/main/index.ts', cli: 'src/main/hosts/cli/index.ts', worker: 'src/worker/index.ts' },
        // Flat, so that every chunk is as deep in the package as src/main/paths.ts.
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  // A sandboxed preload has to be one CommonJS file.
  preload: {
    build: { externalizeDeps: false, rolldownOptions: { output: { format: 'cjs', entryFileNames: 'index.cjs' } } },
  },
  renderer: {
    plugins: [vue()],
    // `bqw serve` shows the same files in browsers older than Electron's.
    build: { target: 'chrome111', minify: true, chunkSizeWarningLimit: 4000 },
  },
});
