// Signs for rays and rows in doubles, each of length 1. The host decides every residual between the two bounds.
import { decideZero } from './host';

let floor: f64;
let largestZero: f64;
let leastNonzero: f64;
/** How many residuals were zero, and how many of those above the floor. */
export let zerosMet: f64;
export let noisyZerosMet: f64;

export function initTolerance(least: f64): void {
  floor = largestZero = least;
  leastNonzero = 1;
  zerosMet = noisyZerosMet = 0;
}

// @inline
export function isNegligible(residual: f64): bool {
  if (residual >= leastNonzero) return false;
  if (residual > largestZero) {
    if (!decideZero(residual)) {
      leastNonzero = residual;
      return false;
    }
    largestZero = residual;
  }
  zerosMet++;
  noisyZerosMet += f64(residual > floor);
  return true;
}
