// The size of a polyhedron as seen from one of its points: what a linear program, which needs no frame, is measured by.
import { largestSize, product } from '../linalg/doubles.js';
import type { Objective, Solution } from '../lp/solution.js';
import { DEFAULT_TOLERANCE } from '../numbers/decimals.js';
import { Rational } from '../numbers/rational.js';
import type { RowTable } from '../numbers/row-table.js';
import { spread } from '../steps.js';
import { sizeAt } from './outline.js';
import { DOUBLE_NOISE, directionScales } from './units.js';

const SAMPLE_ROWS = 1000;
const MOST_DISTANCES = 101;

export function toDoubles(entries: readonly Rational[]): Float64Array {
  return Float64Array.from(entries, (entry) => entry.toNumber());
}

function sampleOf(rows: RowTable): Float64Array[] {
  return spread(rows.count, SAMPLE_ROWS).map((id) => rows.valuesOf(id));
}

/** The ratios of the variables' units. */
export function variableScales(rows: RowTable, tolerance: number): Float64Array {
  const normals = sampleOf(rows);
  return directionScales(
    rows.width - 1,
    normals.map((row) => row.subarray(1)),
    tolerance,
  ).map((scale) => 1 / scale);
}

/** For each variable, how far it can typically move from the point before it meets a row; or else a size by its place. */
export function reachAround(rows: RowTable, point: readonly Rational[]): Float64Array {
  const place = toDoubles([new Rational(1n), ...point]);
  const distances = point.map((): number[] => []);
  for (const row of sampleOf(rows)) {
    const [slack, largest] = [product(row, place), largestSize(row.subarray(1))];
    if (!(slack > 2 ** -40 * row.reduce((sum, entry, j) => sum + Math.abs(entry * place[j]), 0))) continue;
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

/** How far the entries of an optimal point, and then its value, may be printed from the truth. */
export function precisionOfOptimum(
  rows: RowTable,
  { coefficients }: Objective,
  solution: Solution,
): number[] | undefined {
  if (solution.status !== 'optimal') return undefined;
  const errors = [...reachAround(rows, solution.point)].map((reach) => (DEFAULT_TOLERANCE / 10) * reach);
  const sizes = errors.map((error, j) => Math.abs(coefficients[j + 1].toNumber()) * error);
  return [
    ...errors.map((error, j) =>
      Math.min(error, DEFAULT_TOLERANCE * (Math.abs(solution.point[j].toNumber()) + DOUBLE_NOISE * error)),
    ),
    Math.min(
      sizes.reduce((sum, size) => sum + size, 0),
      DEFAULT_TOLERANCE * Math.abs(solution.value.toNumber()),
    ),
  ];
}
