// Fraction-free elimination of one small square system. `Basis` keeps a whole inverse and drops the determinant's sign.
import { abs, sign } from '../numbers/integers.js';

/** Makes the square part triangular, in place. Returns the sign of its determinant, whose size is then its last entry. */
export function eliminate(rows: bigint[][]): number {
  let side = 1;
  let divisor = 1n;
  for (let k = 0; k < rows.length; k++) {
    let at = k;
    while (at < rows.length && rows[at][k] === 0n) at++;
    if (at === rows.length) return 0;
    const lead = rows[at];
    if (at > k) [rows[at], rows[k], side] = [rows[k], lead, -side];
    for (let i = k + 1; i < rows.length; i++) {
      const row = rows[i];
      for (let j = k + 1; j < row.length; j++) {
        const minor = lead[k] * row[j] - row[k] * lead[j];
        row[j] = k === 0 ? minor : minor / divisor;
      }
    }
    divisor = lead[k];
  }
  return side * sign(divisor);
}

/** The rows are spoilt. */
export function signedDeterminant(rows: bigint[][]): bigint {
  return BigInt(eliminate(rows)) * abs(rows.at(-1)?.at(-1) ?? 1n);
}

/** Each row ends in its right-hand side, and is spoilt. The denominator is positive. Undefined if the matrix is singular. */
export function solveSquare(rows: bigint[][]): { numerators: bigint[]; denominator: bigint } | undefined {
  const size = rows.length;
  if (eliminate(rows) === 0) return undefined;
  const last = size > 0 ? rows[size - 1][size - 1] : 1n;
  const denominator = last < 0n ? -last : last;
  const numerators = new Array<bigint>(size);
  for (let i = size - 1; i >= 0; i--) {
    let rest = rows[i][size] * denominator;
    for (let j = i + 1; j < size; j++) rest -= rows[i][j] * numerators[j];
    numerators[i] = rest / rows[i][i];
  }
  return { numerators, denominator };
}
