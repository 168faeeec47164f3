import { cloudOf, combination, fit } from '../../algebra/linear/axes.js';
import { largestSize, lengthOf, product } from '../../algebra/linear/doubles.js';
import { exactProduct } from '../../algebra/linear/vectors.js';
import { roundingOf } from '../../algebra/numbers/rounding.js';
import type { System } from '../../algebra/system.js';
import { DOUBLE_NOISE } from '../../check/columns.js';
import { type Merge, mergeAt } from '../../check/merge.js';
import { sizeAt } from '../../check/reach.js';
import { RELATIVE_ROUNDING, noiseOf } from '../../check/rule.js';
import { isEmpty } from '../../lp/solve.js';
import { type Work, range } from '../../runtime/steps.js';
import { nearLimit, spanningChords } from './far-rows.js';
import { type BareFrame, Chart, type FrameData, shiftRow, toExact } from './frame.js';
import { type Halfspace, type Hull, findHull, linesOf, restrictToEquations, toHalfspace } from './hull.js';
import { findNearPoint } from './near-point.js';
import { FAR, frameAround } from './outline.js';
import { findEndsInBox, samplePolyhedron } from './sampling.js';
import { directionScales } from './units.js';

const MOST_MOVES = 3;

/** The rows in even units, as seen from an origin. */
export class InequalitiesInUnits {
  readonly dimension: number;
  readonly rounding: number;
  readonly noise: number;
  readonly scales: Float64Array;
  readonly lines: readonly Float64Array[];
  halfspaces: Halfspace[] = [];
  origin: Float64Array;
  /** The rows that `setAsideFarRows` has found. */
  private farRows: ReadonlySet<number> = new Set();

  constructor(
    readonly system: System,
    readonly tolerance: number,
  ) {
    this.dimension = system.rows.width - 1;
    this.rounding = roundingOf(system.rows);
    this.noise = Math.min(tolerance, noiseOf(system.rows));
    this.origin = new Float64Array(this.dimension);
    const rows = this.shiftedRows(false);
    this.scales = directionScales(
      this.dimension,
      rows.map((row) => row.subarray(1)),
      tolerance,
    ).map((scale) => 1 / scale);
    this.load(rows);
    this.lines = linesOf(this.dimension, this.halfspaces, tolerance);
  }

  moveBy(offset: Float64Array): void {
    this.origin = this.origin.map((entry, j) => entry + offset[j]);
    this.load(this.shiftedRows(true));
  }

  /** From now on, the rows that are far from this point, in even units, are left out. Returns whether there are any. */
  setAsideFarRows(point: Float64Array): boolean {
    const distances = this.halfspaces.map(({ constant, normal }, id) =>
      this.system.linearity.has(id)
        ? 0
        : Math.abs(constant + product(normal, point)) /
          lengthOf(normal.map((entry, j) => entry / this.scales[j])),
    );
    const least = distances.reduce(
      (nearest, distance) => (distance < nearest ? distance : nearest),
      Infinity,
    );
    const place = largestSize(this.inFileUnits(point).map((entry, j) => entry + this.origin[j]));
    const limit = nearLimit(distances, Math.max(1, place, least));
    this.farRows = new Set(
      range(distances.length).filter((id) => distances[id] > limit && distances[id] < Infinity),
    );
    for (const id of this.farRows) this.halfspaces[id] = this.atInfinity();
    return this.farRows.size > 0;
  }

  inFileUnits(vector: Float64Array): Float64Array {
    return vector.map((entry, j) => entry * this.scales[j]);
  }

  /** The size of features around a point, unless they are only noise. */
  sizeOfFeatures(spread: number, point: Float64Array): number {
    const distance = largestSize(point.map((entry, j) => entry + this.origin[j] / this.scales[j]));
    return spread >
      Math.max(DOUBLE_NOISE * Math.max(1, distance), Math.max(100 * this.rounding, this.noise) * distance)
      ? spread
      : sizeAt(distance);
  }

  frameAround(points: readonly Float64Array[]): BareFrame {
    const { origin, scales, rounding, dimension } = this;
    const [cloud, lines] = [points, this.lines].map((vectors) =>
      vectors.map((vector) => this.inFileUnits(vector)),
    );
    const outline = { origin, points: cloudOf(dimension, cloud), rays: [], lines, scales, rounding };
    return { ...frameAround(outline, this.tolerance), corners: cloud };
  }

