// Computes the faces of a polyhedron, one dimension at a time. `lib/geometry/dense-levels.ts` is its host.
//
// Memory: each facet is a set of bits, one for each generator, and a face keeps only the words of such a set that are
// not zero. Two levels of faces are held at once. Invariant: a level has each face once, since every match of hashes is
// confirmed on the bits.
import { resetMemory } from '../memory';
import { initLevels } from './levels';
import { initSides } from './sides';

export { faceCount, listMembers, members, nextLevel, sizeOf } from './levels';
export { addIncidence, apex, found, markPoint, split } from './sides';

export function init(generatorCount: i32, facetCount: i32): void {
  resetMemory();
  initLevels(generatorCount);
  initSides(generatorCount, facetCount);
}
