import { useEventListener } from '@vueuse/core';
import { watch, watchEffect, type Ref } from 'vue';
import type { ProjectInfo } from '../../shared/api/project';
import { reportError, useHost, usePreference } from '../ui';
import { useDrafts } from './drafts';
import { showDraft, showRun } from './navigation';
import { useProject } from './project';
import { useRuns } from './runs';
import { useView, type ProjectPurpose, type Tab } from './view';

/** Where the user left off. It is kept with the user, so that a colleague's project opens at the gallery. */
interface Place {
  project?: string;
  draftId?: number;
  runIds?: number[];
  tab?: Tab;
}

const PROJECT_CALLS = { new: 'newProject', open: 'openProject', 'save-as': 'saveProjectAs' } as const;

const usePlace = (): Ref<Place> => usePreference<Place>('place', {});
let savingAs = false;

async function returnTo({ draftId, runIds = [], tab }: Place): Promise<void> {
  const [drafts, runs, view] = [useDrafts(), useRuns(), useView()];
  const draft = drafts.all.find(({ id }) => id === draftId);
  const ids = runIds.filter((id) => runs.byId.has(id));
  if (ids.length > 0) await showRun(ids[0]);
  if (draft) await showDraft(draft, ids);
  runs.selectedIds = ids;
  view.tab = tab ?? view.tab;
}

async function adopt(info: ProjectInfo): Promise<void> {
  const [project, drafts, runs, view] = [useProject(), useDrafts(), useRuns(), useView()];
  const sameContents = savingAs || info.path === project.info?.path;
  const place = usePlace().value;
  project.info = info;
  if (sameContents) {
    await Promise.all([runs.refresh(), info.unwritable ? undefined : drafts.save()]);
    return;
  }
  view.$patch({ page: 'gallery', row: undefined });
  project.opened++;
  await Promise.all([drafts.load(), runs.load()]);
  if (place.project === info.path) await returnTo(place);
}

/** Rejects when the project is refused; the open one then stays open. */
export async function switchProject(purpose: ProjectPurpose, path: string): Promise<void> {
  if (!useProject().info?.unwritable) await useDrafts().save();
  savingAs = purpose === 'save-as';
  try {
    await adopt(await useHost().call(PROJECT_CALLS[purpose], { path }));
  } finally {
    savingAs = false;
  }
}

export async function chooseProject(purpose: ProjectPurpose): Promise<void> {
  const host = useHost();
  if (!host.chooseProject) {
    useView().dialog = { kind: 'project', purpose };
    return;
  }
  const path = await host.chooseProject(purpose);
  if (path) await switchProject(purpose, path);
}

/** Reads the open project, and keeps the window in step with it from then on. */
export async function startSession(): Promise<void> {
  const [host, project, drafts, runs, view] = [useHost(), useProject(), useDrafts(), useRuns(), useView()];
  await adopt(await host.call('getProject'));
  host.on('projectChanged', (info) => adopt(info).catch(reportError));
  host.on('connection', ({ connected }) => (project.connected = connected));

  watchEffect(() => (document.title = `${project.info?.name} – BQ Workbench`));
  watch(
    (): Place =>
      view.page === 'experiment'
        ? { project: project.info?.path, draftId: drafts.current?.id, runIds: [...runs.selectedIds], tab: view.tab }
        : {},
    (place) => (usePlace().value = place),
  );
  watch(
    () => drafts.edits,
    () => view.$patch({ row: undefined, previewHeld: false }),
    { flush: 'sync' },
  );
  useEventListener(window, 'beforeunload', (event) => {
    if (drafts.hasUnsaved) void drafts.save();
    // Electron asks in a native dialog, and would take this as a silent refusal to close.
    if (host.kind === 'browser' && (runs.active.length > 0 || drafts.hasUnsaved)) event.preventDefault();
  });
}
