// How far a variable can move before a basic one meets an end, in doubles.
import { seededRandom } from '../../algebra/numbers/random.js';
import type { Dictionary } from './dictionary.js';
import { AT_LOWER, AT_UPPER } from './status.js';

/** A value may pass its end by this much. */
const FEASIBILITY = 1e-9;
/** A smaller entry is no pivot. */
const LEAST_PIVOT = 1e-9;
/** Among ties, a pivot is at least this part of the largest. */
const PIVOT_THRESHOLD = 1e-2;
/** After so many steps of length zero, ties are broken by a perturbation. */
const STEPS_BEFORE_PERTURBING = 40;

/** Which end a value has passed by more than its rounding explains, as the direction back; or 0. */
export function violationOf(value: number, lower: number, upper: number, allowed = FEASIBILITY): number {
  const slack = allowed * (1 + 1e-3 * Math.abs(value));
  return value < lower - slack ? AT_LOWER : value > upper + slack ? AT_UPPER : 0;
}

export class RatioTest {
  /** After `run`: the position that blocks, or -1; the end that it meets; and the length of the step. */
  position = -1;
  side = 0;
  step = 0;
  /** By position: the slack of a degenerate variable, were all ends moved outwards by tiny random amounts (Wolfe). */
  private readonly perturbations: Float64Array;
  private readonly gaps: Float64Array;
  private stalledSteps = 0;

  constructor(private readonly dictionary: Dictionary) {
    this.perturbations = new Float64Array(dictionary.head.length);
    this.gaps = new Float64Array(dictionary.head.length);
  }

  restart(): void {
    this.stalledSteps = 0;
  }

  /**
   * For the loaded column. Among the variables that block within the tolerance, it takes a large pivot (Harris).
   * @param isFeasible if not, a variable that has passed an end may go further
   */
  run(direction: number, isFeasible: boolean): void {
    const { head, values, lower, upper, column, support, supportSize } = this.dictionary;
    const { gaps, perturbations } = this;
    let limit = Infinity;
    for (let at = 0; at < supportSize; at++) {
      const variable = head[support[at]];
      const fall = direction * column[support[at]];
      let gap = fall > 0 ? values[variable] - lower[variable] : upper[variable] - values[variable];
      if (gap < 0)
        gap = isFeasible || !violationOf(values[variable], lower[variable], upper[variable]) ? 0 : Infinity;
      if (Math.abs(fall) < LEAST_PIVOT) gap = Infinity;
      gaps[at] = gap;
      if (gap + FEASIBILITY < limit * Math.abs(fall)) limit = (gap + FEASIBILITY) / Math.abs(fall);
    }
    let best = -1;
    let largest = 0;
    for (let at = 0; at < supportSize && limit < Infinity; at++) {
      const size = Math.abs(column[support[at]]);
      if (size <= largest || gaps[at] > limit * size) continue;
      largest = size;
      best = at;
    }
    if (best < 0 || gaps[best] > FEASIBILITY) this.stalledSteps = 0;
    else if (this.stalledSteps++ >= STEPS_BEFORE_PERTURBING) {
      if (this.stalledSteps === STEPS_BEFORE_PERTURBING + 1) {
        const random = seededRandom(1);
        for (let position = 0; position < head.length; position++) perturbations[position] = 1 + random();
      }
      best = this.breakTie(best, direction, limit, PIVOT_THRESHOLD * largest);
    }
    this.position = best < 0 ? -1 : support[best];
    this.step = best < 0 ? Infinity : gaps[best] / Math.abs(column[this.position]);
    this.side = best < 0 || direction * column[this.position] > 0 ? AT_LOWER : AT_UPPER;
  }

  /**
   * For a sum of violations that falls at this rate: ends the step earlier where so many of them are gone that it falls no more.
   * @param cost not zero on the violations that count
   */
  stopWhereSumTurns(direction: number, rate: number, cost: Float64Array): void {
    const { head, values, lower, upper, column, support, supportSize } = this.dictionary;
    const breaks: { position: number; step: number }[] = [];
    for (const position of support.subarray(0, supportSize)) {
      const variable = head[position];
      const fall = direction * column[position];
      if (cost[variable] * fall < LEAST_PIVOT) continue;
      const step = (values[variable] - (fall > 0 ? upper : lower)[variable]) / fall;
      if (step <= this.step) breaks.push({ position, step });
    }
    breaks.sort((first, second) => first.step - second.step);
    for (const [place, { position, step }] of breaks.entries()) {
      rate -= Math.abs(column[position]);
      if (rate > LEAST_PIVOT && (place < breaks.length - 1 || this.position >= 0)) continue;
      this.position = position;
      this.step = step;
      this.side = cost[head[position]] < 0 ? AT_LOWER : AT_UPPER;
      this.stalledSteps = 0;
      return;
    }
  }

  private breakTie(first: number, direction: number, limit: number, leastPivot: number): number {
    const { head, values, lower, upper, column, support, supportSize } = this.dictionary;
    const { gaps, perturbations } = this;
    let best = first;
    let step = Infinity;
    for (let at = 0; at < supportSize; at++) {
      const size = Math.abs(column[support[at]]);
      if (size < leastPivot || gaps[at] > limit * size) continue;
      const variable = head[support[at]];
      const slack = lower[variable] === upper[variable] ? 0 : perturbations[support[at]];
      if (slack >= step * size) continue;
      step = slack / size;
      best = at;
    }
    for (let at = 0; at < supportSize; at++) {
      const variable = head[support[at]];
      const side = values[variable] - lower[variable] < upper[variable] - values[variable] ? 1 : -1;
      const slack = perturbations[support[at]] - side * direction * step * column[support[at]];
      perturbations[support[at]] = Math.abs(slack);
    }
    perturbations[support[best]] = step;
    return best;
  }
}
