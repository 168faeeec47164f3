// A face projects one to one onto some of the coordinates. Its measure is the volume of that shadow times a stretch, whose
// square is a fraction.
import { Basis } from '../../algebra/linear/basis.js';
import { determinantSize, toTwinRow } from '../../algebra/linear/determinant.js';
import { type Vector, combinationOf, combine, dot, negate, primitive } from '../../algebra/linear/vectors.js';
import { abs } from '../../algebra/numbers/integers.js';
import { range } from '../../runtime/steps.js';
import { spanningSimplex } from '../spanning-simplex.js';

export interface Shadow {
  /** The constant's column is the first. */
  readonly columns: readonly number[];
  /** The square of the stretch, as a numerator and a denominator. */
  readonly square: readonly [bigint, bigint];
  /** The inequality on the shadow that says what this one says on the face. */
  restrict(row: Vector): Vector;
}

/** The vectors of a span whose shadows are one positive multiple of the unit vectors. */
function liftsOf(span: readonly Vector[], columns: readonly number[]): Vector[] {
  const basis = Basis.spanning(
    columns.length,
    span.map((vector) => columns.map((j) => vector[j])),
  );
  const byPosition = basis.ids.map((id) => span[id]);
  return columns.map((_, j) =>
    combinationOf(
      span[0].length,
      byPosition,
      basis.edges.map((edge) => edge[j]),
    ),
  );
}

export function shadowOfPoints(points: readonly Vector[], dimension: number, isNoisy: boolean): Shadow {
  const { edges, columns } = spanningSimplex(points.length, (place) => points[place], dimension, isNoisy);
  const products = edges.map((first) => toTwinRow(edges.map((second) => dot(first, second))));
  const shadow = determinantSize(edges.map((edge) => toTwinRow(columns.map((j) => edge[j]))));
  const kept = [0, ...columns];
  const span = [points[0], ...edges];
  let lifts: Vector[] | undefined;
  return {
    columns: kept,
    square: [determinantSize(products), shadow ** 2n],
    restrict(row) {
      lifts ??= liftsOf(span, kept);
      return primitive(lifts.map((lift) => dot(row, lift)));
    },
  };
}

/** A hyperplane loses the coordinate along which its normal is longest. */
export function shadowOfPlane(row: Vector): Shadow {
  const normal = row.with(0, 0n);
  const lost = normal.reduce((best, entry, j) => (abs(entry) > abs(normal[best]) ? j : best), 0);
  const upward = row[lost] > 0n ? row : negate(row);
  return {
    columns: range(row.length).toSpliced(lost, 1),
    square: [dot(normal, normal), normal[lost] ** 2n],
    restrict: (other) => combine(upward[lost], other, -other[lost], upward).toSpliced(lost, 1),
  };
}
