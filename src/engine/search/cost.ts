import type { Spec } from '../../core/fields';
import type { Setup } from '../../shared/experiment';

const SMOOTH_KERNELS = ['gaussian', 'hardy', 'formula'];

function secondsOf(design: Spec, smooth: boolean, count: number, dimension: number): number {
  if (design.type === 'tensor') return secondsOf(design.of as Spec, smooth, Math.round(count ** (1 / dimension)), 1);
  const restarts = design.restarts as number | undefined;
  if (design.type === 'adversarial') return (restarts ?? 24) * Math.min(1.5, 0.01 + 0.003 * count * dimension);
  if (design.type === 'greedy')
    return 0.01 * count + (smooth && dimension === 1 ? 1e-8 * count ** 4 : 1e-7 * count ** 3);
  if (dimension === 1 && !design.fixed)
    return 0.02 + (smooth ? 1e-3 * count ** 2 + 1e-7 * count ** 4 : 0.005 * count + 3e-8 * count ** 3);
  const descent = Math.min(6, 0.001 + 2e-4 * count * dimension + 1e-7 * (count * dimension) ** 3);
  if (restarts !== undefined) return (2 * restarts + 2) * descent;
  return design.start && design.n === undefined ? 2 * descent : Math.min(60, 100 * descent);
}

/** A rough time for a search on one core. */
export function searchSeconds({ design, kernel }: Setup, count: number, dimension: number): number {
  return secondsOf(design, SMOOTH_KERNELS.includes(kernel.type), count, dimension);
}
