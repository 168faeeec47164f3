import { lengthOf, product } from '../../algebra/linear/doubles.js';
import type { System } from '../../algebra/system.js';
import { CddError } from '../../runtime/errors.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { roundPolytope } from './rounding.js';

/** The points centre + matrix u, for all u of length at most 1. The matrix is symmetric, and its rank is the set's dimension. */
export interface Ellipsoid {
  readonly centre: readonly number[];
  readonly matrix: readonly (readonly number[])[];
}

const LARGEST_RESIDUAL = 1e-7;
/** Digits below this part of the shortest axis are left out, since they are not known. */
const PRECISION = 1e-9;
const MOST_SWEEPS = 60;

/** Turns pairs of the axes until all are orthogonal, which keeps their ellipsoid (Jacobi, Hestenes). */
function* makeOrthogonal(axes: readonly Float64Array[]): Work<void> {
  for (let sweep = 0, hasTurned = true; hasTurned && sweep < MOST_SWEEPS; sweep++) {
    hasTurned = false;
    for (const [i, first] of axes.entries()) {
      for (const second of axes.slice(0, i)) {
        const shared = product(first, second);
        const a = lengthOf(first);
        const b = lengthOf(second);
        if (Math.abs(shared) <= 8 * Number.EPSILON * a * b) continue;
        hasTurned = true;
        const angle = Math.atan((2 * shared) / (a * a - b * b)) / 2;
        const cosine = Math.cos(angle);
        const sine = Math.sin(angle);
        for (let j = 0; j < first.length; j++) {
          const entry = first[j];
          first[j] = cosine * entry + sine * second[j];
          second[j] = cosine * second[j] - sine * entry;
        }
      }
      yield PAUSE;
    }
  }
}

function roundedTo(value: number, unit: number): number {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(unit));
  return digits < 1 ? 0 : Number(value.toPrecision(Math.min(17, digits)));
}

/** @internal The ellipsoid of the greatest volume inside, within the affine hull. */
export function* findEllipsoid(system: System, methods: Methods): Work<Ellipsoid> {
  const { centre, axes, residual } = yield* roundPolytope(
    system,
    methods,
    'largest ellipsoid',
    PRECISION / 10,
  );
  if (!(residual < LARGEST_RESIDUAL))
    throw new CddError('the search for the largest ellipsoid did not converge');
  const isFixed = (j: number): boolean => axes.every((axis) => axis[j] === 0);
  yield* makeOrthogonal(axes);
  const lengths = axes.map((axis) => lengthOf(axis));
  const unit = PRECISION * Math.min(...lengths);
  const coordinates = range(centre.length);
  const entryAt = (i: number, j: number): number =>
    axes.reduce((sum, axis, k) => sum + (axis[i] * axis[j]) / lengths[k], 0);
  return {
    centre: coordinates.map((j) => (isFixed(j) ? centre[j] : roundedTo(centre[j], unit))),
    matrix: coordinates.map((i) => coordinates.map((j) => roundedTo(entryAt(i, j), unit))),
  };
}
