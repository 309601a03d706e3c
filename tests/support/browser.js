import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { ensureBuilt } from './build.js';
import { temporaryFolder } from './folders.js';
import { startServer } from './server.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const HOW_TO_GET_ONE =
  'Browser tests need Chrome or Chromium: install one (on Debian, "apt-get install chromium"), or set CHROME_PATH.';

function findBrowser() {
  const { CHROME_PATH, PATH = '', ProgramFiles = '', LOCALAPPDATA = '' } = process.env;
  return [
    CHROME_PATH,
    ...PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...[ProgramFiles, LOCALAPPDATA].map((folder) => join(folder, 'Google/Chrome/Application/chrome.exe')),
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));
}

const executablePath = findBrowser();

/** For `describe.skipIf`. Under CI nothing is skipped, so the tests fail. */
export const noBrowser = !executablePath && !process.env.CI;
if (noBrowser) process.stderr.write(`Skipped. ${HOW_TO_GET_ONE}\n`);

export function launchBrowser() {
  if (!executablePath) throw new Error(HOW_TO_GET_ONE);
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/**
 * The real window on a real server, workers and project. `close` fails if the page has logged an error, and that
 * includes any breach of the content security policy. Other options go to Playwright's browser context.
 */
export async function openWorkbench({ project = join(temporaryFolder(), 'test.bqw'), ...contextOptions } = {}) {
  await ensureBuilt('main');
  await ensureBuilt('renderer');
  const env = { BQW_DATA_DIR: temporaryFolder() };
  const browser = await launchBrowser();
  const context = await browser.newContext({
    viewport: { width: 1280, height: 720 },
    permissions: ['clipboard-read', 'clipboard-write'],
    ...contextOptions,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

  const app = {
    page,
    project,
    /** A test that provokes errors takes them out of this list. */
    errors,
    server: await startServer(project, { env }),
    call: (method, request) => app.server.call(method, request),
    /** Stops the server, with SIGKILL if asked, and opens the page on a new one. */
    async restart(signal) {
      await page.goto('about:blank');
      await app.server.stop(signal);
      app.server = await startServer(project, { env });
      await page.goto(app.server.address);
    },
    async close() {
      await browser.close();
      await app.server.stop();
      if (errors.length > 0) throw new Error(`The page logged errors:\n${errors.join('\n')}`);
    },
  };
  await page.goto(app.server.address);
  return app;
}
