import { shallowRef, watch, type ShallowRef } from 'vue';
import type { RuleSource } from '../../../shared/analysis';
import type { Experiment, Real } from '../../../shared/experiment';
import { withPoints } from './experiments';

export interface Sketch {
  /** The user's latest edit. It is ahead of the source and of the rule, and lasts until the source changes otherwise. */
  experiment: Readonly<ShallowRef<Experiment | undefined>>;
  /** A step of a gesture that is still going on. `stored` is the experiment of a stored row. */
  draw(points: Real[][], stored: Experiment): void;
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
    if (sent.length === 0 && !drawing)
      experiment.value = place >= 0 && 'experiment' in now ? now.experiment : undefined;
  });

  return {
    experiment,
    draw(points, stored) {
      const now = source();
      drawing = true;
      experiment.value = withPoints('experiment' in now ? now.experiment : stored, points);
    },
    commit() {
      if (!drawing) return;
      drawing = false;
      sent.push(JSON.stringify(experiment.value!.design));
      onEdit(experiment.value!);
    },
  };
}
