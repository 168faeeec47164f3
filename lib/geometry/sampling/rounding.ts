// Coordinates in which the largest ellipsoid inside a polytope is the unit ball. Doubles choose each change of
// coordinates, but it is made exactly, so even a polytope that is too thin for doubles ends with accurate rows.
import { solveUpper } from '../../algebra/linear/cholesky.js';
import { unitDoubles } from '../../algebra/linear/doubles.js';
import { rankOf } from '../../algebra/linear/factorization.js';
import { type Vector, combinationOf, dot, unitVector } from '../../algebra/linear/vectors.js';
import { integerMultiple } from '../../algebra/numbers/approximate.js';
import { quotient } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { type System, systemOf } from '../../algebra/system.js';
import { solveProgram } from '../../lp/solve.js';
import { InputError } from '../../runtime/errors.js';
import { PAUSE, type Work, quietly, range } from '../../runtime/steps.js';
import { type AffineHull, findAffineHull, findInnerPoint } from '../affine-hull.js';
import type { Methods } from '../methods.js';
import { type Quadric, approachAnalyticCentre } from './analytic-centre.js';
import { findLargestEllipsoid } from './largest-ellipsoid.js';

/** The points centre + Σ z axis, for the z with 1 + a z >= 0 on each normal a. */
export interface RoundedPolytope {
  readonly centre: Float64Array;
  readonly axes: readonly Float64Array[];
  readonly normals: readonly Float64Array[];
  /** Of the conditions under which the unit ball is the largest ellipsoid. */
  readonly residual: number;
}

/** An origin and then the axes, as vectors of the hull. The origin's first entry is the denominator of all. */
type Frame = readonly Vector[];

/** Each round mends a ratio of widths of about 1e7. */
const MOST_ROUNDS = 60;

function beyondDoubles(): InputError {
  return new InputError('the sizes of the polyhedron are beyond floating point; scale it first');
}

/** Independent normals of which no direction raises the sum for ever leave no ray. */
function* isBounded({ dimension, inequalities }: AffineHull): Work<boolean> {
  const normals = inequalities.map((row) => row.slice(1));
  if (rankOf(RowTable.of(dimension, normals)) < dimension) return false;
  const coefficients = combinationOf(dimension + 1, inequalities).map((entry) => new Rational(entry));
  const system = systemOf('H', dimension + 1, inequalities);
  return (yield* quietly(solveProgram(system, { sense: 'maximize', coefficients }))).status === 'optimal';
}

/** The frame in which the quadric is the unit ball. */
function moved(frame: Frame, { centre, factor }: Quadric): Frame {
  const axes = factor.map((_, j) => solveUpper(factor, unitDoubles(factor.length, j)));
  const columns = [[1, ...centre], ...axes.map((axis) => [0, ...axis])];
  if (!columns.flat().every(Number.isFinite)) throw beyondDoubles();
  // The first entry of each multiple is its denominator, a power of two.
  const multiples = columns.map((column) => integerMultiple([1, ...column]));
  const common = multiples.reduce((most, [own]) => (own > most ? own : most), 1n);
  return multiples.map(([own, ...weights]) =>
    combinationOf(frame.length, frame, weights).map((entry) => entry * (common / own)),
  );
}

function* normalsIn([origin, ...axes]: Frame, inequalities: readonly Vector[]): Work<Float64Array[]> {
  const normals: Float64Array[] = [];
  for (const row of inequalities) {
    const slack = dot(row, origin);
    if (slack <= 0n) throw beyondDoubles();
    normals.push(Float64Array.from(axes, (axis) => quotient(dot(row, axis), slack)));
    if (normals.length % 16 === 0) yield PAUSE;
  }
  return normals;
}

function isNearlyRound({ factor }: Quadric): boolean {
  return factor.every((row, i) => row.every((entry, j) => Math.abs(entry - Number(i === j)) < 0.5));
}

function* roundFrame(
  hull: AffineHull,
  start: Frame,
  allowance: number,
): Work<{ frame: Frame; residual: number }> {
  const { dimension, inequalities } = hull;
  for (let frame = start, round = 0; round < MOST_ROUNDS; round++) {
    const normals = yield* normalsIn(frame, inequalities);
    const inner = yield* approachAnalyticCentre(dimension, normals);
    if (inner.isCentred && isNearlyRound(inner)) {
      const largest = yield* findLargestEllipsoid(dimension, normals, 4 * normals.length, allowance);
      return { frame: moved(frame, largest), residual: largest.residual };
    }
    frame = moved(frame, inner);
  }
  throw beyondDoubles();
}

/**
 * @param wanted what an empty or unbounded set has not, for the error
 * @param allowance by what part of its size the ellipsoid may fall short of the largest
 */
export function* roundPolytope(
  system: System,
  methods: Methods,
  wanted: string,
  allowance: number,
): Work<RoundedPolytope> {
  const hull = yield* findAffineHull(system, methods);
  if (!hull) throw new InputError(`the polyhedron is empty, so it has no ${wanted}`);
  const { dimension, inequalities } = hull;
  if (dimension > 0 && !(yield* isBounded(hull)))
    throw new InputError(`the polyhedron is unbounded, so it has no ${wanted}`);
  const origin = yield* findInnerPoint(hull);
  const start = [
    origin,
    ...range(dimension).map((j) => unitVector(dimension + 1, j + 1).with(j + 1, origin[0])),
  ];
  const { frame, residual } =
    dimension > 0 ? yield* roundFrame(hull, start, allowance) : { frame: start, residual: 0 };
  const [centre, ...axes] = frame.map((vector) => hull.approximate(vector, frame[0][0]));
  if (![centre, ...axes].every((vector) => vector.every(Number.isFinite))) throw beyondDoubles();
  return { centre, axes, normals: yield* normalsIn(frame, inequalities), residual };
}
