import type { Cloud } from '../linalg/axes.js';
import { largestSize } from '../linalg/doubles.js';
import { roundingOf } from '../numbers/rounding.js';
import { type Work, range } from '../steps.js';
import { type System, withApex } from '../system.js';
import { type FrameData, shiftRow } from './frame.js';
import { findHull, linesOf, toHalfspace } from './hull.js';
import { frameAround } from './outline.js';
import { directionScales } from './units.js';

/** Moving this many rows exactly takes seconds, so it waits until doubles would lose even more. */
const MANY_ROWS = 100_000;
const VERY_FAR = 1e9;

function outlineOf(
  { rows }: System,
  origin: Float64Array,
  isFar: boolean,
): { points: Cloud; directions: Map<number, Float64Array> } {
  const dimension = rows.width - 1;
  const entries = new Float64Array(rows.count * dimension);
  const directions = new Map<number, Float64Array>();
  const [row, from] = [new Float64Array(rows.width), { origin, isFar }];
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

/** Undefined if there are no generators. */
export function* frameOfGenerators(given: System, tolerance: number): Work<FrameData | undefined> {
  const system = withApex(given);
  const { rows } = system;
  if (rows.count === 0) return undefined;
  const first = new Float64Array(rows.width);
  for (let id = 0; first[0] === 0 && id < rows.count; id++) rows.valuesInto(id, first);
  const origin = first.slice(1).map((entry) => entry / first[0]);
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
    return { ...frameAround({ origin, points, rays, lines, scales, rounding }, tolerance), tightRows };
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
