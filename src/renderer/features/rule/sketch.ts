import { shallowRef, watch, type ShallowRef } from 'vue';
import type { RuleSource } from '../../../shared/analysis';
import type { Experiment } from '../../../shared/experiment';

export interface Sketch {
  /** The user's latest edit, which is shown until the source has caught up with it. */
  experiment: Readonly<ShallowRef<Experiment | undefined>>;
  /** A step of a gesture that is still going on. */
  draw(experiment: Experiment): void;
  /** Ends the gesture, and hands its result on. */
  commit(): void;
}

export function useSketch(source: () => RuleSource, onEdit: (experiment: Experiment) => void): Sketch {
  const experiment = shallowRef<Experiment>();
  let drawing = false;
  /** Designs that were handed on and have not come back as the source yet. */
  let sent: string[] = [];

  watch(source, (now) => {
    const place = 'experiment' in now ? sent.indexOf(JSON.stringify(now.experiment.design)) : -1;
    sent = place < 0 ? [] : sent.slice(place + 1);
    if (sent.length === 0 && !drawing) experiment.value = undefined;
  });

  return {
    experiment,
    draw(next) {
      drawing = true;
      experiment.value = next;
    },
    commit() {
      if (!drawing) return;
      drawing = false;
      sent.push(JSON.stringify(experiment.value!.design));
      onEdit(experiment.value!);
    },
  };
}
