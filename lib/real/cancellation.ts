/** A ratio within this factor of the tolerance is too near to call, as in the kernel's `tolerance.ts`. */
const MARGIN = 4;

/** Tells sums that have cancelled within a tolerance, and remembers whether any was too near to call. */
export class Cancellation {
  isDoubtful = false;

  constructor(readonly tolerance: number) {}

  /** `size` is the sum of the terms' sizes. */
  isNegligible(sum: number, size: number): boolean {
    const bound = this.tolerance * size;
    if (Math.abs(sum) * MARGIN <= bound) return true;
    if (!(Math.abs(sum) > bound * MARGIN)) this.isDoubtful = true;
    return Math.abs(sum) <= bound;
  }

  dot(first: Float64Array, second: Float64Array): number {
    let sum = 0;
    let size = 0;
    for (let j = 0; j < first.length; j++) {
      sum += first[j] * second[j];
      size += Math.abs(first[j] * second[j]);
    }
    return this.isNegligible(sum, size) ? 0 : sum;
  }

  /** Subtracts a multiple of `source` from `target`; entries that cancel become zero. */
  subtract(target: Float64Array, factor: number, source: Float64Array): void {
    for (let j = 0; j < target.length; j++) {
      const term = factor * source[j];
      target[j] = this.isNegligible(target[j] - term, Math.abs(target[j]) + Math.abs(term))
        ? 0
        : target[j] - term;
    }
  }
}
