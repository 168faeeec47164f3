import { type Vector, negate, unitVector } from '../../algebra/linear/vectors.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { type Work, range } from '../../runtime/steps.js';
import { type Methods, inRepresentation } from '../methods.js';

/** The y with x . y <= 1 for every x of the polyhedron, in the other representation if it can be had without converting. */
export function* polarOf(system: System, methods: Methods): Work<System> {
  const { width, count } = system.rows;
  const mirrored = (rows: readonly Vector[]): Vector[] => rows.map((row) => negate(row).with(0, row[0]));
  // Within a tolerance, a constant that is only noise would become a far vertex.
  const holdsOrigin =
    !methods.tolerance &&
    range(count).every(
      (row) =>
        system.rows.leadingSign(row) === 0 ||
        (system.rows.leadingSign(row) > 0 && !system.linearity.has(row)),
    );
  if (system.representation === 'H' && holdsOrigin) {
    const { ordinary, linear } = splitRows(system);
    return yield* methods.canonical(
      systemOf('V', width, [unitVector(width, 0), ...mirrored(ordinary)], mirrored(linear)),
      'V',
    );
  }
  const { ordinary, linear } = splitRows(yield* inRepresentation(system, 'V', methods));
  return yield* methods.canonical(systemOf('H', width, mirrored(ordinary), mirrored(linear)), 'H');
}
