import { readdir, readFile } from 'node:fs/promises';
import { extname, join, relative, sep } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
  '.ttf': 'font/ttf',
};

/** Scripts come only from the build. KaTeX and ECharts set style attributes, hence the inline styles. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'content-security-policy': POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

export interface Page {
  body: Buffer<ArrayBuffer>;
  headers: Record<string, string>;
}

/** Gives the built window's file for an address's path. No path is ever made from an address: it is only looked up. */
export async function indexPages(folder: string): Promise<(pathname: string) => Promise<Page | undefined>> {
  const files = new Map<string, string>();
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => [])) {
    const file = join(entry.parentPath, entry.name);
    if (entry.isFile()) files.set(encodeURI(`/${relative(folder, file).replaceAll(sep, '/')}`), file);
  }
  return async (pathname) => {
    const file = files.get(pathname === '/' ? '/index.html' : pathname);
    const body = file && (await readFile(file).catch(() => undefined));
    if (!body) return undefined;
    return {
      body,
      headers: { ...SECURITY_HEADERS, 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' },
    };
  };
}
