// What decides every answer of a session: three conditions on exact vectors, which have an entry for each variable.
import type { Fractions } from '../../algebra/linear/lifting.js';
import { sparseDot } from '../../algebra/linear/modular.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import { lcm } from '../../algebra/numbers/integers.js';
import type { Bounds, End, Target } from './presolve.js';
import { AT_LOWER, AT_UPPER, BASIC } from './status.js';

/** The end at which a basis holds a variable with this status. */
export function endAt({ lower, upper }: Bounds, side: number, variable: number): End | undefined {
  return side === AT_LOWER ? lower[variable] : side === AT_UPPER ? upper[variable] : undefined;
}

/** A positive multiple of the variable's value less the end's. */
export function excessOver({ value }: End, { numerators, denominator }: Fractions, variable: number): bigint {
  if (value.numerator === 0n) return numerators[variable];
  return numerators[variable] * value.denominator - value.numerator * denominator;
}

/** The end that the variable has passed at the point, as a status; or 0. */
export function passedEnd({ lower, upper }: Bounds, point: Fractions, variable: number): number {
  const low = lower[variable];
  if (low && excessOver(low, point, variable) < 0n) return AT_LOWER;
  const high = upper[variable];
  return high && excessOver(high, point, variable) > 0n ? AT_UPPER : 0;
}

export function isFeasible(bounds: Bounds, point: Fractions): boolean {
  for (let variable = 0; variable < point.numerators.length; variable++)
    if (passedEnd(bounds, point, variable) !== 0) return false;
  return true;
}

/** Whether no variable moves towards an end. */
export function isRay({ lower, upper }: Bounds, direction: Vector): boolean {
  return direction.every((rate, variable) => rate === 0n || !(rate < 0n ? lower : upper)[variable]);
}

/** The target at the point, over the point's denominator. */
export function valueAt(target: Target, { numerators, denominator }: Fractions): bigint {
  return target.constant * denominator + sparseDot(target, numerators);
}

/** The target is at least `numerator / denominator` wherever the rows `ids` hold. */
export interface LowerBound {
  readonly numerator: bigint;
  readonly denominator: bigint;
  readonly ids: number[];
}

/** The bound that reduced costs give, if each has an end on its side. None may be basic, so that the rows are independent. */
export function lowerBoundOf(
  { lower, upper }: Bounds,
  status: Int8Array,
  target: Target,
  costs: Fractions,
): LowerBound | undefined {
  const ids: number[] = [];
  let sum = target.constant * costs.denominator;
  let common = 1n;
  for (let variable = 0; variable < status.length; variable++) {
    const cost = costs.numerators[variable];
    if (cost === 0n) continue;
    const end = (cost > 0n ? lower : upper)[variable];
    if (!end || status[variable] === BASIC) return undefined;
    ids.push(end.id);
    const { numerator, denominator } = end.value;
    if (numerator === 0n) continue;
    if (denominator !== 1n && common % denominator !== 0n) {
      const wider = lcm(common, denominator);
      sum *= wider / common;
      common = wider;
    }
    sum += cost * (numerator * (common / denominator));
  }
  return { numerator: sum, denominator: common * costs.denominator, ids };
}
