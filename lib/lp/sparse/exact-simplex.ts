// The primal simplex method in exact numbers, from any basis. Each pivot solves its basis anew, so it is slow, and it
// always ends: it mends one violation at a time and never makes one, and in a run of steps of length zero it follows Bland's rule.
import { type Fractions, LiftingSolver, primes } from '../../algebra/linear/lifting.js';
import { placesOf } from '../../algebra/linear/sparse-factors.js';
import { submatrix } from '../../algebra/linear/sparse-matrix.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import { abs } from '../../algebra/numbers/integers.js';
import { range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { BasisSolver } from './basis-solver.js';
import { endAt, excessOver, passedEnd, valueAt } from './certificates.js';
import type { Bounds, PresolvedModel, Target } from './presolve.js';
import type { Claim } from './primal-simplex.js';
import { logarithmOf } from './scaling.js';
import { AT_LOWER, AT_UPPER, BASIC, FREE } from './status.js';

const STEPS_BEFORE_BLAND = 20;

export class ExactSimplex {
  /** As in `PrimalSimplex`. */
  entering = -1;
  direction = 0;
  leaving = -1;
  solver: BasisSolver;
  private stalledSteps = 0;

  /**
   * @param status is changed in place
   * @param units by which reduced costs are compared
   */
  constructor(
    private readonly model: PresolvedModel,
    private readonly bounds: Bounds,
    private readonly status: Int8Array,
    private readonly units: Float64Array,
  ) {
    this.makeRegular();
    this.solver = this.solveBasis();
  }

  /** Makes one pivot, or else gives a claim that is true. */
  step(target: Target, stopsBelowZero: boolean): Claim | undefined {
    const { model, bounds, status, solver } = this;
    const point = solver.locate(bounds);
    const violated = status.findIndex((_, variable) => passedEnd(bounds, point, variable) !== 0);
    if (violated < 0 && this.bindFree(point)) return undefined;
    if (violated < 0 && stopsBelowZero && valueAt(target, point) < 0n) return 'passed';
    const own =
      violated < 0
        ? target
        : model.targetOfVariable(violated, passedEnd(bounds, point, violated) > 0 ? -1 : 1);
    const costs = solver.reducedCosts(own).numerators;
    const entering = this.chooseEntering(costs);
    this.leaving = violated;
    if (entering < 0) return violated < 0 ? 'optimal' : 'infeasible';
    return this.advance(point, entering, costs[entering] > 0n ? -1 : 1, violated) ? undefined : 'unbounded';
  }

  /** Each pivot keeps the basis regular, so some prime shows that. */
  private solveBasis(): BasisSolver {
    return BasisSolver.of(this.model, this.status, { primes: primes() }) as BasisSolver;
  }

  /** Keeps a part of the basis that is regular, and puts each other variable at an end that it has. */
  private makeRegular(): void {
    const { status, bounds } = this;
    const { columnCount, constraints } = this.model;
    const columns = range(columnCount).filter((column) => status[column] === BASIC);
    const rows = range(constraints.rowCount).filter((row) => status[columnCount + row] !== BASIC);
    const matrix = submatrix(constraints, rows, placesOf(columns, columnCount), columns.length);
    const { rowPlaces, columnPlaces } = new LiftingSolver(matrix, THRESHOLDS.primes[0]).factors;
    rows.forEach((row, place) => rowPlaces[place] < 0 && (status[columnCount + row] = BASIC));
    columns.forEach((column, place) => columnPlaces[place] < 0 && (status[column] = FREE));
    status.forEach((own, variable) => {
      if (own === BASIC || (own === AT_UPPER && bounds.upper[variable])) return;
      status[variable] = bounds.lower[variable] ? AT_LOWER : bounds.upper[variable] ? AT_UPPER : FREE;
    });
  }

  /** A free variable that some end stops goes into the basis, and never leaves it. */
  private bindFree(point: Fractions): boolean {
    return this.status.some(
      (own, variable) => own === FREE && [1, -1].some((side) => this.advance(point, variable, side, -1)),
    );
  }

  private chooseEntering(costs: Vector): number {
    const { status, units } = this;
    const { lower, upper } = this.bounds;
    let best = -1;
    let score = -Infinity;
    for (let variable = 0; variable < status.length; variable++) {
      const cost = costs[variable];
      if (cost === 0n || status[variable] === (cost > 0n ? AT_LOWER : AT_UPPER)) continue;
      if (status[variable] === FREE) return variable;
      const low = lower[variable];
      if (low && upper[variable]?.value.compare(low.value) === 0) continue;
      if (this.stalledSteps >= STEPS_BEFORE_BLAND) return variable;
      const own = logarithmOf(cost) + units[variable];
      if (own <= score) continue;
      score = own;
      best = variable;
    }
    return best;
  }

  /** The violated variable stops at the end that it has passed. Any other that has passed an end ignores that end. */
  private advance(point: Fractions, entering: number, direction: number, violated: number): boolean {
    const { status, bounds } = this;
    let best: { variable: number; side: number; gap: bigint; rate: bigint } | undefined;
    for (const [variable, slope] of this.solver.edge(entering, direction).entries()) {
      if (slope === 0n) continue;
      const passed = passedEnd(bounds, point, variable);
      const side = variable === violated ? passed : slope < 0n ? AT_LOWER : AT_UPPER;
      const end = endAt(bounds, side, variable);
      if (!end || (side === passed && variable !== violated)) continue;
      const gap = abs(excessOver(end, point, variable));
      const rate = abs(slope) * (end.value.numerator === 0n ? 1n : end.value.denominator);
      if (!best || gap * best.rate < best.gap * rate) best = { variable, side, gap, rate };
    }
    this.entering = entering;
    this.direction = direction;
    if (!best) return false;
    this.leaving = best.variable;
    this.stalledSteps = best.gap === 0n ? this.stalledSteps + 1 : 0;
    status[entering] = BASIC;
    status[best.variable] = best.side;
    this.solver = this.solveBasis();
    return true;
  }
}
