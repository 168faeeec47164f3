import { largestOf } from '../algebra/linear/vectors.js';
import { DecimalRows, FIFTEEN_DIGITS } from '../algebra/numbers/decimals.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { System } from '../algebra/system.js';

/** The same rows to 15 digits. A row of integers that have no more stays as it is, and the others are scaled as in cdd. */
export function roundedSystem(system: System): System {
  const { rows, representation } = system;
  const printer = new DecimalRows(rows, representation === 'V', FIFTEEN_DIGITS);
  const rounded = new RowTable(rows.width, rows.count);
  for (let index = 0; index < rows.count; index++) {
    if (rows.denominator(index) === 1n && largestOf(rows.integers(index)) < 10n ** 15n)
      rounded.appendFrom(rows, index);
    else rounded.appendRationals(printer.rounded(index));
  }
  return { ...system, rows: rounded };
}
