import Sqlite from 'better-sqlite3';
import {
  chmodSync,
  copyFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../src/main/project/migrations';
import { Project } from '../../src/main/project/project';
import { temporaryFolder } from '../support/folders.js';

const LONG_TEXT = 'text '.repeat(20_000);

function newProjectFile() {
  const project = Project.open(join(temporaryFolder(), 'project.bqw'), { create: true });
  project.documents.set('note', LONG_TEXT);
  project.close();
  return project.path;
}

function query(path, sql) {
  const database = new Sqlite(path);
  const value = database.prepare(sql).pluck().get();
  database.close();
  return value;
}

const execute = (sql) => (path) => new Sqlite(path).exec(sql).close();

function snapshot(folder) {
  return readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);
}

/** As a crash leaves it: with a log that SQLite would fold into the file on opening. */
function foreignDatabaseWithLog(path) {
  const source = join(temporaryFolder(), 'other.db');
  const database = new Sqlite(source).exec('PRAGMA journal_mode = WAL; CREATE TABLE people (name)');
  for (const suffix of ['', '-wal']) copyFileSync(source + suffix, path + suffix);
  database.close();
}

describe('a file that is not a sound project', () => {
  it.each([
    ['empty', (path) => truncateSync(path, 0), /empty/],
    ['cut in its header', (path) => truncateSync(path, 40), /truncated/],
    ['cut at a page', (path) => truncateSync(path, statSync(path).size - 4096), /truncated/],
    ['short of one byte', (path) => truncateSync(path, statSync(path).size - 1), /truncated/],
    ['overwritten inside', (path) => writeFileSync(path, readFileSync(path).fill(255, 8192, 20_000)), /damaged/],
    ['text', (path) => writeFileSync(path, '{"kernel": {}}'), /not a BQ Workbench project/],
    ["someone else's database", foreignDatabaseWithLog, /another program's/],
    ['from a newer version', execute(`PRAGMA user_version = ${MIGRATIONS.length + 1}`), /newer version/],
    ['with a trigger', execute('CREATE TRIGGER t AFTER INSERT ON drafts BEGIN DELETE FROM runs; END'), /triggers/],
    ['with a view for a table', execute('DROP TABLE drafts; CREATE VIEW drafts AS SELECT 1 AS id'), /views/],
  ])('is refused by name and left unchanged: %s', (_, spoil, reason) => {
    const path = newProjectFile();
    spoil(path);
    const before = snapshot(dirname(path));
    expect(() => Project.open(path, { create: true })).toThrow(reason);
    expect(() => Project.open(path)).toThrow(path);
    expect(() => Project.temporary().saveAs(path)).toThrow(reason);
    expect(snapshot(dirname(path))).toEqual(before);
  });
});

describe('a project file', () => {
  it('is marked as ours, has a rollback journal and leaves no side files', () => {
    const path = newProjectFile();
    expect(readFileSync(path).toString('latin1', 68, 72)).toBe('BQWB');
    expect(query(path, 'PRAGMA journal_mode')).toBe('delete');
    expect(readdirSync(dirname(path))).toEqual(['project.bqw']);
  });

  it('is not changed by reading it', () => {
    const path = newProjectFile();
    const before = snapshot(dirname(path));
    const project = Project.open(path);
    expect(project.documents.get('note')).toBe(LONG_TEXT);
    project.close();
    expect(snapshot(dirname(path))).toEqual(before);
  });

  it.each([
    ['is read-only', (path) => (chmodSync(path, 0o444), Project.open(path)), /read-only/],
    ['has lost its folder', (path) => [Project.open(path), rmSync(dirname(path), { recursive: true })][0], /folder/],
    [
      'cannot grow',
      (path) => [Project.open(path)].find((it) => it.connection.database.pragma('max_page_count = 1')),
      /disk is full/,
    ],
  ])('that %s says so, and can be saved elsewhere', (_, open, reason) => {
    const project = open(newProjectFile());
    expect(() => project.documents.set('more', LONG_TEXT)).toThrow(reason);
    const copy = project.saveAs(join(temporaryFolder(), 'copy.bqw'));
    copy.documents.set('more', 1);
    expect([copy.documents.get('note'), copy.documents.get('more')]).toEqual([LONG_TEXT, 1]);
  });

  it.skipIf(process.platform === 'win32')('that loses its folder in mid-write does not blame the disk', () => {
    const project = Project.open(newProjectFile());
    const write = () => {
      project.documents.set('more', 1);
      rmSync(dirname(project.path), { recursive: true });
    };
    expect(() => project.connection.write(write)).toThrow(/its folder is not there/);
    expect(project.saveAs(join(temporaryFolder(), 'copy.bqw')).documents.get('note')).toBe(LONG_TEXT);
  });
});

describe('migrations', () => {
  const format = MIGRATIONS.length;
  const later = [...MIGRATIONS, 'CREATE TABLE tags (name TEXT)', "INSERT INTO tags VALUES ('made')"];

  it('run in order, after a backup', () => {
    const path = newProjectFile();
    Project.open(path, { migrations: later }).close();
    expect([query(path, 'PRAGMA user_version'), query(path, 'SELECT name FROM tags')]).toEqual([format + 2, 'made']);
    expect(Project.open(`${path}.format-${format}.backup`).documents.get('note')).toBe(LONG_TEXT);
  });

  it('leave nothing of a step that fails', () => {
    const path = newProjectFile();
    const failing = [...later.slice(0, -1), 'DELETE FROM documents; INSERT INTO missing VALUES (1)'];
    expect(() => Project.open(path, { migrations: failing })).toThrow(/missing/);
    expect(query(path, 'PRAGMA user_version')).toBe(format + 1);
    expect(Project.open(path, { migrations: later }).documents.get('note')).toBe(LONG_TEXT);
  });

  it('happen in memory for a read-only file', () => {
    const path = newProjectFile();
    chmodSync(path, 0o444);
    const before = snapshot(dirname(path));
    const project = Project.open(path, { migrations: later });
    expect(project.connection.sql('SELECT name FROM tags').pluck().get()).toBe('made');
    expect(snapshot(dirname(path))).toEqual(before);
  });
});
