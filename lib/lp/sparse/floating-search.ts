// Puts a presolved model and its targets into doubles, and runs the simplex method on them.
import type { Fractions } from '../../algebra/linear/lifting.js';
import { endAt, excessOver, passedEnd } from './certificates.js';
import { Dictionary, type Snapshot } from './dictionary.js';
import type { Bounds, End, PresolvedModel, Target } from './presolve.js';
import { PrimalSimplex } from './primal-simplex.js';
import { chooseUnits, logarithmOf, scaledEquations, scaledQuotient } from './scaling.js';
import { AT_LOWER, AT_UPPER } from './status.js';

/** A search for a point below zero goes on until it is below by this part of the target's size. */
const CLEARLY_BELOW = 1e-7;
/** After a magnification, no slack or reduced cost is more than this many times the worst fault. */
const WIDEST_SLACK = 1e9;
const WIDEST_COST = 1e4;

export class FloatingSearch {
  readonly units: Float64Array;
  readonly dictionary: Dictionary;
  readonly simplex: PrimalSimplex;
  /** The value of the cost at which the last target is clearly below zero. */
  goal = 0;

  constructor(
    model: PresolvedModel,
    private readonly bounds: Bounds,
  ) {
    this.units = chooseUnits(model);
    this.dictionary = new Dictionary(scaledEquations(model, this.units));
    this.simplex = new PrimalSimplex(this.dictionary);
    this.loadAllBounds();
  }

  loadBounds(variable: number): void {
    const round = (end: End | undefined, none: number): number =>
      end ? scaledQuotient(end.value.numerator, end.value.denominator, -this.units[variable]) : none;
    this.dictionary.lower[variable] = round(this.bounds.lower[variable], -Infinity);
    this.dictionary.upper[variable] = round(this.bounds.upper[variable], Infinity);
  }

  loadAllBounds(): void {
    for (let variable = 0; variable < this.units.length; variable++) this.loadBounds(variable);
    this.dictionary.refresh();
  }

  /** The largest cost is about 1. */
  loadTarget({ constant, columns, values }: Target): void {
    const { units } = this;
    const cost = this.simplex.cost.fill(0);
    let largest = columns.length > 0 ? -Infinity : 0;
    columns.forEach((column, at) => (largest = Math.max(largest, logarithmOf(values[at]) + units[column])));
    const shift = Math.round(largest);
    columns.forEach((column, at) => (cost[column] = scaledQuotient(values[at], 1n, units[column] - shift)));
    const zero = -scaledQuotient(constant, 1n, -shift);
    this.goal = zero - CLEARLY_BELOW * (1 + Math.abs(zero));
  }

  /** The last of the starts at which the target is least. */
  bestStart(target: Target, starts: readonly Snapshot[]): Snapshot {
    if (starts.length === 1) return starts[0];
    this.loadTarget(target);
    const { cost } = this.simplex;
    const heights = starts.map(({ values }) =>
      target.columns.reduce((sum, column) => sum + cost[column] * values[column], 0),
    );
    const least = Math.min(...heights);
    return starts.findLast((_, at) => heights[at] <= least + CLEARLY_BELOW * Math.abs(least)) ?? starts[0];
  }

  /**
   * Iterative refinement (Gleixner, Steffy and Wolter, 2016): the same program as seen from the exact basic point, with
   * its exact reduced costs, each magnified until the faults that doubles overlooked are of size 1.
   * `loadAllBounds` and `loadTarget` undo it.
   */
  magnify(point: Fractions, costs: Fractions): void {
    const { bounds, units, dictionary } = this;
    const { status, lower, upper } = dictionary;
    const sizeOfGap = (end: End, variable: number): number =>
      logarithmOf(excessOver(end, point, variable)) - logarithmOf(end.value.denominator) - units[variable];
    let worst = -Infinity;
    status.forEach((_, variable) => {
      const end = endAt(bounds, passedEnd(bounds, point, variable), variable);
      if (end) worst = Math.max(worst, sizeOfGap(end, variable));
    });
    const shift = Math.round(worst > -Infinity ? worst : logarithmOf(point.denominator) - 10);
    const distance = (end: End | undefined, variable: number, none: number): number => {
      if (!end) return none;
      const gap = scaledQuotient(
        -excessOver(end, point, variable),
        end.value.denominator,
        -units[variable] - shift,
      );
      return Math.max(-WIDEST_SLACK, Math.min(WIDEST_SLACK, gap));
    };
    status.forEach((_, variable) => {
      lower[variable] = distance(bounds.lower[variable], variable, -Infinity);
      upper[variable] = distance(bounds.upper[variable], variable, Infinity);
    });
    dictionary.refactor();
    dictionary.refresh();
    this.magnifyCosts(costs.numerators);
  }

  private magnifyCosts(costs: readonly bigint[]): void {
    const { units } = this;
    const { status, lower, upper } = this.dictionary;
    const counts = (variable: number): boolean =>
      costs[variable] !== 0n && lower[variable] !== upper[variable];
    let worst = -Infinity;
    let least = Infinity;
    costs.forEach((cost, variable) => {
      if (!counts(variable)) return;
      const size = logarithmOf(cost) + units[variable];
      least = Math.min(least, size);
      if (status[variable] !== (cost > 0n ? AT_LOWER : AT_UPPER)) worst = Math.max(worst, size);
    });
    const shift = Math.round(worst > -Infinity ? worst : least);
    costs.forEach((cost, variable) => {
      const own = counts(variable) ? scaledQuotient(cost, 1n, units[variable] - shift) : 0;
      this.simplex.cost[variable] = Math.max(-1, Math.min(1, own / WIDEST_COST));
    });
  }
}
