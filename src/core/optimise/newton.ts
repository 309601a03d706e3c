/** Damped Newton on the variance, at the precision that it takes. Convergence is judged relative to the variance. */
import type { Arithmetic, Reals } from '../arithmetic/types';
import { addDiagonal, copy, diagonalOf, logOf, numberOf } from './condition';
import { Curvature } from './curvature';
import { curvatureShare } from './differentiate';
import { toPoints } from './domain';
import { findFlaw, type Flaw } from './flaws';
import type { Fit, Landscape } from './landscape';
import type { Layout, Watch } from './layout';
import type { Ladder } from './precision';

export interface NewtonGoal {
  /** The largest change of log V over one spacing of a coordinate that counts as stationary. */
  steepness?: number;
  /** Or else the gain of a lightly damped step, as a share of V, that is not worth taking. */
  gain?: number;
  iterations: number;
  /** The landscape's count of work at which to give up. */
  deadline: number;
}

export interface NewtonResult {
  outcome: 'converged' | 'unfinished' | 'stalled' | 'flawed';
  logVariance: number;
  iterations: number;
  flaw?: Flaw;
}

const LONGEST_STEP = 0.75;
const MOST_DAMPING = 1e12;
/** A coordinate this close to a bound, in spacings, rests on it. */
const TOUCHING = 1e-12;

/** Where the points stand, in binary64. */
export interface Position {
  units: Float64Array;
  /** The steps, in units, that reach the bounds. */
  down: Float64Array;
  up: Float64Array;
  /** Of log V, per unit. */
  gradient: Float64Array;
  /** The movable coordinates that are pressed against a bound. */
  pressed: Set<number>;
  steepness: number;
}

export function positionOf(a: Arithmetic, landscape: Landscape, layout: Layout, x: Reals, fit: Fit): Position {
  const { domain } = landscape;
  const units = domain.units(a.toNumbers(x));
  const { lower, upper } = domain.bounds(layout.n);
  const [down, up] = [lower, upper].map((ends) => {
    const gaps = a.toNumbers(a.sub(a.from(ends.map((end) => (Number.isFinite(end) ? end : 0))), x));
    return ends.map((end, index) => (Number.isFinite(end) ? gaps[index] / units[index] : end));
  });
  const gradient = a
    .toNumbers(landscape.gradient(a, fit))
    .map((slope, index) => (layout.movable[index] ? slope * units[index] : 0));
  const pressed = new Set<number>();
  let steepness = 0;
  gradient.forEach((slope, index) => {
    if (slope > 0 ? down[index] > -TOUCHING : slope < 0 && up[index] < TOUCHING) pressed.add(index);
    else steepness = Math.max(steepness, Math.abs(slope));
  });
  return { units: units.map((unit, index) => unit * layout.movable[index]), down, up, gradient, pressed, steepness };
}

/** The damped model's steps. A coordinate that would cross a bound is pinned there by a stiff spring. */
function dampedSolver(
  a: Arithmetic,
  model: Curvature,
  position: Position,
  damping: number,
): ((gradient: Reals) => Reals) | undefined {
  const { down, up, pressed } = position;
  const size = down.length;
  const diagonal = diagonalOf(size);
  const [pinned, targets] = [new Float64Array(size), new Float64Array(size)];
  for (const index of pressed) pinned[index] = 1;
  const stiffness = a.mul(a.add(a.maxAbs(model.hessian), damping), a.powInt(a.constant(2), a.bits));
  const factor = a.allocate(size * size);
  for (;;) {
    const springs = a.mul(stiffness, a.from(pinned));
    a.assign(factor, model.hessian);
    addDiagonal(a, factor, diagonal, a.add(springs, damping));
    if (a.cholesky(factor, size) < size) return undefined;
    const pull = a.mul(springs, a.from(targets));
    const solve = (gradient: Reals): Reals => {
      const step = a.sub(pull, gradient);
      a.solveLower(factor, size, step);
      a.solveLowerTransposed(factor, size, step);
      return step;
    };
    const step = a.toNumbers(solve(model.gradient));
    if (!step.every((length) => Math.abs(length) <= LONGEST_STEP)) return undefined;
    const crossing = [...step.keys()].filter(
      (i) => !pinned[i] && position.units[i] > 0 && (step[i] < down[i] || step[i] > up[i]),
    );
    if (crossing.length === 0) return solve;
    for (const i of crossing) [pinned[i], targets[i]] = [1, step[i] < down[i] ? down[i] : up[i]];
  }
}

class Newton {
  damping = 1e-3;
  /** The share of the variance that the last step promised to remove. */
  promised = Infinity;

  constructor(
    private readonly landscape: Landscape,
    private readonly layout: Layout,
  ) {}

