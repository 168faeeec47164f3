// The faces of a polyhedron, one dimension at a time. `lib/geometry/dense-levels.ts` declares these exports for the host.
import { resetMemory } from '../memory';
import { initLevels } from './levels';
import { initSides } from './sides';

export { faceCount, listMembers, members, nextLevel, sizeOf } from './levels';
export { addIncidence, apex, found, markPoint, split } from './sides';

export function init(generatorCount: i32, wallCount: i32): void {
  resetMemory();
  initLevels(generatorCount);
  initSides(generatorCount, wallCount);
}
