import fc from 'fast-check';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { reactive } from 'vue';
import { runExperiment } from '../../src/engine';
import { createGate } from '../../src/main/gate';
import { Workbench } from '../../src/main/workbench';
import { link } from '../../src/renderer/host/link';
import { decodeFrame, encodeFrame } from '../../src/shared/transport';
import { ensureBuilt } from '../support/build.js';
import { planarSearch, randomCurves, SMALL_RULE } from '../support/experiments.js';
import { temporaryFolder } from '../support/folders.js';

beforeAll(() => ensureBuilt('main'));

/** The renderer's own link to a workbench, over a transport that clones as Electron's does. */
function connect(options) {
  const workbench = new Workbench({ dataFolder: temporaryFolder(), threads: 1, ...options });
  const gate = createGate(workbench);
  const host = link({
    invoke: async (method, request) => structuredClone(await gate(method, structuredClone(request))),
    listen: (listener) => workbench.on('event', (name, payload) => listener(name, structuredClone(payload))),
  });
  onTestFinished(() => workbench.close());
  async function finish(experiment) {
    const { id } = await host.call('startRun', { experiment });
    await workbench.scheduler.ended(id);
    return id;
  }
  return { ...host, workbench, gate, finish };
}

describe('the gate', () => {
  const cycle = {};
  cycle.self = cycle;

  it.each([
    ['constructor', undefined, 'unknown-method'],
    [['getProject'], undefined, 'unknown-method'],
    ['getProject', {}, 'bad-input'],
    ['getRun', { id: '1' }, 'bad-input'],
    ['getRun', { id: 1, more: true }, 'bad-input'],
    ['getRun', { id: 1 }, 'no-such-run'],
    ['openProject', { path: 'relative.bqw' }, 'bad-input'],
    ['updateRun', { id: 1, colour: 'url(x)' }, 'bad-input'],
    ['saveDraft', { experiment: cycle }, 'bad-input'],
    ['saveDraft', { experiment: new Map() }, 'bad-input'],
  ])('refuses call %#, of %s', async (method, request, code) => {
    expect((await connect().gate(method, request)).failure.code).toBe(code);
  });

  it('has a schema on every handler that reads its request', () => {
    const tables = Object.values(import.meta.glob('../../src/main/api/*.ts', { eager: true, import: 'default' }));
    const unchecked = tables
      .flatMap(Object.entries)
      .filter(([, { request }]) => request?.safeParse({ unheardOf: 1 }).success);
    expect(unchecked).toEqual([]);
  });

  it("takes Vue's proxies, and names the field of a bad experiment", async () => {
    const { call } = connect();
    const experiment = { ...SMALL_RULE, design: reactive({ type: 'equispaced', n: -1 }) };
    await expect(call('startRun', { experiment })).rejects.toMatchObject({ code: 'bad-input', path: 'design.n' });
    expect(await call('listRuns')).toEqual([]);
  });
});

