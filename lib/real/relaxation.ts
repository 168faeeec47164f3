import type { Inequalities } from '../lp/inequalities.js';
import { abs } from '../numbers/integers.js';
import { RowTable } from '../numbers/row-table.js';

/** The inequalities with each constant raised by ever larger parts of its size, up to the tolerance. */
export function* relaxations(
  inequalities: Inequalities,
  tolerance: number,
): Generator<Inequalities, void, void> {
  const { width, count } = inequalities.rows;
  for (const share of [1e-4, 1e-2, 1]) {
    const parts = BigInt(Math.ceil(1 / Math.max(share * tolerance, 1e-300)));
    const rows = new RowTable(width, count);
    for (let id = 0; id < count; id++) {
      const relaxed = inequalities.rows
        .integers(id)
        .map((entry, j) => entry * parts + (j === 0 ? abs(entry) : 0n));
      rows.append(relaxed, inequalities.rows.denominator(id) * parts);
    }
    yield { ...inequalities, rows };
  }
}
