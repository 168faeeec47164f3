// The geometry that gives many rows, one plain value at a time. `Polyhedron` gathers them, and the streams pass them on.
import { Rational } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { SetFamily } from '../algebra/sets/set-family.js';
import { type System, systemOf } from '../algebra/system.js';
import type { listDelaunay } from '../geometry/cells/delaunay.js';
import { listVoronoi } from '../geometry/cells/voronoi.js';
import { listFaces } from '../geometry/faces/face-list.js';
import { listLatticePoints } from '../geometry/integers/lattice-points.js';
import type { Methods } from '../geometry/methods.js';
import type { NearestPoint, Projector } from '../geometry/nearest/projector.js';
import type { Mixing } from '../geometry/sampling/mixing.js';
import { sample } from '../geometry/sampling/sample.js';
import { PAUSE, type Pause } from '../runtime/steps.js';
import { type Entries, type ToleranceOptions, toRationals, warnerOf } from './descriptions.js';

/** The settings of a sample. */
export interface SampleOptions extends ToleranceOptions {
  /** A whole number, 0 by default. The same seed gives the same points. */
  readonly seed?: number;
  /** Is told how well the chains have mixed: now and then, and after the last point, unless the points are fewer than 64. */
  readonly onMixing?: (mixing: Mixing) => void;
}

/** The settings of a list of faces. */
export interface FaceOptions extends ToleranceOptions {
  /** By default, all from the facets down to the vertices. */
  readonly dimension?: number;
}

/** A face of a polyhedron. */
export interface Face {
  readonly dimension: number;
  /** The stored rows that it has or lies on, counted from 0 as `toCdd` orders them. */
  readonly rows: readonly number[];
}

/** @internal */
export type Values<Value> = Generator<Pause | Value, void, void>;

/** @internal */
export function isValue<Value>(step: Pause | Value): step is Value {
  return step !== PAUSE;
}

/** @internal */
export function gather<Value>(steps: Values<Value>): Value[] {
  const values: Value[] = [];
  for (const step of steps) if (isValue(step)) values.push(step);
  return values;
}

/** @internal */
export function* samplesOf(
  system: System,
  methods: Methods,
  count: number,
  options: SampleOptions,
): Values<number[]> {
  for (const step of sample(system, methods, count, options.seed)) {
    if (step.type === 'points') for (const point of step.points) yield [...point];
    else if (step.type === 'warning') warnerOf(options)(step);
    else if (step.type === 'mixing' && step.mixing) options.onMixing?.(step.mixing);
    else yield PAUSE;
  }
}

function* setsOf(family: SetFamily): Generator<number[], void, void> {
  for (let set = 0; set < family.count; set++) yield [...family.at(set)];
}

/** @internal */
export function* facesOf(system: System, methods: Methods, options: FaceOptions): Values<Face> {
  for (const step of listFaces(system, methods, options.dimension)) {
    if (step.type === 'pause') yield PAUSE;
    else for (const rows of setsOf(step.faces)) yield { dimension: step.dimension, rows };
  }
}

/** @internal */
export function* simplicesOf(
  steps: ReturnType<typeof listDelaunay>,
  options?: ToleranceOptions,
): Values<number[]> {
  for (const step of steps) {
    if (step.type === 'simplices') yield* setsOf(step.simplices);
    else if (step.type === 'warning') warnerOf(options)(step);
    else yield PAUSE;
  }
}

/** @internal */
export function* voronoiCellsOf<Cell>(
  system: System,
  methods: Methods,
  options: ToleranceOptions & { readonly within?: System },
  toCell: (rows: System) => Cell,
): Values<{ site: number; neighbours: readonly number[]; cell: Cell }> {
  for (const step of listVoronoi(system, methods, options.within)) {
    if (step.type === 'cell') {
      const { site, neighbours, inequalities, equations } = step;
      yield { site, neighbours, cell: toCell(systemOf('H', system.rows.width, inequalities, equations)) };
    } else if (step.type === 'warning') warnerOf(options)(step);
    else yield PAUSE;
  }
}

/** @internal */
export function* latticePointsOf(system: System, methods: Methods): Values<bigint[]> {
  for (const step of listLatticePoints(system, methods)) {
    if (step.type !== 'points') yield PAUSE;
    else for (let index = 0; index < step.rows.count; index++) yield step.rows.integers(index).slice(1);
  }
}

/** @internal */
export function nearestPointOf(
  projector: Projector,
  point: Entries,
  dimension: number,
  name: string,
): NearestPoint {
  const points = new RowTable(dimension + 1);
  points.appendRationals([new Rational(1n), ...toRationals(point, dimension, name)]);
  return projector.nearestTo(points, 0);
}
