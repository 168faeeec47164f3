import type { SetFamily } from '../../algebra/sets/set-family.js';
import { type Work, range } from '../../runtime/steps.js';
import { coneDimension, findAdjacency, properZeros } from './adjacency.js';

/**
 * Conditions that the zero sets of all extreme rays of a k-dimensional cone meet: they differ, each ray has at
 * least k - 1 neighbours, and one on exactly k - 1 rows has no more. A missing or false ray usually breaks one.
 */
export function* hasConsistentGraph(byRay: SetFamily): Work<boolean> {
  const zeros = properZeros(byRay);
  const rays = range(zeros.count);
  if (new Set(rays.map((ray) => zeros.at(ray).join())).size < zeros.count) return false;
  const degree = coneDimension(zeros) - 1;
  if (rays.some((ray) => zeros.size(ray) < degree)) return false;
  const neighbours = yield* findAdjacency(zeros);
  return rays.every((ray) =>
    zeros.size(ray) === degree ? neighbours.size(ray) === degree : neighbours.size(ray) >= degree,
  );
}
