// The floating simplex kernel. `lib/redundancy/simplex-kernel.ts` declares these exports for the host.
import { resetMemory } from '../memory';
import { initBasis } from './basis';
import { initErrorBounds } from './error-bounds';
import { initIntegerProofs } from './integer-proofs';
import { initMembership } from './membership';
import { initRows } from './rows';
import { initVectors } from '../vectors';
import { initWorkingSet } from './working-set';

export { basisIds, openSlots, startIds } from './basis';
export { testTarget } from './membership';
export { columnScales, incoming, loadRow } from './rows';
export { activate, deactivate } from './working-set';

export function init(width: i32, capacity: i32): void {
  resetMemory();
  initVectors(width);
  initRows(capacity);
  initWorkingSet();
  initBasis();
  initErrorBounds();
  initIntegerProofs();
  initMembership();
}
