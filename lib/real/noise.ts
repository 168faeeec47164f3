import { columnUnits } from '../numbers/column-units.js';
import { RowTable } from '../numbers/row-table.js';
import type { Cancellation } from './cancellation.js';

/**
 * The rows with zero for each entry that stands for one, like 6e-17 for a cosine. Such an entry is negligible in
 * its row both as typed and in its column's units. The entries that it is measured against are a point's leading
 * one, or else the coefficients, so that neither a far point nor a huge bound wipes out the rest of its row.
 */
export function withoutNoise(rows: RowTable, arePoints: boolean, cancellation: Cancellation): RowTable {
  const units = columnUnits(rows);
  const cleaned = new RowTable(rows.width, rows.count);
  const row = new Float64Array(rows.width);
  for (let index = 0; index < rows.count; index++) {
    rows.approximateInto(index, row);
    const sizes = row.map(Math.abs);
    const scaled = sizes.map((size, j) => size / units[j]);
    const reference = arePoints && row[0] !== 0 ? scaled[0] : Math.max(0, ...scaled.subarray(1));
    const largest = Math.max(...sizes);
    const isNoise = Array.from(
      sizes,
      (size, j) => size > 0 && cancellation.isNegligible(Math.max(size / largest, scaled[j] / reference), 1),
    );
    if (isNoise.includes(true))
      cleaned.append(
        rows.integers(index).map((entry, j) => (isNoise[j] ? 0n : entry)),
        rows.denominator(index),
      );
    else cleaned.appendFrom(rows, index);
  }
  return cleaned;
}
