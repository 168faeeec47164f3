import { axesOf } from '../algebra/linear/axes.js';
import { Basis, UNIT_ROW } from '../algebra/linear/basis.js';
import { type Vector, combine, primitive } from '../algebra/linear/vectors.js';
import { quotient } from '../algebra/numbers/integers.js';
import { range } from '../runtime/steps.js';

export interface SpanningSimplex {
  /** The directions from the first point to the other corners. Each starts with 0. */
  readonly edges: readonly Vector[];
  /** Ascending coordinates, counted from 1, on which the edges are independent. */
  readonly columns: readonly number[];
}

/** @param isNoisy whether the points only lie near a hull of that dimension, so that corners and columns need a wide margin */
export function spanningSimplex(
  points: readonly Vector[],
  dimension: number,
  isNoisy: boolean,
): SpanningSimplex {
  const [first] = points;
  const edgeTo = (point: Vector): Vector => combine(first[0], point, -point[0], first);
  if (isNoisy) {
    const offsets = points.map((point) =>
      Float64Array.from(edgeTo(point), (entry) => quotient(entry, point[0] * first[0])),
    );
    const { axes, pivots } = axesOf(first.length, offsets, 0);
    const byColumn = range(first.length).map((j) =>
      Float64Array.from(axes.slice(0, dimension), (axis) => axis[j]),
    );
    const columns = axesOf(dimension, byColumn, 0).pivots.sort((a, b) => a - b);
    if (pivots.length >= dimension)
      return { edges: pivots.slice(0, dimension).map((place) => primitive(edgeTo(points[place]))), columns };
  }
  const basis = new Basis(first.length);
  const edges: Vector[] = [];
  for (let place = 1; edges.length < dimension && place < points.length; place++) {
    const edge = primitive(edgeTo(points[place]));
    if (basis.insert(place, edge)) edges.push(edge);
  }
  return { edges, columns: range(first.length).filter((j) => basis.ids[j] !== UNIT_ROW) };
}
