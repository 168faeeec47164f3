import { convertWhole } from '../dd/convert.js';
import { DimensionError } from '../errors.js';
import { combine } from '../linalg/vectors.js';
import { PAUSE, type Work } from '../steps.js';
import { type System, splitRows, systemOf } from '../system.js';
import { canonicalForm, emptySystem } from './canonical.js';

export function requireSameSpace(first: System, second: System): void {
  if (first.rows.width === second.rows.width) return;
  throw new DimensionError(
    `the polyhedra lie in different spaces, of dimensions ${first.rows.width - 1} and ${second.rows.width - 1}`,
  );
}

function* asInequalities(system: System): Work<System> {
  return system.representation === 'H' ? system : (yield* convertWhole(system)).system;
}

/** As canonical inequalities. */
export function* intersect(first: System, second: System): Work<System> {
  requireSameSpace(first, second);
  const [a, b] = [splitRows(yield* asInequalities(first)), splitRows(yield* asInequalities(second))];
  return yield* canonicalForm(
    systemOf('H', first.rows.width, [...a.ordinary, ...b.ordinary], [...a.linear, ...b.linear]),
    'H',
  );
}

/** As canonical generators: the sums of the vertices, and the rays and lines of both. */
export function* minkowskiSum(first: System, second: System): Work<System> {
  requireSameSpace(first, second);
  const [a, b] = [splitRows(yield* canonicalForm(first, 'V')), splitRows(yield* canonicalForm(second, 'V'))];
  const [pointsOfA, pointsOfB] = [a, b].map(({ ordinary }) => ordinary.filter(([scale]) => scale > 0n));
  if (pointsOfA.length === 0 || pointsOfB.length === 0) return emptySystem('V', first.rows.width);
  const generators = [...a.ordinary, ...b.ordinary].filter(([scale]) => scale === 0n);
  for (const p of pointsOfA) {
    for (const q of pointsOfB) generators.push(combine(q[0], p, p[0], q).with(0, p[0] * q[0]));
    yield PAUSE;
  }
  return yield* canonicalForm(systemOf('V', first.rows.width, generators, [...a.linear, ...b.linear]), 'V');
}
