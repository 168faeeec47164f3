// Which residuals are zero. The tolerance is only the most that may be: those of a noisy degenerate shape fall in two
// groups, far apart, while those of points in general position run evenly through any tolerance, and are all real.
import type { ZeroTest } from '../conversion/double-description/cone.js';

/** Two groups that are nearer than this are one. */
export const NARROWEST_GAP = 8;

/** Few real residuals are below this part of the tolerance, so one may be merged without waiting for the others. */
export const SURELY_NOISE = 1e-3;

export class Gap implements ZeroTest {
  largestZero: number;
  leastNonzero = 1;
  /** A residual this many times below all others is seldom so by chance. */
  private readonly clear: number;

  /** @param floor what our own rounding may leave of a zero */
  constructor(
    readonly noiseBound: number,
    readonly floor: number,
    readonly findsPoints = false,
  ) {
    this.largestZero = floor;
    this.clear = Math.min(1000, noiseBound ** -0.5);
  }

  /** Once it has closed, the answers so far may contradict each other. */
  get isClosed(): boolean {
    return this.leastNonzero < Math.min(NARROWEST_GAP, this.clear ** 0.5) * this.largestZero;
  }

  isZero(residual: number): boolean {
    if (residual <= this.largestZero || residual >= this.leastNonzero) return residual <= this.largestZero;
    const isZero =
      residual <= this.noiseBound &&
      this.leastNonzero / residual >= Math.min(this.clear, residual / this.largestZero);
    if (isZero) this.largestZero = residual;
    else this.leastNonzero = residual;
    return isZero;
  }
}

/** Ever lower noise bounds to start again with, down to the floor. */
export function noiseBoundsFrom(tolerance: number, floor: number): number[] {
  return tolerance > floor ? [tolerance, ...noiseBoundsFrom(tolerance / 1000, floor)] : [floor];
}
