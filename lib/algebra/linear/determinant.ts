// The millions of small determinants of a volume: in doubles while those are exact, and else in integers.
import { abs } from '../numbers/integers.js';
import { signedDeterminant } from './bareiss.js';

/** Integers below this, and the difference of two, are exact in doubles. */
const EXACT = 2 ** 52;

/** Euclid's algorithm down each column, which keeps short entries short. Undefined if one outgrows doubles. */
function determinantInDoubles(rows: number[][]): bigint | undefined {
  let size = 1n;
  for (let k = 0; k < rows.length; k++) {
    for (let isClear = false; !isClear;) {
      let at = k;
      let least = Infinity;
      for (let i = k; i < rows.length; i++) {
        const entry = Math.abs(rows[i][k]);
        if (entry >= EXACT) return undefined;
        if (entry === 0 || entry >= least) continue;
        least = entry;
        at = i;
      }
      if (least === Infinity) return 0n;
      const lead = rows[at];
      rows[at] = rows[k];
      rows[k] = lead;
      isClear = true;
      for (let i = k + 1; i < rows.length; i++) {
        const row = rows[i];
        if (row[k] === 0) continue;
        const times = Math.round(row[k] / lead[k]);
        for (let j = k; j < rows.length; j++) {
          const taken = times * lead[j];
          if (!(Math.abs(taken) + Math.abs(row[j]) < EXACT)) return undefined;
          row[j] -= taken;
        }
        isClear &&= row[k] === 0;
      }
    }
    if (Math.abs(rows[k][k]) > 1) size *= BigInt(Math.abs(rows[k][k]));
  }
  return size;
}

/** A row of integers, and the doubles nearest to them. */
export interface TwinRow {
  readonly integers: readonly bigint[];
  readonly doubles: readonly number[];
}

export function toTwinRow(integers: readonly bigint[]): TwinRow {
  return { integers, doubles: integers.map(Number) };
}

/** The absolute value of the determinant. */
export function determinantSize(rows: readonly TwinRow[]): bigint {
  return (
    determinantInDoubles(rows.map(({ doubles }) => doubles.slice())) ??
    abs(signedDeterminant(rows.map(({ integers }) => integers.slice())))
  );
}
