/** A sharp vertex moves many times as far as the planes through it. */
const SHARPNESS = 100;

/** Whether the ends of two ranges, which may be infinite, differ by no more than the tolerance can explain. */
export function isSameRange(first: readonly number[], second: readonly number[], tolerance: number): boolean {
  const size = Math.max(1, ...first.filter(Number.isFinite).map(Math.abs));
  return first.every(
    (end, at) => end === second[at] || Math.abs(end - second[at]) <= SHARPNESS * tolerance * size,
  );
}
