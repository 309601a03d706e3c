import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ensureBuilt } from './build.js';
import { experimentFile, ROOT, temporaryFolder } from './folders.js';

export const LAUNCHER = join(ROOT, 'bin/bqw.js');

/**
 * Starts the built command line, with a data folder of its own. `output` grows as it prints, and `ended` gives
 * `{ status, signal, stdout, stderr }`. `through` is the command that runs the launcher.
 */
export async function startBqw(args, { cwd, env, input, through = [process.execPath] } = {}) {
  await ensureBuilt('main');
  const child = spawn(through[0], [...through.slice(1), LAUNCHER, ...args], {
    cwd,
    env: { ...process.env, BQW_DATA_DIR: temporaryFolder(), BQW_DEBUG: '1', ...env },
  });
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  child.stdin.end(input);
  const ended = once(child, 'close').then(([status, signal]) => {
    process.off('exit', kill);
    return { status, signal, ...output };
  });
  return { child, output, ended };
}

export async function bqw(args, options) {
  return (await startBqw(args, options)).ended;
}

/** What a command prints with `--json`. It must succeed. */
export async function bqwJson(args, options) {
  const { status, stdout, stderr } = await bqw([...args, '--json'], options);
  if (status !== 0) throw new Error(`bqw ${args.join(' ')} ended with status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** The rows that `bqw run` gives for an experiment. */
export async function runRows(experiment, ...args) {
  return (await bqwJson(['run', experimentFile(experiment), ...args])).rows;
}
