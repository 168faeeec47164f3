import { THRESHOLDS } from '../runtime/thresholds.js';

export const PROOF_THRESHOLDS = Object.assign(THRESHOLDS, {
  /** Up to this many columns, residues give the multipliers of a verdict more quickly than lifting does. */
  widestForResidues: 32,
  /** Among fewer facets, counting the points that each two share is quicker than hashing their subsets... */
  fewestSetsToHash: 200,
  /** ...and hashing one subset takes as long as counting this many points. */
  countsPerHash: 100,
  /** Where a proof from the list of all facets has this likely cost... */
  leastCostForGroup: 2e7,
  /** ...and the input has at most this many rows, it is proven under the group of the input... */
  mostRowsForGroup: 5000,
  /** ...if that has this many elements. */
  leastOrderForProof: 200,
  /** The work after which a facet is proven under a group, and not from the list of all its ridges. */
  directProofWork: 1.5e6,
  /** A facet with fewer ridges for each element of its stabilizer is proven under its own group... */
  mostRidgesToExpand: 3e4,
  /** ...and so is one whose stabilizer is smaller than this. */
  leastOrderNotToExpand: 300,
});
