import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../paths';
import { onStopSignal } from './signals';

/** An Electron that fails sooner than this never showed its window. */
const START_MILLISECONDS = 5000;
const DOWNLOAD_MILLISECONDS = 300_000;

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return ['win32', 'darwin'].includes(process.platform) ? !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Importing the `electron` package would give this too, but would start a download that cannot be given a deadline. */
function binaryIn(folder: string): string | undefined {
  const record = join(folder, 'path.txt');
  const binary = existsSync(record) ? join(folder, 'dist', readFileSync(record, 'utf8')) : undefined;
  return binary && existsSync(binary) ? binary : undefined;
}

function exitOf(child: ReturnType<typeof spawn>): Promise<number> {
  return new Promise((done) => child.on('error', () => done(1)).on('exit', (status) => done(status ?? 1)));
}

/** Runs the desktop app to its end and gives its exit status, or says why it cannot run. */
export async function runElectron(project: string | undefined, onDownload: () => void): Promise<number | string> {
  if (!hasDisplay()) return 'There is no display';
  const folder = electronPackage();
  if (!folder) return 'Electron is not installed';
  if (!binaryIn(folder)) {
    onDownload();
    await exitOf(
      spawn(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_MILLISECONDS }),
    );
  }
  const binary = binaryIn(folder);
  if (!binary) return "Electron's binary could not be downloaded";

  const startedAt = performance.now();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, [PACKAGE_ROOT, ...(project ? [resolve(project)] : [])], { stdio: 'inherit', env });
  const stopForwarding = onStopSignal((signal) => child.kill(signal));
  const status = await exitOf(child);
  stopForwarding();
  const failedToStart = status !== 0 && !child.killed && performance.now() - startedAt < START_MILLISECONDS;
  return failedToStart ? 'Electron did not start' : status;
}

/** The address is printed too, so a failure here needs no message. */
export function openBrowser(address: string): void {
  if (!hasDisplay()) return;
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
