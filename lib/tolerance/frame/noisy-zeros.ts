import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import type { Rule } from '../../check/rule.js';

/** The rows for proposing a frame and units, where noise stands in place of zeros. A median would take it for the size of its column. */
export function withoutNoisyZeros({ input, columns }: Rule): System | undefined {
  if (columns.noisyZero === 0) return undefined;
  const rows = new RowTable(input.rows.width, input.rows.count);
  for (let index = 0; index < input.rows.count; index++) {
    const isZero = columns.findNoisyZeros(index);
    if (!isZero.includes(true)) rows.appendFrom(input.rows, index);
    else
      rows.appendRationals(
        input.rows.rationals(index).map((entry, j) => (isZero[j] ? new Rational(0n) : entry)),
      );
  }
  return { ...input, rows };
}
