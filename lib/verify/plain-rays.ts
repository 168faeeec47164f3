import { type Vector, primitive } from '../linalg/vectors.js';
import { PAUSE, type Work } from '../steps.js';
import type { Arithmetic } from './arithmetic.js';
import { eliminate } from './elimination.js';

export interface PlainRay {
  readonly vector: Vector;
  /** The places of the inequalities on which it lies. */
  readonly zeros: Set<number>;
}

/** Two rays are adjacent when no third lies on all the rows that they share. */
function sharedIfAdjacent(
  first: PlainRay,
  second: PlainRay,
  rays: readonly PlainRay[],
  needed: number,
): number[] | undefined {
  const shared: number[] = [];
  let spare = first.zeros.size - needed;
  for (const row of first.zeros) {
    if (second.zeros.has(row)) shared.push(row);
    else if (--spare < 0) return undefined;
  }
  const hasThird = rays.some(
    (third) => third !== first && third !== second && shared.every((row) => third.zeros.has(row)),
  );
  return hasThird ? undefined : shared;
}

/** The double description method as the textbook has it: the reference for the kernel. */
export function* plainExtremeRays(
  inequalities: readonly Vector[],
  equations: readonly Vector[],
  width: number,
  arithmetic: Arithmetic,
): Work<PlainRay[]> {
  const { independent, edges } = eliminate([...equations, ...inequalities], width, arithmetic, true);
  const basis = independent.map((place) => place - equations.length).filter((row) => row >= 0);
  let rays: PlainRay[] = edges
    .slice(edges.length - basis.length)
    .map((edge, own) => ({ vector: primitive(edge), zeros: new Set(basis.toSpliced(own, 1)) }));
  for (const [row, entries] of inequalities.entries()) {
    if (basis.includes(row)) continue;
    const valued = rays.map((ray) => ({ ray, value: arithmetic.product(entries, ray.vector) }));
    const positives = valued.filter(({ value }) => value > 0n);
    const made: PlainRay[] = [];
    for (const negative of valued.filter(({ value }) => value < 0n)) {
      for (const positive of positives) {
        const shared = sharedIfAdjacent(negative.ray, positive.ray, rays, basis.length - 2);
        if (!shared) continue;
        const vector = primitive(
          arithmetic.mix(-negative.value, positive.ray.vector, positive.value, negative.ray.vector, 1n),
        );
        made.push({ vector, zeros: new Set([...shared, row]) });
      }
      yield PAUSE;
    }
    for (const { ray, value } of valued) if (value === 0n) ray.zeros.add(row);
    rays = [...valued.filter(({ value }) => value >= 0n).map(({ ray }) => ray), ...made];
  }
  return rays;
}
