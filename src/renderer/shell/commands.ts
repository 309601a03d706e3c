import { useEventListener } from '@vueuse/core';
import { onScopeDispose } from 'vue';
import { MENUS, type Command, type CommandId, type Menu } from '../../shared/commands';
import { importClusterResult } from '../features/cluster/import-result';
import { useDrafts } from '../state/drafts';
import {
  copyCommand,
  duplicateExperiment,
  importPoints,
  newExperiment,
  openExperimentFile,
  saveExperimentFile,
} from '../state/experiment-actions';
import { selectRuns, showTab } from '../state/navigation';
import { action, cancelRun, runDraft } from '../state/run-actions';
import { isActive, useRuns } from '../state/runs';
import { chooseProject } from '../state/session';
import { useView, type Tab } from '../state/view';
import { useHost, useTheme } from '../ui';
import { matchesShortcut, shortcutOf } from './shortcuts';

interface Handler {
  run(): unknown;
  enabled?(): boolean;
}

/** A text box outside the setup has an undo of its own. */
function editsOwnText(): boolean {
  const focused = document.activeElement;
  return (
    focused !== null &&
    focused.matches('input, textarea') &&
    !focused.matches('[type=checkbox], [type=radio], [type=range]') &&
    !focused.closest('[data-setup]')
  );
}

function handlers(): Record<CommandId, Handler> {
  const [view, drafts, runs, theme] = [useView(), useDrafts(), useRuns(), useTheme()];
  const editing = (): boolean => view.page === 'experiment';
  const tab = (name: Tab): Handler => ({ run: () => showTab(name), enabled: () => drafts.current !== undefined });
  return {
    'experiment.new': { run: newExperiment },
    'experiment.open': { run: () => openExperimentFile() },
    'experiment.save': { run: saveExperimentFile, enabled: editing },
    'experiment.duplicate': { run: duplicateExperiment, enabled: editing },
    'experiment.copyCommand': { run: copyCommand, enabled: editing },
    'project.new': { run: () => chooseProject('new') },
    'project.open': { run: () => chooseProject('open') },
    'project.saveAs': { run: () => chooseProject('save-as') },
    'project.recent': { run: () => (view.dialog = { kind: 'recent' }) },
    'project.exportEverything': {
      run: () => (view.dialog = { kind: 'export-everything' }),
      enabled: () => runs.all.length > 0,
    },
    'data.import': { run: () => importPoints() },
    'data.exportTable': {
      run: () => (view.dialog = runs.current && { kind: 'table-export', id: runs.current.id }),
      enabled: () => runs.current !== undefined,
    },
    'edit.undo': { run: drafts.undo, enabled: () => editing() && drafts.canUndo },
    'edit.redo': { run: drafts.redo, enabled: () => editing() && drafts.canRedo },
    'run.start': { run: runDraft, enabled: () => editing() && !view.jsonIsBroken },
    'run.cancel': {
      run: () => cancelRun(runs.selected.find(isActive) ?? runs.active[0]),
      enabled: () => runs.active.length > 0,
    },
    'run.queue': { run: () => (view.dialog = { kind: 'queue' }) },
    'cluster.export': { run: () => (view.dialog = { kind: 'cluster' }), enabled: editing },
    'cluster.import': {
      run: async () => {
        const ids = await importClusterResult();
        await runs.refresh();
        if (ids.length > 0) await selectRuns(ids);
      },
    },
    'view.gallery': { run: () => (view.page = 'gallery') },
    'view.chebyshev': { run: () => (view.page = 'chebyshev') },
    'view.rule': tab('rule'),
    'view.charts': tab('charts'),
    'view.table': tab('table'),
    'view.theory': tab('theory'),
    'view.integral': tab('integral'),
    'view.compare': tab('compare'),
    'view.sidebar': { run: () => (view.sidebarShown = !view.sidebarShown) },
    'view.setup': { run: () => (view.setupShown = !view.setupShown), enabled: editing },
    'view.json': {
      run: () => Object.assign(view, { editor: view.editor === 'form' ? 'json' : 'form', setupShown: true }),
      enabled: editing,
    },
    'theme.system': { run: () => (theme.choice.value = 'system') },
    'theme.light': { run: () => (theme.choice.value = 'light') },
    'theme.dark': { run: () => (theme.choice.value = 'dark') },
    'help.shortcuts': { run: () => (view.dialog = { kind: 'shortcuts' }) },
    'help.about': { run: () => (view.dialog = { kind: 'about' }) },
  };
}

export const ALL_COMMANDS: readonly Command[] = (MENUS as readonly Menu[]).flatMap((menu) => menu.groups.flat());

export function isEnabled(id: string): boolean {
  const handler = handlers()[id as CommandId] as Handler | undefined;
  return handler !== undefined && (handler.enabled?.() ?? true);
}

export const execute = action((id: string) => (isEnabled(id) ? handlers()[id as CommandId].run() : undefined));

export const dialogIsOpen = (): boolean => document.querySelector('dialog[open]') !== null;

/** Listens to the native menus in Electron, and to the keyboard in a browser. */
export function useCommandInput(): void {
  const host = useHost();
  onScopeDispose(
    host.on('command', (id) => {
      if (id.startsWith('edit.') && editsOwnText()) document.execCommand(id.slice('edit.'.length));
      else if (!dialogIsOpen()) void execute(id);
    }),
  );
  if (host.kind === 'electron') return;
  useEventListener(window, 'keydown', (event) => {
    const command = ALL_COMMANDS.find((candidate) => matchesShortcut(event, shortcutOf(candidate)));
    if (!command || event.defaultPrevented || dialogIsOpen() || (command.id.startsWith('edit.') && editsOwnText()))
      return;
    event.preventDefault();
    if (!event.repeat || command.id.startsWith('edit.')) void execute(command.id);
  });
}
