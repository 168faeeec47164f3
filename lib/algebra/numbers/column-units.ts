import { spread, range } from '../../runtime/steps.js';
import type { RowTable } from './row-table.js';

const SAMPLE_ROWS = 128;
const POLISH_ROUNDS = 3;
/** The simplex kernel's error bounds allow for factors up to this power of two. */
const WIDEST_EXPONENT = 60;

function upperMedian(values: number[]): number {
  const finite = values.filter(Number.isFinite).sort((a, b) => a - b);
  return finite.length > 0 ? finite[finite.length >> 1] : 0;
}

/**
 * For each column, a power of two near its typical entry, whatever the scale of each row. This is Tukey's median
 * polish of the logarithms, on a sample: medians ignore both noise and huge bounds. A row with one entry says
 * nothing about units.
 */
export function columnUnits(rows: RowTable): Float64Array {
  const logs = spread(rows.count, SAMPLE_ROWS)
    .map((index) => Array.from(rows.approximate(index), (entry) => Math.log2(Math.abs(entry))))
    .filter((row) => row.filter(Number.isFinite).length > 1);
  let columns = range(rows.width).fill(0);
  let levels = logs.map((row) => Math.max(...row));
  for (let round = 0; round < POLISH_ROUNDS; round++) {
    columns = columns.map((_, j) => upperMedian(logs.map((row, i) => row[j] - levels[i])));
    levels = logs.map((row) => upperMedian(row.map((entry, j) => entry - columns[j])));
  }
  return Float64Array.from(
    columns,
    (log) => 2 ** Math.max(-WIDEST_EXPONENT, Math.min(WIDEST_EXPONENT, Math.round(log))),
  );
}
