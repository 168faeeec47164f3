import { type Vector, combine, dot, primitive } from '../../../lib/algebra/linear/vectors.js';
import { PAUSE, type Work } from '../../../lib/runtime/steps.js';
import { BitSet } from './bit-set.js';
import { eliminate } from './elimination.js';

export interface PlainRay {
  readonly vector: Vector;
  /** The places of the inequalities on which it lies. */
  readonly zeros: BitSet;
}

/** The double description method as the textbook has it: the reference for the kernel. */
export function* plainExtremeRays(
  inequalities: readonly Vector[],
  equations: readonly Vector[],
  width: number,
): Work<PlainRay[]> {
  const { independent, edges } = eliminate([...equations, ...inequalities], width, true);
  const basis = independent.map((place) => place - equations.length).filter((row) => row >= 0);
  let rays: PlainRay[] = edges.slice(edges.length - basis.length).map((edge, own) => ({
    vector: primitive(edge),
    zeros: BitSet.of(basis.toSpliced(own, 1), inequalities.length),
  }));
  for (const [row, entries] of inequalities.entries()) {
    if (basis.includes(row)) continue;
    const valued = rays.map((ray) => ({ ray, value: dot(entries, ray.vector) }));
    const made: PlainRay[] = [];
    for (const negative of valued.filter(({ value }) => value < 0n)) {
      // Two rays are adjacent when they share enough zeros for an edge, and no third has all of those.
      const { zeros } = negative.ray;
      const near = valued.filter(
        ({ ray }) => ray !== negative.ray && ray.zeros.countShared(zeros) >= basis.length - 2,
      );
      for (const positive of near.filter(({ value }) => value > 0n)) {
        if (
          near.some((third) => third !== positive && third.ray.zeros.holdsShared(zeros, positive.ray.zeros))
        )
          continue;
        const vector = primitive(
          combine(-negative.value, positive.ray.vector, positive.value, negative.ray.vector),
        );
        made.push({ vector, zeros: zeros.intersect(positive.ray.zeros).add(row) });
      }
      yield PAUSE;
    }
    for (const { ray, value } of valued) if (value === 0n) ray.zeros.add(row);
    rays = [...valued.filter(({ value }) => value >= 0n).map(({ ray }) => ray), ...made];
  }
  return rays;
}
