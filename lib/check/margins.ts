// Whether the relative errors that an answer takes as zero stand apart from those that it does not. The residuals of a noisy
// degenerate shape fall in two groups, while those of points in general position run evenly through any tolerance.
import { range } from '../runtime/steps.js';
import { type Fault, type Rule, THICK } from './rule.js';

/** Noise that is this many times the largest that was merged is still noise: small faces magnify it. */
const APART = 10;
/** A residual this many doublings below all others is seldom so by chance. */
const LONE_OCTAVES = 10;
const BAND_OCTAVES = 4;
const FEWEST_IN_BAND = 16;
const FEWEST_IN_GROUP = 8;

/** The place of a residual in a count by size: k for about 2^-k. */
export function octaveOf(residual: number): number {
  return Math.min(63, Math.max(0, -Math.floor(Math.log2(residual))));
}

/**
 * Where the lower group of residuals ends, given their counts by octave; undefined if they have none below the noise bound.
 * By chance, each doubling of the size has twice the residuals. Noise stands alone, or thins out upwards.
 */
export function findNoiseLimit(counts: ArrayLike<number>, noiseBound: number): number | undefined {
  const countOf = (from: number, to: number): number =>
    range(to - from).reduce((sum, step) => sum + (from + step > 0 ? (counts[from + step] ?? 0) : 0), 0);
  for (let octave = octaveOf(noiseBound); octave < counts.length; octave++) {
    const band = countOf(octave, octave + BAND_OCTAVES);
    const isLone = band > 0 && octave > 2 * LONE_OCTAVES - 1 && countOf(octave - LONE_OCTAVES, octave) === 0;
    if (isLone || (band >= FEWEST_IN_BAND && 2 * countOf(octave - BAND_OCTAVES, octave) <= band))
      return 2 ** (1 - octave);
  }
  return undefined;
}

export class Margins {
  largestZero = 0;
  private leastReal = Infinity;
  private readonly counts = new Float64Array(64);

  constructor(private readonly rule: Rule) {}

  /** Relative errors up to this are all that `findFault` needs to know of. */
  get horizon(): number {
    return 2 ** LONE_OCTAVES * THICK * this.rule.allowance;
  }

  noteZero(relativeError: number): void {
    this.largestZero = Math.max(this.largestZero, Math.abs(relativeError));
  }

  noteReal(relativeError: number): void {
    this.leastReal = Math.min(this.leastReal, relativeError);
    this.counts[octaveOf(relativeError)]++;
  }

  /** @param wantsAllMerged whether noise that was left wholly unmerged is a fault too */
  findFault(wantsAllMerged: boolean): Fault | undefined {
    const { largestZero, leastReal, counts } = this;
    const { allowance, noise } = this.rule;
    const noiseBound = Math.min(
      THICK * allowance,
      APART * Math.max(APART * largestZero, wantsAllMerged ? noise : 0),
    );
    const limit =
      findNoiseLimit(counts, noiseBound) ??
      (leastReal <= APART * largestZero
        ? leastReal
        : wantsAllMerged
          ? this.findGroupAtAllowance()
          : undefined);
    return limit === undefined
      ? undefined
      : { reason: 'some rows differ only by about the noise in the input', needed: 2 * limit };
  }

  /** Where several residuals end that begin at about the allowance, if none follows for a long way. */
  private findGroupAtAllowance(): number | undefined {
    const { leastReal, counts } = this;
    const { allowance } = this.rule;
    const end = octaveOf(THICK * allowance);
    const below = counts.subarray(end).reduce((sum, count) => sum + count, 0);
    const isAlone = counts.subarray(Math.max(0, end - LONE_OCTAVES), end).every((count) => count === 0);
    const last = counts.findIndex((count, octave) => octave >= end && count > 0);
    return leastReal <= 2 * allowance && below >= FEWEST_IN_GROUP && isAlone ? 2 ** -last : undefined;
  }
}

/** Whether a row that is judged alone, and cuts by this relative error, may do so only by noise. */
export function findCutFault(
  { allowance, noise }: Pick<Rule, 'allowance' | 'noise'>,
  relativeError: number,
): Fault | undefined {
  return relativeError <= Math.min(THICK * allowance, noise)
    ? { reason: 'an essential row cuts only by about the noise in the input', needed: relativeError }
    : undefined;
}
