// The primal simplex method in doubles, by the steepest edge. It only searches: what it claims is proven elsewhere.
import type { Dictionary } from './dictionary.js';
import { RatioTest, violationOf } from './ratio-test.js';
import { AT_LOWER, AT_UPPER, FREE } from './status.js';

/** A reduced cost must have the wrong sign by this much, beside a largest cost of about 1. */
const OPTIMALITY = 1e-10;
/** Once the basis is feasible, only a larger violation sends the method back to its first phase. */
const LOST_FEASIBILITY = 1e-6;
/** A basic variable without room leaves only for a pivot of this size. */
const SAFE_PIVOT = 1e-4;

/** `passed` says that the point is feasible and its cost is below the goal. */
export type Claim = 'optimal' | 'passed' | 'unbounded' | 'infeasible';

export class PrimalSimplex {
  readonly cost: Float64Array;
  /** Of the last step, and for `unbounded`: the variable that moves, and whether up or down. */
  entering = -1;
  direction = 0;
  /** The variable that the last step took to an end. For `infeasible`, the basic one that cannot reach its end. */
  leaving = -1;
  private readonly ratioTest: RatioTest;
  /** The cost of the first phase. */
  private readonly violations: Float64Array;
  /** The first phase lowers the sum of all violations. Once that is stuck it takes one at a time, which gives a short proof. */
  private phase: 'sum' | 'single' | 'feasible' = 'sum';
  private goal = -Infinity;
  private objective = 0;

  constructor(private readonly dictionary: Dictionary) {
    this.cost = new Float64Array(dictionary.status.length);
    this.violations = this.cost.slice();
    this.ratioTest = new RatioTest(dictionary);
  }

  /** Call it once the cost and the dictionary are set, and then `step` until there is a claim. */
  begin(goal = -Infinity): void {
    this.goal = goal;
    this.phase = 'sum';
    this.ratioTest.restart();
  }

  step(): Claim | undefined {
    const { dictionary } = this;
    if (dictionary.isStale) this.renew();
    if (this.phase !== 'feasible') this.priceViolations();
    const isFeasible = this.phase === 'feasible';
    if (isFeasible && this.objective < this.goal) return 'passed';
    const entering = this.steepestEdge();
    if (entering >= 0) {
      if (this.advance(entering, dictionary.reducedCosts[entering] > 0 ? -1 : 1)) return undefined;
      if (isFeasible) return 'unbounded';
    }
    if (isFeasible) return 'optimal';
    if (this.phase === 'single') return 'infeasible';
    this.phase = 'single';
    this.leaving = -1;
    return this.step();
  }

  /** At a feasible basis: moves a free variable into the basis if any end stops it, and returns whether one did. */
  bindFree(variable: number): boolean {
    const { reducedCosts } = this.dictionary;
    if (this.dictionary.isStale) this.renew();
    const direction = reducedCosts[variable] > 0 ? -1 : 1;
    return this.advance(variable, direction) || this.advance(variable, -direction);
  }

  /** Takes a basic variable whose ends coincide out of the basis, where it would only block, and returns whether it could. */
  dropFixed(position: number): boolean {
    const { dictionary } = this;
    const { lower, upper, row, lengths, head } = dictionary;
    if (dictionary.isStale) this.renew();
    if (lower[head[position]] !== upper[head[position]]) return false;
    dictionary.loadRow(position);
    let best = -1;
    let score = 0;
    for (let variable = 0; variable < row.length; variable++) {
      const size = Math.abs(row[variable]);
      if (
        size < SAFE_PIVOT ||
        lower[variable] === upper[variable] ||
        size * size <= score * lengths[variable]
      )
        continue;
      score = (size * size) / lengths[variable];
      best = variable;
    }
    if (score < SAFE_PIVOT ** 2) return false;
    this.entering = best;
    this.leaving = head[position];
    dictionary.loadColumn(best);
    dictionary.exchange(best, position, AT_LOWER);
    return true;
  }

  /** Takes the cost off all that moves along the ray of this variable. */
  ignoreRay(variable: number): void {
    const { dictionary, cost } = this;
    dictionary.loadColumn(variable);
    cost[variable] = 0;
    for (const position of dictionary.support.subarray(0, dictionary.supportSize))
      cost[dictionary.head[position]] = 0;
  }

  private renew(): void {
    const { head, values, lower, upper } = this.dictionary;
    this.dictionary.refactor();
    this.dictionary.refresh();
    if (this.phase !== 'feasible') return;
    if (head.some((at) => violationOf(values[at], lower[at], upper[at], LOST_FEASIBILITY)))
      this.phase = 'sum';
    else this.priceCost();
  }

  private priceCost(): void {
    const { cost } = this;
    const { values } = this.dictionary;
    this.dictionary.price(cost);
    let objective = 0;
    for (let variable = 0; variable < cost.length; variable++) objective += cost[variable] * values[variable];
    this.objective = objective;
  }

  private priceViolations(): void {
    const { violations } = this;
    const { head, values, lower, upper } = this.dictionary;
    violations.fill(0);
    let first = -1;
    for (let position = 0; position < head.length; position++) {
      const variable = head[position];
      const side = violationOf(values[variable], lower[variable], upper[variable]);
      if (side === 0) continue;
      violations[variable] = -side;
      if (first < 0 || variable < first) first = variable;
    }
    if (first < 0) {
      this.phase = 'feasible';
      return this.priceCost();
    }
    if (this.phase === 'single') {
      const own = violations[first];
      violations.fill(0)[first] = own;
      this.leaving = first;
    }
    this.dictionary.price(violations);
  }

  /** A free variable goes first, so that a ray is found along a line if the cost falls on one. */
  private steepestEdge(): number {
    const { reducedCosts, status, lengths, lower, upper } = this.dictionary;
    for (let free = status.indexOf(FREE); free >= 0; free = status.indexOf(FREE, free + 1))
      if (Math.abs(reducedCosts[free]) > OPTIMALITY) return free;
    let best = -1;
    let score = 0;
    for (let variable = 0; variable < status.length; variable++) {
      // This first test is seldom true, so its branch is well predicted.
      const gain = -reducedCosts[variable] * status[variable];
      if (gain * Math.abs(gain) <= score * lengths[variable]) continue;
      if (gain <= 2 * OPTIMALITY || lower[variable] === upper[variable]) continue;
      score = (gain * gain) / lengths[variable];
      best = variable;
    }
    return best;
  }

  /** Moves the variable until something meets an end, and returns whether anything does. */
  private advance(entering: number, direction: number): boolean {
    const { dictionary, ratioTest } = this;
    const { values, lower, upper, reducedCosts, status, head } = dictionary;
    const isFeasible = this.phase === 'feasible';
    this.entering = entering;
    this.direction = direction;
    dictionary.loadColumn(entering);
    ratioTest.run(direction, isFeasible);
    if (!isFeasible)
      ratioTest.stopWhereSumTurns(direction, Math.abs(reducedCosts[entering]), this.violations);
    const room = direction > 0 ? upper[entering] - values[entering] : values[entering] - lower[entering];
    const step = Math.min(room, ratioTest.step);
    if (!(step < Infinity)) return false;
    this.objective += direction * step * reducedCosts[entering];
    dictionary.move(entering, direction * step);
    this.leaving = room === step ? entering : head[ratioTest.position];
    if (room > step) dictionary.exchange(entering, ratioTest.position, ratioTest.side);
    else {
      status[entering] = direction > 0 ? AT_UPPER : AT_LOWER;
      dictionary.place(entering);
    }
    return true;
  }
}
