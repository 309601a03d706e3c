<script setup lang="ts">
import { computed } from 'vue';
import { useDrafts } from '../../state/drafts';
import { objectOr } from '../../state/json';
import { RichText } from '../../ui';
import FormSection from './FormSection.vue';

const PARTS = { question: 'Question', paper: 'The paper', finding: 'Found with the original settings' };

const drafts = useDrafts();
const about = computed(() => objectOr(drafts.experiment.about));
const parts = computed(() => Object.entries(PARTS).filter(([name]) => typeof about.value[name] === 'string'));
</script>

<template>
  <FormSection v-if="parts.length > 0" title="About" :names="[]" :summary="String(about.source ?? '')">
    <div v-for="[name, title] in parts" :key="name" class="small">
      <p class="muted">{{ title }}</p>
      <RichText :text="String(about[name])" />
    </div>
  </FormSection>
</template>
