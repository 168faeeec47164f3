// Computes the extreme rays of a cone, one row at a time: the double description method. `lib/conversion/double-description/cone-kernel.ts`
// is its host.
//
// Memory: rows and rays are records (`records.ts`) in one shared memory, and each ray lists the cuts on which it lies.
// Helper threads only read them. Invariant: between two steps, the living rays are exactly the extreme rays of the cone
// that the rows so far cut out.
import { initLongVectors } from '../../../algebra/numbers/kernel/vectors';
import { initLongRays } from './long-rays';
import { resetMemory } from '../../../runtime/kernel/memory';
import { initCone } from './cone';
import { useCutoffRule } from './cutoffs';
import { initFinality } from './finality';
import { initNeighbourhood } from './neighbourhood';
import { initRelations } from './relations';
import { initSearch } from './search-setup';
import { initStep } from './step';
import { initTolerance } from './tolerance';

export {
  cuts,
  liveRays,
  newRay,
  queueRow,
  rays,
  raysMade,
  recordCut,
  restoreCounts,
  rowAt,
  sealRay,
  sealRow,
  testedRays,
} from './cone';
export { newLongVector, releaseLongVector } from '../../../algebra/numbers/kernel/vectors';
export { newRow } from './cone';
export { canFollowEdges } from './edges';
export { useCutoffRule } from './cutoffs';
export { storeRay } from './long-rays';
export { finalRays, testFinality } from './finality';
export { enrolAll } from './neighbourhood';
export { doChunks, openSearch } from './pair-search';
export { beginNeighbourBatch, findRaysOn, incidentRays } from './relations';
export { closeSearch, indexEntries, search } from './search-setup';
export { sideOf } from './side';
export {
  addCrossings,
  beginCut,
  currentRow,
  endCut,
  floodWork,
  knownPairs,
  openCrossings,
  pairWork,
  useFlooding,
} from './step';
export { residualCounts, scaleResiduals } from './tolerance';

export function init(width: i32, rowCount: i32, dimension: i32, zeroFloor: f64): void {
  resetMemory();
  initCone(width, rowCount, dimension);
  initLongVectors();
  initLongRays();
  initTolerance(zeroFloor);
  initSearch();
  initNeighbourhood();
  initStep();
  initFinality();
  initRelations();
  useCutoffRule(0);
}
