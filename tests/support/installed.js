// Checks of a copy of the product that lies outside the checkout, shared by the scripts that test the packages.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { planarSearch, SMALL_RULE } from './experiments.js';
import { experimentFile, temporaryFolder } from './folders.js';

/** The user's own Node and environment, without the newer Node and the settings that `npm run` adds. */
export const USER_NODE = process.env.npm_node_execpath ?? process.execPath;
const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(path|npm_(package|lifecycle|config_(local_)?prefix).*)$/i.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  BQW_DATA_DIR: temporaryFolder(),
};

export function runAsUser(cwd, node, ...args) {
  return execFileSync(node, args, { cwd, env: userEnv, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

/** Between them these need the workers, the WebAssembly, MPFR, SQLite, the fonts and the window's files. */
export async function checkCommands(node, script) {
  const cwd = temporaryFolder();
  const bqw = (...args) => runAsUser(cwd, node, script, ...args);
  const runge = { ...SMALL_RULE, sweep: { 'design.n': [10, 20, 40] } };
  bqw('run', experimentFile(planarSearch(3, 2)), '--project', 'p.bqw');
  const { rows } = JSON.parse(bqw('run', experimentFile(runge), '--project', 'p.bqw', '--json'));
  assert.deepEqual(
    rows.map(({ stability }) => Number(stability).toPrecision(3)),
    ['9.87', '2.87e+3', '9.05e+8'],
  );
  for (const extension of ['pdf', 'png']) bqw('export', 'p.bqw', '--figure', '--out', `figure.${extension}`);
  for (const file of readdirSync(cwd)) assert.ok(statSync(join(cwd, file)).size > 1000, file);

  const server = spawn(node, [script, 'serve', 'p.bqw'], { cwd, env: userEnv, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const address = new URL(String((await once(server.stdout, 'data'))[0]));
    const [, asset] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
    assert.equal((await fetch(new URL(asset + address.search, address))).status, 200);
  } finally {
    server.kill();
    await once(server, 'close');
  }
}
