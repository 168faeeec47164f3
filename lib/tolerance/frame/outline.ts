// A frame from an outline of the polyhedron: points that span it, and its rays and lines.
import { type Cloud, axesOf, cloudOf, complement, findAxes } from '../../algebra/linear/axes.js';
import { largestSize, unitOf } from '../../algebra/linear/doubles.js';
import { DOUBLE_NOISE } from '../../check/columns.js';
import { sizeAt } from '../../check/reach.js';
import { range } from '../../runtime/steps.js';
import { HEURISTICS } from '../heuristics.js';
import type { BareFrame } from './frame.js';
import { withoutNoiseColumns } from './units.js';

/** Everything is seen from `origin`, in the file's units. */
export interface Outline {
  readonly origin: Float64Array;
  /** Making the frame may spoil them. */
  readonly points: Cloud;
  readonly rays: readonly Float64Array[];
  readonly lines: readonly Float64Array[];
  /** The ratios of the units, for the columns in which the points do not vary. */
  readonly scales: Float64Array;
  /** The relative error of the file's numbers. */
  readonly rounding: number;
  /** The number of axes that are known not to be flat. */
  readonly leastSpanned?: number;
}

/** A shape this many times smaller than its distance leaves doubles too few digits. */
export const FAR = 1e5;
/** A plane through some of the points misses the others by more than the best plane does, by about this factor. */
const FLAT_ALLOWANCE = 2;
const ANCHOR_RATIO = 64;
/** A column whose rounding is coarser than this may still vary on purpose in its last digits. */
const FINEST_DELIBERATE = 1e-11;

function survey({ dimension, entries }: Cloud): { centre: Float64Array; extents: Float64Array } {
  const centre = new Float64Array(dimension);
  const extents = new Float64Array(dimension);
  for (let j = 0; j < dimension; j++) {
    let least = Infinity;
    let most = -Infinity;
    let sum = 0;
    for (let at = j; at < entries.length; at += dimension) {
      least = Math.min(least, entries[at]);
      most = Math.max(most, entries[at]);
      sum += entries[at];
    }
    centre[j] = sum / (entries.length / dimension);
    extents[j] = most - least;
  }
  return { centre, extents };
}

/** Each column's unit is its extent, unless that is noise. */
function chooseUnits(
  outline: Outline,
  centre: Float64Array,
  typed: Float64Array,
  tolerance: number,
): { units: Float64Array; warnings: string[] } {
  const { origin, scales, rounding, rays, lines } = outline;
  const isBounded = rays.length + lines.length === 0;
  const places = centre.map((entry, j) => Math.abs(entry + origin[j]));
  const ownNoise = 16 * (isBounded ? Math.min(rounding, FINEST_DELIBERATE) : rounding);
  const widest = largestSize(typed);
  const resolved = typed.map((extent, j) =>
    extent > places[j] * ownNoise &&
    extent > tolerance * Math.min(places[j], widest) &&
    (isBounded || widest > DOUBLE_NOISE)
      ? extent
      : 0,
  );
  const extents = withoutNoiseColumns(resolved, tolerance);
  const doubtful = range(extents.length).filter(
    (j) => extents[j] === 0 && resolved[j] > 16 * DOUBLE_NOISE * widest,
  );
  const distance = largestSize(places.map((place, j) => place / scales[j]));
  const size =
    largestSize(extents.map((extent, j) => extent / scales[j])) ||
    (isBounded ? Math.min(1, sizeAt(distance)) : sizeAt(distance));
  return {
    // Along a ray the polyhedron has no extent of its own, however little its points vary.
    units: HEURISTICS.units(
      extents.map(
        (extent, j) =>
          Math.max(
            extent,
            ...rays.map(
              (ray) =>
                ((Math.abs(ray[j]) * size) / largestSize(ray.map((entry, k) => entry / scales[k]))) *
                Number(extent > 0),
            ),
          ) || size * scales[j],
      ),
    ),
    warnings: doubtful.map(
      (j) =>
        `coordinate ${j + 1} varies by only ${resolved[j].toExponential(0)}, which is taken for noise; if it is not, rescale it or lower the tolerance`,
    ),
  };
}

/** For each point, its largest coordinate or 1. */
function sizesOf({ origin, points: { dimension, entries } }: Outline): Float64Array {
  const sizes = new Float64Array(entries.length / dimension).fill(1);
  for (let point = 0, at = 0; point < sizes.length; point++)
    for (let j = 0; j < dimension; j++)
      sizes[point] = Math.max(sizes[point], Math.abs(entries[at++] + origin[j]));
  return sizes;
}

