// Runs `bqw submit` on a real Slurm of one node, private and on loopback, and kills one of its tasks on the way.
// It needs root and Debian's slurmctld, slurmd, slurm-client and munge.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { bqw, bqwJson } from '../tests/support/cli.js';
import { randomCurves } from '../tests/support/experiments.js';
import { experimentFile, temporaryFolder } from '../tests/support/folders.js';

const DEADLINE_MILLISECONDS = 400_000;

const folder = temporaryFolder();
const inFolder = (name) => join(folder, name);
const env = { ...process.env, SLURM_CONF: inFolder('slurm.conf') };
const slurm = (command, ...args) => execFileSync(command, args, { env, encoding: 'utf8' }).trim();
const daemons = [];

async function until(what, condition) {
  console.log(`Waiting until ${what}.`);
  for (const deadline = Date.now() + DEADLINE_MILLISECONDS; !(await condition()); await sleep(200)) {
    assert.ok(Date.now() < deadline, 'That did not happen in time.');
    for (const { exitCode, spawnfile } of daemons) assert.equal(exitCode, null, `${spawnfile} has stopped.`);
  }
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startCluster() {
  const host = hostname().split('.')[0];
  for (const name of ['state', 'spool']) mkdirSync(inFolder(name));
  writeFileSync(inFolder('munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(
    env.SLURM_CONF,
    `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=${inFolder('munge.socket')},cred_expire=5
StateSaveLocation=${inFolder('state')}
SlurmdSpoolDir=${inFolder('spool')}
SlurmctldPidFile=${inFolder('slurmctld.pid')}
SlurmdPidFile=${inFolder('slurmd.pid')}
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=2
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=short Nodes=ALL State=UP
`,
  );
  const start = (command, ...args) =>
    daemons.push(
      spawn(command, args, { env, stdio: ['ignore', 'ignore', process.env.BQW_DEBUG ? 'inherit' : 'ignore'] }),
    );
  const files = ['key', 'pid', 'seed'].map((name) => `--${name}-file=${inFolder(`munge.${name}`)}`);
  start('munged', '--foreground', '--force', `--socket=${inFolder('munge.socket')}`, ...files);
  await until('munge listens', () => existsSync(inFolder('munge.socket')));
  start('slurmctld', '-D');
  start('slurmd', '-D');
  await until('the node is idle', () => spawnSync('sinfo', ['-ho', '%t'], { env }).stdout.toString().trim() === 'idle');
}

/** Only a process of our own job is ever killed. */
function processOfShard(project) {
  const listed = slurm('ps', '-eo', 'pid=,args=')
    .split('\n')
    .filter((line) => line.includes(`--project ${project}`));
  const isOurs = (pid) => readFileSync(`/proc/${pid}/environ`, 'utf8').includes(env.SLURM_CONF);
  return listed.map((line) => parseInt(line)).find(isOurs);
}

async function test() {
  const [file, job] = [experimentFile(randomCurves(600, 24)), inFolder('job')];
  const submitted = await bqw(
    ['submit', file, '--shards', '3', '--partition', 'short', '--time', '10', '--folder', job],
    { env },
  );
  assert.equal(submitted.status, 0, submitted.stderr);

  const victim = 'shard-2-of-3.bqw';
  const runsOfVictim = async () =>
    existsSync(join(job, victim)) ? (await bqwJson(['list', join(job, victim)])).runs : [];
  await until('shard 2 has saved some rows', async () => (await runsOfVictim())[0]?.rowsDone > 0);
  process.kill(processOfShard(victim), 'SIGKILL');
  const [killed] = await runsOfVictim();
  assert.ok(killed.rowsDone < killed.rowCount);
  console.log(`Killed it at ${killed.rowsDone} of ${killed.rowCount} rows.`);

  await until('the queue is empty', () => slurm('squeue', '-h') === '');
  assert.match(slurm('scontrol', 'show', 'jobs'), /Restarts=1/);
  assert.deepEqual(
    (await runsOfVictim()).map(({ status }) => status),
    ['done'],
  );
  console.log(readFileSync(join(job, 'merge.log'), 'utf8').trim());
  assert.deepEqual((await bqwJson(['show', join(job, 'result.bqw')])).rows, (await bqwJson(['run', file])).rows);
  console.log('The requeued shard resumed, and the merged rows are those of a local run.');
}

try {
  await startCluster();
  await test();
} finally {
  if (daemons.length > 1) spawnSync('scancel', ['--partition=short'], { env, timeout: 20_000 });
  for (const daemon of daemons.reverse()) if (daemon.kill()) await once(daemon, 'exit');
}
