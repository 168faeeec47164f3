// The affine hull of inequalities, within a tolerance: which of them are equations, and what space they leave.
import { axesOf, complement, coordinatesIn } from '../../algebra/linear/axes.js';
import {
  addMultiple,
  largestSize,
  lengthOf,
  normalize,
  product,
  unitOf,
} from '../../algebra/linear/doubles.js';
import { DOUBLE_NOISE } from '../../check/columns.js';
import { disposing, type Work } from '../../runtime/steps.js';
import { RoundedProgram } from './rounded-program.js';

/** b + a x >= 0, with a of length 1 or 0. */
export interface Halfspace {
  readonly constant: number;
  readonly normal: Float64Array;
}

export interface Hull {
  readonly point: Float64Array;
  /** An orthonormal basis of its directions, less the lines. */
  readonly free: readonly Float64Array[];
  /** The rows that are not parallel to it, and those rows in its coordinates, each with its constant first. */
  readonly ids: readonly number[];
  readonly rows: readonly Float64Array[];
  /** A direction in those coordinates that rises along every ray. */
  readonly rise: Float64Array;
}

export function toHalfspace(constant: number, normal: Float64Array): Halfspace {
  const largest = largestSize(normal) || 1;
  const scaled = normal.map((entry) => entry / largest);
  return { constant: constant / largest / (normalize(scaled) || 1), normal: scaled };
}

export function restrictToEquations(
  halfspaces: readonly Halfspace[],
  equations: ReadonlySet<number>,
  lines: readonly Float64Array[],
  tolerance: number,
): Hull {
  const dimension = halfspaces[0]?.normal.length ?? lines.length;
  const given = [...equations].map((id) => halfspaces[id]);
  const { axes, pivots } = axesOf(
    dimension,
    given.map(({ normal }) => normal),
    tolerance,
    lines,
  );
  const point = new Float64Array(dimension);
  axes.forEach((axis, i) => {
    const { constant, normal } = given[pivots[i]];
    addMultiple(point, -(constant + product(normal, point)) / product(normal, axis), axis);
  });
  const free = complement(dimension, [...lines, ...axes]);
  const ids = [] as number[];
  const rows = [] as Float64Array[];
  const rise = new Float64Array(free.length);
  halfspaces.forEach(({ constant, normal }, id) => {
    if (equations.has(id)) return;
    const inside = coordinatesIn(free, normal);
    const length = normalize(inside);
    if (length <= tolerance) return;
    const row = new Float64Array(free.length + 1);
    row[0] = (constant + product(normal, point)) / length;
    row.set(inside, 1);
    ids.push(id);
    rows.push(row);
    addMultiple(rise, 1, inside);
  });
  return { point, free, ids, rows, rise: lengthOf(rise) > 1 ? unitOf(rise) : rise };
}

/**
 * The rows that squeeze the largest ball in the hull to nothing, if any do. The ball pays a little for going along a
 * ray, or it would grow far out in the gap between two rows that are opposite but for noise.
 */
function* findSqueezingRows({ free, ids, rows, rise }: Hull, tolerance: number): Work<number[]> {
  const withRadius = rows.map((row) => Float64Array.of(...row, -1));
  const cost = Float64Array.of(...rise.map((entry) => tolerance * entry), -1);
  const ball = yield* disposing(new RoundedProgram(free.length + 1, withRadius), (program) =>
    program.nearlyLowest(cost, DOUBLE_NOISE),
  );
  if (!ball || ball.point[free.length] > DOUBLE_NOISE * largestSize(ball.point)) return [];
  const least = Math.sqrt(tolerance) * Math.max(...ball.weights);
  return ball.ids.flatMap((id, position) => (ball.weights[position] > least ? ids[id] : []));
}

/** Adds rows to the equations until the others have an interior in the hull. Whether they all agree is left open. */
export function* findHull(
  halfspaces: readonly Halfspace[],
  equations: Set<number>,
  lines: readonly Float64Array[],
  tolerance: number,
): Work<Hull> {
  for (;;) {
    const hull = restrictToEquations(halfspaces, equations, lines, tolerance);
    const squeezing = hull.rows.length > 0 ? yield* findSqueezingRows(hull, tolerance) : [];
    if (squeezing.length === 0) return hull;
    for (const id of squeezing) equations.add(id);
  }
}

/** The directions along which no row changes. */
export function linesOf(
  dimension: number,
  halfspaces: readonly Halfspace[],
  tolerance: number,
): Float64Array[] {
  return complement(
    dimension,
    axesOf(
      dimension,
      halfspaces.map(({ normal }) => normal),
      tolerance,
    ).axes,
  );
}
