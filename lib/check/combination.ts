// Sums of rows with multipliers: those that drop a row, make equations or lines, and show that there is no point.
import { addMultiple, largestSize, lengthOf } from '../algebra/linear/doubles.js';
import { Row, productOf } from './row.js';
import type { Fault, Rule } from './rule.js';

/** The noise in a sum may be this part of the row that it is to prove. Nearly opposite rows with huge multipliers prove anything. */
const MOST_NOISE = 0.05;

export interface Term {
  readonly row: Row;
  readonly weight: number;
}

export class Combination {
  /** Its first entry is rounded, and for far planes too coarse to use. */
  readonly values: Float64Array;
  /** The sum of the sizes of the terms' normals or coordinates. */
  readonly size: number;

  constructor(
    private readonly rule: Rule,
    private readonly terms: readonly Term[],
  ) {
    this.values = new Float64Array(rule.input.rows.width);
    for (const { row, weight } of terms) addMultiple(this.values, weight, row.values);
    this.size = terms.reduce(
      (sum, { row, weight }) => sum + Math.abs(weight) * rule.sizeInUnits(row.values),
      0,
    );
  }

  /** Whether the noise in its terms is small beside a normal or direction of this size. */
  survivesNoise(size: number): boolean {
    return size > 0 && this.rule.noise * this.size <= MOST_NOISE * size;
  }

  /** Its product with a row of the other kind. */
  at(other: Row, precision: number): number {
    return this.terms.reduce(
      (sum, { row, weight }) =>
        sum + weight * productOf(row, other, precision / Math.abs(weight) / this.terms.length, 0),
      0,
    );
  }

  /** The least relative error within which the sum, of planes, is no more than zero beside this plane all over the polyhedron. */
  errorBeside(plane: Row, weight = 1): number {
    const { rule, values } = this;
    let relativeError = lengthOf(values, 1) / plane.length;
    // A plane with the origin on its good side is passed only beyond its own distance.
    const nearest = Math.max(rule.nearest, plane.values[0] / plane.length);
    relativeError = Math.max(relativeError, values[0] / plane.length / nearest / 2);
    for (const point of rule.outline) {
      const size = Math.max(rule.sizeFor(plane, point), Math.min(plane.width ?? 0, plane.length * nearest));
      relativeError = Math.max(relativeError, this.at(point, (rule.allowance * size * weight) / 256) / size);
    }
    return relativeError / weight;
  }

  /** The least relative error within which the sum, of generators, may be added to this one. */
  errorOfMove({ values: own, length }: Row): number {
    const { rule, values } = this;
    const scale = own[0];
    if (scale === 0) {
      const asPoint = Math.abs(values[0]) * largestSize(rule.extents);
      return Math.max(
        lengthOf(values, 1) / length,
        asPoint / length,
        rule.sizeInUnits(values) / rule.sizeInUnits(own),
      );
    }
    const move = values.map((entry, j) => (entry - (values[0] * own[j]) / scale) / scale);
    const sizeOf = (column: number): number => {
      const size = rule.sizeOfColumn(column, Math.abs(own[column]) / scale);
      return rule.extents[column] > rule.allowance * size ? size : Infinity;
    };
    const relativeErrors = move.map((entry, j) => (j === 0 ? 0 : entry / sizeOf(j)));
    return Math.max(lengthOf(move, 1) / Math.max(1, length / scale), largestSize(relativeErrors));
  }
}

/**
 * Whether the target may be dropped for these terms, whose multipliers have the right signs.
 * @param nullRows the equations of generators, or the lines of inequalities
 */
export function findDropFault(
  rule: Rule,
  target: Row,
  terms: readonly Term[],
  nullRows: readonly Row[] = [],
): Fault | undefined {
  // The sign of a constant is exact, and a zero ray is nothing.
  if (target.length === 0 && (rule.kind === 'H' || target.values[0] === 0)) return undefined;
  const change = new Combination(rule, [...terms, { row: target, weight: -1 }]);
  const relativeError = Math.max(
    rule.kind === 'H' ? change.errorBeside(target) : change.errorOfMove(target),
    ...nullRows.map((other) => Math.abs(rule.relativeError(target, other))),
  );
  if (!(relativeError <= rule.allowance))
    return { reason: 'a row is dropped that may cut by more than the tolerance', needed: relativeError };
  if (rule.isCone && -target.values[0] > Math.max(rule.columns.floor, rule.noise) * target.length)
    return {
      reason: 'a row cuts the apex off a cone, which has no size beside which that is little',
      needed: Infinity,
    };
  // The multipliers of points add up to 1.
  const isSafe = rule.kind === 'V' && target.values[0] > 0;
  return isSafe || change.survivesNoise(rule.sizeInUnits(target.values))
    ? undefined
    : { reason: 'a row is dropped only by multipliers that do not survive the noise' };
}
