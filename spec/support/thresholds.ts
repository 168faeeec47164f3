import { THRESHOLDS } from '../../lib/runtime/thresholds.js';

/** Runs a synchronous test with other thresholds. */
export function withThresholds<Result>(changes: Partial<typeof THRESHOLDS>, run: () => Result): Result {
  const before = { ...THRESHOLDS };
  Object.assign(THRESHOLDS, changes);
  try {
    return run();
  } finally {
    Object.assign(THRESHOLDS, before);
  }
}

/** With the low thresholds and primes, small inputs go through the code that is meant for large ones; with the high ones, none does. */
export const REGIMES: Record<string, Partial<typeof THRESHOLDS>> = {
  usual: {},
  low: {
    primes: [3, 5, 7],
    workPerIteration: 2e7,
    widestForElimination: 0,
    widestForUpdates: 0,
    fewestVariablesOfModel: 1,
    densestModel: 1,
    tallestModel: Infinity,
    widestToMinimizeByConversion: Infinity,
    fewestToMinimizeByConversion: 0,
    rowsOfFirstThinning: 2,
    fewestRowsToPrefilter: 0,
    fewestRowsForBoxTree: 1,
    scansBeforeBoxTree: 0,
    mostFacetsAsBits: 0,
    mostIncidenceBits: 0,
    bitsOfRoundedDeterminant: 4,
    flattestForDoubles: 2,
    fewestPlainLines: 1,
    fewestEntriesToPrintApart: 0,
    millisecondsBeforePrintingApart: 0,
    fewestRaysToFlood: 0,
    fewestRowsToShuffle: 0,
    fewestCutsForBits: 0,
    leastOrderPerColumn: 0.5,
    leastFacetBudget: 0,
    mostFacetBudget: 0,
    leastOrderToDecompose: 2,
    largestMinorInDoubles: 2,
    mostRaysOfOrbitHeld: 1,
    widestForResidues: 0,
    fewestSetsToHash: 0,
    countsPerHash: 1,
    leastCostForGroup: 0,
    leastOrderForProof: 2,
    directProofWork: 0,
    mostRidgesToExpand: 6,
    leastOrderNotToExpand: 2,
  },
  high: {
    challengersZeal: 0,
    mostMemory: Infinity,
    widestForElimination: Infinity,
    widestForUpdates: Infinity,
    fewestVariablesOfModel: Infinity,
    fewestVariablesOfHardModel: Infinity,
    widestToMinimizeByConversion: 0,
    fewestToMinimizeByConversion: Infinity,
    fewestRowsToPrefilter: Infinity,
    fewestRowsForBoxTree: Infinity,
    scansBeforeBoxTree: Infinity,
    mostFacetsAsBits: Infinity,
    mostIncidenceBits: Infinity,
    widestToPrecondition: 0,
    fewestPlainLines: Infinity,
    fewestEntriesToPrintApart: Infinity,
    fewestRaysToFlood: Infinity,
    fewestRowsToShuffle: Infinity,
    fewestCutsForBits: Infinity,
    leastFacetBudget: Infinity,
    widestForResidues: Infinity,
    fewestSetsToHash: Infinity,
    leastCostForGroup: Infinity,
    directProofWork: Infinity,
    mostRowsForGroup: 0,
  },
};
