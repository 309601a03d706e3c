<script setup lang="ts">
import icon from '../../../resources/icon.svg';
import { useProject } from '../state/project';
import { UiDialog } from '../ui';

const project = useProject();
</script>

<template>
  <UiDialog title="About BQ Workbench">
    <div class="about">
      <img :src="icon" alt="" width="72" height="72" />
      <div class="stack">
        <p>Version {{ project.info?.version }}, under the MIT licence.</p>
        <p>
          It follows Karvonen, Kanagawa and Särkkä, “On the positivity and magnitudes of Bayesian quadrature weights”,
          <i>Statistics and Computing</i> 29, 2019.
        </p>
        <p class="muted">Arbitrary precision comes from MPFR and GMP, through gmp-wasm, under the LGPL.</p>
      </div>
    </div>
  </UiDialog>
</template>

<style scoped>
.about {
  display: flex;
  gap: 16px;
}
</style>
