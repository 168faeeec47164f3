// The units of the columns.
import { largestSize } from '../../algebra/linear/doubles.js';
import { columnUnits } from '../../algebra/numbers/column-units.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { DOUBLE_NOISE, noiseRatio } from '../../check/columns.js';
import { spread } from '../../runtime/steps.js';
import { HEURISTICS } from '../heuristics.js';

const SAMPLE_ROWS = 256;

/** The sizes of the columns, with 0 for those that are noise. */
export function withoutNoiseColumns(sizes: Float64Array, tolerance: number): Float64Array {
  const ratio = noiseRatio(tolerance);
  const descending = sizes.toSorted().reverse();
  const firstNoise =
    descending.find((size, place) => place > 0 && size <= ratio * Math.min(1, descending[place - 1])) ?? 0;
  return sizes.map((size) => (size > firstNoise ? size : 0));
}

/** For each column, the typical size of its entries in directions whose own scale is arbitrary. */
export function directionScales(
  dimension: number,
  directions: readonly Float64Array[],
  tolerance: number,
): Float64Array {
  const typed = new Float64Array(dimension);
  const relative = new Float64Array(dimension);
  for (const direction of directions) {
    const largest = largestSize(direction) || 1;
    for (let j = 0; j < dimension; j++) {
      typed[j] = Math.max(typed[j], Math.abs(direction[j]));
      relative[j] = Math.max(relative[j], Math.abs(direction[j]) / largest);
    }
  }
  const [keptAsTyped, keptInRows] = [typed, relative].map((sizes) => withoutNoiseColumns(sizes, tolerance));
  const isNoise = (j: number): boolean => keptAsTyped[j] === 0 && keptInRows[j] === 0;
  const cleaned = spread(directions.length, SAMPLE_ROWS).map((index) => {
    const evened = directions[index].map((entry, j) => (isNoise(j) ? 0 : entry / relative[j]));
    const largest = largestSize(evened);
    const noise = Math.max(DOUBLE_NOISE, tolerance / 10) * largest;
    const isSparse = evened.some((entry) => !(Math.abs(entry) > DOUBLE_NOISE * largest));
    return evened.map((entry) => (Math.abs(entry) > (isSparse ? noise : 0) ? entry : 0));
  });
  const polished = columnUnits(RowTable.ofDoubles(dimension, cleaned));
  // Columns within a small factor of each other are in the same unit, and then distances are the file's own.
  const scales = polished.map((unit, j) => (isNoise(j) ? 0 : unit * relative[j]));
  const largest = largestSize(scales) || 1;
  return HEURISTICS.units(scales.map((scale) => (scale === 0 || scale > largest / 64 ? 1 : scale / largest)));
}
