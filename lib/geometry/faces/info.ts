import type { System } from '../../algebra/system.js';
import { type Work, quietly, disposing } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { type FaceLattice, findFaceLattice } from './face-lattice.js';

/** The dimension of a polyhedron and the counts of its faces. */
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

const FACES_PER_REPORT = 64;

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
  yield* disposing(lattice.levels(false), function* (levels): Generator<FaceProgress, void, void> {
    for (let dimension = lattice.dimension - 1; dimension >= 0; dimension--) {
      for (let face = 0, count = 0, faces = levels.count; face < faces; face++) {
        const found = levels.split(face);
        for (let at = 2; at < found.length; at += 2) count = Math.max(count, found[at] + 1);
        if (face % FACES_PER_REPORT === 0)
          yield { type: 'faces', dimension: dimension + lattice.lineCount, count };
      }
      levels.descend();
      counts.unshift(levels.count);
    }
  });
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
export function* describePolyhedron(system: System, methods: Methods): Work<PolyhedronInfo> {
  const lattice = yield* findFaceLattice(system, methods);
  return { ...summarize(system.rows.width - 1, lattice), fVector: yield* quietly(countFaces(lattice)) };
}
