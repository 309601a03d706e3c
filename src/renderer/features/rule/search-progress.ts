import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue';
import type { RuleSource } from '../../../shared/analysis';
import type { Real } from '../../../shared/experiment';
import type { SearchProgress } from '../../../shared/search';
import { reportError, useHost } from '../../ui';

export interface LiveSearch {
  runId: number;
  latest: SearchProgress;
  /** The best variance at each report, with the seconds since the first. */
  history: { seconds: number; variance: Real }[];
}

/** The search for a stored row's points, from the moment that it is looked at. */
export function useLiveSearch(source: () => RuleSource): Readonly<ShallowRef<LiveSearch | undefined>> {
  const search = shallowRef<LiveSearch>();
  let started = 0;
  watch(
    () => JSON.stringify('runId' in source() && source()),
    () => (search.value = undefined),
  );
  const host = useHost();
  const stopFollowing = host.on('searchProgress', ({ id, index, progress }) => {
    const shown = source();
    if (!('runId' in shown) || shown.runId !== id || shown.index !== index || progress.points.length === 0) return;
    if (!search.value) started = performance.now();
    const report = { seconds: (performance.now() - started) / 1000, variance: progress.variance };
    search.value = { runId: id, latest: progress, history: [...(search.value?.history ?? []), report] };
  });
  const stopWatching = host.on('runsChanged', async () => {
    const runs = search.value && (await host.call('listRuns').catch(reportError));
    if (runs && runs.find(({ id }) => id === search.value?.runId)?.status !== 'running') search.value = undefined;
  });
  onScopeDispose(stopFollowing);
  onScopeDispose(stopWatching);
  return search;
}
