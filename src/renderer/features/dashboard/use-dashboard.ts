import { computed, onScopeDispose, ref, shallowRef, watch, type ComputedRef, type Ref } from 'vue';
import type { Failure } from '../../../core/messages';
import type { DashboardView } from '../../../shared/api/figures';
import type { FigureSpec } from '../../../shared/figures/spec';
import { reportError, useHost, useLatest } from '../../ui';

export interface DashboardState {
  view: ComputedRef<DashboardView | undefined>;
  failure: Ref<Failure | undefined>;
  /** Rises whenever the runs have new rows, names or colours. */
  revision: Ref<number>;
  /** Null goes back to the default figures. */
  save(figures: FigureSpec[] | null): Promise<void>;
}

const REDRAW_MILLISECONDS = 400;

export function useDashboard(runIds: () => number[]): DashboardState {
  const host = useHost();
  const revision = ref(0);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const refreshSoon = (): void => {
    timer ??= setTimeout(() => {
      timer = undefined;
      revision.value++;
    }, REDRAW_MILLISECONDS);
  };
  const stops = [
    host.on('runProgress', ({ id }) => runIds().includes(id) && refreshSoon()),
    host.on('runsChanged', refreshSoon),
    host.on('projectChanged', refreshSoon),
  ];
  onScopeDispose(() => {
    clearTimeout(timer);
    for (const stop of stops) stop();
  });

  const key = computed(() => runIds().join());
  const resets = ref(0);
  const { value: fetched, failure } = useLatest(
    () => ({ runIds: runIds(), key: key.value, revision: revision.value, resets: resets.value }),
    async ({ runIds, key }) => ({ key, view: await host.call('getDashboard', { runIds }) }),
  );

  /** Shown at once, and in place of an answer that was on its way during the edit. */
  const edited = shallowRef<FigureSpec[]>();
  watch(key, () => (edited.value = undefined));
  const view = computed(() => {
    if (fetched.value?.key !== key.value) return undefined;
    return edited.value ? { ...fetched.value.view, figures: edited.value, saved: true } : fetched.value.view;
  });

  async function save(figures: FigureSpec[] | null): Promise<void> {
    edited.value = figures ?? undefined;
    await host.call('saveDashboard', { runIds: runIds(), figures }).catch(reportError);
    if (!figures) resets.value++;
  }
  return { view, failure, revision, save };
}
