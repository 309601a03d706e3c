<script setup lang="ts">
import type { About } from '../../../shared/experiment';
import { RichText } from '../../ui';

defineProps<{ name: string; about: About }>();
</script>

<template>
  <article class="card" :aria-label="name">
    <p v-if="about.source" class="section-title source">{{ about.source }}</p>
    <h3>{{ name }}</h3>
    <p v-if="about.question" class="question"><RichText :text="about.question" /></p>
    <dl class="small">
      <template v-if="about.paper">
        <dt>The paper</dt>
        <dd class="muted"><RichText :text="about.paper" /></dd>
      </template>
      <template v-if="about.finding">
        <dt>We find</dt>
        <dd class="muted"><RichText :text="about.finding" /></dd>
      </template>
    </dl>
    <div class="row actions"><slot /></div>
  </article>
</template>

<style scoped>
article {
  display: flex;
  flex-direction: column;
  padding: 14px 16px;
}
.source {
  color: var(--accent);
}
h3 {
  margin: 1px 0 3px;
  font-size: var(--text-large);
  line-height: 1.3;
}
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 5px 10px;
  margin: 10px 0 12px;
  padding-top: 10px;
  border-top: 1px solid var(--grid);
}
dt {
  font-weight: 500;
  white-space: nowrap;
}
.actions {
  margin-top: auto;
}
</style>
