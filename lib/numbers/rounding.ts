// What a file's own digits say of its noise.
import type { RowTable } from './row-table.js';

const SAMPLE_ROWS = 64;
/** Numbers with fewer significant digits than cdd prints were typed, not rounded. */
const FEWEST_ROUNDED = 9;

/** The relative error that rounding has left in the numbers; 0 if they are integers or short. */
export function roundingOf(rows: RowTable): number {
  const values = new Float64Array(rows.width);
  let digits = FEWEST_ROUNDED - 1;
  for (let index = 0; index < rows.count; index += Math.ceil(rows.count / SAMPLE_ROWS)) {
    rows.valuesInto(index, values);
    for (const value of values) {
      if (Number.isInteger(value) || !Number.isFinite(value)) continue;
      while (
        digits < 16 &&
        Math.abs(Number(value.toPrecision(digits)) - value) > Number.EPSILON * Math.abs(value)
      )
        digits++;
    }
  }
  return digits < FEWEST_ROUNDED ? 0 : digits === 16 ? Number.EPSILON : 5 * 10 ** -digits;
}
