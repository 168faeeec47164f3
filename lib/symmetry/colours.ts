// With Q the sum of v v', a permutation of some vectors comes from a linear map exactly if it keeps every colour
// u' Q^-1 v (Bremner, Dutour Sikiric and Schürmann). Here the colours are residues, and the labels that they give to
// the points are hashes. Every symmetry keeps those too, so none is lost.
import { invert, residueOf } from '../linalg/modular.js';
import { range } from '../steps.js';
import type { Configuration } from './linear-maps.js';
import { mix } from './permutations.js';

/** Products of two residues leave room in a double for sums of 256 of them. */
const FIRST_PRIME = 4_194_301;
const TERMS_PER_REDUCTION = 256;
const MOST_CACHED_COLOURS = 2 ** 24;

function previousPrime(prime: number): number {
  for (let candidate = prime - 2; ; candidate -= 2)
    if (range(1024).every((half) => candidate % (2 * half + 3) !== 0)) return candidate;
}

function productModulo(first: Float64Array, second: Float64Array, prime: number): number {
  let sum = 0;
  for (let start = 0; start < first.length; start += TERMS_PER_REDUCTION) {
    for (let j = start, end = Math.min(first.length, start + TERMS_PER_REDUCTION); j < end; j++)
      sum += first[j] * second[j];
    sum -= Math.floor(sum / prime) * prime;
  }
  return sum < 0 ? sum + prime : sum;
}

/** Undefined if the matrix is singular modulo the prime. */
function inverseModulo(matrix: readonly Float64Array[], prime: number): Float64Array[] | undefined {
  const size = matrix.length;
  const rows = matrix.map((row, i) =>
    Float64Array.from(range(2 * size), (j) => row[j] ?? Number(j === size + i)),
  );
  for (let column = 0; column < size; column++) {
    const place = rows.findIndex((row, i) => i >= column && row[column] !== 0);
    if (place < 0) return undefined;
    const factor = invert(rows[place][column], prime) + prime;
    const pivot = rows[place].map((entry) => (entry * factor) % prime);
    [rows[place], rows[column]] = [rows[column], pivot];
    for (const row of rows) {
      const weight = prime - row[column];
      for (let j = column; row !== pivot && j < 2 * size; j++) row[j] = (row[j] + weight * pivot[j]) % prime;
    }
  }
  return rows.map((row) => row.subarray(size));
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
      const residue = (value: bigint): number => (residueOf(value, prime) + prime) % prime;
      if (scales.some(({ denominator }) => residue(denominator) === 0)) continue;
      const residues = vectors.map((vector, point) => {
        const factor =
          (residue(scales[point].numerator) * (invert(residue(scales[point].denominator), prime) + prime)) %
          prime;
        return Float64Array.from(vector, (entry) => (residue(entry) * factor) % prime);
      });
      const columns = vectors[0].map((_, j) => Float64Array.from(residues, (vector) => vector[j]));
      const inverse = inverseModulo(
        columns.map((first) => Float64Array.from(columns, (second) => productModulo(first, second, prime))),
        prime,
      );
      if (!inverse || new Set(residues.map((vector) => vector.join())).size < vectors.length) continue;
      return new Colours(
        residues,
        residues.map((vector) => Float64Array.from(inverse, (row) => productModulo(row, vector, prime))),
        prime,
      );
    }
  }

  between(first: number, second: number): number {
    return productModulo(this.duals[first], this.residues[second], this.prime);
  }

  /** The labels once this point is told apart from all others. */
  refine(labels: Int32Array, point: number): Int32Array {
    const colours =
      this.cached.get(point) ?? labels.map((_, other) => (other === point ? -1 : this.between(point, other)));
    if (this.cached.size * labels.length < MOST_CACHED_COLOURS) this.cached.set(point, colours);
    const refined = new Int32Array(labels.length);
    for (let other = 0; other < labels.length; other++)
      refined[other] = mix(Math.imul(labels[other], 31) + colours[other]);
    return refined;
  }
}
