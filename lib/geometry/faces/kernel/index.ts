// Computes the faces of a polyhedron, one dimension at a time. `../dense-levels.ts` is its host.
//
// Memory: each facet is a set of bits, one for each generator, and a face keeps only the words of such a set that are
// not zero. Two levels of faces are held at once, and helper threads find the sides of the upper one. Invariant: a level has each face once, since every match of hashes is
// confirmed on the bits.
import { allocate } from '../../../runtime/kernel/memory';
import { addPolyhedron } from './levels';
import { roomBytes } from './sides';
import { initState, level } from './state';

export { faceCount, listMembers, nextLevel, sizeOf } from './levels';
export { doChunks } from './sides';
export { addIncidence, markPoint, split } from './splitting';
export { found, level, members } from './state';

export function init(
  generatorCount: i32,
  facetCount: i32,
  dimension: i32,
  wantsApex: bool,
  threads: i32,
): void {
  initState(generatorCount, facetCount, dimension, wantsApex);
  addPolyhedron(facetCount);
  level.freeRoom = allocate(roomBytes(level) * threads);
}
