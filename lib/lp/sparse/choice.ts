// Which inequalities go to the sparse simplex method. No answer depends on the choice.
import { isSafe } from '../../algebra/numbers/integers.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { SparseTable, type SparseSystem, storedRows } from '../../algebra/sparse-system.js';
import type { System } from '../../algebra/system.js';
import { range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';

function hasLongNumbers(table: RowTable | SparseTable): boolean {
  return table instanceof SparseTable
    ? table.rows.some(({ values }) => !values.every(isSafe))
    : table.bigRows.size > 0;
}

/** The system by its nonzero entries, if it has the shape of a model: many variables, and rows that are few or mostly zeros. */
export function modelOf(system: System): SparseSystem | undefined {
  const { representation, linearity } = system;
  const table = storedRows(system);
  const { width, count } = table;
  const variables = width - 1;
  const isWide =
    variables >= THRESHOLDS.fewestVariablesOfModel ||
    (variables >= THRESHOLDS.fewestVariablesOfHardModel &&
      (5 * linearity.size >= variables || hasLongNumbers(table)));
  if (representation !== 'H' || !isWide) return undefined;
  let constraints = 0;
  let entries = 0;
  for (let index = 0; index < count; index++) {
    const columns = table instanceof SparseTable ? table.rows[index].columns : table.support(index);
    const length = columns.length - Number(columns[0] === 0);
    if (length < 2) continue;
    entries += length;
    if (++constraints > THRESHOLDS.tallestModel * variables ** 2) return undefined;
  }
  return constraints <= variables || entries <= THRESHOLDS.densestModel * constraints * variables
    ? { width, rows: range(count).map((index) => table.sparse(index)), linearity }
    : undefined;
}
