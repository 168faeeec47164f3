import { largestSize, unitOf } from '../algebra/linear/doubles.js';
import { DEFAULT_TOLERANCE } from '../algebra/numbers/decimals.js';
import { roundingOf } from '../algebra/numbers/rounding.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { Warning } from '../runtime/steps.js';

const MOST_ROWS = 20_000;
const HINT =
  'some rows differ only by the noise of the decimals, which were taken exactly; --tolerance 1e-6 would merge them';

/** Looks, in an exact run on decimals, for two rows that differ only by noise. */
export class NoiseWatch {
  private readonly closeness: number;
  private readonly seen = new Map<number, { key: number; row: Float64Array }[]>();

  constructor(input: RowTable) {
    this.closeness = Math.min(DEFAULT_TOLERANCE, 1e4 * roundingOf(input));
    this.observe(input, 0);
  }

  /** Rows are compared within their own group. */
  observe(rows: RowTable, group = 1): void {
    const seen = this.seen.get(group) ?? [];
    this.seen.set(group, seen);
    for (let index = 0; index < rows.count && seen.length < MOST_ROWS; index++) {
      const row = unitOf(rows.approximate(index));
      seen.push({ key: row.reduce((sum, entry, j) => sum + entry * Math.cos(j + 1), 0), row });
    }
  }

  notes(): Warning[] {
    const hasTwins = [...this.seen].some(([group, seen]) =>
      seen
        .sort((first, second) => first.key - second.key)
        .some(({ row }, at) => {
          const distance =
            at > 0 ? largestSize(row.map((entry, j) => entry - seen[at - 1].row[j])) : Infinity;
          // An input may repeat a row on purpose.
          return distance <= this.closeness && (distance > 0 || group > 0);
        }),
    );
    return hasTwins ? [{ type: 'warning', isNote: true, message: HINT }] : [];
  }
}
