import { axesOf } from '../algebra/linear/axes.js';
import { Basis, UNIT_ROW } from '../algebra/linear/basis.js';
import { type Vector, combine, primitive } from '../algebra/linear/vectors.js';
import { quotient } from '../algebra/numbers/integers.js';
import { range } from '../runtime/steps.js';

export interface SpanningSimplex {
  /** Places among the points, of which 0 is the first. */
  readonly corners: readonly number[];
  /** The directions from the first corner to the others. Each starts with 0. */
  readonly edges: readonly Vector[];
  /** Ascending coordinates, counted from 1, on which the edges are independent. */
  readonly columns: readonly number[];
}

/**
 * @param dimension at least that of the points' affine hull
 * @param isNoisy whether the points only lie near a hull of that dimension, so that corners and columns need a wide margin
 */
export function spanningSimplex(
  count: number,
  pointAt: (place: number) => Vector,
  dimension: number,
  isNoisy: boolean,
): SpanningSimplex {
  const first = pointAt(0);
  const edgeTo = (point: Vector): Vector => combine(first[0], point, -point[0], first);
  const simplexOn = (others: number[], columns: number[]): SpanningSimplex => ({
    corners: [0, ...others],
    edges: others.map((place) => primitive(edgeTo(pointAt(place)))),
    columns,
  });
  if (isNoisy) {
    const offsets = range(count)
      .map(pointAt)
      .map((point) => Float64Array.from(edgeTo(point), (entry) => quotient(entry, point[0] * first[0])));
    const { axes, pivots } = axesOf(first.length, offsets, 0);
    const byColumn = range(first.length).map((j) =>
      Float64Array.from(axes.slice(0, dimension), (axis) => axis[j]),
    );
    if (pivots.length >= dimension)
      return simplexOn(
        pivots.slice(0, dimension),
        axesOf(dimension, byColumn, 0).pivots.sort((a, b) => a - b),
      );
  }
  const basis = new Basis(first.length);
  const others: number[] = [];
  for (let place = 1; others.length < dimension && place < count; place++)
    if (basis.insert(place, edgeTo(pointAt(place)))) others.push(place);
  return simplexOn(
    others,
    range(first.length).filter((j) => basis.ids[j] !== UNIT_ROW),
  );
}
