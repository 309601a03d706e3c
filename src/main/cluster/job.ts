import { InputError } from '../../core/messages';
import type { ClusterJob, JobSettings } from '../../shared/api/cluster';
import { shardTasks, type Prepared } from '../runs/prepare';

export const JOB_FILES = {
  experiment: 'experiment.json',
  shard: 'shard.sbatch',
  merge: 'merge.sbatch',
  submit: 'submit.sh',
  result: 'result.bqw',
} as const;

const MOST_REQUEUES = 3;
/** A worker's heap and code, and the main thread's, beyond what its tasks are estimated to need. */
const BASE_MEGABYTES = { worker: 250, main: 500 };

export const shellWord = (text: string): string =>
  /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** Each setting lands on one line of a script, and must stay there. */
function checkSettings({ partition, time, extra, command }: JobSettings): void {
  const isLine = (text: string): boolean => !/\p{Cc}/u.test(text);
  if (!/^[\w.,+-]*$/.test(partition))
    throw new InputError('partition', 'expected a name, or several with commas between.');
  if (!/^((\d+-)?\d+(:\d+){0,2})?$/.test(time))
    throw new InputError('time', 'expected minutes, HH:MM:SS or DAYS-HH:MM:SS.');
  if (!extra.every((option) => option.startsWith('-') && isLine(option))) {
    throw new InputError('extra', 'expected options of sbatch, such as --account=maths.');
  }
  if (!command.trim() || !isLine(command)) throw new InputError('command', 'expected one line that starts bqw.');
}

function batchScript({ partition, time, extra }: JobSettings, options: string[], body: string): string {
  const memoryIsGiven = extra.some((option) => option.startsWith('--mem'));
  const own = options.filter((option) => !(memoryIsGiven && option.startsWith('--mem')));
  const all = [
    ...own,
    '--requeue',
    '--open-mode=append',
    partition && `--partition=${partition}`,
    time && `--time=${time}`,
    ...extra,
  ];
  return `#!/bin/sh\n${all
    .filter(Boolean)
    .map((option) => `#SBATCH ${option}\n`)
    .join('')}\n${body}`;
}

const SUBMIT_SCRIPT = `#!/bin/sh
# Submits the shards, and their merge into ${JOB_FILES.result}. Running it again finishes the shards that are unfinished.
set -e
cd "$(dirname "$0")"
shards=$(sbatch --parsable ${JOB_FILES.shard})
sbatch --dependency="afterany:\${shards%%;*}" ${JOB_FILES.merge}
`;

/** The files of a job array that runs an experiment, and of the job that merges it. They name no absolute path. */
export function clusterJob(
  { experiment, tasks }: Prepared,
  settings: JobSettings,
  result: string = JOB_FILES.result,
): ClusterJob {
  checkSettings(settings);
  const { cores, command, weights } = settings;
  const shares = shardTasks(tasks, settings.shards);
  const count = shares.length;
  const name = `${
    (experiment.name ?? '')
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-')
      .slice(0, 40) ?? 'bqw'
  }-job`;
  const taskMegabytes = tasks.reduce((most, { bytes }) => Math.max(most, Math.ceil(bytes / 2 ** 20)), 0);
  const megabytes = BASE_MEGABYTES.main + cores * (BASE_MEGABYTES.worker + 2 * taskMegabytes);

  const shard = batchScript(
    settings,
    [
      `--job-name=${name}`,
      `--array=1-${count}`,
      `--cpus-per-task=${cores}`,
      `--mem=${megabytes}M`,
      '--output=shard-%a.log',
    ],
    `# A shard that is run again goes on from the rows in its project.
${command} run ${JOB_FILES.experiment} --shard "$SLURM_ARRAY_TASK_ID/${count}" --project "shard-$SLURM_ARRAY_TASK_ID-of-${count}.bqw" \\
  --threads "\${SLURM_CPUS_PER_TASK:-${cores}}" --quiet${weights ? ' --weights' : ''}
status=$?
# Above 128, it was killed.
if [ "$status" -gt 128 ] && [ "\${SLURM_RESTART_COUNT:-0}" -lt ${MOST_REQUEUES} ]; then
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
`,
  );
  const merge = batchScript(
    settings,
    [`--job-name=${name}-merge`, `--mem=${2 * BASE_MEGABYTES.main}M`, '--output=merge.log'],
    `${command} merge ${shellWord(result)} shard-*-of-${count}.bqw\n`,
  );

  const texts = {
    [JOB_FILES.experiment]: `${JSON.stringify(experiment, null, 2)}\n`,
    [JOB_FILES.shard]: shard,
    [JOB_FILES.merge]: merge,
    [JOB_FILES.submit]: SUBMIT_SCRIPT,
  };
  return {
    name,
    files: Object.entries(texts).map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) })),
    shards: count,
    seconds: shares.reduce(
      (most, share) =>
        Math.max(
          most,
          share.reduce((sum, task) => sum + task.seconds, 0),
        ),
      0,
    ),
  };
}
