import { computed, onScopeDispose, ref, useId, type ComputedRef } from 'vue';
import type { InspectionRequest, RuleSource } from '../../../shared/analysis';
import type { RuleView } from '../../../shared/api/runs';
import { useHost, useLatest } from '../../ui';
import type { Latest } from '../../ui/latest';

export interface Question {
  source: RuleSource;
  parts: InspectionRequest;
}

export interface Answer extends Omit<Latest<unknown>, 'value'> {
  /** The latest answer, which stays while the next is awaited. */
  view: ComputedRef<RuleView | undefined>;
  /** The source that it answers. */
  source: ComputedRef<RuleSource | undefined>;
  /** It answers the question as that now stands. */
  current: ComputedRef<boolean>;
}

/** Keeps one question about a rule answered. Equal questions are asked once, and answers arrive in order. */
export function useAnswer(question: () => Question | undefined): Answer {
  const host = useHost();
  const channel = `rule-${useId()}`;
  const text = computed(() => JSON.stringify(question()) as string | undefined);
  const attempt = ref(0);
  const { value, failure, pending } = useLatest(
    () => ({ asked: text.value, attempt: attempt.value }),
    async ({ asked }) => {
      if (asked === undefined) return undefined;
      const { source, parts } = JSON.parse(asked) as Question;
      const view = await ('experiment' in source
        ? host.call('previewRule', { experiment: source.experiment, parts, channel })
        : host.call('inspectRow', { id: source.runId, index: source.index, parts }));
      return { asked, source, view };
    },
  );

  // A row of an unfinished run may have arrived since it was asked for.
  const current = computed(() => value.value?.asked === text.value);
  const retry = (): void => void (!current.value && 'runId' in (question()?.source ?? {}) && attempt.value++);
  for (const event of ['runsChanged', 'runProgress'] as const) onScopeDispose(host.on(event, retry));

  return {
    view: computed(() => value.value?.view),
    source: computed(() => value.value?.source),
    current,
    failure,
    pending,
  };
}