  /** Moves the points downhill. False when no damping gives a lower variance. */
  step(a: Arithmetic, x: Reals, fit: Fit, position: Position): boolean {
    const units = a.from(position.units);
    const model = new Curvature(a, this.landscape, fit, units);
    const noise = 2 ** (4 - fit.spareBits);
    for (let growth = 3; this.damping < MOST_DAMPING; this.damping *= growth, growth = Math.min(2 * growth, 30)) {
      const accepted = a.scope(() => {
        const solve = dampedSolver(a, model, position, this.damping);
        if (!solve) return false;
        const step = solve(model.gradient);
        const bent = a.add(model.gradient, a.mul(0.5, a.multiplySymmetric(model.hessian, step.length, step)));
        this.promised = -numberOf(a, a.dot(bent, step));
        const best = copy(a, x);
        const gained = this.followValley(a, x, fit, model, solve, step, units, best, noise);
        if (!(gained > 0.01 * this.promised - noise) || !(gained > -noise)) return false;
        this.layout.store(a, best);
        const agreement = this.promised < noise ? 1 : gained / this.promised;
        this.damping *= Math.abs(agreement - 1) < 0.02 ? 1 / 20 : agreement > 0.7 ? 1 / 4 : agreement > 0.3 ? 1 : 3;
        this.damping = Math.max(this.damping, 1e-14);
        return true;
      });
      if (accepted) return true;
    }
    this.damping = 1;
    return false;
  }

  /** Corrects the step until it keeps the model's promise. Returns the best share of V gained, with its points in `best`. */
  private followValley(
    a: Arithmetic,
    x: Reals,
    fit: Fit,
    model: Curvature,
    solve: (gradient: Reals) => Reals,
    step: Reals,
    units: Reals,
    best: Reals,
    noise: number,
  ): number {
    let [gained, lastChange, going] = [-Infinity, numberOf(a, a.maxAbs(step)), true];
    while (going) {
      going = a.scope(() => {
        const moved = this.confine(a, a.add(x, a.mul(units, step)));
        const trial = this.landscape.fit(a, moved);
        if (!trial || trial.spareBits <= 0) return false;
        const gain = numberOf(a, a.div(a.sub(fit.variance, trial.variance), fit.variance));
        if (gain > -1 && gain - gained < 0.02 * this.promised) return false;
        if (gain > gained) a.assign(best, moved);
        gained = Math.max(gained, gain);
        if (gain > 0.8 * this.promised - noise || this.landscape.problem.kernel.facts.differentiability === 0)
          return false;
        const corrected = solve(model.correctedGradient(trial, step));
        const change = numberOf(a, a.maxAbs(a.sub(corrected, step)));
        a.assign(step, corrected);
        const contracting = change < 0.6 * lastChange;
        lastChange = change;
        return contracting;
      });
    }
    return gained;
  }

  private confine(a: Arithmetic, x: Reals): Reals {
    const { domain } = this.landscape;
    if (!Number.isFinite(domain.lower[0])) return x;
    const { lower, upper } = domain.bounds(this.layout.n);
    const inside = domain.wraps ? a.sub(x, a.floor(x)) : a.min(a.from(upper), a.max(a.from(lower), x));
    return this.layout.fixed === 0 ? inside : a.select(a.from(this.layout.movable), inside, x);
  }
}

/** Moves the layout's points towards a minimum. */
export async function minimiseByNewton(
  landscape: Landscape,
  layout: Layout,
  ladder: Ladder,
  goal: NewtonGoal,
  watch: Watch,
): Promise<NewtonResult> {
  const newton = new Newton(landscape, layout);
  const result: NewtonResult = { outcome: 'unfinished', logVariance: Infinity, iterations: 0 };
  const neededBits = goal.steepness ? 10 - Math.log2(goal.steepness) : 24;
  let [flattest, idle, raises] = [Infinity, 0, 0];
  for (;;) {
    const a = await ladder.arithmetic();
    const outcome = a.scope(() => {
      const x = layout.load(a);
      const fit = landscape.fit(a, x);
      if (!fit || fit.spareBits < 4) return ladder.raise() ? undefined : 'stalled';
      const missing = Math.max(neededBits, 20 + a.bits * (1 - curvatureShare(landscape))) - fit.spareBits;
      if (missing > 0) return ladder.raise(missing) ? undefined : 'stalled';
      result.logVariance = logOf(a, fit.variance);
      result.flaw = findFlaw(
        landscape,
        toPoints(a.toNumbers(x), layout.dimension),
        a.toNumbers(fit.weights),
        layout.fixed,
      );
      if (result.flaw) return 'flawed';
      const position = positionOf(a, landscape, layout, x, fit);
      if (position.steepness <= (goal.steepness ?? 0)) return 'converged';
      if (goal.gain && newton.promised < goal.gain && newton.damping < 1e-2) return 'converged';
      if (result.iterations++ >= goal.iterations || landscape.work > goal.deadline) return 'unfinished';

      // Steps too small to show in the variance must at least flatten the gradient; otherwise rounding is in the way.
      idle = newton.promised > 2 ** (4 - fit.spareBits) || position.steepness < flattest / 2 ? 0 : idle + 1;
      flattest = idle === 0 ? position.steepness : Math.min(flattest, position.steepness);
      if (idle < 3 && newton.step(a, x, fit, position)) return undefined;
      [idle, newton.promised] = [0, Infinity];
      const rough = landscape.problem.kernel.facts.differentiability === 0;
      return !rough && raises++ < 2 && ladder.raise() ? undefined : 'stalled';
    });
    if (outcome) return { ...result, outcome };
    await watch(() => layout.write(a));
  }
}
