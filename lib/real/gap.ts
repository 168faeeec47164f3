// Which residuals are zero. The tolerance is only the most that may be: those of a noisy degenerate shape fall in two
// groups, far apart, while those of points in general position run evenly through any tolerance, and are all real.
import type { ZeroTest } from '../dd/cone.js';

/** The margin that jitter and rounding may give a row that has none. */
export const MARGIN_FLOOR = 2 ** -36;
/** Two groups that are nearer than this are one. */
const NARROWEST = 8;

export class Gap implements ZeroTest {
  largestZero: number;
  leastNonzero = 1;
  /** A residual this many times below all others is seldom so by chance. */
  private readonly clear: number;

  /** @param floor what our own rounding may leave of a zero */
  constructor(
    readonly ceiling: number,
    readonly floor: number,
  ) {
    this.largestZero = floor;
    this.clear = Math.min(1000, ceiling ** -0.5);
  }

  /** Once it has closed, the answers so far may contradict each other. */
  get isClosed(): boolean {
    return this.leastNonzero < Math.min(NARROWEST, this.clear ** 0.5) * this.largestZero;
  }

  isZero(residual: number): boolean {
    if (residual <= this.largestZero || residual >= this.leastNonzero) return residual <= this.largestZero;
    const isZero =
      residual <= this.ceiling &&
      this.leastNonzero / residual >= Math.min(this.clear, residual / this.largestZero);
    if (isZero) this.largestZero = residual;
    else this.leastNonzero = residual;
    return isZero;
  }
}

/** Ever lower ceilings to start again with, down to the floor. */
export function ceilingsFrom(tolerance: number, floor: number): number[] {
  return tolerance > floor ? [tolerance, ...ceilingsFrom(tolerance / 1000, floor)] : [floor];
}

/** The gaps in a whole list of residuals that start within the ceiling, the widest first. */
export function findGaps(
  residuals: Float64Array,
  ceiling: number,
  floor: number,
): { largestZero: number; leastNonzero: number }[] {
  const all = new Float64Array(residuals.length + 2);
  all.set(residuals);
  all.set([floor, 1], residuals.length);
  const gaps = [];
  all.sort();
  for (let at = 0; all[at] <= ceiling; at++)
    if (all[at] >= floor && all[at + 1] > NARROWEST * all[at])
      gaps.push({ largestZero: all[at], leastNonzero: all[at + 1] });
  return gaps.sort(
    (first, second) => second.leastNonzero / second.largestZero - first.leastNonzero / first.largestZero,
  );
}
