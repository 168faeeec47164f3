// The kernel of reverse search. `lib/search/search-kernel.ts` declares these exports for the host.
import { initLongVectors } from '../long/vectors';
import { resetMemory } from '../memory';
import { initColumns } from './columns';
import { initElimination } from './elimination';
import { initNodes } from './nodes';
import { initWalk } from './walk';

export { newLongVector, releaseLongVector } from '../long/vectors';
export { columnOf, coordinatePlaces, work } from './columns';
export { childRow, makePointExact, isFirstOfVertex, newNode, pivot, releaseNode, setSlot } from './nodes';
export { copyNode, found, leftovers, nodesVisited, setRoot, task, walk } from './walk';

export function init(height: i32, coordinates: i32, rowCount: i32, dimension: i32): void {
  resetMemory();
  initLongVectors();
  initColumns(height, coordinates);
  initElimination();
  initNodes(rowCount, dimension);
  initWalk();
}
