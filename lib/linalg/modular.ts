// Linear algebra modulo a prime, in doubles. Residues lie within half the prime of zero, so that 10,000 products of
// two of them add up exactly.
import type { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Work } from '../steps.js';
import { UNIT_ROW } from './basis.js';
import type { Vector } from './vectors.js';

/** A row's nonzero entries, in ascending columns. */
export interface SparseRow {
  readonly columns: readonly number[];
  readonly values: readonly bigint[];
}

export function toSparse(row: Vector): SparseRow {
  const columns: number[] = [];
  for (let j = 0; j < row.length; j++) if (row[j] !== 0n) columns.push(j);
  return { columns, values: columns.map((column) => row[column]) };
}

export function toDense({ columns, values }: SparseRow, width: number): bigint[] {
  const row = new Array<bigint>(width).fill(0n);
  columns.forEach((column, at) => (row[column] = values[at]));
  return row;
}

export function sparseDot({ columns, values }: SparseRow, vector: Vector): bigint {
  let sum = 0n;
  for (let at = 0; at < columns.length; at++)
    if (vector[columns[at]] !== 0n) sum += values[at] * vector[columns[at]];
  return sum;
}

export function reduce(value: number, prime: number): number {
  return value - Math.floor(value / prime + 0.5) * prime;
}

export function residueOf(value: bigint, prime: number): number {
  const double = Number(value);
  return reduce(Math.abs(double) < 2 ** 52 ? double : Number(value % BigInt(prime)), prime);
}

export function invert(residue: number, prime: number): number {
  let a = prime,
    b = residue < 0 ? residue + prime : residue,
    before = 0,
    factor = 1;
  while (b > 1) {
    const times = Math.floor(a / b),
      rest = a - times * b,
      next = before - times * factor;
    a = b;
    b = rest;
    before = factor;
    factor = next;
  }
  return reduce(factor, prime);
}

/** The entries of a row after its pivot, which is 1. */
interface EchelonRow {
  readonly columns: number[];
  readonly residues: number[];
}

/** Clears the row's entries up to the first that has no pivot, and returns that column, or -1. */
function eliminateModulo(
  row: Float64Array,
  echelon: readonly (EchelonRow | undefined)[],
  prime: number,
): number {
  for (let j = 0; j < row.length; j++) if (Math.abs(row[j]) >= prime) row[j] %= prime;
  for (let column = 0; column < row.length; column++) {
    const lead = row[column] && reduce(row[column], prime);
    if (lead === 0) continue;
    const pivotRow = echelon[column];
    if (!pivotRow) return column;
    const { columns, residues } = pivotRow;
    for (let at = 0; at < columns.length; at++) row[columns[at]] -= lead * residues[at];
  }
  return -1;
}

function echelonRowOf(row: Float64Array, column: number, prime: number): EchelonRow {
  const inverse = invert(reduce(row[column], prime), prime);
  const [columns, residues]: number[][] = [[], []];
  for (let j = column + 1; j < row.length; j++) {
    const residue = row[j] && reduce(row[j], prime);
    if (residue === 0) continue;
    columns.push(j);
    residues.push(reduce(residue * inverse, prime));
  }
  return { columns, residues };
}

/** The first rows in this order that are independent modulo the prime, and for each column the one that has its pivot there. */
export function* pivotsModulo(
  rows: RowTable,
  order: readonly number[],
  prime: number,
): Work<{ ids: number[]; independent: number[] }> {
  const ids = new Array<number>(rows.width).fill(UNIT_ROW);
  const independent: number[] = [];
  const echelon = new Array<EchelonRow | undefined>(rows.width).fill(undefined);
  const row = new Float64Array(rows.width);
  for (let place = 0; place < order.length && independent.length < rows.width; place++) {
    if (!rows.approximateInto(order[place], row))
      row.set(rows.integers(order[place]).map((entry) => residueOf(entry, prime)));
    const column = eliminateModulo(row, echelon, prime);
    if (column >= 0) {
      echelon[column] = echelonRowOf(row, column, prime);
      independent.push((ids[column] = order[place]));
    }
    if (place % 64 === 0) yield PAUSE;
  }
  return { ids, independent };
}

/** Lists of places and residues, one list for each pivot. */
class Multipliers {
  readonly starts = [0];
  readonly places: number[] = [];
  readonly residues: number[] = [];
}

/** A square matrix as L D U, with pivots chosen to keep the factors sparse (Markowitz). */
export class ModularFactors {
  private readonly pivotRows: number[] = [];
  private readonly pivotColumns: number[] = [];
  private readonly inverses: number[] = [];
  private readonly lower = new Multipliers();
  private readonly upper = new Multipliers();

