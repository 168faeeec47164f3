// Every size at which one algorithm gives way to another. No answer depends on them, only the time that it takes. The
// tests change them, so that small inputs go through the code that is meant for large ones.
// Work is counted in units of about a nanosecond.

export const THRESHOLDS = {
  /** The moduli to try in turn. Each is small enough that 10,000 products of residues add up exactly in a double. */
  primes: [1_799_999, 1_799_983, 1_799_969] as readonly number[],
  /** A factor on all the work that a method may do while another leads. */
  challengersZeal: 1,
  /** The least work of an iteration of the double description method. With far more, a small conversion is raced like a long one. */
  workPerIteration: 4000,
  /** With less work behind it, the double description method cannot tell how much is ahead. */
  leastWorkForOutlook: 2e6,
  /** One of them takes the lead if it expects to finish this many times sooner. */
  gainToTakeLead: 1.25,
  /** The race ends once a leader that could forget its rays has given this many numbers, which a successor would have to leave out. */
  mostEntriesHeld: 2 ** 22,
  /** The bytes of rays at which a challenger withdraws. */
  modestMemory: 3e8,
  /** The bytes of rays at which the leader gives way to a method that holds none, well before the kernel's 4 GiB. */
  mostMemory: 2e9,
  /** Up to this many columns, fraction-free elimination is quicker than lifting. */
  widestForElimination: 24,
  /** Up to this many variables, updating the last basis of a linear program is quicker than lifting a new one. */
  widestForUpdates: 14,
  /** From this many variables, the sparse simplex method is quicker than the dense kernel on rows that are mostly zeros... */
  fewestVariablesOfModel: 64,
  /** ...and from this many if there is an equation for every five variables, or a number that doubles cannot hold. */
  fewestVariablesOfHardModel: 24,
  /** Such rows have at most this part of their entries, unless they are few. */
  densestModel: 1 / 4,
  /** The dense kernel reads only the rows that matter, so it wins once there are more than this times the variables squared. */
  tallestModel: 1 / 8,
  /** A wider model whose shape may rest on noise gets its exact answer and a warning, since its frame would take minutes. */
  widestModelInFrame: 200,
  /** The sparse simplex method in doubles gives up after so many pivots for each variable... */
  mostPivotsPerVariable: 20,
  /** ...and after so many rounds of refinement. */
  mostRefinements: 8,
  /** The pivots that may go into starts for external rows, times the size of the model: about half a second. */
  mostWorkForStarts: 5e7,
  /** A witness that lies more edges from the start is solved for afresh. */
  mostEdgesToWitness: 2,
  /** Up to three dimensions, a conversion has at most about twice the rows of its input... */
  widestToMinimizeByConversion: 4,
  /** ...and from this many rows it finds the redundant ones more quickly than a linear program for each. */
  fewestToMinimizeByConversion: 200,
  /** So many rows are thinned out among themselves, and further ones first against those that are left. */
  rowsOfFirstThinning: 600,
  /** From this many rows, it pays to drop those that lie well inside the hull of a sample. */
  fewestRowsToPrefilter: 50_000,
  /** From this many rows, a tree of boxes finds the rows near a ray more quickly than a scan. */
  fewestRowsForBoxTree: 1000,
  /** Building that tree costs about as much as this many scans. */
  scansBeforeBoxTree: 400,
  /** Past this many facets, comparing each pair of them as bit sets costs more than lists do. The kernel counts them in 16 bits. */
  mostFacetsAsBits: 4096,
  /** Past this many bits, one for each generator and facet, the same holds for memory. */
  mostIncidenceBits: 2 ** 26,
  /** A determinant for a rounded volume is first taken from so many leading bits of each row. */
  bitsOfRoundedDeterminant: 192,
  /** Rows that are flatter than this in some direction defeat doubles, and get other coordinates first. */
  flattestForDoubles: 2 ** -16,
  /** With more columns, that change of coordinates costs more than it saves. */
  widestToPrecondition: 100,
  /** Fewer plain lines between other lines are read with those, since each run of them becomes a batch of its own. */
  fewestPlainLines: 64,
  /** A batch of fewer long numbers is printed sooner than it is sent to another thread. */
  fewestEntriesToPrintApart: 1000,
  /** In a conversion that ends sooner, another thread would not have warmed up to print its rows. */
  millisecondsBeforePrintingApart: 500,
  /** With fewer rays, scanning them all is quicker than a flood from the cut. */
  fewestRaysToFlood: 128,
  /** With fewer cuts, a ray's list of zeros is too short for a copy of it in bits to pay. */
  fewestCutsForBits: 256,
  /** With fewer rows, a random order is no quicker than the lexicographic one. */
  fewestRowsToShuffle: 256,

  /** Each orbit of simple rays costs a step for each column, so a smaller group saves nothing. */
  leastOrderPerColumn: 1,
  /** Naming the orbit of a face costs about as much as counting this many faces one by one. */
  leastOrderToCountFaces: 100,
  /** A facet is converted directly for the larger of the least budget, and the most over the order of its stabilizer. */
  leastFacetBudget: 3e6,
  mostFacetBudget: 4e8,
  /** With a smaller stabilizer, decomposing a facet costs more than converting it directly. */
  leastOrderToDecompose: 4,
  /** Doubles hold the products of integers up to this size, and the differences of such products. */
  largestMinorInDoubles: 2 ** 26,
  /** A larger orbit is expanded in parts. */
  mostRaysOfOrbitHeld: 2 ** 15,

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
};
