<script setup lang="ts">
import { Check } from 'lucide-vue-next';
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuRoot,
  DropdownMenuSeparator,
  DropdownMenuTrigger,
} from 'reka-ui';
import type { Component } from 'vue';

export interface MenuItem {
  label: string;
  icon?: Component;
  disabled?: boolean;
  checked?: boolean;
  /** Draws a line above it. */
  separated?: boolean;
  run: () => unknown;
}

/** The default slot is the button that opens it. */
defineProps<{ items: readonly MenuItem[] }>();
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuContent class="menu" align="end" :side-offset="4" :collision-padding="8">
      <template v-for="item in items" :key="item.label">
        <DropdownMenuSeparator v-if="item.separated" class="menu-separator" />
        <DropdownMenuItem class="menu-item" :disabled="item.disabled" @select="item.run()">
          <component :is="item.icon" v-if="item.icon" class="muted" :size="15" aria-hidden="true" />
          <span class="spacer">{{ item.label }}</span>
          <Check v-if="item.checked" :size="14" role="img" aria-label="chosen" />
        </DropdownMenuItem>
      </template>
    </DropdownMenuContent>
  </DropdownMenuRoot>
</template>
