// The floating simplex kernel. `lib/redundancy/simplex-kernel.ts` declares these exports for the host.
import { resetMemory } from '../memory';
import { initBasis } from './basis';
import { initBlocks } from './blocks';
import { initStarts } from './starts';
import { initErrorBounds } from './error-bounds';
import { initIntegerProofs } from './integer-proofs';
import { initMembership } from './membership';
import { initRows } from './rows';
import { initVectors } from '../vectors';
import { initWorkingSet } from './working-set';

export { basisIds, openSlots, startIds } from './basis';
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
