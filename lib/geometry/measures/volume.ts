import { axesOf } from '../../algebra/linear/axes.js';
import { factorize } from '../../algebra/linear/factorization.js';
import { quotient } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { InputError } from '../../runtime/errors.js';
import { type Work, range } from '../../runtime/steps.js';
import { type FaceLattice, coordinatesOf, findFaceLattice } from '../faces/face-lattice.js';
import type { Methods } from '../methods.js';
import { Descent } from './descent.js';
import { ExactMasses, type Masses, ROUNDED_MASSES } from './masses.js';

/** The volume in the whole space. A flat set has volume zero even if it is unbounded. */
export type Volume =
  | { readonly kind: 'finite'; readonly value: Rational }
  | { readonly kind: 'zero'; readonly value: Rational; readonly dimension: number }
  | { readonly kind: 'infinite' };

/**
 * @internal
 * @param isRounded whether a relative error below 10^-12 will do
 */
export function* computeVolume(system: System, methods: Methods, isRounded = false): Work<Volume> {
  const lattice = yield* findFaceLattice(system, methods);
  const dimension = lattice ? lattice.dimension + lattice.lineCount : -1;
  if (!lattice || dimension < system.rows.width - 1)
    return { kind: 'zero', value: new Rational(0n), dimension };
  if (!lattice.isBounded()) return { kind: 'infinite' };
  const factorial = range(dimension).reduce((product, k) => product * BigInt(k + 1), 1n);
  const measure = function* <Mass>(masses: Masses<Mass>): Work<Mass> {
    const mass = yield* new Descent(lattice, range(dimension + 1), masses, false).measure();
    return masses.scale(mass, 1n, factorial);
  };
  const rounded = isRounded ? ROUNDED_MASSES.amountOf(yield* measure(ROUNDED_MASSES)) : undefined;
  const exact = new ExactMasses();
  return { kind: 'finite', value: rounded ?? exact.amountOf(yield* measure(exact)) };
}

/** Columns onto which a polytope projects one to one, and within a tolerance by no narrow margin. */
function* spanningColumns({ generators, dimension }: FaceLattice, isNoisy: boolean): Work<readonly number[]> {
  const columns = range(generators[0].length);
  if (dimension + 1 === columns.length) return columns;
  if (!isNoisy) {
    const transposed = columns.map((j) => generators.map((point) => point[j]));
    return (yield* factorize(RowTable.of(generators.length, transposed))).independent;
  }
  const [first] = generators;
  const offsets = columns.map((j) =>
    Float64Array.from(generators, (point) =>
      quotient(point[j] * first[0] - first[j] * point[0], point[0] * first[0]),
    ),
  );
  return [0, ...axesOf(generators.length, offsets, 0).pivots.slice(0, dimension)];
}

/** Doubles leave about this share of a coordinate's size as noise. */
const NOISE = 1e-14;

/** @internal The centre of mass; of a flat polytope, within its own hull. */
export function* computeCentroid(system: System, methods: Methods, isRounded = false): Work<Rational[]> {
  const lattice = yield* findFaceLattice(system, methods);
  if (!lattice) throw new InputError('the polyhedron is empty, so it has no centroid');
  if (!lattice.isBounded()) throw new InputError('the polyhedron is unbounded, so it has no centroid');
  if (lattice.dimension === 0) return coordinatesOf(lattice.generators[0]);
  const columns = yield* spanningColumns(lattice, methods.tolerance !== undefined);
  const vertices = new Rational(BigInt(lattice.dimension + 1));
  const rounded = isRounded && (yield* new Descent(lattice, columns, ROUNDED_MASSES, true).measure());
  if (rounded && ROUNDED_MASSES.amountOf(rounded)) {
    const isNoise = (entry: Rational, j: number): boolean =>
      lattice.generators.some(
        (point) => Math.abs(entry.toNumber()) < NOISE * Math.abs(quotient(point[j + 1], point[0])),
      );
    return ROUNDED_MASSES.meanOf(rounded).map((sum, j) =>
      isNoise(sum, j) ? new Rational(0n) : sum.divide(vertices),
    );
  }
  const exact = new ExactMasses();
  const mean = exact.meanOf(yield* new Descent(lattice, columns, exact, true).measure());
  return mean.map((sum) => sum.divide(vertices));
}
