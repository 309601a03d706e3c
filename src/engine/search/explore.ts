/** Restarts, and then rounds of moves from the best optima so far. */
import type { Move } from '../../core/optimise/attempt';
import type { Descent } from '../../core/optimise/descent';
import type { Real } from '../../core/real';
import type { Session } from './session';

export interface Exploration {
  /** The first `fixed` of them stay. */
  start: Real[][];
  fixed: number;
  n: number;
  /** Undefined leaves the effort to the size of the problem. */
  restarts?: number;
}

export interface Found extends Descent {
  hits: number;
}

export const PLAN = { round: 8, restarts: 24, patience: 96, work: 30 };
/** Two descents whose log variances differ by less have found the same optimum. */
export const SAME = 1e-6;
const MOVES: Move[] = ['relocate', 'perturb', 'regrow', 'relocate'];
/** The rank of the optimum that each move of a round starts from. */
const PARENTS = [0, 0, 0, 0, 0, 1, 1, 2];
/** Quick descents share a job, up to this many nominal seconds. */
const JOB_WORK = 0.03;

export class Explorer {
  /** The best first. */
  readonly found: Found[] = [];
  descents = 0;
  merges = 0;
  private work = 0;
  /** The number of descents when the best last improved. */
  private improvedAt = 0;

  constructor(
    private readonly session: Session,
    private readonly task: Exploration,
  ) {}

  record(descent: Descent): void {
    this.descents++;
    this.merges += descent.merges;
    if (!(descent.logVariance > (this.found[0]?.logVariance ?? Infinity) - 1e-4)) this.improvedAt = this.descents;
    const same = this.found.find(({ logVariance }) => Math.abs(logVariance - descent.logVariance) < SAME);
    if (same)
      Object.assign(same, descent.logVariance < same.logVariance && descent, {
        hits: same.hits + 1,
        converged: same.converged || descent.converged,
      });
    else this.found.push({ ...descent, hits: 1 });
    this.found.sort((x, y) => x.logVariance - y.logVariance || 0);
  }

  async round(moves: { move: Move; points: Real[][] }[]): Promise<void> {
    const { fixed, n } = this.task;
    const attempts = moves.map((move, index) => ({ ...move, fixed, n, serial: this.descents + index }));
    const perJob = this.work > 0 ? Math.ceil(Math.min(moves.length / 4, (JOB_WORK * this.descents) / this.work)) : 1;
    const jobs = Array.from({ length: Math.ceil(moves.length / perJob) }, (_, job) =>
      this.session.run({ kind: 'attempts', attempts: attempts.slice(job * perJob, (job + 1) * perJob) }),
    );
    for (const { work, ...descent } of (await Promise.all(jobs)).flat()) {
      this.work += work;
      this.record(descent);
    }
  }

  private restart(count: number): Promise<void> {
    const points = this.task.start.slice(0, this.task.fixed);
    return this.round(Array.from({ length: count }, (_, index) => ({ move: index % 2 ? 'draw' : 'pick', points })));
  }

  /** How many descents the next round has, when the work should stay within this much. */
  private affordable(mostWork: number): number {
    if (this.work === 0) return PLAN.round / 2;
    return Math.max(2, Math.min(PLAN.round, Math.floor(((mostWork - this.work) * this.descents) / this.work)));
  }

  private move(count: number): Promise<void> {
    const parent = (index: number): Real[][] =>
      this.found[Math.min(PARENTS[index % PARENTS.length], this.found.length - 1)].points;
    const turn = this.descents + Math.floor(this.descents / PLAN.round);
    return this.round(
      Array.from({ length: count }, (_, index) => ({
        move: MOVES[(index + turn) % MOVES.length],
        points: parent(index),
      })),
    );
  }

  async explore(): Promise<void> {
    const asked = this.task.restarts;
    const restarts = asked ?? PLAN.restarts;
    // The more rarely the best optimum is hit, the longer a better one may hide.
    const patience = (): number => {
      const rarity = this.descents / (this.found[0]?.hits ?? 1);
      return asked === undefined ? Math.min(PLAN.patience, 12 * rarity) : Math.min(PLAN.patience, asked, 2 * rarity);
    };
    const report = (): void =>
      this.session.advance(
        0.9 * Math.max(this.descents / (restarts + 2 * patience()), asked === undefined ? this.work / PLAN.work : 0),
      );
    for (let left = restarts; left > 0 && (asked !== undefined || this.work < PLAN.work / 3); report()) {
      const count = Math.min(left, asked === undefined ? this.affordable(PLAN.work / 3) : 64);
      await this.restart(count);
      left -= count;
    }
    const mostWork = asked === undefined ? PLAN.work : 4 * this.work;
    const settled = (): boolean => this.found.length === 1 && this.found[0].hits >= 2 * PLAN.round;
    this.improvedAt = this.descents;
    for (; this.descents - this.improvedAt < patience() && this.work < mostWork && !settled(); report())
      await this.move(this.affordable(mostWork));
  }
}
