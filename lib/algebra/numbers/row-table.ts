import { countEntries } from '../../runtime/heap-watch.js';
import { approximateInto } from './approximate.js';
import { withRoom } from './growth.js';
import { isSafe, lcm, quotient, sign } from './integers.js';
import { Rational, overCommonDenominator } from './rational.js';
import { approximateSplit, fractionOfDouble, fractionOfSplit } from './split-number.js';

/** A table as plain data, which a structured clone keeps. */
export interface RowTableData {
  readonly width: number;
  readonly count: number;
  readonly cells: Float64Array;
  /** Laid out like `cells`; missing until a row is split. */
  readonly tails?: Float64Array;
  readonly bigRows: Map<number, readonly bigint[]>;
}

/** The nonzero entries of a row, in ascending columns, as integers over a positive denominator. */
export interface SparseFractions {
  readonly columns: readonly number[];
  readonly values: readonly bigint[];
  readonly denominator: bigint;
}

/** In place of the denominator. */
const SPLIT = -1;
/** The range of a split entry. */
const SMALLEST_DOUBLE = 1e-75;
const LARGEST_DOUBLE = 1e75;

/**
 * Rows of exact numbers. Each has `width` cells and one more, which tells its form:
 *
 * - A short row is integers, over the positive denominator in its last cell.
 * - A split row has the heads of its numbers in `cells`, and their tails in `tails`: see `split-number.ts`.
 * - A big row has zeros in `cells`, and its integers and denominator in `bigRows`.
 */
export class RowTable implements RowTableData {
  readonly stride: number;
  count = 0;
  cells: Float64Array;
  tails?: Float64Array;
  bigRows = new Map<number, readonly bigint[]>();

  constructor(
    readonly width: number,
    capacity = 0,
  ) {
    this.stride = width + 1;
    this.cells = new Float64Array(capacity * this.stride);
  }

  static from({ width, count, cells, tails, bigRows }: RowTableData): RowTable {
    return Object.assign(new RowTable(width), { count, cells, tails, bigRows });
  }

  static of(width: number, rows: readonly (readonly bigint[])[]): RowTable {
    const table = new RowTable(width, rows.length);
    for (const row of rows) table.append(row);
    return table;
  }

  /** The rows of all the tables, which it takes out of the list one by one, so that they can be freed. */
  static joined(width: number, tables: RowTable[]): RowTable {
    const joined = new RowTable(
      width,
      tables.reduce((count, table) => count + table.count, 0),
    );
    for (let table = tables.reverse().pop(); table; table = tables.pop()) joined.appendAll(table);
    return joined;
  }

  static ofDoubles(width: number, rows: readonly ArrayLike<number>[]): RowTable {
    const table = new RowTable(width, rows.length);
    for (const row of rows) table.appendDoubles(row);
    return table;
  }

  /** Adds rows of zeros for the caller to fill, and returns their offset in `cells`, which may be a new array. */
  extend(rows = 1): number {
    const offset = this.count * this.stride;
    this.count += rows;
    this.cells = withRoom(this.cells, this.count * this.stride);
    this.tails &&= withRoom(this.tails, this.count * this.stride);
    return offset;
  }

  append(integers: readonly bigint[], denominator = 1n): void {
    countEntries(this.width);
    const offset = this.extend();
    if (isSafe(denominator) && integers.every(isSafe)) {
      for (let j = 0; j < this.width; j++) this.cells[offset + j] = Number(integers[j]);
      this.cells[offset + this.width] = Number(denominator);
    } else this.bigRows.set(this.count - 1, [...integers, denominator]);
  }

  /** As `append`, for a row that is given by its nonzero entries. */
  appendSparse(columns: readonly number[], integers: readonly bigint[], denominator = 1n): void {
    if (!isSafe(denominator) || !integers.every(isSafe)) {
      const row = new Array<bigint>(this.width).fill(0n);
      columns.forEach((column, at) => (row[column] = integers[at]));
      return this.append(row, denominator);
    }
    const offset = this.extend();
    columns.forEach((column, at) => (this.cells[offset + column] = Number(integers[at])));
    this.cells[offset + this.width] = Number(denominator);
  }