  /** The equations and the rows parallel to them that hold with equality; undefined if one of them is violated. */
  tightRowsIn(
    frame: BareFrame,
    equations: ReadonlySet<number>,
    { ids }: Hull,
    mustHold: (id: number) => boolean,
  ): Set<number> | undefined {
    const { rows, linearity } = this.system;
    const chart = new Chart({ ...frame, tightRows: equations }, 'H');
    const isInside = new Set(ids);
    const tight = new Set(equations);
    const place = Math.max(1, largestSize(frame.origin.map((entry, j) => entry + frame.offset[j])));
    for (let id = 0; id < rows.count; id++) {
      if (isInside.has(id) || this.farRows.has(id)) continue;
      const row = chart.whole(rows, id);
      const values = rows.valuesOf(id);
      const terms = frame.origin.reduce(
        (sum, entry, j) => sum + Math.abs(values[j + 1] * (entry + frame.offset[j])),
        0,
      );
      const size = Math.min(lengthOf(row.subarray(1)), place * lengthOf(values.subarray(1)));
      // The hull comes from rows that are as noisy as this one, so the two allowances add up.
      const allowed = 2 * this.tolerance * size + 4 * this.rounding * terms;
      if (mustHold(id) && (row[0] < -allowed || (row[0] > allowed && linearity.has(id)))) return undefined;
      if (Math.abs(row[0]) <= allowed) tight.add(id);
    }
    return tight;
  }

  private shiftedRows(isFar: boolean): Float64Array[] {
    const { rows } = this.system;
    return range(rows.count).map((id) => {
      const row = new Float64Array(rows.width);
      shiftRow(rows, id, 'H', { origin: this.origin, isFar }, row);
      return row;
    });
  }

  private load(rows: readonly Float64Array[]): void {
    this.halfspaces = rows.map((row, id) =>
      this.farRows.has(id) ? this.atInfinity() : toHalfspace(row[0], this.inFileUnits(row.subarray(1))),
    );
  }

  private atInfinity(): Halfspace {
    return { constant: 1, normal: new Float64Array(this.dimension) };
  }
}

/** The rows of the hull on which the whole sample lies, if that has turned out flat. */
function flatteningRows({ system, tolerance }: InequalitiesInUnits, frame: BareFrame, hull: Hull): number[] {
  if (frame.spanned === hull.free.length) return [];
  const chart = new Chart({ ...frame, tightRows: new Set() }, 'H');
  return hull.ids.filter((id) => {
    const row = chart.whole(system.rows, id);
    return lengthOf(row.subarray(0, chart.width)) <= 4 * tolerance * Math.sqrt(row.length) * lengthOf(row);
  });
}

function* measure(
  given: InequalitiesInUnits,
): Work<{ frame: BareFrame; hull: Hull; equations: Set<number>; isBounded: boolean }> {
  const { halfspaces, lines, tolerance, dimension } = given;
  const equations = new Set(given.system.linearity);
  for (let proves = false; ;) {
    const hull = yield* findHull(halfspaces, equations, lines, tolerance);
    // A coordinate that the equations fix but for noise must not get that noise as its unit.
    const isFixed = range(dimension).map((j) => hull.free.every((axis) => Math.abs(axis[j]) <= tolerance));
    const lift = (inside: Float64Array): Float64Array =>
      combination(dimension, hull.free, inside).map((entry, j) => hull.point[j] + (isFixed[j] ? 0 : entry));
    const { points, isBounded } = yield* samplePolyhedron(hull, { tolerance, proves }, (spread, vertex) =>
      given.sizeOfFeatures(spread, lift(vertex)),
    );
    const frame = given.frameAround(points.map(lift));
    if (!proves && frame.spanned < hull.free.length) {
      proves = true;
      continue;
    }
    const flattening = flatteningRows(given, frame, hull);
    if (flattening.length === 0) return { frame, hull, equations, isBounded };
    for (const id of flattening) equations.add(id);
  }
}

/** Chords across the whole polyhedron. Along a ray they end at twice the distance of the farthest row. */
function* findFarChords({ rows }: System, frame: FrameData): Work<Float64Array[]> {
  const chart = new Chart(frame, 'H');
  const planes = range(rows.count)
    .filter((id) => !frame.tightRows.has(id))
    .map((id) => chart.whole(rows, id))
    .filter((row) => lengthOf(row.subarray(1, chart.width)) > frame.tolerance * lengthOf(row.subarray(1)))
    .map((row) => {
      const length = lengthOf(row.subarray(1, chart.width));
      return row.slice(0, chart.width).map((entry) => entry / length);
    });
  const reach = 2 * planes.reduce((most, [constant]) => Math.max(most, constant), 1);
  const ends = yield* findEndsInBox(planes, new Float64Array(frame.spanned), reach, {
    tolerance: frame.tolerance,
    proves: false,
  });
  return spanningChords((ends ?? []).map((end) => Float64Array.of(0, ...end)));
}

