// The size of a polyhedron as seen from one of its points: what a linear program, which knows no other, is measured by.
import { largestSize, product } from '../algebra/linear/doubles.js';
import { Rational } from '../algebra/numbers/rational.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import { spread } from '../runtime/steps.js';
import { DOUBLE_NOISE } from './columns.js';
import { RELATIVE_ROUNDING } from './rule.js';

const SAMPLE_ROWS = 1000;
const MOST_DISTANCES = 101;

export function toDoubles(entries: readonly Rational[]): Float64Array {
  return Float64Array.from(entries, (entry) => entry.toNumber());
}

/** The size to assume for a shape that has none, such as a point or a cone. */
export function sizeAt(distance: number): number {
  return distance > DOUBLE_NOISE ? distance : 1;
}

/**
 * For each variable, how far it can typically move from the point before it meets a row; or else a size by its place.
 * @param onRow the part of a row's terms below which the point counts as lying on it
 */
export function reachAround(
  rows: RowTable,
  point: readonly Rational[],
  onRow = RELATIVE_ROUNDING,
): Float64Array {
  const place = toDoubles([new Rational(1n), ...point]);
  const distances = point.map((): number[] => []);
  for (const id of spread(rows.count, SAMPLE_ROWS)) {
    const row = rows.valuesOf(id);
    const slack = product(row, place);
    const largest = largestSize(row.subarray(1));
    if (!(slack > onRow * row.reduce((sum, entry, j) => sum + Math.abs(entry * place[j]), 0))) continue;
    for (let j = 1; j < row.length; j++)
      if (Math.abs(row[j]) > DOUBLE_NOISE * largest && distances[j - 1].length < MOST_DISTANCES)
        distances[j - 1].push(slack / Math.abs(row[j]));
  }
  return Float64Array.from(distances, (own, j) =>
    own.length > 0
      ? Float64Array.from(own).sort()[(own.length - 1) >> 1]
      : Math.min(1, sizeAt(Math.abs(place[j + 1]))),
  );
}
