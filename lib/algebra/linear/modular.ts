// Linear algebra modulo a prime, in doubles. Residues lie within half the prime of zero, so that 10,000 products of
// two of them add up exactly.
import { PAUSE, type Work } from '../../runtime/steps.js';
import type { RowTable } from '../numbers/row-table.js';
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

/** The largest prime below an odd number. */
export function previousPrime(odd: number): number {
  for (let candidate = odd - 2; ; candidate -= 2) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) return candidate;
  }
}

export function reduce(value: number, prime: number): number {
  return value - Math.floor(value / prime + 0.5) * prime;
}

export function residueOf(value: bigint, prime: number): number {
  const double = Number(value);
  return reduce(Math.abs(double) < 2 ** 52 ? double : Number(value % BigInt(prime)), prime);
}

export function invert(residue: number, prime: number): number {
  let a = prime;
  let b = residue < 0 ? residue + prime : residue;
  let before = 0;
  let factor = 1;
  while (b > 1) {
    const times = Math.floor(a / b);
    const rest = a - times * b;
    const next = before - times * factor;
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
  const columns: number[] = [];
  const residues: number[] = [];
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
