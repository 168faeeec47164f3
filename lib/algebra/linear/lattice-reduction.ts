// Lenstra, Lenstra and Lovász's reduction, in integers (de Weger, 1987).
import { PAUSE, type Work } from '../../runtime/steps.js';
import { nearestQuotient } from './lattice.js';
import { type Vector, combine } from './vectors.js';

/**
 * A basis of the same lattice whose vectors are nearly orthogonal, with the shortest first.
 * @param products the positive definite matrix of the given vectors' products
 */
export function* reduceBasis(given: readonly Vector[], products: readonly Vector[]): Work<Vector[]> {
  const basis = [...given];
  /** The leading minors of the products, from the empty one on. */
  const minors = [1n];
  /** Gram and Schmidt's coefficient of vector j in vector i, times minor j + 1. */
  const parts: bigint[][] = [];
  products.forEach((row, i) => {
    parts.push([]);
    for (let j = 0; j <= i; j++) {
      let value = row[j];
      for (let k = 0; k < j; k++) value = (minors[k + 1] * value - parts[i][k] * parts[j][k]) / minors[k];
      (j < i ? parts[i] : minors).push(value);
    }
  });
  for (let i = 1; i < basis.length;) {
    for (let j = i - 1; j >= 0; j--) {
      const times = nearestQuotient(parts[i][j], minors[j + 1]);
      if (times === 0n) continue;
      basis[i] = combine(1n, basis[i], -times, basis[j]);
      parts[i][j] -= times * minors[j + 1];
      for (let k = 0; k < j; k++) parts[i][k] -= times * parts[j][k];
    }
    const shared = parts[i][i - 1];
    const swapped = (minors[i - 1] * minors[i + 1] + shared * shared) / minors[i];
    if (10n * swapped >= 9n * minors[i]) {
      i++;
      continue;
    }
    [basis[i - 1], basis[i]] = [basis[i], basis[i - 1]];
    [parts[i - 1], parts[i]] = [parts[i].slice(0, -1), [...parts[i - 1], shared]];
    for (const later of parts.slice(i + 1)) {
      const old = later[i];
      later[i] = (minors[i + 1] * later[i - 1] - shared * old) / minors[i];
      later[i - 1] = (swapped * old + shared * later[i]) / minors[i + 1];
    }
    minors[i] = swapped;
    i = Math.max(1, i - 1);
    yield PAUSE;
  }
  return basis;
}
