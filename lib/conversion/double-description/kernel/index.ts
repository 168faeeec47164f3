// Computes the extreme rays of a cone, one row at a time: the double description method.
// `../cone-kernel.ts` is its host.
//
// Memory: rows and rays are records (`records.ts`) in one shared memory, and each ray lists the cuts on which it lies.
// Helper threads only read them. Invariant: between two steps, the living rays are exactly the extreme rays of the cone
// that the rows so far cut out.
export { newLongVector, releaseLongVector } from '../../../algebra/numbers/kernel/vectors';
export { newRay, newRow, queueRow, recordCut, restoreCounts, rowAt, sealRay, sealRow } from './cone';
export { useCutoffRule } from './cutoffs';
export { canFollowEdges } from './edges';
export { testFinality } from './finality';
export { storeRay } from './long-rays';
export { enrolAll } from './neighbourhood';
export { bytesReadBy, doChunks, openSearch } from './pair-search';
export { beginNeighbourBatch, findRaysOn } from './relations';
export { closeSearch, indexEntries } from './search-setup';
export { sideOf } from './side';
export {
  cuts,
  finalRays,
  floodWork,
  incidentRays,
  init,
  liveRays,
  pairWork,
  rays,
  raysMade,
  residualCounts,
  search,
  testedRays,
} from './state';
export { addCrossings, beginCut, currentRow, endCut, knownPairs, openCrossings, useFlooding } from './step';
export { scaleResiduals } from './tolerance';
