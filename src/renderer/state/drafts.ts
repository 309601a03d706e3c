import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef } from 'vue';
import type { JsonObject } from '../../shared/json';
import { reportError, useHost } from '../ui';
import { recorded, redone, startHistory, undone, type History } from './history';
import { objectOr } from './json';
import { useProject } from './project';

const SAVE_DELAY_MS = 250;

export interface OpenDraft {
  /** Identifies it in this window; `id` comes with the first save. */
  key: number;
  id?: number;
  history: History<JsonObject>;
}

export function nameOf(experiment: JsonObject): string {
  return typeof experiment.name === 'string' && experiment.name.trim() ? experiment.name : 'Untitled experiment';
}

/** The experiments being edited. Every edit is saved in the project, run or not. */
export const useDrafts = defineStore('drafts', () => {
  const [host, project] = [useHost(), useProject()];
  const all = shallowRef<OpenDraft[]>([]);
  /** It is not in `all` while it is an unedited view of a run's setup. */
  const current = shallowRef<OpenDraft>();
  const experiment = computed(() => current.value?.history.present ?? {});
  /** Counts the user's edits, undo and redo included. */
  const edits = ref(0);
  const unsaved = shallowReactive(new Set<OpenDraft>());
  let lastKey = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let saving = Promise.resolve();

  function draftOf(value: unknown, id?: number): OpenDraft {
    return shallowReactive({ key: ++lastKey, id, history: startHistory(objectOr(value)) });
  }

  async function load(): Promise<void> {
    unsaved.clear();
    current.value = undefined;
    all.value = (await host.call('listDrafts')).map((stored) => draftOf(stored.experiment, stored.id));
  }

  async function saveUnsaved(): Promise<void> {
    for (const draft of [...unsaved]) {
      const { present } = draft.history;
      draft.id = (await host.call('saveDraft', { id: draft.id, experiment: present })).id;
      if (draft.history.present === present) unsaved.delete(draft);
    }
  }

  /** A draft that cannot be saved stays marked, and is tried again with the next save. */
  function save(): Promise<void> {
    clearTimeout(timer);
    saving = saving
      .then(saveUnsaved)
      // An unwritable project has its banner.
      .catch((error) => void (project.info?.unwritable ?? reportError(error)));
    return saving;
  }

  function keep(draft: OpenDraft): void {
    if (!all.value.includes(draft)) all.value = [...all.value, draft];
    unsaved.add(draft);
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_DELAY_MS);
  }

  /** Shows an experiment, which becomes a draft of the project when it is first edited. */
  function borrow(value: object): void {
    current.value = draftOf(value);
  }

  function create(value: object): void {
    current.value = draftOf(value);
    keep(current.value);
  }

  function advance(step: (history: History<JsonObject>) => History<JsonObject>): void {
    const draft = current.value;
    const next = draft && step(draft.history);
    if (!next || next.present === draft.history.present) return;
    draft.history = next;
    edits.value++;
    keep(draft);
  }

  async function remove(draft: OpenDraft): Promise<void> {
    await save();
    if (draft.id !== undefined) await host.call('deleteDraft', { id: draft.id });
    unsaved.delete(draft);
    draft.id = undefined;
    all.value = all.value.filter((other) => other !== draft);
    if (current.value === draft) current.value = undefined;
  }

  return {
    all,
    current,
    experiment,
    edits,
    hasUnsaved: computed(() => unsaved.size > 0),
    canUndo: computed(() => Boolean(current.value?.history.past.length)),
    canRedo: computed(() => Boolean(current.value?.history.future.length)),
    load,
    save,
    keep,
    borrow,
    create,
    remove,
    edit: (value: object, gesture?: string) => advance((history) => recorded(history, value as JsonObject, gesture)),
    undo: () => advance(undone),
    redo: () => advance(redone),
  };
});
