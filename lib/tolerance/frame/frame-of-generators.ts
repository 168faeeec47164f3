import { type Cloud, coordinatesIn } from '../../algebra/linear/axes.js';
import { largestSize, lengthOf } from '../../algebra/linear/doubles.js';
import { roundingOf } from '../../algebra/numbers/rounding.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { type System, withApex } from '../../algebra/system.js';
import { noiseRatio } from '../../check/columns.js';
import { type Work, range, spread } from '../../runtime/steps.js';
import { nearLimit, spanningChords } from './far-rows.js';
import { type BareFrame, type FrameData, shiftRow } from './frame.js';
import { findHull, linesOf, toHalfspace } from './hull.js';
import { type Outline, frameAround } from './outline.js';
import { directionScales } from './units.js';

/** Moving this many rows exactly takes seconds, so it waits until doubles would lose even more. */
const MANY_ROWS = 100_000;
const VERY_FAR = 1e9;
const SAMPLE_POINTS = 255;

function outlineOf(
  { rows }: System,
  origin: Float64Array,
  isFar: boolean,
): { points: Cloud; directions: Map<number, Float64Array> } {
  const dimension = rows.width - 1;
  const entries = new Float64Array(rows.count * dimension);
  const directions = new Map<number, Float64Array>();
  const row = new Float64Array(rows.width);
  const from = { origin, isFar };
  let at = 0;
  for (let id = 0; id < rows.count; id++) {
    shiftRow(rows, id, 'V', from, row);
    if (row[0] === 0) directions.set(id, row.slice(1));
    else for (let j = 1; j <= dimension; j++) entries[at++] = row[j] / row[0];
  }
  return { points: { dimension, entries: entries.subarray(0, at) }, directions };
}

/** The rays whose negatives are, within the tolerance, combinations of the others: the equations of their dual cone. */
function* findLines(
  { linearity }: System,
  directions: Map<number, Float64Array>,
  scales: Float64Array,
  tolerance: number,
): Work<Set<number>> {
  const ids = [...directions.keys()];
  const halfspaces = [...directions.values()].map((direction) =>
    toHalfspace(
      0,
      direction.map((entry, j) => entry / scales[j]),
    ),
  );
  const equations = new Set(range(ids.length).filter((place) => linearity.has(ids[place])));
  const hull = yield* findHull(
    halfspaces,
    equations,
    linesOf(scales.length, halfspaces, tolerance),
    tolerance,
  );
  const isRay = new Set(hull.ids);
  return new Set(ids.filter((_, place) => !isRay.has(place)));
}

/** Of a sample of the points, the one nearest to their median, which no outlier can move. */
function centralPoint(rows: RowTable): Float64Array {
  const points: Float64Array[] = [];
  const row = new Float64Array(rows.width);
  for (let id = 0; id < rows.count; id += row[0] === 0 ? 1 : Math.ceil(rows.count / SAMPLE_POINTS)) {
    rows.valuesOf(id, row);
    if (row[0] !== 0) points.push(row.slice(1).map((entry) => entry / row[0]));
  }
  const median = points[0].map(
    (_, j) => Float64Array.from(points, (point) => point[j]).sort()[(points.length - 1) >> 1],
  );
  const distances = points.map((point) => largestSize(point.map((entry, j) => entry - median[j])));
  return points[distances.indexOf(Math.min(...distances))];
}

/** The points, with each far one drawn in along its line to the edge of the near ones; and the far ones as they were. */
function drawInFarPoints(
  { dimension, entries }: Cloud,
  noise: number,
): { near: Cloud; far: Float64Array[] } | undefined {
  const distances = new Float64Array(entries.length / dimension);
  for (let point = 0, at = 0; point < distances.length; point++)
    for (let j = 0; j < dimension; j++)
      distances[point] = Math.max(distances[point], Math.abs(entries[at++]));
  const sample = Float64Array.from(spread(distances.length, SAMPLE_POINTS), (point) => distances[point])
    .filter((distance) => distance > noise)
    .sort();
  const limit = nearLimit(distances, sample[(sample.length - 1) >> 2]);
  if (limit === Infinity) return undefined;
  const near = { dimension, entries: entries.slice() };
  const far = range(distances.length).filter((point) => distances[point] > limit);
  for (const point of far)
    for (let at = point * dimension; at < (point + 1) * dimension; at++)
      near.entries[at] *= limit / 4 / distances[point];
  return { near, far: far.map((point) => entries.slice(point * dimension, (point + 1) * dimension)) };
}

function frameOfOutline(outline: Outline, tolerance: number): BareFrame {
  const { origin, points, rays, rounding } = outline;
  // Copies of one point that differ by noise are no near part.
  const noise = Math.max(
    noiseRatio(tolerance) * Math.max(1, largestSize(origin)),
    100 * rounding * largestSize(origin),
  );
  const split = drawInFarPoints(points, noise);
  const whole = frameAround(outline, tolerance);
  if (!split) return whole;
  const frame = frameAround({ ...outline, points: split.near, leastSpanned: whole.spanned }, tolerance);
  const inFrame = (offset: Float64Array): Float64Array =>
    Float64Array.of(0, ...coordinatesIn(frame.measures.slice(0, frame.spanned), offset));
  const far = split.far.map(inFrame);
  const reach = far.reduce((most, offset) => Math.max(most, lengthOf(offset)), 1);
  const along = rays.map(inFrame).map((ray) => ray.map((entry) => (entry * reach) / (lengthOf(ray) || 1)));
  return { ...frame, farChords: spanningChords([...far, ...along]) };
}

/** Undefined if there are no generators. */
export function* frameOfGenerators(given: System, tolerance: number): Work<FrameData | undefined> {
  const system = withApex(given);
  const { rows } = system;
  if (rows.count === 0) return undefined;
  const origin = centralPoint(rows);
  const rounding = roundingOf(rows);
  function* measure(isFar: boolean): Work<FrameData> {
    const { points, directions } = outlineOf(system, origin, isFar);
    const scales = directionScales(origin.length, [...directions.values()], tolerance);
    const tightRows =
      directions.size > 0 ? yield* findLines(system, directions, scales, tolerance) : new Set<number>();
    const [rays, lines] = [false, true].map((isLine) =>
      [...directions].flatMap(([id, direction]) =>
        tightRows.has(id) === isLine && largestSize(direction) > 0 ? [direction] : [],
      ),
    );
    return { ...frameOfOutline({ origin, points, rays, lines, scales, rounding }, tolerance), tightRows };
  }
  const frame = yield* measure(false);
  if (!frame.isFar) return frame;
  const isVeryFar = frame.measures.some((axis) =>
    axis.some((entry, j) => Math.abs(entry * origin[j]) > VERY_FAR),
  );
  return rows.count < MANY_ROWS || isVeryFar
    ? { ...(yield* measure(true)), isFar: true }
    : { ...frame, isFar: false };
}
