import { factorize } from '../../algebra/linear/factorization.js';
import { sparseDot, toSparse } from '../../algebra/linear/modular.js';
import { type Vector, combine, dot } from '../../algebra/linear/vectors.js';
import { gcd, lcm } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { finish } from '../../runtime/steps.js';
import type { Permutation } from './permutations.js';

/** Vectors that span their space. A symmetry permutes the vectors times their scales, and keeps the kinds apart. */
export interface Configuration {
  readonly vectors: readonly Vector[];
  readonly scales: readonly Rational[];
  readonly kinds: readonly number[];
}

/** A matrix of integers over one positive denominator. */
export interface LinearMap {
  readonly matrix: readonly Vector[];
  readonly denominator: bigint;
}

/** The map that takes each x to the sum of factor (from . x) to. */
export function sumOfProducts(terms: readonly { factor: Rational; from: Vector; to: Vector }[]): LinearMap {
  const denominator = terms.reduce((common, { factor }) => lcm(common, factor.denominator), 1n);
  const matrix = terms[0].to.map(() => terms[0].from.map(() => 0n));
  for (const { factor, from, to } of terms) {
    const weight = factor.numerator * (denominator / factor.denominator);
    to.forEach((entry, i) => entry !== 0n && (matrix[i] = combine(1n, matrix[i], weight * entry, from)));
  }
  const content = matrix
    .flat()
    .reduce((common, entry) => (entry % common === 0n ? common : gcd(common, entry)), denominator);
  return {
    matrix: matrix.map((row) => row.map((entry) => entry / content)),
    denominator: denominator / content,
  };
}

/** Tells, exactly, which permutations come from linear maps. */
export class LinearMaps {
  /** Some vectors that are a basis, each with the functional that is zero on the others, and its value on this one. */
  readonly basis: readonly { point: number; dual: Vector; value: Rational }[];

  constructor(private readonly configuration: Configuration) {
    const { vectors, scales } = configuration;
    const span = finish(factorize(RowTable.of(vectors[0]?.length ?? 0, vectors)));
    this.basis = span.independent.map((point) => {
      const dual = span.edgeOf(point);
      return { point, dual, value: scales[point].multiply(new Rational(dot(dual, vectors[point]))) };
    });
  }

  /** @param target the vectors that the images are of, as many and as long as these */
  isSymmetry(permutation: Permutation, target = this.configuration): boolean {
    const { vectors, scales, kinds } = this.configuration;
    if (vectors.length === 0) return true;
    if (kinds.some((kind, point) => kind !== target.kinds[permutation[point]])) return false;
    const { matrix, denominator } = sumOfProducts(
      this.basis.map(({ point, dual, value }) => ({
        factor: target.scales[permutation[point]].divide(value),
        from: dual,
        to: target.vectors[permutation[point]],
      })),
    );
    return vectors.every((vector, point) => {
      const own = scales[point];
      const other = target.scales[permutation[point]];
      const left = own.numerator * other.denominator;
      const right = other.numerator * own.denominator * denominator;
      const sparse = toSparse(vector);
      return matrix.every(
        (row, j) => left * sparseDot(sparse, row) === right * target.vectors[permutation[point]][j],
      );
    });
  }
}
