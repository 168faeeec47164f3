// From a model's variables and terms to columns and rows.
import { gcdOfDoubles } from '../../algebra/numbers/integers.js';
import { type Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import type { RowTable, SparseFractions } from '../../algebra/numbers/row-table.js';
import { DimensionError, quote } from '../../runtime/errors.js';
import { variablesOf } from '../matrix-writer.js';
import type { Space } from '../reading.js';
import { SHORT_LIMIT, scaleFor } from './coefficients.js';
import type { Interval, Variable } from './model.js';
import { NO_TERM, type Sum, type TermStore } from './term-store.js';

/** The inequality that a sum is on the right side of one end, or the equation of both. */
export interface Side {
  readonly name: string;
  readonly sum: Sum;
  readonly end: keyof Interval;
  readonly limit: Rational;
  readonly isLinearity: boolean;
}

/** So many integers are shared among the rows that have them. */
const MOST_SHARED_INTEGERS = 2 ** 16;

/** The other polyhedron's names for its coordinates, if the variables can mean those. Unnamed ones are x1, x2 and so on. */
export function namesIn(space: Space, own: readonly Variable[]): readonly string[] | undefined {
  if (space.variables) return space.variables;
  const headings = new Set(space.headings);
  if (own.some(({ name }) => headings.has(name))) return space.headings;
  return own.every(({ name }) => /^x[1-9]\d*$/.test(name)) ? variablesOf(space) : undefined;
}

/** A variable is the coordinate of the same name. */
export class Coordinates {
  readonly width: number;
  private readonly columnsByName: Map<string, number>;
  private readonly columnsByNumber: number[] = [];
  /** The row at hand, in doubles: its integers and then its denominator, and the columns that it has used. */
  private readonly cells: Float64Array;
  private readonly used: Int32Array;
  private usedCount = 0;
  private readonly shared = new Map<number, bigint>();

  /** @param variables by their numbers; more may be added later */
  constructor(
    readonly names: readonly string[],
    private readonly variables: readonly Variable[],
    private readonly terms: TermStore,
  ) {
    this.width = names.length + 1;
    this.columnsByName = new Map(names.map((name, j) => [name, j + 1]));
    this.cells = new Float64Array(this.width + 1);
    this.used = new Int32Array(this.width);
    for (const { number } of variables) this.columnOf(number);
  }

  columnOf(variable: number): number {
    return (this.columnsByNumber[variable] ??= this.findColumn(this.variables[variable]));
  }

  rowOf(side: Side): SparseFractions {
    if (!this.loadShortRow(side)) return this.longRowOf(side);
    const { cells, used, usedCount } = this;
    const columns = new Array<number>(usedCount);
    for (let at = 0; at < usedCount; at++) columns[at] = used[usedCount - 1 - at];
    if (columns.some((column, at) => at > 0 && column < columns[at - 1]))
      columns.sort((first, second) => first - second);
    const values = columns.map((column) => this.sharedInteger(cells[column]));
    return { columns, values, denominator: this.sharedInteger(cells[this.width]) };
  }

  appendTo(table: RowTable, side: Side): void {
    if (this.loadShortRow(side)) {
      const offset = table.extend();
      return table.cells.set(this.cells, offset);
    }
    const { columns, values, denominator } = this.longRowOf(side);
    table.appendSparse(columns, values, denominator);
  }

  private findColumn({ name, location }: Variable): number {
    const column = this.columnsByName.get(name);
    if (column !== undefined) return column;
    throw new DimensionError(
      `the other polyhedron has no variable ${quote(name)}; it has ${quote(this.names.join(', '))}`,
      location,
    );
  }

  private sharedInteger(value: number): bigint {
    let integer = this.shared.get(value);
    if (integer !== undefined) return integer;
    integer = BigInt(value);
    if (this.shared.size < MOST_SHARED_INTEGERS) this.shared.set(value, integer);
    return integer;
  }

  /** Puts into `cells` what `longRowOf` would give, if the row has only short decimals and no variable twice. */
  private loadShortRow({ sum, end, limit }: Side): boolean {
    const { cells, used, terms } = this;
    while (this.usedCount > 0) cells[used[--this.usedCount]] = 0;
    const sign = end === 'lower' ? 1 : -1;
    const limitDenominator = Number(limit.denominator);
    let scale = 1;
    while (scale % limitDenominator !== 0 && scale <= SHORT_LIMIT) scale *= 10;
    for (let term = sum.lastTerm; term !== NO_TERM; term = terms.before(term)) {
      const column = this.columnOf(terms.variableOf(term));
      const value = terms.decimalOf(term);
      if (Number.isNaN(value) || cells[column] !== 0) return false;
      if (value === 0) continue;
      scale = scaleFor(value, scale);
      cells[column] = sign * value;
      used[this.usedCount++] = column;
    }
    if (scale > SHORT_LIMIT) return false;
    for (let at = 0; at < this.usedCount; at++) cells[used[at]] = Math.round(cells[used[at]] * scale);
    if (limit.numerator !== 0n) {
      cells[0] = -sign * Number(limit.numerator) * (scale / limitDenominator);
      used[this.usedCount++] = 0;
    }
    let common = scale;
    for (let at = 0; at < this.usedCount; at++) {
      const size = Math.abs(cells[used[at]]);
      if (size >= SHORT_LIMIT) return false;
      if (common > 1) common = gcdOfDoubles(size, common);
    }
    for (let at = 0; common > 1 && at < this.usedCount; at++) cells[used[at]] /= common;
    cells[this.width] = scale / common;
    return true;
  }

  private longRowOf({ sum, end, limit }: Side): SparseFractions {
    const entries = limit.numerator === 0n ? [] : [{ column: 0, value: limit }];
    for (const [variable, value] of this.terms.collect(sum)) {
      const column = this.columnOf(variable);
      if (value.numerator !== 0n) entries.push({ column, value });
    }
    entries.sort((first, second) => first.column - second.column);
    const { integers, denominator } = overCommonDenominator(entries.map(({ value }) => value));
    const values = entries.map(({ column }, at) =>
      (column === 0) === (end === 'lower') ? -integers[at] : integers[at],
    );
    return { columns: entries.map(({ column }) => column), values, denominator };
  }
}
