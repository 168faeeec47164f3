// All the linear symmetries of some vectors. With Q the sum of v v', a permutation is one exactly if it keeps every
// colour u' Q^-1 v (Bremner, Dutour Sikiric and Schürmann). Here the colours are residues, and the labels that they give
// to the points are hashes. Every symmetry keeps those too, so none is lost, and each candidate is checked exactly.
import { invert, residueOf } from '../linalg/modular.js';
import { PAUSE, type Work, range } from '../steps.js';
import { Group } from './group.js';
import { type Configuration, LinearMaps } from './linear-maps.js';
import { type Permutation, mix, orbitLabels } from './permutations.js';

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

class Colours {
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

function hashOfLabels(labels: Int32Array): number {
  return labels.reduce((sum, label) => (sum + label) | 0, 0);
}

/** The first point of a largest class of equal labels, or -1 if all differ. Large classes make a short base. */
function pointOfLargestClass(labels: Int32Array): number {
  const sizes = new Map<number, number>();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  let [point, size] = [-1, 1];
  labels.forEach((label, other) => {
    if ((sizes.get(label) ?? 0) > size) [point, size] = [other, sizes.get(label) ?? 0];
  });
  return point;
}

export function* findAutomorphisms(configuration: Configuration): Work<Group> {
  const degree = configuration.vectors.length;
  const [base, generators]: [number[], Permutation[]] = [[], []];
  if (degree === 0) return new Group({ degree, base, generators });
  const colours = Colours.of(configuration);
  // The labels after each point of the base.
  const stages: Int32Array[] = [
    Int32Array.from(configuration.kinds, (kind, point) => mix(4 * colours.between(point, point) + kind)),
  ];
  for (let point; (point = pointOfLargestClass(stages[base.length])) >= 0; base.push(point))
    stages.push(colours.refine(stages[base.length], point));
  const hashes = stages.map(hashOfLabels);
  let maps: LinearMaps | undefined;

  /** A symmetry that takes the base point at this depth to `image`, and the earlier ones to those that gave the labels. */
  function* extend(depth: number, before: Int32Array, image: number): Work<Permutation | undefined> {
    const labels = colours.refine(before, image);
    yield PAUSE;
    if (hashOfLabels(labels) !== hashes[depth + 1]) return undefined;
    if (depth + 1 === base.length) {
      const places = new Map(Array.from(labels, (label, point) => [label, point]));
      if (stages[depth + 1].some((label) => !places.has(label))) return undefined;
      const permutation = Uint16Array.from(stages[depth + 1], (label) => places.get(label) ?? 0);
      return (maps ??= new LinearMaps(configuration)).isSymmetry(permutation) ? permutation : undefined;
    }
    const wanted = stages[depth + 1][base[depth + 1]];
    for (let next = labels.indexOf(wanted); next >= 0; next = labels.indexOf(wanted, next + 1)) {
      const found = yield* extend(depth + 1, labels, next);
      if (found) return found;
    }
    return undefined;
  }

  for (let depth = base.length - 1; depth >= 0; depth--) {
    const [labels, tried] = [stages[depth], [base[depth]]];
    let orbits = orbitLabels(degree, generators);
    for (let image = 0; image < degree; image++) {
      if (labels[image] !== labels[base[depth]] || tried.some((point) => orbits[point] === orbits[image]))
        continue;
      const found = yield* extend(depth, labels, image);
      if (found) orbits = orbitLabels(degree, (generators.push(found), generators));
      else tried.push(image);
    }
  }
  return new Group({ degree, base, generators });
}
