import { negate, unitVector } from '../algebra/linear/vectors.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { System } from '../algebra/system.js';
import { range } from '../runtime/steps.js';

/** The source of the row (1, 0, ..., 0), which no file lists. */
export const IMPLICIT_ROW = -1;

/** A system's rows as inequalities alone: a linearity stands twice, once negated. */
export interface Inequalities {
  readonly rows: RowTable;
  /** The system's row behind each inequality. */
  readonly sources: readonly number[];
  /** The inequalities from this number on are the negated ones. */
  readonly firstNegated: number;
}

export function appendNegated(target: RowTable, source: RowTable, index: number): void {
  target.append(negate(source.integers(index)), source.denominator(index));
}

/** A table of the one row, negated. */
export function negatedRow(source: RowTable, index: number): RowTable {
  const table = new RowTable(source.width);
  appendNegated(table, source, index);
  return table;
}

export function toInequalities(
  system: System,
  withImplicitRow: boolean,
  order = range(system.rows.count),
): Inequalities {
  const isUnchanged =
    !withImplicitRow && system.linearity.size === 0 && order.every((row, place) => row === place);
  if (isUnchanged) return { rows: system.rows, sources: order, firstNegated: order.length };
  const rows = new RowTable(system.rows.width, order.length + 1 + system.linearity.size);
  const sources = [...order];
  for (const row of order) rows.appendFrom(system.rows, row);
  if (withImplicitRow) {
    rows.append(unitVector(rows.width, 0));
    sources.push(IMPLICIT_ROW);
  }
  const firstNegated = rows.count;
  for (const row of order.filter((index) => system.linearity.has(index))) {
    appendNegated(rows, system.rows, row);
    sources.push(row);
  }
  return { rows, sources, firstNegated };
}
