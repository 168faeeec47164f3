// Oriented simplices, and their boundaries. Exchanging two points of a simplex turns it over.
import { signedDeterminant } from '../algebra/linear/bareiss.js';
import type { Vector } from '../algebra/linear/vectors.js';
import { range } from '../runtime/steps.js';

export interface Simplex {
  /** The face of the mesh to which it belongs. */
  readonly face: number;
  readonly points: readonly number[];
}

/** The plane through the corners. Its product with a point is the determinant of that point and the corners. */
export function normalOf(corners: readonly Vector[]): bigint[] {
  return range(corners.length + 1).map(
    (column) =>
      (column % 2 === 0 ? 1n : -1n) * signedDeterminant(corners.map((corner) => corner.toSpliced(column, 1))),
  );
}

/** A ridge with ascending points: how many simplices have it, and the sum of the orientations that they give it. */
interface Ridge extends Simplex {
  uses: number;
  sum: number;
}

function ridgesOf(simplices: readonly Simplex[]): Ridge[] {
  const ridges = new Map<string, Ridge>();
  for (const { face, points: corners } of simplices) {
    const sorted = corners.toSorted((first, second) => first - second);
    if (sorted.some((point, at) => point === sorted[at + 1])) continue;
    const inversions = corners.reduce(
      (sum, own, at) => sum + corners.slice(at).filter((later) => later < own).length,
      0,
    );
    sorted.forEach((_, omitted) => {
      const points = sorted.toSpliced(omitted, 1);
      const ridge = ridges.get(points.join()) ?? { face, points, uses: 0, sum: 0 };
      ridges.set(points.join(), ridge);
      ridge.uses++;
      ridge.sum += (inversions + omitted) % 2 === 0 ? 1 : -1;
    });
  }
  return [...ridges.values()];
}

/** A ridge that does not cancel. Where only one simplex has it, there is a hole. */
export function findOpenRidge(
  simplices: readonly Simplex[],
): (Simplex & { readonly isHole: boolean }) | undefined {
  const open = ridgesOf(simplices).filter(({ sum }) => sum !== 0);
  const ridge = open.find(({ uses }) => uses > 1) ?? open[0];
  return ridge && { ...ridge, isHole: ridge.uses === 1 };
}

/** For simplices of at least three points. */
export function boundaryOf(simplices: readonly Simplex[]): Simplex[] {
  return ridgesOf(simplices).flatMap(({ face, points, sum }) => {
    const [first, second, ...rest] = points;
    return range(Math.abs(sum)).map(() => ({ face, points: sum > 0 ? points : [second, first, ...rest] }));
  });
}
