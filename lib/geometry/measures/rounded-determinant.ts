// A determinant of long integers from their leading bits.
//
// Cutting a row a_i down to its leading bits changes it by some e_i. The determinant is linear in each row, so by Hadamard's
// inequality it changes by at most the product of the |a_i| + |e_i|, less that of the |a_i|. With n rows and each
// |e_i| <= d |a_i|, that is below 2 n d times the product of the |a_i|.
import { type TwinRow, determinantSize, toTwinRow } from '../../algebra/linear/determinant.js';
import { largestOf } from '../../algebra/linear/vectors.js';
import { roughBitLength } from '../../algebra/numbers/integers.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';

const TRUE_BITS = 60;
/** What `roughBitLength` may be off by. */
const ROUGH = 3;

/** The absolute value of the determinant, off by less than 2^-60 of itself. */
export function roundedDeterminantSize(rows: readonly TwinRow[]): bigint {
  const first = THRESHOLDS.bitsOfRoundedDeterminant;
  if (rows.every(({ doubles }) => doubles.every((entry) => Math.abs(entry) < 2 ** first)))
    return determinantSize(rows);
  const lengths = rows.map(({ integers }) => roughBitLength(largestOf(integers)));
  const rootBits = Math.log2(rows.length) / 2;
  const productBits = lengths.reduce((sum, length) => sum + length + ROUGH + rootBits, 0);
  for (let kept = first; kept < Math.max(...lengths); kept *= 2) {
    const shifts = lengths.map((length) => BigInt(Math.max(0, length - kept)));
    const leading = rows.map(({ integers }, i) => toTwinRow(integers.map((entry) => entry >> shifts[i])));
    const size = determinantSize(leading) << shifts.reduce((sum, shift) => sum + shift);
    // Each entry has lost less than 2^shift, and the largest is at least 2^(length - ROUGH - 1).
    const errorBits = productBits + Math.log2(2 * rows.length) + rootBits + ROUGH + 1 - kept;
    const isSmallChange = kept > Math.log2(2 * rows.length) + rootBits + ROUGH + 1;
    if (isSmallChange && size > 0n && roughBitLength(size) - ROUGH - 2 > errorBits + TRUE_BITS) return size;
  }
  return determinantSize(rows);
}
