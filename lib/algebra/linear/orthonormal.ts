// An orthonormal basis of a span is irrational. This finds one in long fixed-point numbers, and proves how near it is.
import { PAUSE, type Work } from '../../runtime/steps.js';
import { abs } from '../numbers/integers.js';
import { rootAbove } from '../numbers/roots.js';
import { type Vector, dot, unitVector } from './vectors.js';

/** The matrix of the basis's products differs from the identity by less than 2 to the minus this, in norm. */
export const ORTHONORMAL_BITS = 90n;

/** Gram and Schmidt's method on the matrix of products. Undefined if so many bits are too few. */
function* weightsWith(products: readonly Vector[], bits: bigint): Work<Vector[] | undefined> {
  const size = products.length;
  const one = 1n << (2n * bits);
  const allowed = (one >> ORTHONORMAL_BITS) / BigInt(size);
  const weights: Vector[] = [];
  const images: Vector[] = [];
  const imageOf = (vector: Vector): Vector => products.map((row) => dot(vector, row));
  for (let j = 0; j < size; j++) {
    const rest = unitVector(j + 1, j).with(j, 1n << bits);
    weights.forEach((earlier, i) => {
      const along = dot(rest, images[i]);
      earlier.forEach((entry, k) => (rest[k] -= (along * entry) >> (2n * bits)));
    });
    const length = rootAbove(dot(rest, imageOf(rest)));
    weights.push(rest.map((entry) => (entry << bits) / length));
    images.push(imageOf(weights[j]));
    if (weights.some((own, i) => abs(dot(own, images[j]) - (i === j ? one : 0n)) >= allowed))
      return undefined;
    yield PAUSE;
  }
  return weights;
}

/** Vector j of the basis is a combination of the first j + 1 independent vectors, with these weights over 2^bits. */
export function* orthonormalWeights(vectors: readonly Vector[]): Work<{ weights: Vector[]; bits: bigint }> {
  const products = vectors.map((first) => vectors.map((second) => dot(first, second)));
  for (let bits = 128n; ; bits *= 2n) {
    const weights = vectors.length > 0 ? yield* weightsWith(products, bits) : [];
    if (weights) return { weights, bits };
  }
}
