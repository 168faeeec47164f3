// The geometry that gives many rows, as streams of plain values.
import { type Observable, type OperatorFunction, defer, filter, map } from 'rxjs';

import type { System } from '../../lib/algebra/system.js';
import { type Entries, type ToleranceOptions, isEntries, warnerOf } from '../../lib/api/descriptions.js';
import {
  type Face,
  type FaceOptions,
  type SampleOptions,
  type Values,
  facesOf,
  isValue,
  latticePointsOf,
  nearestPointOf,
  samplesOf,
  simplicesOf,
} from '../../lib/api/geometry.js';
import { Polyhedron, type VoronoiCell, type VoronoiOptions } from '../../lib/api/polyhedron.js';
import { listDelaunay as delaunaySteps } from '../../lib/geometry/cells/delaunay.js';
import { triangulate } from '../../lib/geometry/cells/pulling.js';
import type { Methods } from '../../lib/geometry/methods.js';
import { type NearestPoint, Projector, prepareTarget } from '../../lib/geometry/nearest/projector.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import type { Pause } from '../../lib/runtime/steps.js';
import { transform } from '../flow/iterate.js';
import { paced } from '../flow/paced.js';
import { withWorkers } from '../workers/with-workers.js';
import { type RunOptions, threadsIn } from './jobs.js';

function withMethods<Value>(
  polyhedron: Polyhedron,
  options: RunOptions,
  run: (system: System, methods: Methods) => Observable<Pause | Value>,
): Observable<Value> {
  return defer(() => {
    const system = Polyhedron.systemOf(polyhedron);
    const tolerance = Polyhedron.toleranceOf(polyhedron, options);
    return withWorkers(threadsIn(options), (workers) =>
      run(system, arithmeticWithin(tolerance, { workers, warn: warnerOf(options) })),
    );
  }).pipe(filter(isValue));
}

function streamOf<Value>(
  polyhedron: Polyhedron,
  options: RunOptions,
  valuesOf: (system: System, methods: Methods) => Values<Value>,
): Observable<Value> {
  return withMethods(polyhedron, options, (system, methods) => paced(() => valuesOf(system, methods)));
}

/**
 * Uniform points of a polytope, in floating point. Without a `count` it goes on until it is unsubscribed.
 *
 * @example samplePoints(triangle, { seed: 7 }).pipe(take(1000))
 */
export function samplePoints(
  polyhedron: Polyhedron,
  options: SampleOptions & RunOptions & { readonly count?: number } = {},
): Observable<number[]> {
  return streamOf(polyhedron, options, (system, methods) =>
    samplesOf(system, methods, options.count ?? Infinity, options),
  );
}

/**
 * The faces of `computeFaces`, one at a time.
 *
 * @example listFaces(cube, { dimension: 1 }).pipe(count())
 */
export function listFaces(polyhedron: Polyhedron, options: FaceOptions & RunOptions = {}): Observable<Face> {
  return streamOf(polyhedron, options, (system, methods) => facesOf(system, methods, options));
}

/** The simplices of `computeTriangulation`, one at a time. */
export function listTriangulation(polyhedron: Polyhedron, options: RunOptions = {}): Observable<number[]> {
  return streamOf(polyhedron, options, (system, methods) =>
    simplicesOf(triangulate(system, methods), options),
  );
}

/** The simplices of `computeDelaunay`, one at a time. */
export function listDelaunay(sites: Polyhedron, options: RunOptions = {}): Observable<number[]> {
  return streamOf(sites, options, (system, methods) => simplicesOf(delaunaySteps(system, methods), options));
}

/**
 * The cells of `computeVoronoi`, one at a time.
 *
 * @example listVoronoi(sites, { within: square }).pipe(map(({ cell }) => cell.computeCentroid()))
 */
export function listVoronoi(
  sites: Polyhedron,
  options: VoronoiOptions & RunOptions = {},
): Observable<VoronoiCell> {
  return streamOf(sites, options, (_, methods) => Polyhedron.cellsOf(sites, methods, options));
}

/**
 * The points of `computeLatticePoints`, one at a time and in flat memory.
 *
 * @example listLatticePoints(triangle).pipe(filter(([x, y]) => x > y))
 */
export function listLatticePoints(polyhedron: Polyhedron, options: RunOptions = {}): Observable<bigint[]> {
  return streamOf(polyhedron, options, latticePointsOf);
}

/**
 * Turns each point into the nearest point of the polyhedron.
 *
 * @example pullFrom(points).pipe(nearestPoints(square))
 */
export function nearestPoints(
  polyhedron: Polyhedron,
  options: ToleranceOptions = {},
): OperatorFunction<Entries, NearestPoint> {
  return (source) =>
    withMethods<NearestPoint>(polyhedron, options, (system, methods) =>
      source.pipe(
        // Each is copied at once, so that its owner may use the array again.
        map((point) => (isEntries(point) ? Array.from(point) : point)),
        transform(async function* (points) {
          const projector = new Projector(yield* prepareTarget(system, methods));
          let count = 0;
          for await (const point of points)
            yield nearestPointOf(projector, point, polyhedron.ambientDimension, `point ${++count}`);
        }),
      ),
    );
}
