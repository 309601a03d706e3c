<script setup lang="ts">
import { computed } from 'vue';
import type { DashboardView } from '../../../shared/api/figures';
import type { CurvesSpec, HeatSpec, PanelSpec, RuleSpec } from '../../../shared/figures/spec';
import { ratesFor } from '../../../shared/theory-rates';
import { MathText, UiField, UiSelect, UiSwitch, type SelectOption } from '../../ui';
import { newPanel, PANEL_KINDS, whyUnavailable } from './new-panel';
import QuantitySelect from './QuantitySelect.vue';
import RowFilter from './RowFilter.vue';

type Fields = Partial<Omit<CurvesSpec, 'type'> & Omit<HeatSpec, 'type' | 'y'> & Omit<RuleSpec, 'type'>>;

const { view } = defineProps<{ view: DashboardView }>();
const panel = defineModel<PanelSpec>({ required: true });

const fields = computed(() => panel.value as Fields);
const change = (changes: Fields): void => void (panel.value = { ...panel.value, ...changes } as PanelSpec);

const options = (labels: Record<string, string>): SelectOption<string>[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));
const SCALES = options({ '': 'Automatic', linear: 'Linear', log: 'Logarithmic' });

/** The fields that are a choice among words. The first option is the default. */
const choices = computed(() => {
  const isCurves = panel.value.type === 'curves';
  const isEstimate = ys.value.includes('estimate');
  const hasBand =
    isCurves && (isEstimate || (view.hasRepeats && !['each', 'worst'].includes(fields.value.repeats ?? '')));
  const repeats = options({ '': 'Mean', median: 'Median', ...(isCurves && { each: 'Each one' }), worst: 'The worst' });
  const bands = options({
    '': 'Range',
    quartiles: 'Quartiles',
    deviation: 'Standard deviation',
    ...(isEstimate && { credible: 'Credible interval' }),
    none: 'None',
  });
  const all: [boolean, keyof Fields, string, SelectOption<string>[]][] = [
    [isCurves, 'xScale', 'Scale of x', SCALES],
    [isCurves, 'yScale', 'Scale of y', SCALES],
    [panel.value.type === 'heat', 'valueScale', 'Scale of colours', SCALES],
    [view.hasRepeats && panel.value.type !== 'rule', 'repeats', 'Repeats', repeats],
    [hasBand, 'band', 'Band', bands],
    [isCurves, 'draw', 'Draw', options({ '': 'Automatic', lines: 'Lines', points: 'Points' })],
  ];
  return all
    .filter(([applies]) => applies)
    .map(([, name, label, options]) => {
      const chosen = options.find(({ value }) => value === fields.value[name])?.value ?? '';
      return { name, label, options, chosen };
    });
});

/** A range belongs to the quantity and the scale that it was written for. */
const chooseWord = (name: keyof Fields, word: string): void =>
  change({ [name]: word || undefined, ...(/^[xy]Scale$/.test(name) && { [`${name[0]}Range`]: undefined }) });

const kinds = computed(() =>
  PANEL_KINDS.map((kind) => ({ ...kind, unavailable: whyUnavailable(kind.value, view.quantities) })),
);
const numbers = computed(() => view.quantities.filter(({ kind, name }) => kind !== 'text' && name !== 'run'));
const ys = computed(() => [fields.value.y ?? []].flat());
const rates = computed(() => ratesFor(ys.value[0]));

function chooseX(x?: string): void {
  const reset = panel.value.type === 'curves' ? { xRange: undefined, xScale: undefined } : {};
  change({ x, xLabel: undefined, ...reset });
}

function chooseY(place: number, name?: string): void {
  const chosen = [...new Set(ys.value.toSpliced(place, 1, ...(name ? [name] : [])))];
  const reset =
    place === 0
      ? {
          yRange: undefined,
          yScale: undefined,
          levels: undefined,
          theory: undefined,
          ...(fields.value.band === 'credible' && { band: undefined }),
        }
      : {};
  change({ y: chosen.length === 1 ? chosen[0] : chosen, yLabel: undefined, ...reset });
}

