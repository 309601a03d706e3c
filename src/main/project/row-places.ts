import { expandSweep } from '../../engine/sweep';
import type { Experiment } from '../../shared/experiment';
import type { Row } from '../../shared/row';

/** What a row's index says about it: its swept values and its repeat. */
export class RowPlaces {
  private readonly readers = new Map<string, (index: number) => unknown>();
  private readonly repeats: number;

  constructor(experiment: Experiment) {
    const { axes, rowCount } = expandSweep(experiment);
    let stride = rowCount;
    for (const { path, values } of axes) {
      const step = (stride /= values.length);
      this.readers.set(path, (index) => values[Math.floor(index / step) % values.length]);
    }
    this.repeats = stride;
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
