import type { Kernel } from '../kernels/types';
import type { Measure } from '../measures/types';
import { InputError } from '../messages';
import type { Real } from '../real';

/** Refuses a measure that has mass outside the kernel's domain. */
export function checkSupport({ outsideDomain, checkMeasure, spec }: Kernel, measure: Measure): void {
  if (checkMeasure) return checkMeasure(measure);
  const { box, samples } = measure;
  if (!outsideDomain) return;
  const check = (path: string, coordinate: Real, axis: number): void => {
    const reason = outsideDomain(coordinate, axis);
    if (reason)
      throw new InputError(path, `${coordinate} is outside the domain of kernel.type "${spec.type}": ${reason}`);
  };
  if (box) {
    box.lower.forEach((bound, axis) => check('measure.lower', bound, axis));
    box.upper.forEach((bound, axis) => check('measure.upper', bound, axis));
  } else if (samples) {
    samples.forEach((values, axis) => values.forEach((value) => check('measure.samples', value, axis)));
  } else {
    const reason = outsideDomain(-Number.MAX_VALUE, 0) ?? outsideDomain(Number.MAX_VALUE, 0);
    if (!reason) return;
    throw new InputError(
      'measure.type',
      `has mass everywhere, which does not suit kernel.type "${spec.type}": ${reason}`,
    );
  }
}