  appendRationals(entries: readonly Rational[]): void {
    const { integers, denominator } = overCommonDenominator(entries);
    this.append(integers, denominator);
  }

  /** Adds a split row of zeros for the caller to fill, and returns its offset. */
  extendSplit(): number {
    const offset = this.extend();
    this.ensureTails();
    this.cells[offset + this.width] = SPLIT;
    return offset;
  }

  /** The exact values of finite doubles. */
  appendDoubles(row: ArrayLike<number>): void {
    for (let j = 0; j < this.width; j++) {
      const size = Math.abs(row[j]);
      if (size > LARGEST_DOUBLE || (size < SMALLEST_DOUBLE && size > 0))
        return this.appendRationals(Array.from(row, (entry) => new Rational(...fractionOfDouble(entry))));
    }
    const offset = this.extendSplit();
    for (let j = 0; j < this.width; j++) this.cells[offset + j] = row[j];
  }

  /** As `appendDoubles`, but a row of integers is short, as it would be from text. */
  appendNumbers(row: ArrayLike<number>): void {
    for (let j = 0; j < this.width; j++) if (!Number.isSafeInteger(row[j])) return this.appendDoubles(row);
    const offset = this.extend();
    for (let j = 0; j < this.width; j++) this.cells[offset + j] = row[j] + 0;
    this.cells[offset + this.width] = 1;
  }

  appendFrom(source: RowTable, index: number): void {
    const offset = this.extend();
    const from = index * this.stride;
    for (let j = 0; j < this.stride; j++) this.cells[offset + j] = source.cells[from + j];
    if (source.isShort(index)) return;
    const big = source.bigRows.get(index);
    if (big) this.bigRows.set(this.count - 1, big);
    else
      for (let j = 0, tails = this.ensureTails(), own = source.ensureTails(); j < this.width; j++)
        tails[offset + j] = own[from + j];
  }

  appendAll(source: RowTable): void {
    for (const [index, row] of source.bigRows) this.bigRows.set(this.count + index, row);
    const offset = this.extend(source.count);
    this.cells.set(source.usedCells(), offset);
    if (source.tails) this.ensureTails().set(source.tails.subarray(0, source.count * this.stride), offset);
  }

  dropLast(): void {
    this.bigRows.delete(--this.count);
    for (const array of [this.cells, this.tails])
      array?.fill(0, this.count * this.stride, (this.count + 1) * this.stride);
  }

  usedCells(): Float64Array {
    return this.cells.subarray(0, this.count * this.stride);
  }

  ensureTails(): Float64Array {
    return (this.tails ??= new Float64Array(this.cells.length));
  }

  select(indices: readonly number[]): RowTable {
    const table = new RowTable(this.width, indices.length);
    for (const index of indices) table.appendFrom(this, index);
    return table;
  }

  slice(start: number, end: number): RowTable {
    const bigRows = new Map<number, readonly bigint[]>();
    for (const [index, row] of this.bigRows)
      if (index >= start && index < end) bigRows.set(index - start, row);
    const from = start * this.stride;
    const to = end * this.stride;
    return RowTable.from({
      width: this.width,
      count: end - start,
      cells: this.cells.slice(from, to),
      tails: this.tails?.slice(from, to),
      bigRows,
    });
  }

  /** The same rows, none of them split. */
  expanded(): RowTable {
    if (!this.tails) return this;
    const table = new RowTable(this.width, this.count);
    for (let index = 0; index < this.count; index++) {
      if (this.isSplit(index)) table.appendRationals(this.rationals(index));
      else table.appendFrom(this, index);
    }
    return table;
  }

  isShort(index: number): boolean {
    return this.cells[index * this.stride + this.width] > 0;
  }

  isSplit(index: number): boolean {
    return this.cells[index * this.stride + this.width] === SPLIT;
  }

  /** The row times its denominator. */
  integers(index: number): bigint[] {
    countEntries(this.width);
    if (!this.isShort(index)) return this.longRow(index).slice(0, this.width);
    const row = new Array<bigint>(this.width).fill(0n);
    for (let j = 0, at = index * this.stride; j < this.width; j++, at++)
      if (this.cells[at] !== 0) row[j] = BigInt(this.cells[at]);
    return row;
  }

