import { type Work, quietly } from '../steps.js';
import type { System } from '../system.js';
import { type FaceLattice, findFaceLattice } from './face-lattice.js';
import { type Face, FaceMap } from './faces.js';
import { EXACT, type Methods } from './methods.js';

export interface PolyhedronInfo {
  readonly ambientDimension: number;
  /** -1 for the empty set. */
  readonly dimension: number;
  readonly isBounded: boolean;
  /** With lines there are no true vertices; these are then the minimal faces. */
  readonly vertexCount: number;
  readonly rayCount: number;
  readonly lineCount: number;
  readonly facetCount: number;
  readonly equationCount: number;
  /** The number of faces of each dimension from 0 to `dimension - 1`. */
  readonly fVector: readonly number[];
}

/** How far the count of the faces has come. */
export interface FaceProgress {
  readonly type: 'faces';
  readonly dimension: number;
  readonly count: number;
}

/** @internal It visits every face. */
export function* countFaces(lattice?: FaceLattice): Generator<FaceProgress, number[], void> {
  if (!lattice) return [];
  const counts: number[] = [];
  let faces: { face: Face }[] = [{ face: lattice.whole }];
  for (let dimension = lattice.dimension; dimension > 0; dimension--) {
    const below = new FaceMap<{ face: Face }>();
    for (const { face } of faces) {
      for (const facet of lattice.facetsOf(face, dimension))
        if (lattice.hasPoint(facet) && !below.find(facet)) below.add({ face: facet });
      yield { type: 'faces', dimension: dimension - 1 + lattice.lineCount, count: below.values.length };
    }
    faces = below.values;
    counts.unshift(faces.length);
  }
  return [...new Array<number>(lattice.lineCount).fill(0), ...counts];
}

/** @internal All that takes no more than one conversion. */
export function summarize(ambientDimension: number, lattice?: FaceLattice): Omit<PolyhedronInfo, 'fVector'> {
  const { generators = [], lineCount = 0 } = lattice ?? {};
  const dimension = lattice ? lattice.dimension + lineCount : -1;
  const vertexCount = generators.filter(([scale]) => scale > 0n).length;
  return {
    ambientDimension,
    dimension,
    isBounded: lattice?.isBounded() ?? true,
    vertexCount,
    rayCount: generators.length - vertexCount,
    lineCount,
    facetCount: lattice?.dimension
      ? lattice.facetsOf(lattice.whole, lattice.dimension).filter((facet) => lattice.hasPoint(facet)).length
      : 0,
    equationCount: lattice ? ambientDimension - dimension : 0,
  };
}

/** @internal */
export function* describePolyhedron(system: System, methods: Methods = EXACT): Work<PolyhedronInfo> {
  const lattice = yield* findFaceLattice(system, methods);
  return { ...summarize(system.rows.width - 1, lattice), fVector: yield* quietly(countFaces(lattice)) };
}
