import type { System } from '../../algebra/system.js';
import { Bidding, quickerOf } from '../../conversion/bids.js';
import { PAUSE, type Work, disposing, quietly, relay } from '../../runtime/steps.js';
import type { Methods } from '../methods.js';
import { type FaceLattice, findFaceLattice } from './face-lattice.js';
import { countByOrbits } from './face-orbits.js';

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
const WORK_PER_SIDE = 150;

/** How far the count of the faces has come. */
export interface FaceProgress {
  readonly type: 'faces';
  readonly dimension: number;
  readonly count: number;
}

/** Visits every face. */
function countOneByOne(
  lattice: FaceLattice,
  report: (dimension: number, count: number) => void,
): Work<number[]> {
  return disposing(lattice.levels(false), function* (levels) {
    const bidding = new Bidding();
    const counts: number[] = [];
    for (let dimension = lattice.dimension - 1, sides = 0; dimension >= 0; dimension--) {
      for (let face = 0, count = 0, faces = levels.count; face < faces; face++) {
        const found = levels.split(face);
        for (let at = 2; at < found.length; at += 2) count = Math.max(count, found[at] + 1);
        sides += found.length >> 1;
        if (face % FACES_PER_REPORT !== 0) continue;
        report(dimension, count);
        yield* bidding.spend(WORK_PER_SIDE * sides - bidding.work);
        yield PAUSE;
      }
      levels.descend();
      counts.unshift(levels.count);
    }
    return counts;
  });
}

/**
 * @internal
 * @param isExact whether the numbers of the lattice are, so that their symmetries are those of its faces
 */
export function* countFaces(
  lattice: FaceLattice | undefined,
  isExact: boolean,
): Generator<FaceProgress, number[], void> {
  if (!lattice) return [];
  let progress: FaceProgress = {
    type: 'faces',
    dimension: lattice.dimension - 1 + lattice.lineCount,
    count: 0,
  };
  const report = (dimension: number, count: number): void => {
    progress = { type: 'faces', dimension: dimension + lattice.lineCount, count };
  };
  const plain = countOneByOne(lattice, report);
  const mayUseGroup = isExact && lattice.dimension > 0 && lattice.isBounded();
  const counts = yield* relay(mayUseGroup ? quickerOf(plain, countByOrbits(lattice, report)) : plain, () => [
    progress,
  ]);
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
  return {
    ...summarize(system.rows.width - 1, lattice),
    fVector: yield* quietly(countFaces(lattice, !methods.tolerance)),
  };
}
