import { sign } from '../../algebra/numbers/integers.js';
import { range } from '../../runtime/steps.js';
import type { TableauProgram } from './tableau-program.js';

/**
 * The signs of a dictionary. Column 0 holds the values at the basic point, and column j the change when the row
 * that is tight there is loosened. Rows count from 1; the negative half of an equation has a negative number.
 */
export interface SignTableau {
  /** The tight row of each column from 1 on, or 0 for a free or an artificial one. */
  readonly tightRows: readonly number[];
  readonly rows: readonly { readonly row: number; readonly signs: string }[];
  /** The objective's value, then `+` where a column improves it. */
  readonly objective: string;
}

function signsOf(entries: readonly bigint[]): string {
  return entries.map((entry) => '-0+'[sign(entry) + 1]).join('');
}

export function signTableau(program: TableauProgram): SignTableau {
  const { basis, constraints, inequalities } = program;
  const label = (id: number): number =>
    id < 0 ? 0 : (inequalities.sources[id] + 1) * (id < inequalities.firstNegated ? 1 : -1);
  const rows = range(constraints.rows.count)
    .filter((id) => !basis.ids.includes(id))
    .map((id) => ({ row: label(id), signs: signsOf(basis.express(constraints.exact(id))) }));
  return { tightRows: basis.ids.slice(1).map(label), rows, objective: signsOf(program.gains()) };
}

export function tableauText({ tightRows, rows, objective }: SignTableau): string {
  const line = (label: string, [value, ...cells]: Iterable<string>): string =>
    `${label.padStart(9)} |${value.padStart(6)} |${cells.map((cell) => cell.padStart(5)).join('')}\n`;
  return [
    line('column', ['', ...tightRows.map((_, j) => `${j + 1}`)]),
    line('tight row', ['value', ...tightRows.map((row) => `${row || '.'}`)]),
    ...rows.map(({ row, signs }) => line(`row ${row}`, signs)),
    line('objective', objective),
  ].join('');
}