  /** The columns in which the row is not zero. */
  support(index: number): number[] {
    const { cells, width } = this;
    const big = this.bigRows.get(index);
    const columns: number[] = [];
    if (big) for (let j = 0; j < width; j++) if (big[j] !== 0n) columns.push(j);
    for (let j = 0, at = index * this.stride; j < width; j++) if (cells[at++] !== 0) columns.push(j);
    return columns;
  }

  /** The row as `integers` and `denominator` give it, without its zeros. */
  sparse(index: number): SparseFractions {
    const columns = this.support(index);
    const from = index * this.stride;
    const big = this.bigRows.get(index);
    if (!this.isSplit(index)) {
      const values = columns.map((column) => big?.[column] ?? BigInt(this.cells[from + column]));
      return { columns, values, denominator: this.denominator(index) };
    }
    const tails = this.ensureTails();
    const values = overOneDenominator(
      columns.map((column) => fractionOfSplit(this.cells[from + column], tails[from + column])),
    );
    return { columns, values: values.slice(0, -1), denominator: values[columns.length] };
  }

  denominator(index: number): bigint {
    return this.isShort(index)
      ? BigInt(this.cells[index * this.stride + this.width])
      : this.longRow(index)[this.width];
  }

  rationals(index: number): Rational[] {
    if (this.isSplit(index)) return this.fractions(index).map((fraction) => new Rational(...fraction));
    const denominator = this.denominator(index);
    return this.integers(index).map((entry) => new Rational(entry, denominator));
  }

  leadingSign(index: number): number {
    const big = this.cells[index * this.stride + this.width] === 0 ? this.bigRows.get(index) : undefined;
    return big ? sign(big[0]) : Math.sign(this.cells[index * this.stride]);
  }

  /**
   * Writes a positive multiple of the row, and returns whether those doubles are its integers exactly. If not, each
   * is off by at most 4 times 2^-53 of itself, and what `approximate.ts` says of very long rows holds too.
   */
  approximateInto(index: number, target: Float64Array, offset = 0): boolean {
    const { cells, tails, width } = this;
    const from = index * this.stride;
    const form = cells[from + width];
    if (form > 0) for (let j = 0; j < width; j++) target[offset + j] = cells[from + j];
    else if (form === SPLIT && tails)
      for (let j = 0; j < width; j++) target[offset + j] = approximateSplit(cells[from + j], tails[from + j]);
    else approximateInto(this.integers(index), target, offset);
    return form > 0;
  }

  /** The row's own values, rounded. */
  valuesOf(index: number, target: Float64Array = new Float64Array(this.width)): Float64Array {
    const form = this.cells[index * this.stride + this.width];
    if (form === 0) {
      const big = this.longRow(index);
      for (let j = 0; j < this.width; j++) target[j] = quotient(big[j], big[this.width]);
    } else this.approximateInto(index, target);
    if (form > 1) for (let j = 0; j < this.width; j++) target[j] /= form;
    return target;
  }

  /** As `approximateInto`. Unlike the values, it never overflows. */
  approximate(index: number): Float64Array {
    const doubles = new Float64Array(this.width);
    this.approximateInto(index, doubles);
    return doubles;
  }

  toIntegerRows(): bigint[][] {
    return Array.from({ length: this.count }, (_, index) => this.integers(index));
  }

  private fractions(index: number): [bigint, bigint][] {
    const from = index * this.stride;
    const tails = this.ensureTails();
    return Array.from({ length: this.width }, (_, j) =>
      fractionOfSplit(this.cells[from + j], tails[from + j]),
    );
  }

  /** The integers and then the denominator. */
  private longRow(index: number): readonly bigint[] {
    return this.bigRows.get(index) ?? overOneDenominator(this.fractions(index));
  }
}

/** The numerators over a common denominator, and then that. */
function overOneDenominator(fractions: readonly [bigint, bigint][]): bigint[] {
  const common = fractions.reduce((multiple, [, denominator]) => lcm(multiple, denominator), 1n);
  return [
    ...fractions.map(([numerator, denominator]) =>
      numerator === 0n ? 0n : numerator * (common / denominator),
    ),
    common,
  ];
}
