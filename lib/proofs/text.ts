// The fields of a proof's lines.
import { gcdOfDoubles } from '../algebra/numbers/integers.js';
import { type Rational, toFractions } from '../algebra/numbers/rational.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import { SparseTable } from '../algebra/sparse-system.js';

/** A wider row is written without its zeros. */
const WIDEST_IN_FULL = 40;

export function nameComment(name?: string): string {
  return name === undefined ? '' : ` # ${JSON.stringify(name)}`;
}

function shortText({ cells, stride, width }: RowTable, index: number, denominator: number): string {
  let text = '';
  for (let at = index * stride; at < index * stride + width; at++) {
    const common = denominator === 1 ? 1 : gcdOfDoubles(Math.abs(cells[at]), denominator);
    text +=
      common === denominator ? ` ${cells[at] / common}` : ` ${cells[at] / common}/${denominator / common}`;
  }
  return text.slice(1);
}

/** The row's own numbers, in lowest terms. */
export function rowText(rows: RowTable | SparseTable, index: number): string {
  if (rows instanceof SparseTable || rows.width > WIDEST_IN_FULL) {
    const { columns, values, denominator } = rows.sparse(index);
    return termsText(columns, toFractions(values, denominator));
  }
  return rows.isShort(index)
    ? shortText(rows, index, rows.cells[index * rows.stride + rows.width])
    : rows.rationals(index).join(' ');
}

/** The row times its denominator. */
export function vectorText(rows: RowTable, index: number): string {
  return rows.isShort(index) ? shortText(rows, index, 1) : rows.integers(index).join(' ');
}

/** Values after their ascending numbers, as in `2:1/3 5:-1`. */
export function termsText(numbers: readonly number[], values: readonly (Rational | string)[]): string {
  return numbers.map((number, at) => `${number}:${values[at].toString()}`).join(' ');
}

/** Says where a missing row lies. */
export function onRows(zeros: readonly number[]): string {
  const listed = zeros.filter((row) => row > 0);
  return listed.length > 0
    ? ` on the input rows ${listed.slice(0, 30).join(' ')}${listed.length > 30 ? ' ...' : ''}`
    : '';
}
