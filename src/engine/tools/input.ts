import { withDefaults, type Spec } from '../../core/fields';
import { createKernel, KERNELS } from '../../core/kernels';
import type { Kernel } from '../../core/kernels/types';
import { InputError } from '../../core/messages';
import { compareReals, type Real } from '../../core/real';
import { TOOLS, type ToolName } from '../../shared/chebyshev';
import { asObject, checkFields, checkSpec, requireKnownFields } from '../check-fields';

/** The input, checked against the tool's fields and with its defaults filled in. */
export function readInput<Input>(tool: ToolName, input: unknown): Input {
  const { fields } = TOOLS[tool];
  const object = asObject(input, 'input');
  requireKnownFields(
    object,
    fields.map(({ name }) => name),
    '',
  );
  checkFields(object, fields, '');
  const given = Object.entries(object).filter(([, value]) => value !== undefined);
  return withDefaults(Object.fromEntries(given), fields);
}

export function lineKernelOf(spec: unknown): Kernel {
  checkSpec(spec, KERNELS, 'kernel');
  return createKernel(spec as Spec, 1);
}

/** The kernel, where the system is made from one. */
export function translatedKernel({ system, kernel }: { system: string; kernel?: unknown }): Kernel | undefined {
  if (system === 'translates') return lineKernelOf(kernel);
  if (kernel === undefined) return undefined;
  throw new InputError('kernel', `is used only when system is "translates", and that is "${system}"`);
}

/** An interval that binary64 can draw and search. */
export function intervalOf(lower: Real, upper: Real): [number, number] {
  if (compareReals(lower, upper) >= 0) throw new InputError('upper', `must be above lower, which is ${lower}`);
  const [from, to] = [Number(lower), Number(upper)];
  if (to - from > 1e-9 * Math.max(Math.abs(from), Math.abs(to), 1e-200) && to - from < Infinity) return [from, to];
  throw new InputError('upper', 'must differ from lower within the first nine digits, and both must be below 1e308');
}
