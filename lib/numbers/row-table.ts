import { approximateInto } from './approximate.js';
import { isSafe, sign } from './integers.js';
import { Rational, overCommonDenominator } from './rational.js';

/** A table as plain data, which a structured clone keeps. */
export interface RowTableData {
  readonly width: number;
  readonly count: number;
  readonly cells: Float64Array;
  readonly bigRows: Map<number, readonly bigint[]>;
}

/**
 * Rows of exact numbers, each as integers over one positive denominator. A row lies in `cells`, followed by its
 * denominator, when doubles hold all of it. Otherwise it is big: its cells are zero and `bigRows` has it.
 */
export class RowTable implements RowTableData {
  readonly stride: number;
  count = 0;
  cells: Float64Array;
  bigRows = new Map<number, readonly bigint[]>();

  constructor(
    readonly width: number,
    capacity = 0,
  ) {
    this.stride = width + 1;
    this.cells = new Float64Array(capacity * this.stride);
  }

  static from({ width, count, cells, bigRows }: RowTableData): RowTable {
    return Object.assign(new RowTable(width), { count, cells, bigRows });
  }

  static of(width: number, rows: readonly (readonly bigint[])[]): RowTable {
    const table = new RowTable(width, rows.length);
    for (const row of rows) table.append(row);
    return table;
  }

  /** Adds rows of zeros for the caller to fill, and returns their offset in `cells`, which may be a new array. */
  extend(rows = 1): number {
    const offset = this.count * this.stride;
    this.count += rows;
    if (this.count * this.stride > this.cells.length) {
      const cells = new Float64Array(Math.max(this.count * this.stride, 2 * this.cells.length));
      cells.set(this.cells);
      this.cells = cells;
    }
    return offset;
  }

  append(integers: readonly bigint[], denominator = 1n): void {
    const offset = this.extend();
    if (isSafe(denominator) && integers.every(isSafe)) {
      for (let j = 0; j < this.width; j++) this.cells[offset + j] = Number(integers[j]);
      this.cells[offset + this.width] = Number(denominator);
    } else this.bigRows.set(this.count - 1, [...integers, denominator]);
  }

  appendRationals(entries: readonly Rational[]): void {
    const { integers, denominator } = overCommonDenominator(entries);
    this.append(integers, denominator);
  }

  appendFrom(source: RowTable, index: number): void {
    const offset = this.extend();
    for (let j = 0; j < this.stride; j++) this.cells[offset + j] = source.cells[index * this.stride + j];
    const big = source.bigRows.get(index);
    if (big) this.bigRows.set(this.count - 1, big);
  }

  appendAll(source: RowTable): void {
    for (const [index, row] of source.bigRows) this.bigRows.set(this.count + index, row);
    const offset = this.extend(source.count);
    this.cells.set(source.usedCells(), offset);
  }

  dropLast(): void {
    this.bigRows.delete(--this.count);
    this.cells.fill(0, this.count * this.stride, (this.count + 1) * this.stride);
  }

  usedCells(): Float64Array {
    return this.cells.subarray(0, this.count * this.stride);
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
    const cells = this.cells.slice(start * this.stride, end * this.stride);
    return RowTable.from({ width: this.width, count: end - start, cells, bigRows });
  }

  isBig(index: number): boolean {
    return this.cells[index * this.stride + this.width] === 0;
  }

  /** The row times its denominator. */
  integers(index: number): bigint[] {
    const big = this.bigRows.get(index);
    if (big) return big.slice(0, this.width);
    const row = new Array<bigint>(this.width);
    for (let j = 0; j < this.width; j++) row[j] = BigInt(this.cells[index * this.stride + j]);
    return row;
  }

  denominator(index: number): bigint {
    return this.bigRows.get(index)?.[this.width] ?? BigInt(this.cells[index * this.stride + this.width]);
  }

  rationals(index: number): Rational[] {
    const denominator = this.denominator(index);
    return this.integers(index).map((entry) => new Rational(entry, denominator));
  }

  leadingSign(index: number): number {
    const big = this.isBig(index) ? this.bigRows.get(index) : undefined;
    return big ? sign(big[0]) : Math.sign(this.cells[index * this.stride]);
  }

  /** Writes a positive multiple of the row, and returns whether those doubles are its integers exactly. */
  approximateInto(index: number, target: Float64Array, offset = 0): boolean {
    if (this.isBig(index)) {
      approximateInto(this.integers(index), target, offset);
      return false;
    }
    for (let j = 0, from = index * this.stride; j < this.width; j++)
      target[offset + j] = this.cells[from + j];
    return true;
  }

  toIntegerRows(): bigint[][] {
    return Array.from({ length: this.count }, (_, index) => this.integers(index));
  }
}
