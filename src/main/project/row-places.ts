import { expandSweep, placeOn } from '../../engine/sweep';
import type { Experiment } from '../../shared/experiment';
import type { Row } from '../../shared/row';

/** What a row's index says about it: its swept values and its repeat. */
export class RowPlaces {
  private readonly readers = new Map<string, (index: number) => unknown>();
  private readonly repeats: number;

  constructor(experiment: Experiment) {
    const { axes, repeats } = expandSweep(experiment);
    for (const axis of axes) this.readers.set(axis.path, (index) => axis.values[placeOn(axis, index)]);
    this.repeats = repeats;
  }

  of(index: number): Pick<Row, 'at' | 'repeat'> {
    const at: Row['at'] = {};
    for (const [path, read] of this.readers) at[path] = read(index);
    return { at, repeat: index % this.repeats };
  }

  /** Undefined unless the key is `repeat` or a swept path. */
  reader(key: string): ((index: number) => unknown) | undefined {
    return key === 'repeat' ? (index) => index % this.repeats : this.readers.get(key);
  }
}
