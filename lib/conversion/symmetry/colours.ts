// With Q the sum of v v', a permutation of some vectors comes from a linear map exactly if it keeps every colour
// u' Q^-1 v (Bremner, Dutour Sikiric and Schürmann). Here the colours are residues, and the labels that they give to
// the points are hashes. Every symmetry keeps those too, so none is lost.
import { invert, previousPrime, reduce, residueOf, toSparse } from '../../algebra/linear/modular.js';
import { SparseFactors } from '../../algebra/linear/sparse-factors.js';
import { integerMatrixOf } from '../../algebra/linear/sparse-matrix.js';
import { LIMITS } from '../../runtime/limits.js';
import type { Configuration } from './linear-maps.js';
import { mix } from './permutations.js';

/** As in `THRESHOLDS.primes`. */
const FIRST_PRIME = 1_799_999;
const MOST_CACHED_COLOURS = 2 ** 24;

function productModulo(first: Float64Array, second: Float64Array, prime: number): number {
  let sum = 0;
  for (let j = 0; j < first.length; j++) {
    sum += first[j] * second[j];
    if (j % LIMITS.columns === LIMITS.columns - 1) sum = reduce(sum, prime);
  }
  return reduce(sum, prime);
}

export class Colours {
  private readonly cached = new Map<number, Int32Array>();

  private constructor(
    private readonly residues: readonly Float64Array[],
    private readonly duals: readonly Float64Array[],
    private readonly prime: number,
  ) {}

  /** It takes the first prime that keeps the vectors apart and Q regular. */
  static of({ vectors, scales }: Configuration): Colours {
    for (let prime = FIRST_PRIME; ; prime = previousPrime(prime)) {
      if (scales.some(({ denominator }) => residueOf(denominator, prime) === 0)) continue;
      const residues = vectors.map((vector, point) => {
        const { numerator, denominator } = scales[point];
        const factor = reduce(
          residueOf(numerator, prime) * invert(residueOf(denominator, prime), prime),
          prime,
        );
        return Float64Array.from(vector, (entry) => reduce(residueOf(entry, prime) * factor, prime));
      });
      const columns = vectors[0].map((_, j) => Float64Array.from(residues, (vector) => vector[j]));
      const products = columns.map((first) =>
        toSparse(columns.map((second) => BigInt(productModulo(first, second, prime)))),
      );
      const factors = SparseFactors.modulo(integerMatrixOf(products, columns.length), prime);
      if (
        factors.rank < columns.length ||
        new Set(residues.map((vector) => vector.join())).size < vectors.length
      )
        continue;
      const duals = residues.map((vector) => vector.slice());
      for (const dual of duals) factors.solve(dual, false);
      return new Colours(residues, duals, prime);
    }
  }

  between(first: number, second: number): number {
    return productModulo(this.duals[first], this.residues[second], this.prime);
  }

  /** The labels once this point is told apart from all others. */
  refine(labels: Int32Array, point: number): Int32Array {
    const colours =
      this.cached.get(point) ??
      labels.map((_, other) => (other === point ? this.prime : this.between(point, other)));
    if (this.cached.size * labels.length < MOST_CACHED_COLOURS) this.cached.set(point, colours);
    const refined = new Int32Array(labels.length);
    for (let other = 0; other < labels.length; other++)
      refined[other] = mix(Math.imul(labels[other], 31) + colours[other]);
    return refined;
  }
}