function nearestPoint(outline: Outline, sizes = sizesOf(outline)): { offset: Float64Array; size: number } {
  const { dimension, entries } = outline.points;
  let nearest = 0;
  for (let point = 1; point < sizes.length; point++) if (sizes[point] < sizes[nearest]) nearest = point;
  return { offset: entries.slice(nearest * dimension, (nearest + 1) * dimension), size: sizes[nearest] };
}

/** The axes that the points span when each may move by the tolerance of its own coordinates, and no further. */
function countLocalAxes(outline: Outline, tolerance: number): number {
  const { lines } = outline;
  const { dimension, entries } = outline.points;
  const sizes = sizesOf(outline);
  const { offset } = nearestPoint(outline, sizes);
  const offsets = entries.map(
    (entry, at) => (entry - offset[at % dimension]) / sizes[Math.floor(at / dimension)],
  );
  const known = axesOf(dimension, lines, 0).axes;
  return findAxes({ dimension, entries: offsets }, () => FLAT_ALLOWANCE * tolerance, known).axes.length;
}

/** An axis is flat only if it is so both beside the polyhedron's size and beside the coordinates of each point. */
export function frameAround(outline: Outline, tolerance: number): BareFrame {
  const { dimension, entries } = outline.points;
  const withCopy = { ...outline, points: { dimension, entries: entries.slice() } };
  const frame = frameBySize(withCopy, tolerance);
  const leastSpanned = frame.flat > 0 ? countLocalAxes(outline, tolerance) : 0;
  return leastSpanned > frame.spanned ? frameBySize({ ...outline, leastSpanned }, tolerance) : frame;
}

function frameBySize(outline: Outline, tolerance: number): BareFrame {
  const { origin, points, leastSpanned = 0 } = outline;
  const { dimension } = points;
  const { centre, extents: typed } = survey(points);
  const { units, warnings } = chooseUnits(outline, centre, typed, tolerance);
  const nearest = nearestPoint(outline);
  const inUnits = (direction: Float64Array): Float64Array =>
    unitOf(direction.map((entry, j) => entry / units[j]));
  const lines = axesOf(dimension, outline.lines.map(inUnits), tolerance).axes;
  const rays = cloudOf(dimension, outline.rays.map(inUnits)).entries;
  let { entries } = points;
  for (let j = 0; j < dimension; j++)
    for (let at = j; at < entries.length; at += dimension) entries[at] = (entries[at] - centre[j]) / units[j];
  if (rays.length > 0) {
    entries = new Float64Array(entries.length + rays.length);
    entries.set(points.entries);
    entries.set(rays, points.entries.length);
  }
  const spanned = findAxes(
    { dimension, entries },
    ({ length }) => (length < leastSpanned ? 0 : FLAT_ALLOWANCE * tolerance),
    lines,
  );
  const flat = complement(dimension, [...lines, ...spanned.axes]);
  const axes = [...spanned.axes, ...flat, ...lines];
  // A point near the origin has a far smaller allowance than the others, so the equations pass through it.
  for (const axis of nearest.size * ANCHOR_RATIO < largestSize(typed) ? flat : []) {
    const across = axis.reduce(
      (sum, entry, j) => sum + (entry * (nearest.offset[j] - centre[j])) / units[j],
      0,
    );
    axis.forEach((entry, j) => (centre[j] += across * entry * units[j]));
  }
  const extentOf = (axis: number): number => spanned.extents[axis] ?? 1;
  const measures = axes.map((axis, i) => axis.map((entry, j) => entry / units[j] / extentOf(i)));
  const distance = Math.max(
    0,
    ...measures.map((measure) =>
      measure.reduce((sum, entry, j) => sum + Math.abs(entry * (origin[j] + centre[j])), 0),
    ),
  );
  if (
    distance * outline.rounding > tolerance &&
    spanned.axes.length > 0 &&
    outline.rounding < FINEST_DELIBERATE
  )
    warnings.push(
      'the polyhedron is so small, for its distance from the origin, that the rounding of its numbers passes the tolerance; raise the tolerance, or move it nearer',
    );
  return {
    tolerance,
    origin,
    offset: centre,
    steps: axes.map((axis, i) => axis.map((entry, j) => entry * units[j] * extentOf(i))),
    measures,
    spanned: spanned.axes.length,
    flat: flat.length,
    isFar: distance > FAR,
    farChords: [],
    corners: [],
    warnings,
  };
}
