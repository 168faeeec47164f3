// Computes whether a target is a nonnegative combination of rows, for many targets in turn.
// `../simplex-kernel.ts` is its host.
//
// Memory: the rows are dense doubles, scaled by powers of two, and a sparse one also lists its nonzero columns. A basis is
// one row in each position, with the columns of their inverse. Invariant: an answer counts as proven only if an error bound
// or an integer certificate shows it; any other goes back to the host as a hint.
export { initBatches, testRows } from './batch';
export { listRowsBelow, makeRoomForBoxes } from './boxes';
export { testTarget } from './membership';
export { loadRow } from './rows';
export { planStarts } from './starts';
export {
  basisIds,
  boxOrder,
  boxes,
  citations,
  codeCount,
  codes,
  columnScales,
  incoming,
  init,
  lastOutcome,
  nearIds,
  openPositions,
  powers,
  records,
  stagedCells,
  stagedTails,
  startIds,
} from './state';
export { activate, deactivate } from './working-set';