it('a frame carries JSON and bytes unchanged', () => {
  const property = fc.property(fc.jsonValue(), fc.uint8Array(), fc.uint8Array(), (json, first, second) => {
    const request = { json: JSON.parse(JSON.stringify(json)), files: [{ bytes: first }, second.subarray(1)] };
    const sent = { ...request, files: [{ bytes: Buffer.from(first) }, request.files[1]] };
    expect(decodeFrame(encodeFrame({ id: 1, method: 'm', request: sent })).request).toEqual(request);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

describe('rules', () => {
  it('are opened from a run as the very rule of that row', async () => {
    const { call, finish } = connect();
    const experiment = randomCurves(6, 2);
    const id = await finish(experiment);
    const expected = (await runExperiment(experiment, { weights: true }))[7];
    const view = await call('inspectRow', { id, index: 7, parts: {} });
    expect(view.row).toMatchObject({ repeat: 1, points: expected.points, positive: expected.positive });
    expect((await runExperiment(view.experiment))[0].points).toEqual(expected.points);

    const searched = await finish(planarSearch(3, 1));
    const [{ row }] = await call('getRows', { id: searched, offset: 0, limit: 1 });
    expect((await call('inspectRow', { id: searched, index: 0, parts: {} })).row).toMatchObject(row);
  });

  it('are previewed while a run has every worker, the newest winning', async () => {
    const { call, on } = connect();
    const { id } = await call('startRun', { experiment: planarSearch(20, 5000) });
    await new Promise((resolve) => on('searchProgress', resolve));
    const preview = (n) =>
      call('previewRule', {
        experiment: { ...SMALL_RULE, design: { type: 'equispaced', n } },
        parts: {},
        channel: 'form',
      });
    const [older, newer] = await Promise.allSettled([preview(3), preview(4)]);
    expect([older.reason.code, newer.value.row.n]).toEqual(['superseded', 4]);
    expect((await call('getRun', { id })).status).toBe('running');
    await call('cancelRun', { id });
    expect(await call('getRun', { id })).toMatchObject({ status: 'cancelled', rowsDone: 1 });
  });
});

describe('projects', () => {
  it('keep drafts, documents and preferences over a restart, and the last one is opened again', async () => {
    const [dataFolder, path] = [temporaryFolder(), join(temporaryFolder(), 'mine')];
    const first = connect({ dataFolder });
    const { path: defaultPath } = await first.call('getProject');
    await first.call('newProject', { path });
    await expect(first.call('newProject', { path })).rejects.toThrow(/exists/);
    const { id } = await first.call('saveDraft', { experiment: {} });
    await first.call('saveDraft', { id, experiment: { kernel: 'half typed' } });
    await first.call('setDocument', { key: 'dashboard', value: [1] });
    await first.call('setPreference', { key: 'theme', value: 'dark' });

    const { call } = connect({ dataFolder });
    expect(await call('getProject')).toMatchObject({ name: 'mine', recent: [defaultPath] });
    expect(await call('listDrafts')).toEqual([{ id, experiment: { kernel: 'half typed' } }]);
    expect([await call('getDocument', { key: 'dashboard' }), await call('getPreferences')]).toEqual([
      [1],
      { theme: 'dark' },
    ]);
  });

  it('are listed with folders, and with no other file', async () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'z'));
    for (const name of ['a.bqw', 'notes.txt']) writeFileSync(join(folder, name), '');
    const { entries, parent } = await connect().call('listFolder', { path: folder });
    expect([entries.map(({ name }) => name), parent]).toEqual([['z', 'a.bqw'], dirname(folder)]);
  });

  it.runIf(process.platform !== 'win32')(
    'whose folder vanishes during a run say so, and go on under Save As',
    async () => {
      const [folder, elsewhere] = [temporaryFolder(), temporaryFolder()];
      const { call, on, workbench } = connect({ project: join(folder, 'doomed.bqw') });
      const experiment = randomCurves(30, 3);
      const { id } = await call('startRun', { experiment });
      rmSync(folder, { recursive: true });
      expect((await new Promise((resolve) => on('projectChanged', resolve))).unwritable.message).toMatch(
        /folder is not there/,
      );
      expect((await call('listFolder', {})).path).toBe(dirname(folder));

      expect(await call('saveProjectAs', { path: join(elsewhere, 'saved.bqw') })).not.toHaveProperty('unwritable');
      await workbench.scheduler.ended(id);
      expect((await call('getRows', { id, offset: 0, limit: 999 })).map(({ row }) => row)).toEqual(
        await runExperiment(experiment),
      );
      expect(readdirSync(elsewhere)).toEqual(['saved.bqw']);
    },
  );
});

describe('exporting everything', () => {
  it('says how far it is, can be cancelled, and works again afterwards', async () => {
    const host = connect();
    for (const name of ['First', 'Second']) await host.finish({ ...SMALL_RULE, name });
    const stop = host.on('exportProgress', ({ name }) => name === 'Second' && host.call('cancelExport'));
    await expect(host.call('exportEverything')).rejects.toMatchObject({ code: 'cancelled' });
    stop();

    const progress = [];
    host.on('exportProgress', ({ done, total }) => progress.push(`${done} of ${total}`));
    const names = (await host.call('exportEverything')).map(({ name }) => name);
    expect(progress).toEqual(['0 of 2', '1 of 2']);
    expect(names).toEqual(expect.arrayContaining(['1-first/rows.csv', '2-second/rows.csv']));
    expect(names.filter((name) => name.includes('failed'))).toEqual([]);
  });
});
