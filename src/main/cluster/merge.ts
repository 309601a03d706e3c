import { InputError } from '../../core/messages';
import type { Run, Shard } from '../../shared/api/runs';
import { isFinished, withProject, type Source } from './copy-run';
import { firstDifference } from './identity';

interface FoundShard extends Source {
  shard: Shard;
  finished: boolean;
}

/** `1, 4–9, 12`. */
function ranges(numbers: number[]): string {
  const isStart = (number: number, place: number): boolean => numbers[place - 1] !== number - 1;
  const ends = numbers.filter((number, place) => numbers[place + 1] !== number + 1);
  const text = (start: number, end: number): string =>
    end === start ? `${start}` : `${start}${end === start + 1 ? ', ' : '–'}${end}`;
  return numbers
    .filter(isStart)
    .map((start, place) => text(start, ends[place]))
    .join(', ');
}

function mismatch(first: Run, other: Run): string | undefined {
  const field = firstDifference(first.experiment, other.experiment);
  if (field) return `it is a shard of another experiment: "${field}" differs from that`;
  if (other.shard?.count !== first.shard?.count)
    return `it is one of ${other.shard?.count} shards, not of ${first.shard?.count} as`;
  if (other.version !== first.version) return `it was run by version ${other.version}, not by ${first.version} as`;
  return other.weights === first.weights
    ? undefined
    : `it was run ${other.weights ? 'with' : 'without'} --weights, unlike the shard`;
}

function shardsIn(path: string): Promise<FoundShard[]> {
  return withProject(path, (project) =>
    project.runs
      .list()
      .flatMap(({ id, rowCount, shard }) =>
        shard ? [{ path, shard, run: project.runs.get(id), finished: isFinished(project, { id, rowCount }) }] : [],
      ),
  );
}

/**
 * One finished copy of each shard of one experiment, in order; otherwise an InputError says what is wrong. A project
 * for which `mayLack` holds need have no shard: a wildcard easily takes in the result of an earlier merge.
 */
export async function gatherShards(paths: string[], mayLack: (path: string) => boolean): Promise<Source[]> {
  const best = new Map<number, FoundShard>();
  let first: FoundShard | undefined;
  for (const path of paths) {
    const shards = await shardsIn(path);
    if (shards.length === 0 && !mayLack(path)) throw new InputError(path, 'it holds no run made with --shard.');
    for (const found of shards) {
      first ??= found;
      const reason = mismatch(first.run, found.run);
      if (reason) throw new InputError(path, `${reason} in ${first.path}.`);
      // They share one experiment, which may be large.
      found.run.experiment = first.run.experiment;
      if (!best.get(found.shard.index)?.finished) best.set(found.shard.index, found);
    }
  }
  if (!first) throw new InputError(paths[0], 'it holds no run made with --shard.');

  const { count } = first.shard;
  const indices = Array.from({ length: count }, (_, place) => place + 1);
  const missing = indices.filter((index) => !best.has(index));
  const shards = indices.flatMap((index) => best.get(index) ?? []);
  const problems = shards
    .filter(({ finished }) => !finished)
    .map(
      ({ path, run, shard }) =>
        `Shard ${shard.index} of ${count} is unfinished: "bqw resume ${path} --run ${run.id}" finishes it.`,
    );
  if (missing.length > 0) {
    problems.unshift(
      missing.length === 1
        ? `Shard ${missing[0]} of ${count} is missing.`
        : `Shards ${ranges(missing)} of ${count} are missing.`,
    );
  }
  if (problems.length > 0) throw new InputError('', problems.join(' '));
  return shards;
}
