// Computes whether a target is a nonnegative combination of rows, for many targets in turn.
// `lib/lp/redundancy/simplex-kernel.ts` is its host.
//
// Memory: the rows are dense doubles, scaled by powers of two, and a sparse one also lists its nonzero columns. A basis is
// one row in each position, with the columns of their inverse. Invariant: an answer counts as proven only if an error bound
// or an integer certificate shows it; any other goes back to the host as a hint.
import { resetMemory } from '../../../runtime/kernel/memory';
import { initBasis } from './basis';
import { initBlocks } from './blocks';
import { initStarts } from './starts';
import { initErrorBounds } from './error-bounds';
import { initIntegerProofs } from './integer-proofs';
import { initMembership } from './membership';
import { initRows } from './rows';
import { initVectors } from '../../../runtime/kernel/vectors';
import { initWorkingSet } from './working-set';

export { basisIds, openPositions, startIds } from './basis';
export {
  citations,
  codeCount,
  codes,
  initBatches,
  lastOutcome,
  powers,
  stagedCells,
  stagedTails,
  testRows,
} from './batch';
export { testTarget } from './membership';
export { columnScales, incoming, loadRow } from './rows';
export { planStarts } from './starts';
export { activate, deactivate } from './working-set';

export function init(width: i32, capacity: i32): void {
  resetMemory();
  initVectors(width);
  initRows(capacity);
  initBlocks();
  initStarts();
  initWorkingSet();
  initBasis();
  initErrorBounds();
  initIntegerProofs();
  initMembership();
}
