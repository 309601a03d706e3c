<script setup lang="ts">
import { Moon, Sun } from 'lucide-vue-next';
import { MenubarContent, MenubarItem, MenubarMenu, MenubarRoot, MenubarSeparator, MenubarTrigger } from 'reka-ui';
import icon from '../../../resources/icon.svg';
import { MENUS } from '../../shared/commands';
import { useProject } from '../state/project';
import { IconButton, useTheme } from '../ui';
import { execute, isEnabled } from './commands';
import { shortcutLabel, shortcutOf } from './shortcuts';

const project = useProject();
const { isDark } = useTheme();

/** The menu first gives the focus back, so that a dialog can take it and return it. */
function choose(id: string): void {
  setTimeout(() => execute(id));
}
</script>

<template>
  <header class="menu-bar">
    <div class="row">
      <img :src="icon" alt="" width="22" height="22" />
      <MenubarRoot class="menus" aria-label="Main menu" loop>
        <MenubarMenu v-for="menu in MENUS" :key="menu.label">
          <MenubarTrigger class="trigger">{{ menu.label }}</MenubarTrigger>
          <MenubarContent class="menu" align="start" :side-offset="3" loop>
            <template v-for="(group, index) in menu.groups" :key="index">
              <MenubarSeparator v-if="index > 0" class="menu-separator" />
              <MenubarItem
                v-for="command in group"
                :key="command.id"
                class="menu-item"
                :disabled="!isEnabled(command.id)"
                @select="choose(command.id)"
              >
                {{ command.label }}
                <span class="shortcut muted small" aria-hidden="true">{{ shortcutLabel(shortcutOf(command)) }}</span>
              </MenubarItem>
            </template>
          </MenubarContent>
        </MenubarMenu>
      </MenubarRoot>
    </div>
    <p class="truncate" :title="project.info?.path">
      {{ project.info?.name }} <span class="muted">– BQ Workbench</span>
    </p>
    <IconButton
      class="theme"
      :icon="isDark ? Sun : Moon"
      :label="isDark ? 'Light theme' : 'Dark theme'"
      @click="execute(isDark ? 'theme.light' : 'theme.dark')"
    />
  </header>
</template>

<style scoped>
.menu-bar {
  display: grid;
  flex: none;
  grid-template-columns: 1fr auto 1fr;
  align-items: center;
  gap: 16px;
  height: 34px;
  padding: 0 8px 0 12px;
  border-bottom: 1px solid var(--border);
}
.menus {
  display: flex;
}
.trigger {
  height: 26px;
  padding: 0 9px;
  border: 0;
  border-radius: 5px;
  background: none;
}
.trigger:hover,
.trigger[data-state='open'] {
  background: var(--hover);
}
.shortcut {
  margin-left: auto;
  padding-left: 24px;
}
.theme {
  justify-self: end;
}
</style>
