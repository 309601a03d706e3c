import type { Columns, Elementwise, Reals } from '../arithmetic/types';
import { drawUnitCube } from '../designs/random';
import { transpose } from '../designs/stated-points';
import type { DesignContext } from '../designs/types';
import { createEmbedding } from '../embeddings';
import { InputError } from '../messages';
import { range, sumOver } from '../numerics/vectors';
import { randomStream } from '../random';
import type { Real } from '../real';
import type { IntegrandEntry } from './types';

const MOST_TRANSLATES = 2000;

interface Translates {
  count: number;
  centres?: Real[][];
  coefficients?: Real[];
}

function centresOf(
  { count, centres, coefficients }: Translates,
  { kernel, measure, seed, repeat }: DesignContext,
): Real[][] {
  if (!centres) {
    const stream = randomStream('translate centres', seed, repeat);
    return transpose(measure.fromUnitCube(drawUnitCube(stream, coefficients?.length ?? count, measure.dimension)));
  }
  if (centres.length === 0 || centres.length > MOST_TRANSLATES || centres[0].length !== measure.dimension) {
    throw new InputError(
      'integrand.centres',
      `must be 1 to ${MOST_TRANSLATES} points of dimension ${measure.dimension}`,
    );
  }
  const outside = centres.flatMap((centre) => centre.map((x, axis) => kernel.outsideDomain?.(x, axis))).find(Boolean);
  if (outside) throw new InputError('integrand.centres', `a centre is outside the domain of the kernel: ${outside}`);
  return centres;
}

export const translates: IntegrandEntry = {
  type: 'translates',
  label: 'Sum of kernel translates',
  help: "In the kernel's native space, with a known norm and integral.",
  tex: String.raw`\textstyle\sum_i b_i\,k(x,z_i)`,
  fields: [
    {
      name: 'count',
      label: 'Translates',
      help: 'How many centres to draw from the measure, afresh for each repeat.',
      kind: 'integer',
      least: 1,
      most: MOST_TRANSLATES,
      default: 10,
      slider: { from: 1, to: 100, log: true },
    },
    {
      name: 'centres',
      label: 'Centres',
      symbol: 'z',
      help: 'Your own, in place of drawn ones.',
      kind: 'matrix',
      optional: true,
    },
    {
      name: 'coefficients',
      label: 'Coefficients',
      symbol: 'b',
      help: 'One for each centre; standard normal draws by default.',
      kind: 'reals',
      optional: true,
    },
  ],
  example: () => ({ type: 'translates' }),

  create(spec, context) {
    const { kernel, measure, seed, repeat } = context;
    const parameters = spec as unknown as Translates;
    const centres = centresOf(parameters, context);
    const stream = randomStream('translate coefficients', seed, repeat);
    const coefficients = parameters.coefficients ?? range(centres.length).map(stream.normal);
    if (coefficients.length !== centres.length || centres.length === 0) {
      throw new InputError(
        'integrand.coefficients',
        `has ${coefficients.length} numbers for ${centres.length} centres`,
      );
    }
    const embedding = createEmbedding(kernel, measure);
    const atCentres = (a: Elementwise, f: (a: Elementwise, x: Columns) => Reals): Reals =>
      a.sum(
        a.mul(
          a.from(coefficients),
          f(
            a,
            transpose(centres).map((axis) => a.from(axis)),
          ),
        ),
      );
    const value = (a: Elementwise, x: Columns): Reals =>
      sumOver(a, centres.length, (i) =>
        a.mul(
          a.constant(coefficients[i]),
          kernel.value(
            a,
            x,
            centres[i].map((z) => a.constant(z)),
          ),
        ),
      );
    return {
      value,
      integral: (a) => atCentres(a, embedding.mean),
      // ‖f‖² = bᵀK_Z b.
      norm: (a) => a.sqrt(a.abs(atCentres(a, value))),
    };
  },
};
