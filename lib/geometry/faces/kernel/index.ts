// Computes the faces of a polyhedron, one dimension at a time. `lib/geometry/faces/dense-levels.ts` is its host.
//
// Memory: each facet is a set of bits, one for each generator, and a face keeps only the words of such a set that are
// not zero. Two levels of faces are held at once, and helper threads find the sides of the upper one. Invariant: a level has each face once, since every match of hashes is
// confirmed on the bits.
import { allocate, resetMemory } from '../../../runtime/kernel/memory';
import { initLevels, level } from './levels';
import { initSides, roomBytes } from './sides';
import { initSplitting } from './splitting';

export { faceCount, level, listMembers, members, nextLevel, sizeOf } from './levels';
export { doChunks } from './sides';
export { addIncidence, found, markPoint, split } from './splitting';

export function init(
  generatorCount: i32,
  facetCount: i32,
  dimension: i32,
  wantsApex: bool,
  threads: i32,
): void {
  resetMemory();
  initLevels(generatorCount, facetCount, dimension, wantsApex);
  initSides();
  initSplitting();
  level.freeRoom = allocate(roomBytes(level) * threads);
}
