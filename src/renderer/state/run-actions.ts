import type { RunSummary } from '../../shared/api/runs';
import { countOf } from '../../shared/format';
import { reportError, toast, useHost } from '../ui';
import { nameOf, useDrafts } from './drafts';
import { sameJson } from './json';
import { showNewDraft, showResults, showRun } from './navigation';
import { useRuns } from './runs';
import { useView } from './view';

/** An action of the user's has nowhere to throw to: its failure is shown. */
export function action<Input extends unknown[]>(act: (...input: Input) => unknown): (...input: Input) => Promise<void> {
  return async (...input) => {
    try {
      await act(...input);
    } catch (error) {
      reportError(error);
    }
  };
}

async function start(experiment: object, draftId?: number): Promise<RunSummary> {
  const runs = useRuns();
  const run = await useHost().call('startRun', { experiment, draftId });
  await Promise.all([runs.refresh(), runs.experimentOf(run.id)]);
  return run;
}

export const runDraft = action(async (keepTab: boolean = true) => {
  const drafts = useDrafts();
  const { current, experiment } = drafts;
  if (!current) return;
  drafts.keep(current);
  await drafts.save();
  const run = await start({ ...experiment, name: nameOf(experiment) }, current.id);
  if (drafts.current === current) showResults(run, keepTab);
});

/** Runs an editable copy of an experiment: an earlier copy, if that is still unedited. */
export const runCopy = action(async (experiment: object) => {
  const drafts = useDrafts();
  const copy = drafts.all.find(({ history }) => sameJson(history.present, experiment));
  if (copy) drafts.current = copy;
  else drafts.create(experiment);
  await runDraft(false);
});

export const rerun = action(async ({ id, name, draftId }: RunSummary) => {
  const run = await start({ ...(await useRuns().experimentOf(id)), name }, draftId);
  await showRun(run.id);
});

export const duplicateRun = action(async ({ id, name }: RunSummary) => {
  showNewDraft({ ...(await useRuns().experimentOf(id)), name: `${name} (copy)` });
});

export const cancelRun = action(({ id }: RunSummary) => useHost().call('cancelRun', { id }));

export const resumeRun = action(({ id }: RunSummary) => useHost().call('resumeRun', { id }));

export const deleteRuns = action(async (doomed: RunSummary[]) => {
  const [host, runs, view] = [useHost(), useRuns(), useView()];
  const ids = doomed.map(({ id }) => id);
  if (ids.length === 0) return;
  runs.selectedIds = runs.selectedIds.filter((id) => !ids.includes(id));
  if (view.row && ids.includes(view.row.id)) view.row = undefined;
  await host.call('deleteRuns', { ids });
  const restore = action(async () => {
    await host.call('restoreRuns', { ids });
    await runs.refresh();
    await showRun(ids[0]);
  });
  const what = ids.length === 1 ? `“${doomed[0].name}”` : countOf(ids.length, 'run');
  toast(`Deleted ${what}.`, { action: { label: 'Undo', run: restore } });
});
