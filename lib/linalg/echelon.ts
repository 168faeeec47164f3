import { type Vector, combine, isZero, negate, primitive } from './vectors.js';

function pivotColumn(row: Vector): number {
  return row.findLastIndex((entry) => entry !== 0n);
}

/** A positive multiple of the row, less a combination of the echelon rows, that is zero in their pivot columns. */
export function reduceModulo(row: Vector, echelon: readonly Vector[]): bigint[] {
  return echelon.reduce<bigint[]>((rest, pivotRow) => {
    const column = pivotColumn(pivotRow);
    return rest[column] === 0n ? rest : primitive(combine(pivotRow[column], rest, -rest[column], pivotRow));
  }, primitive(row));
}

/**
 * The one reduced basis of the rows' span in primitive integers. A row's pivot is its last nonzero entry, and
 * is positive; so a consistent equation never has its pivot on the constant term.
 */
export function echelonForm(rows: readonly Vector[]): bigint[][] {
  let echelon: bigint[][] = [];
  for (const row of rows) {
    const rest = reduceModulo(row, echelon);
    if (isZero(rest)) continue;
    const added = rest[pivotColumn(rest)] < 0n ? negate(rest) : rest;
    echelon = [...echelon.map((other) => reduceModulo(other, [added])), added];
  }
  return echelon.sort((first, second) => pivotColumn(first) - pivotColumn(second));
}
