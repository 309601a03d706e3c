import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef } from 'vue';
import type { Run, RunProgress, RunSummary } from '../../shared/api/runs';
import { reportError, useHost } from '../ui';

export function isActive({ status }: RunSummary): boolean {
  return status === 'running' || status === 'waiting';
}

export function canResume({ status, rowsDone, rowCount }: RunSummary): boolean {
  return status === 'interrupted' || ((status === 'cancelled' || status === 'failed') && rowsDone < rowCount);
}

/** The project's runs, their progress, and which of them are selected. */
export const useRuns = defineStore('runs', () => {
  const host = useHost();
  const all = shallowRef<RunSummary[]>([]);
  const byId = computed(() => new Map(all.value.map((run) => [run.id, run])));
  const progress = shallowReactive(new Map<number, RunProgress>());

  const selectedIds = ref<number[]>([]);
  const selected = computed(() => selectedIds.value.flatMap((id) => byId.value.get(id) ?? []));
  /** A run's experiment never changes, so each is fetched once. */
  const experiments = shallowReactive(new Map<number, Run['experiment']>());
  let reading: Promise<void> | undefined;
  let outdated = false;

  async function readUntilCurrent(): Promise<void> {
    while (outdated) {
      outdated = false;
      all.value = await host.call('listRuns');
    }
    for (const id of progress.keys()) if (byId.value.get(id)?.status !== 'running') progress.delete(id);
  }

  function refresh(): Promise<void> {
    outdated = true;
    reading ??= readUntilCurrent()
      .catch(reportError)
      .finally(() => (reading = undefined));
    return reading;
  }

  async function load(): Promise<void> {
    selectedIds.value = [];
    experiments.clear();
    progress.clear();
    await refresh();
  }

  async function experimentOf(id: number): Promise<Run['experiment']> {
    const experiment = experiments.get(id) ?? (await host.call('getRun', { id })).experiment;
    experiments.set(id, experiment);
    return experiment;
  }

  host.on('runsChanged', refresh);
  host.on('runProgress', (event) => progress.set(event.id, event));

  return {
    all,
    byId,
    progress,
    selectedIds,
    selected,
    experiments,
    /** The run whose results are shown: the first selected. */
    current: computed((): RunSummary | undefined => selected.value[0]),
    active: computed(() => all.value.filter(isActive).sort((left, right) => left.id - right.id)),
    /** The run that was made before it from the same draft. */
    predecessorOf: ({ id, draftId }: RunSummary) =>
      all.value.reduce<RunSummary | undefined>(
        (latest, run) =>
          draftId !== undefined && run.draftId === draftId && run.id < id && run.id > (latest?.id ?? 0) ? run : latest,
        undefined,
      ),
    rowsDone: (run: RunSummary) => Math.max(run.rowsDone, progress.get(run.id)?.rowsDone ?? 0),
    load,
    refresh,
    experimentOf,
  };
});
