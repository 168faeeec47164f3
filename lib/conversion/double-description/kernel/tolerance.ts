// Signs for rays and rows in doubles, each of length 1. The host decides every residual between the two bounds.
//
// A residual is the product over its scale. Where the rows are planes, the scale is the size of the product's terms, so
// that a far plane and a far point are judged at their own distance. A row keeps the two parts of that scale in place
// of its norm and of its first integer.
import { get, set } from '../../../runtime/kernel/memory';
import { rowIntegers } from './cone';
import { decideZero } from './host';
import { Ray, Row } from './records';
import { clearSize, largestZero, leastNonzero, residualCounts, width, zeroFloor } from './state';

/** Larger residuals are not counted. */
const LARGEST_COUNTED: f64 = 1.0 / 1024;

export function scaleResiduals(row: Row, isPlane: bool): void {
  let square: f64 = 0;
  for (let j = 1; j < width; j++) square += get<f64>(row.doubles, j) * get<f64>(row.doubles, j);
  row.norm = isPlane ? abs(get<f64>(row.doubles, 0)) : 0;
  store<f64>(rowIntegers(row), isPlane ? sqrt(square) : 1);
}

function count(bin: i32): void {
  set<f64>(residualCounts, bin, get<f64>(residualCounts, bin) + 1);
}

export function isNegligible(size: f64, ray: Ray, row: Row): bool {
  const scale = row.norm * abs(get<f64>(ray.coordinates, 0)) + load<f64>(rowIntegers(row));
  if (size <= zeroFloor * scale) {
    count(0);
    return true;
  }
  const residual = size / scale;
  if (residual < LARGEST_COUNTED) count(1023 - <i32>(reinterpret<u64>(residual) >> 52));
  if (residual >= leastNonzero) return false;
  if (residual <= largestZero) return true;
  const isZero = decideZero(residual);
  if (isZero) largestZero = residual;
  else leastNonzero = residual;
  clearSize = 2 * max(leastNonzero, LARGEST_COUNTED);
  return isZero;
}
