import { PAUSE, type Work } from '../steps.js';
import type { System } from '../system.js';
import { type Face, type FaceLattice, findFaceLattice } from './face-lattice.js';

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

function* countFaces(lattice: FaceLattice): Work<number[]> {
  const counts: number[] = [];
  let faces: Iterable<Face> = [lattice.whole];
  for (let dimension = lattice.dimension; dimension > 0; dimension--) {
    const below = new Map<string, Face>();
    for (const face of faces) {
      for (const facet of lattice.facetsOf(face, dimension))
        if (lattice.hasPoint(facet)) below.set(facet.join(), facet);
      yield PAUSE;
    }
    counts.unshift(below.size);
    faces = below.values();
  }
  return [...new Array<number>(lattice.lineCount).fill(0), ...counts];
}

export function* describePolyhedron(system: System): Work<PolyhedronInfo> {
  const ambientDimension = system.rows.width - 1;
  const lattice = yield* findFaceLattice(system);
  const { generators = [], lineCount = 0 } = lattice ?? {};
  const dimension = lattice ? lattice.dimension + lineCount : -1;
  const fVector = lattice ? yield* countFaces(lattice) : [];
  const vertexCount = generators.filter(([scale]) => scale > 0n).length;
  return {
    ambientDimension,
    dimension,
    isBounded: lattice?.isBounded() ?? true,
    vertexCount,
    rayCount: generators.length - vertexCount,
    lineCount,
    facetCount: fVector.at(-1) ?? 0,
    equationCount: lattice ? ambientDimension - dimension : 0,
    fVector,
  };
}
