// The diagrams of Delaunay and Voronoi in the plane, as what a picture shows.
import type { Vector } from '../../algebra/linear/vectors.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { DimensionError } from '../../runtime/errors.js';
import { type Pause, type Warning, relay } from '../../runtime/steps.js';
import { coordinatesOf } from '../faces/face-lattice.js';
import { type Mesh, boundingBox, buildMesh } from '../faces/mesh.js';
import { type Methods, inRepresentation } from '../methods.js';
import { requireSameSpace } from '../operations/combinations.js';
import { INFINITY } from './delaunay-complex.js';
import { findDelaunayComplex } from './delaunay.js';
import { cellsOf } from './voronoi.js';

export interface DiagramChoice {
  readonly delaunay?: boolean;
  readonly voronoi?: boolean;
  readonly within?: System;
}

export interface Diagram {
  readonly sites: readonly (readonly Rational[])[];
  /** Of the triangulation, as pairs of sites. */
  readonly edges: readonly (readonly number[])[];
  readonly cells: readonly Mesh[];
}

/** A box with a margin around the points, at which the picture ends. */
function frameAround(points: readonly (readonly Rational[])[]): Vector[] {
  const { least, most, extent } = boundingBox(points);
  const margin = extent.divide(new Rational(8n));
  const bound = (constant: Rational, j: number, side: bigint): Vector =>
    overCommonDenominator([constant, ...[0, 1].map((axis) => new Rational(axis === j ? side : 0n))]).integers;
  return [0, 1].flatMap((j) => [bound(margin.subtract(least[j]), j, 1n), bound(margin.add(most[j]), j, -1n)]);
}

export function* buildDiagram(
  system: System,
  { delaunay, voronoi, within }: DiagramChoice,
  methods: Methods,
): Generator<Pause | Warning, Diagram, void> {
  const { width } = system.rows;
  if (width !== 3)
    throw new DimensionError(
      `only diagrams in the plane can be drawn, and this lies in ${width - 1} dimensions`,
    );
  if (within) requireSameSpace(system, within);
  const complex = yield* relay(findDelaunayComplex(system, methods), (step) =>
    step.type === 'vertices' ? [] : [step],
  );
  const sites = complex.sites.rows.toIntegerRows().map(coordinatesOf);
  const { size, corners } = complex;
  const edges = new Map<string, number[]>();
  for (const simplex of delaunay ? complex.simplices() : []) {
    const own = [...corners.subarray(simplex * size, (simplex + 1) * size)].filter(
      (corner) => corner !== INFINITY,
    );
    for (const first of own)
      for (const second of own) if (first < second) edges.set(`${first} ${second}`, [first, second]);
  }
  const cells: Mesh[] = [];
  const landmarks = within ? splitRows(yield* inRepresentation(within, 'V', methods)).ordinary : [];
  const frame = frameAround([...sites, ...landmarks.filter(([scale]) => scale > 0n).map(coordinatesOf)]);
  for (const step of voronoi ? cellsOf(complex, methods, within) : []) {
    if (step.type !== 'cell') yield step;
    else
      cells.push(
        yield* buildMesh(systemOf('H', width, [...frame, ...step.inequalities], step.equations), methods),
      );
  }
  return { sites, edges: [...edges.values()], cells };
}
