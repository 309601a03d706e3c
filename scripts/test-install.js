// Installs the package outside the checkout, under the user's own Node, and uses it as a command and as a library.
// npm run test:install takes an `npm pack` tarball; with `-- git` it takes the last commit by a git URL.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, temporaryFolder } from '../tests/support/folders.js';
import { checkCommands, runAsUser, USER_NODE } from '../tests/support/installed.js';

const npm = (cwd, ...args) => runAsUser(cwd, USER_NODE, process.env.npm_execpath, ...args, '--loglevel=error');

function tarball() {
  const folder = temporaryFolder();
  npm(ROOT, 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

/** The manual's example is what is compiled and run, and it must not need SQLite. */
function checkLibrary(folder) {
  const [, example, printed] = /```ts\n(.*?)```.*?```text\n(.*?)```/s.exec(
    readFileSync(join(ROOT, 'docs/library.md'), 'utf8').replaceAll('\r', ''),
  );
  const misuse = '// @ts-expect-error: the types are real ones\nexport const wrong: boolean = rows[0].variance;\n';
  writeFileSync(join(folder, 'example.ts'), example + misuse);
  runAsUser(
    folder,
    USER_NODE,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'example.ts',
  );
  rmSync(join(folder, 'node_modules/better-sqlite3'), { recursive: true });
  assert.equal(runAsUser(folder, USER_NODE, 'example.js'), printed);
  assert.match(
    runAsUser(folder, USER_NODE, '-p', "Object.keys(require('bq-workbench/experiment.schema.json').properties)"),
    /kernel/,
  );
}

const source = process.argv[2] === 'git' ? `git+${pathToFileURL(ROOT)}` : tarball();
const folder = temporaryFolder();
writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
npm(folder, 'install', source, '--no-audit', '--no-fund', '--prefer-offline');
await checkCommands(USER_NODE, join(folder, 'node_modules/bq-workbench/bin/bqw.js'));
checkLibrary(folder);
console.log(
  `Installed from ${source}, the commands and the library work under Node ${runAsUser(folder, USER_NODE, '-v').trim()}.`,
);