function overlay(id: string, isOn: boolean): void {
  const others = (fields.value.theory ?? []).filter((other) => other !== id);
  change({ theory: isOn ? [...others, id] : others });
}
</script>

<template>
  <p v-if="panel.type === 'tool'" class="small muted">This panel is computed from the experiment file's “figures”.</p>
  <template v-else>
    <div class="fields">
      <UiField v-slot="{ control }" label="Kind">
        <UiSelect
          v-bind="control"
          :model-value="panel.type"
          :options="kinds"
          @update:model-value="panel = newPanel($event, view.quantities)"
        />
      </UiField>
      <template v-if="panel.type !== 'rule'">
        <QuantitySelect label="x" :quantities="view.quantities" :model-value="panel.x" @update:model-value="chooseX" />
        <template v-if="panel.type === 'curves'">
          <QuantitySelect
            v-for="place in Math.min(ys.length + 1, 6)"
            :key="place"
            :label="place === 1 ? 'y' : `y ${place}`"
            :none="place === 1 ? undefined : 'None'"
            :quantities="numbers"
            :model-value="ys[place - 1]"
            @update:model-value="chooseY(place - 1, $event)"
          />
          <QuantitySelect
            label="Colour"
            none="Automatic"
            :quantities="view.quantities"
            :model-value="panel.colour"
            @update:model-value="change({ colour: $event })"
          />
          <QuantitySelect
            label="Dashes"
            none="Automatic"
            :quantities="view.quantities"
            :model-value="panel.dash"
            @update:model-value="change({ dash: $event })"
          />
        </template>
        <template v-else>
          <QuantitySelect
            label="y"
            :quantities="view.quantities"
            :model-value="panel.y"
            @update:model-value="change({ y: $event, yLabel: undefined })"
          />
          <QuantitySelect
            label="Colour"
            :quantities="numbers"
            :model-value="panel.value"
            @update:model-value="change({ value: $event })"
          />
        </template>
        <QuantitySelect
          label="Facets"
          none="None"
          :quantities="view.quantities"
          :model-value="panel.facet"
          @update:model-value="change({ facet: $event })"
        />
      </template>
      <UiField v-for="choice in choices" v-slot="{ control }" :key="choice.name" :label="choice.label">
        <UiSelect
          v-bind="control"
          :model-value="choice.chosen"
          :options="choice.options"
          @update:model-value="chooseWord(choice.name, $event)"
        />
      </UiField>
      <RowFilter
        :quantities="view.quantities"
        :model-value="panel.where"
        @update:model-value="change({ where: $event })"
      />
      <UiField v-slot="{ control }" label="Panel title">
        <input
          v-bind="control"
          class="input"
          :value="panel.title"
          @input="change({ title: ($event.target as HTMLInputElement).value })"
        />
      </UiField>
    </div>
    <div v-if="panel.type === 'curves'" class="switches">
      <UiSwitch :model-value="!!panel.slope" @update:model-value="change({ slope: $event })">Fitted slope</UiSwitch>
      <UiSwitch
        v-for="{ id, label, tex, section } in rates"
        :key="id"
        :title="`${label}, section ${section} of the paper`"
        :model-value="!!panel.theory?.includes(id)"
        @update:model-value="overlay(id, $event)"
      >
        <span class="visually-hidden">{{ label }}</span>
        <MathText :tex="`\\lesssim ${tex}`" aria-hidden="true" />
      </UiSwitch>
    </div>
    <UiSwitch
      v-else-if="panel.type === 'rule'"
      :model-value="!!panel.weightLabels"
      @update:model-value="change({ weightLabels: $event })"
    >
      Write the weights
    </UiSwitch>
  </template>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(112px, 1fr));
  gap: 4px 8px;
}

.fields :deep(label) {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}

.switches {
  display: flex;
  flex-wrap: wrap;
  gap: 4px 16px;
}
</style>