/** Undefined if the inequalities contradict each other by more than the tolerance. */
export function* frameOfInequalities(system: System, tolerance: number): Work<FrameData | undefined> {
  const given = new InequalitiesInUnits(system, tolerance);
  const { point } = yield* findNearPoint(given.halfspaces, system.linearity, given.dimension, tolerance);
  const hasFarRows = given.setAsideFarRows(point);
  for (let moves = 0; ; moves++) {
    const { frame, hull, equations, isBounded } = yield* measure(given);
    // Doubles may have lost a far shape altogether, so it is measured again from its own centre.
    const remoteness =
      frame.spanned < given.dimension && moves === 0
        ? Infinity
        : Math.max(...frame.measures.map((axis) => Math.abs(product(axis, frame.offset))));
    if (frame.isFar && remoteness > FAR && moves < MOST_MOVES) given.moveBy(frame.offset);
    else {
      const tightRows =
        frame.spanned === hull.free.length
          ? given.tightRowsIn(frame, equations, hull, () => true)
          : undefined;
      const near = tightRows && { ...frame, tightRows };
      return near && hasFarRows && !isBounded
        ? { ...near, farChords: yield* findFarChords(system, near) }
        : near;
    }
  }
}

/** Rows that contradict each other near by, with their weights as unit halfspaces, and as rows. */
export interface Conflict {
  readonly ids: readonly number[];
  readonly weights: readonly number[];
  readonly onRows: readonly number[];
}

export function* findConflict(system: System, tolerance: number): Work<Conflict | undefined> {
  const given = new InequalitiesInUnits(system, tolerance);
  const { conflict } = yield* findNearPoint(given.halfspaces, system.linearity, given.dimension, tolerance);
  const onRows = conflict?.ids.map(
    (id, at) => conflict.weights[at] / lengthOf(given.inFileUnits(system.rows.valuesOf(id).subarray(1))),
  );
  return conflict && onRows && { ...conflict, onRows };
}

/**
 * Inequalities that contradict each other near by may still meet far out, where rows that are parallel but for their
 * rounding have crossed. This gives the system with one of those rows turned so that they never do.
 */
export function withoutCrossingByRounding(
  system: System,
  tolerance: number,
  { ids, weights, onRows }: Conflict,
): { system: System; merged: Merge } | undefined {
  if (isEmpty(system)) return undefined;
  const { halfspaces, dimension, rounding } = new InequalitiesInUnits(system, tolerance);
  const heaviest = weights.findIndex(
    (weight) => Math.abs(weight) === largestSize(Float64Array.from(weights)),
  );
  const turn =
    lengthOf(
      combination(
        dimension,
        ids.map((id) => halfspaces[id].normal),
        weights,
      ),
    ) / Math.abs(weights[heaviest]);
  if (turn > Math.min(tolerance / 2, 100 * ids.length * Math.max(rounding, Number.EPSILON))) return undefined;
  const rows = ids.map((id) => system.rows.rationals(id));
  const factors = toExact(
    Float64Array.from(onRows, (weight, at) => (at === heaviest ? 0 : -weight / onRows[heaviest])),
  );
  const turned = rows[heaviest].map((entry, j) =>
    j === 0
      ? entry
      : exactProduct(
          factors,
          rows.map((row) => row[j]),
        ),
  );
  const table = system.rows.slice(0, ids[heaviest]);
  table.appendRationals(turned);
  table.appendAll(system.rows.slice(ids[heaviest] + 1, system.rows.count));
  return {
    system: { ...system, rows: table },
    merged: mergeAt(ids[heaviest], Math.max(turn, Number.EPSILON), turn < RELATIVE_ROUNDING),
  };
}

/** The frame of the rows' hyperplanes, within the equations: around the point that is nearest to them all. */
export function frameOfArrangement(system: System, tolerance: number): FrameData | undefined {
  const given = new InequalitiesInUnits(system, tolerance);
  const locate = (): { hull: Hull; centre: Float64Array; spread: number } => {
    const hull = restrictToEquations(given.halfspaces, system.linearity, given.lines, tolerance);
    const columns = range(hull.free.length + 1).map((j) =>
      Float64Array.from(hull.rows, (row) => (j === 0 ? -row[j] : row[j])),
    );
    const inside = fit(columns.slice(1), columns[0], 0);
    const distances = Float64Array.from(hull.rows, (row) =>
      Math.abs(row[0] + product(row.subarray(1), inside)),
    );
    return {
      hull,
      centre: combination(given.dimension, hull.free, inside).map((entry, j) => entry + hull.point[j]),
      spread: largestSize(distances),
    };
  };
  given.setAsideFarRows(new Float64Array(given.dimension));
  given.moveBy(given.inFileUnits(locate().centre));
  const { hull, centre, spread } = locate();
  const size = given.sizeOfFeatures(spread, centre);
  const corners = hull.free.flatMap((axis) =>
    [size, -size].map((step) =>
      centre.map((entry, j) => entry + step * (Math.abs(axis[j]) > tolerance ? axis[j] : 0)),
    ),
  );
  const frame = given.frameAround([centre, ...corners]);
  const isConsistent = given.tightRowsIn(frame, system.linearity, hull, (id) => system.linearity.has(id));
  return isConsistent && { ...frame, tightRows: system.linearity };
}
