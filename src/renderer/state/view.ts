import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { FileContent } from '../../shared/host';
import { usePreference } from '../ui';

export type Page = 'gallery' | 'experiment' | 'chebyshev';
export type Tab = 'rule' | 'charts' | 'table' | 'theory' | 'integral' | 'compare';
export type ProjectPurpose = 'new' | 'open' | 'save-as';

export interface RowAddress {
  id: number;
  index: number;
}

export type Dialog =
  | { kind: 'cluster' | 'export-everything' | 'queue' | 'recent' | 'shortcuts' | 'about' }
  | { kind: 'project'; purpose: ProjectPurpose }
  | { kind: 'run' | 'table-export'; id: number }
  | { kind: 'import'; purpose: 'design' | 'measure'; file?: FileContent };

/** What the window shows. */
export const useView = defineStore('view', () => ({
  page: ref<Page>('gallery'),
  tab: ref<Tab>('rule'),
  /** The stored row that the rule views show. With none, they follow the setup as it is edited. */
  row: shallowRef<RowAddress>(),
  /** Opening a file starts no work: its preview waits for an edit or a click. */
  previewHeld: ref(false),
  dialog: shallowRef<Dialog>(),
  editor: ref<'form' | 'json'>('form'),
  /** The JSON view holds text that does not parse, so the setup is not what it shows. */
  jsonIsBroken: ref(false),
  sidebarShown: usePreference('sidebarShown', true),
  setupShown: usePreference('setupShown', true),
}));