  private constructor(readonly prime: number) {}

  /** Undefined if the matrix is singular modulo the prime. */
  static of(rows: readonly SparseRow[], prime: number): ModularFactors | undefined {
    const factors = new ModularFactors(prime);
    return factors.eliminate(rows) ? factors : undefined;
  }

  /** Solves A x = b, or x A = b, and spoils b. */
  solve(b: Float64Array, isTransposed: boolean): Float64Array {
    const [{ prime, inverses }, x] = [this, new Float64Array(b.length)];
    const forward = isTransposed ? this.upper : this.lower;
    const backward = isTransposed ? this.lower : this.upper;
    const from = isTransposed ? this.pivotColumns : this.pivotRows;
    const to = isTransposed ? this.pivotRows : this.pivotColumns;
    for (let k = 0, { starts, places, residues } = forward; k < from.length; k++) {
      const value = reduce(b[from[k]], prime);
      x[to[k]] = value * inverses[k];
      if (value !== 0)
        for (let at = starts[k], end = starts[k + 1]; at < end; at++) b[places[at]] -= residues[at] * value;
    }
    for (let k = from.length - 1, { starts, places, residues } = backward; k >= 0; k--) {
      let sum = x[to[k]];
      for (let at = starts[k], end = starts[k + 1]; at < end; at++) sum -= residues[at] * x[places[at]];
      x[to[k]] = reduce(sum, prime);
    }
    return x;
  }

  private eliminate(sparseRows: readonly SparseRow[]): boolean {
    const { prime, lower, upper } = this;
    const size = sparseRows.length;
    const matrix = new Float64Array(size * size);
    // Where each line has had an entry; some may have cancelled or been eliminated since.
    const inRow = sparseRows.map(({ columns }) => [...columns]);
    const inColumn = sparseRows.map((): number[] => []);
    const isListed = new Uint8Array(size * size);
    const rowCounts = Int32Array.from(inRow, ({ length }) => length);
    sparseRows.forEach(({ columns, values }, row) =>
      columns.forEach((column, at) => {
        matrix[row * size + column] = residueOf(values[at], prime);
        isListed[row * size + column] = 1;
        inColumn[column].push(row);
      }),
    );
    const columnCounts = Int32Array.from(inColumn, ({ length }) => length);
    const DONE = 2 * size;

    for (let step = 0; step < size; step++) {
      let row = leastPlace(rowCounts);
      const lone = rowCounts[row] > 1 ? columnCounts.indexOf(1) : -1;
      if (lone >= 0) row = inColumn[lone].find((other) => rowCounts[other] < DONE) ?? row;
      let column = -1;
      for (const other of inRow[row])
        if (matrix[row * size + other] !== 0 && (column < 0 || columnCounts[other] < columnCounts[column]))
          column = other;
      if (column < 0) return false;
      const inverse = invert(matrix[row * size + column], prime);
      const first = upper.places.length;
      rowCounts[row] = columnCounts[column] = DONE;
      for (const other of inRow[row]) {
        if (columnCounts[other] >= DONE) continue;
        columnCounts[other]--;
        if (matrix[row * size + other] === 0) continue;
        upper.places.push(other);
        upper.residues.push(reduce(matrix[row * size + other] * inverse, prime));
      }
      for (const other of inColumn[column]) {
        if (rowCounts[other] >= DONE) continue;
        rowCounts[other]--;
        const entry = matrix[other * size + column];
        if (entry === 0) continue;
        matrix[other * size + column] = 0;
        lower.places.push(other);
        lower.residues.push(reduce(entry * inverse, prime));
        for (let at = first; at < upper.places.length; at++) {
          const cell = other * size + upper.places[at];
          matrix[cell] = reduce(matrix[cell] - entry * upper.residues[at], prime);
          if (isListed[cell]) continue;
          isListed[cell] = 1;
          inRow[other].push(upper.places[at]);
          inColumn[upper.places[at]].push(other);
          rowCounts[other]++;
          columnCounts[upper.places[at]]++;
        }
      }
      lower.starts.push(lower.places.length);
      upper.starts.push(upper.places.length);
      this.pivotRows.push(row);
      this.pivotColumns.push(column);
      this.inverses.push(inverse);
    }
    return true;
  }
}

function leastPlace(counts: Int32Array): number {
  let least = 0;
  for (let place = 1; place < counts.length && counts[least] > 1; place++)
    if (counts[place] < counts[least]) least = place;
  return least;
}
