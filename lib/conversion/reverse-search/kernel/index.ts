// Computes a part of the tree of reverse search, and the vertices in it. `lib/conversion/reverse-search/search-kernel.ts` is its host.
//
// Memory: a node is a dictionary of columns (`columns.ts`), which it shares with its parent where a pivot changes
// nothing. Only the nodes on the path from the task's root are held. Invariant: every sign is exact or proven by an error
// bound, so a task's result depends on the task alone.
import { initLongVectors } from '../../../algebra/numbers/kernel/vectors';
import { resetMemory } from '../../../runtime/kernel/memory';
import { initColumns } from './columns';
import { initElimination } from './elimination';
import { initNodes } from './nodes';
import { initWalk } from './walk';

export { newLongVector, releaseLongVector } from '../../../algebra/numbers/kernel/vectors';
export { columnOf, coordinatePlaces, work } from './columns';
export { childRow, makePointExact, isFirstOfVertex, newNode, pivot, releaseNode, setPosition } from './nodes';
export { copyNode, found, leftovers, nodesVisited, setRoot, task, walk } from './walk';

export function init(height: i32, coordinates: i32, rowCount: i32, dimension: i32): void {
  resetMemory();
  initLongVectors();
  initColumns(height, coordinates);
  initElimination();
  initNodes(rowCount, dimension);
  initWalk();
}
