import './styles/index.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { toFailure } from '../core/messages';
import App from './App.vue';
import { connectHost } from './host';
import StartFailure from './shell/StartFailure.vue';
import { startSession } from './state/session';
import { provideHost } from './ui/host';
import { loadPreferences } from './ui/preferences';
import { useTheme } from './ui/theme';

async function start(): Promise<void> {
  provideHost(await connectHost());
  await loadPreferences();
  useTheme();
  const app = createApp(App).use(createPinia());
  await startSession();
  app.mount('#app');
}

start().catch((error) => createApp(StartFailure, { reason: toFailure(error).message }).mount('#app'));
