import fc from 'fast-check';
import { once } from 'node:events';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runExperiment } from '../../src/engine';
import { Project } from '../../src/main/project/project';
import { Pool } from '../../src/main/runs/pool';
import { prepare, shardTasks } from '../../src/main/runs/prepare';
import { Progress } from '../../src/main/runs/progress';
import { Scheduler } from '../../src/main/runs/scheduler';
import { ensureBuilt } from '../support/build.js';
import { planarSearch, randomCurves, SMALL_RULE } from '../support/experiments.js';
import { temporaryFolder } from '../support/folders.js';
import { FAULTY_ROW } from './unruly-worker.js';

const CURVES = randomCurves(120, 8);
let curveRows;

beforeAll(async () => {
  await ensureBuilt('main');
  curveRows = await runExperiment(CURVES);
});

function newScheduler(poolOptions, project = Project.open(join(temporaryFolder(), 'runs.bqw'), { create: true })) {
  const pool = new Pool({ threads: 2, ...poolOptions });
  const scheduler = new Scheduler(project, pool);
  onTestFinished(() => (scheduler.close(), pool.close()));
  return scheduler;
}

const rowsOf = ({ project }, id) => [...project.rows.all(id, { lists: true })].map(({ row }) => row);
const summaryOf = ({ project }, id) => project.runs.summary(id);

describe('the scheduler', () => {
  it('queues runs, and reports only rows that another process can already read', async () => {
    const scheduler = newScheduler();
    const reader = Project.open(scheduler.project.path);
    const unread = [];
    scheduler.on('runProgress', ({ id, rowsDone }) => unread.push(rowsDone - reader.rows.finalIndices(id).length));
    const ids = [CURVES, SMALL_RULE].map((experiment) => scheduler.start(prepare(experiment)));
    expect(reader.runs.summary(ids[1]).status).toBe('waiting');
    await Promise.all(ids.map((id) => scheduler.ended(id)));
    expect(reader.runs.list().map(({ status }) => status)).toEqual(['done', 'done']);
    expect(new Set(unread)).toEqual(new Set([0]));
    expect(rowsOf(scheduler, ids[0])).toEqual(curveRows);
  });

  it('keeps the best points of a cancelled search, solved, and resumes to the undisturbed row', async () => {
    const scheduler = newScheduler();
    const experiment = planarSearch(8, 6);
    const id = scheduler.start(prepare(experiment));
    const [{ progress }] = await once(scheduler, 'searchProgress');
    await scheduler.stop(id, 'cancelled');
    expect(summaryOf(scheduler, id).status).toBe('cancelled');
    await scheduler.ended(id);
    const [stopped] = rowsOf(scheduler, id);
    expect(stopped.notices.map(({ code }) => code)).toContain('stopped-early');
    const [given] = await runExperiment({ ...experiment, design: { type: 'given', points: progress.points } });
    expect(stopped).toMatchObject({ variance: given.variance, weights: given.weights });

    scheduler.resume(id);
    await scheduler.stop(id, 'cancelled');
    expect(rowsOf(scheduler, id)).toEqual([stopped]);
    scheduler.resume(id);
    await scheduler.ended(id);
    expect(rowsOf(scheduler, id)).toEqual(await runExperiment(experiment));
  });

  it('fails only the task of a crashed worker, and repairs it on resuming', async () => {
    const unruly = newScheduler({ script: join(import.meta.dirname, 'unruly-worker.js') });
    const prepared = prepare(CURVES);
    const lost = prepared.tasks.find(({ rows }) => rows.includes(FAULTY_ROW)).rows;
    const id = unruly.start(prepared);
    await unruly.ended(id);
    expect(lost.length).toBeLessThan(curveRows.length);
    expect(summaryOf(unruly, id)).toMatchObject({
      status: 'failed',
      failure: { code: 'worker-crashed' },
      rowsFailed: lost.length,
      rowsDone: curveRows.length,
    });

    const sound = newScheduler({}, unruly.project);
    sound.resume(id);
    await sound.ended(id);
    expect(summaryOf(sound, id)).toMatchObject({ status: 'done', rowsFailed: 0 });
    expect(rowsOf(sound, id)).toEqual(curveRows);
  });

  it('holds rows that a full disk refuses, and finishes in a copy', async () => {
    const scheduler = newScheduler();
    const id = scheduler.start(prepare(CURVES));
    scheduler.project.connection.database.pragma('max_page_count = 1');
    const [fault] = await once(scheduler, 'saveFault');
    expect(fault.message).toMatch(/disk is full/);
    scheduler.moveTo(scheduler.project.saveAs(join(temporaryFolder(), 'copy.bqw')));
    await scheduler.ended(id);
    expect(rowsOf(scheduler, id)).toEqual(curveRows);
  });
});

it('deals every task to one shard, within a task of an even share', () => {
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 1, maxLength: 60 }),
    fc.integer({ min: 1, max: 20 }),
    (costs, count) => {
      const tasks = costs.map((seconds, id) => ({ id, seconds }));
      const shards = shardTasks(tasks, count);
      const loads = shards.map((shard) => shard.reduce((sum, { seconds }) => sum + seconds, 0));
      expect(shards.flat().sort((a, b) => a.id - b.id)).toEqual(tasks);
      expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(Math.max(...costs));
    },
  );
  fc.assert(property, { seed: 1 });
});

it('estimates the time left from the pace since resuming', () => {
  const tasks = [{ seconds: 6 }, { seconds: 2 }, { seconds: 2 }];
  const progress = new Progress(tasks, tasks.slice(1));
  expect(progress.after(0)).toEqual({ done: 0.6 });
  progress.advance(tasks[1], 0.5);
  expect(progress.after(5)).toEqual({ done: 0.7, secondsLeft: 15 });
});
