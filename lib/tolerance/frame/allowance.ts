// A quick estimate, in a frame, of the checker's rule. The frame measures the size of the near part across a plane, and
// its far chords do for the rest. Each bound is a size of the plane times a size of the point, so each row is measured once.
import { largestSize, lengthOf, normalize, product } from '../../algebra/linear/doubles.js';
import { type Vector, dot, largestOf } from '../../algebra/linear/vectors.js';
import { quotient } from '../../algebra/numbers/integers.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { Representation } from '../../algebra/system.js';
import { type Merge, mergeAt } from '../../check/merge.js';
import { RELATIVE_ROUNDING } from '../../check/rule.js';
import type { Chart } from './frame.js';

/** A plane or a generator. Its sizes are those of the multiple that has length 1 in the frame. */
export interface FramedRow {
  readonly kind: Representation;
  /** Its first and spanned coordinates in the frame. */
  readonly direction: Float64Array;
  /** Its factors in the bounds from the file's coordinates, from the frame, and from the far chords. */
  readonly coordinateScale: number;
  readonly shapeScale: number;
  readonly farScale: number;
  /** The size of the file's numbers that make its normal or its coordinates. */
  readonly magnitude: number;
  /** The exact row, which is `length` times the direction. */
  readonly source?: Source;
}

interface Source {
  readonly rows: RowTable;
  readonly index: number;
  readonly length: number;
  exact?: { readonly integers: Vector; readonly denominator: bigint };
}

export function exactRowOf(source: Source): NonNullable<Source['exact']> {
  return (source.exact ??= {
    integers: source.rows.integers(source.index),
    denominator: source.rows.denominator(source.index),
  });
}

/** @param tail the length in the frame of all coordinates but the first, also those along lines and across equations */
function sized(
  chart: Chart,
  direction: Float64Array,
  values: Float64Array,
  tail: number,
  source?: FramedRow['source'],
): FramedRow {
  const { kind, frame } = chart;
  if (kind === 'V') {
    const magnitude = lengthOf(values.subarray(1));
    const farScale = (frame.farChords.length > 0 && Math.abs(direction[0])) || Infinity;
    return {
      kind,
      direction,
      coordinateScale: Math.max(Math.abs(values[0]), magnitude),
      shapeScale: Math.max(1, direction[0] === 0 ? tail : 0),
      farScale,
      magnitude,
      source,
    };
  }
  // Each axis of the frame reaches from the centre to one end, so the size along it is 2.
  const shapeScale = 2 * tail;
  const farScale = Math.max(
    shapeScale,
    ...frame.farChords.map((chord) => Math.abs(product(chord, direction))),
  );
  const magnitude = lengthOf(values.subarray(1));
  return { kind, direction, coordinateScale: magnitude, shapeScale, farScale, magnitude, source };
}

export function frameRow(chart: Chart, rows: RowTable, index: number): FramedRow {
  const whole = chart.whole(rows, index);
  const direction = whole.slice(0, chart.width);
  const length = normalize(direction) || 1;
  const values = rows.valuesOf(index);
  for (let j = 0; j < values.length; j++) values[j] /= length;
  return sized(chart, direction, values, lengthOf(whole.subarray(1)) / length, { rows, index, length });
}

/** For a vector that is known only in the frame, and has length 1 there. */
export function frameDirection(chart: Chart, direction: Float64Array): FramedRow {
  return sized(chart, direction, chart.toFile(direction), lengthOf(direction.subarray(1)));
}

/** For integers of any length. */
export function frameVector(chart: Chart, vector: Vector): FramedRow {
  const rows = new RowTable(vector.length, 1);
  rows.append(vector, chart.kind === 'V' && vector[0] > 0n ? vector[0] : largestOf(vector));
  return frameRow(chart, rows, 0);
}

/** The largest product of the two that may count as zero, under a tolerance of 1. */
export function allowanceOf(first: FramedRow, second: FramedRow): number {
  const shapeScale = first.shapeScale * second.shapeScale;
  return (
    shapeScale &&
    Math.min(shapeScale, first.coordinateScale * second.coordinateScale, first.farScale * second.farScale)
  );
}

/** How far the product of the two directions may be from the true one. */
export function errorOf(first: FramedRow, second: FramedRow): number {
  return (
    8 *
    Number.EPSILON *
    (Math.abs(first.direction[0] * second.direction[0]) + first.shapeScale * second.shapeScale)
  );
}

/** The product of the two, from their exact rows if both have one. */
export function exactResidual(first: FramedRow, second: FramedRow): number {
  const a = first.source;
  const b = second.source;
  if (!a || !b) return product(first.direction, second.direction);
  const one = exactRowOf(a);
  const other = exactRowOf(b);
  const value = dot(one.integers, other.integers);
  return value === 0n ? 0 : quotient(value, one.denominator * other.denominator) / a.length / b.length;
}

/** A product as a part of its allowance, with its sign: the least tolerance under which it may count as zero. */
export function relativeErrorOf(residual: number, first: FramedRow, second: FramedRow): number {
  return residual && residual / allowanceOf(first, second);
}

/** What it means to take this product of the two as zero. */
export function mergeOf(row: number, residual: number, first: FramedRow, second: FramedRow): Merge {
  const [plane, point] = first.kind === 'H' ? [first, second] : [second, first];
  const size = Math.max(plane.magnitude * point.magnitude, plane.shapeScale);
  const distance =
    Math.abs(residual) / (plane.coordinateScale * (Math.abs(point.direction[0]) || point.coordinateScale));
  return mergeAt(row, distance, Math.abs(residual) <= RELATIVE_ROUNDING * size);
}

/** The least tolerance that allows a row this part of its coordinates in the frame, where it should have none. */
export function errorOffHull(chart: Chart, rows: RowTable, index: number, part: Float64Array): number {
  const values = rows.valuesOf(index);
  const shapeScale = lengthOf(part) / (2 * lengthOf(chart.whole(rows, index))) || 0;
  return chart.kind === 'H'
    ? shapeScale
    : Math.max(shapeScale, lengthOf(chart.turnBack(part)) / largestSize(values) || 0);
}
