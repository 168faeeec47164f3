import type { Fault } from '../check/rule.js';

/** Past this, no tolerance is worth suggesting. */
const LARGEST_SUGGESTED = 1e-2;

/** The one form of the warning that the checker has not accepted a tolerant answer. */
export function doubtWarning(
  { reason, needed }: Fault,
  tolerance: number,
  outcome = 'the answer may rest on noise',
): string {
  const larger = 10 ** Math.ceil(Math.log10(Math.max(2 * (needed ?? 0), 2 * tolerance)));
  const advice =
    larger <= LARGEST_SUGGESTED
      ? `the noise is too near the tolerance: try --tolerance ${larger.toExponential(0)}`
      : `try --tolerance ${(tolerance / 1000).toExponential(0)}, or --exact`;
  return `${reason}, so ${outcome}; ${advice}`;
}
