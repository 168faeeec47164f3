import { unitVector } from '../../algebra/linear/vectors.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { range } from '../../runtime/steps.js';

/** The system with only the first column and the given ones. */
export function keepColumns(system: System, columns: readonly number[]): System {
  const rows = new RowTable(columns.length + 1, system.rows.count);
  for (let row = 0; row < system.rows.count; row++) {
    const entries = system.rows.integers(row);
    rows.append([entries[0], ...columns.map((column) => entries[column])], system.rows.denominator(row));
  }
  return { ...system, rows };
}

/**
 * The cone of the multipliers z >= 0 whose combination of the rows is free of all but the given columns; on an
 * equation z may have either sign. Its rays, applied to `keepColumns`, give the inequalities of the projection.
 */
export function projectionCone(system: System, columns: readonly number[]): System {
  const { width, count } = system.rows;
  const entries = range(count).map((row) => system.rows.rationals(row));
  const rows = new RowTable(count + 1);
  for (let column = 1; column < width; column++) {
    if (!columns.includes(column))
      rows.appendRationals([new Rational(0n), ...entries.map((row) => row[column])]);
  }
  const linearity = new Set(range(rows.count));
  for (let row = 0; row < count; row++)
    if (!system.linearity.has(row)) rows.append(unitVector(count + 1, row + 1));
  return { representation: 'H', rows, linearity };
}
