import type { RunSummary } from '../../shared/api/runs';
import { useDrafts, type OpenDraft } from './drafts';
import { sameSettings } from './json';
import { useRuns } from './runs';
import { useView, type RowAddress, type Tab } from './view';

const RULE_TABS: Tab[] = ['rule', 'theory', 'integral'];

export function showTab(tab: Tab): void {
  if (useDrafts().current) useView().$patch({ page: 'experiment', tab });
}

export function showRow(row: RowAddress): void {
  useView().row = row;
  showTab('rule');
}

/** Shows a run's results, with the tab that suits it. */
export function showResults(run: RunSummary, keepTab = useView().page === 'experiment'): void {
  const view = useView();
  useRuns().selectedIds = [run.id];
  view.row = { id: run.id, index: 0 };
  const suitable: Tab[] = run.rowCount > 1 ? ['charts', 'table'] : [...RULE_TABS, 'charts'];
  const first = useRuns().experiments.get(run.id)?.figures ? 'charts' : suitable[0];
  showTab(keepTab && suitable.includes(view.tab) ? view.tab : first);
}

/** Shows a run beside the setup that made it. Later edits to that setup stay in their own draft. */
export async function showRun(id: number): Promise<void> {
  const [runs, drafts] = [useRuns(), useDrafts()];
  runs.selectedIds = [id];
  const experiment = await runs.experimentOf(id);
  const run = runs.current;
  if (run?.id !== id) return;
  const origin = drafts.all.find(
    (draft) => draft.id === run.draftId && sameSettings(draft.history.present, experiment),
  );
  if (origin) drafts.current = origin;
  else drafts.borrow({ ...experiment, name: run.name });
  if (runs.selectedIds.length === 1) showResults(run);
}

/** Shows a draft, with its latest run unless others are named. */
export async function showDraft(draft: OpenDraft, runIds?: number[]): Promise<void> {
  const [runs, drafts, view] = [useRuns(), useDrafts(), useView()];
  const own = runs.all.filter((run) => draft.id !== undefined && run.draftId === draft.id).map(({ id }) => id);
  drafts.current = draft;
  runs.selectedIds = runIds ?? (own.length > 0 ? [Math.max(...own)] : []);
  const run = runs.current;
  const upToDate = run && sameSettings(await runs.experimentOf(run.id), draft.history.present);
  if (drafts.current !== draft) return;
  if (upToDate) showResults(run);
  else view.$patch({ page: 'experiment', tab: 'rule', row: undefined, previewHeld: false });
}

/** Makes a draft of an experiment, and shows it. */
export function showNewDraft(experiment: object, { previewHeld = false } = {}): void {
  useDrafts().create(experiment);
  useRuns().selectedIds = [];
  useView().$patch({ page: 'experiment', tab: 'rule', row: undefined, previewHeld, setupShown: true });
}

/** Selects these runs; more than one are compared. */
export async function selectRuns(ids: number[]): Promise<void> {
  const runs = useRuns();
  if (ids.length === 1) return showRun(ids[0]);
  const needsSetup = ids.length > 0 && (ids[0] !== runs.current?.id || !useDrafts().current);
  const shown = needsSetup ? showRun(ids[0]) : undefined;
  runs.selectedIds = ids;
  useView().row = ids.length > 0 ? { id: ids[0], index: 0 } : undefined;
  await shown;
  if (runs.selectedIds.length > 1) showTab('compare');
}
