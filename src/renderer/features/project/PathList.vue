<script setup lang="ts">
import { Database, Folder } from 'lucide-vue-next';
import type { FolderListing } from '../../../shared/api/project';

type Entry = FolderListing['entries'][number];

defineProps<{ entries: Entry[]; label: string }>();
defineEmits<{ choose: [entry: Entry]; open: [] }>();
</script>

<template>
  <ul class="card" :aria-label="label">
    <li v-for="entry in entries" :key="entry.path">
      <button
        type="button"
        class="row"
        :title="entry.path"
        @click="$emit('choose', entry)"
        @dblclick="entry.isFolder || $emit('open')"
      >
        <component
          :is="entry.isFolder ? Folder : Database"
          :class="entry.isFolder ? 'muted' : 'project'"
          :size="15"
          aria-hidden="true"
        />
        <span class="truncate">{{ entry.name }}</span>
      </button>
    </li>
    <li v-if="entries.length === 0" class="empty muted">No folders or projects here.</li>
  </ul>
</template>

<style scoped>
ul {
  height: 260px;
  margin: 0;
  padding: 4px;
  overflow: auto;
  list-style: none;
}
button {
  width: 100%;
  height: var(--control);
  padding: 0 8px;
  border: 0;
  border-radius: var(--radius);
  background: none;
  cursor: pointer;
}
button:hover {
  background: var(--hover);
}
.project {
  color: var(--accent);
}
.empty {
  padding: 8px;
}
</style>
