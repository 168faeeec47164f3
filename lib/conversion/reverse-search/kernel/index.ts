// Computes a part of the tree of reverse search, and the vertices in it. `../search-kernel.ts` is its host.
//
// Memory: a node is a dictionary of columns (`columns.ts`), which it shares with its parent where a pivot changes
// nothing. Only the nodes on the path from the task's root are held. Invariant: every sign is exact or proven by an error
// bound, so a task's result depends on the task alone.
export { newLongVector, releaseLongVector } from '../../../algebra/numbers/kernel/vectors';
export { columnOf } from './columns';
export { childRow, isFirstOfVertex, makePointExact, newNode, pivot, releaseNode, setPosition } from './nodes';
export { coordinatePlaces, found, init, leftovers, nodesVisited, task, work } from './state';
export { copyNode, setRoot, walk } from './walk';
