// All the variables of this kernel. Each thread has its own, so helpers use none of them, and read only `Search`.
import { initLongVectors, newLongVector } from '../../../algebra/numbers/kernel/vectors';
import { List, newList } from '../../../runtime/kernel/list';
import { allocateZeroed, resetMemory } from '../../../runtime/kernel/memory';
import { ROW_HEADER, Ray, Row } from './records';
import { Search, newSearch } from './search-record';

// The cone.
export let width: i32;
/** Two rays are adjacent only if they share this many zeros: the cone's dimension less two. */
export let sharedZerosNeeded: i32;
/** In order of creation; dead ones stay until the next sweep. */
export let rays = changetype<List<Ray>>(0);
export let liveRays: i32;
export let raysMade: u32;
/** The rays before this place in `rays` have had their test for finality; `finalRays` passed the last round of it. */
export let testedRays: i32;
export let finalRays = changetype<List<Ray>>(0);
/** The rows in the order in which they are added; those from `position` on are pending. */
export let order = changetype<List<Row>>(0);
export let position: i32;
/** 0 for a fixed order, or else a rule of `cutoffs.ts`. */
export let cutoffRule: i32;
/** The rows that changed the cone. Zero lists hold places in this list. */
export let cuts = changetype<List<Row>>(0);
/** The address of each row's record, and the next record that has no row yet. */
export let rowAddresses: usize;
export let freeRecord: usize;
/** The places in `rays` of those on the row that `findRaysOn` was given last. */
export let incidentRays = changetype<List<i32>>(0);

// One step: its row, and the rays by their side of it. The facet has those that were there, then the new ones.
export let cuttingRow = changetype<Row>(0);
export let negatives = changetype<List<Ray>>(0);
export let positives = changetype<List<Ray>>(0);
export let facet = changetype<List<Ray>>(0);
/** The rays that this step's flood met, or after a scan, at most would have met. */
export let floodWork: i32;
/** The pairs of rays that this step's search has to rule out, other than by hashing. */
export let pairWork: f64;

// The flood, which follows the graph of the rays if `followsEdges`, and otherwise the lists in `members`.
export let isFlooding: bool;
export let followsEdges: bool;
/** For each cut, the list of the rays on it and the mark of its last expansion. */
export let members = changetype<List<u32>>(0);
/** Each gathering has an even number, and a flood along edges marks with the next one the rays that it keeps. */
export let visit: u32;
export let gathered = changetype<List<Ray>>(0);
/** Pairs of words: the hash of an edge's zeros, and one more than the number of the end that waits for the other. */
export let edgeTable = changetype<List<u32>>(0);

// The search for adjacent pairs.
export let search = changetype<Search>(0);
export let simpleQueries: i32;
/** What this thread has yet to add to the search's `bytesRead`. */
export let ownBytesRead: i64;
/** The cuts that have a bit, by bit; and for each cut, one more than its bit, or 0. */
export let touchedCuts = changetype<List<i32>>(0);
export let bitOfCut = changetype<List<i32>>(0);
/** If not empty, each cut has the bit of its own number in place of that, and these are the bits of the touched cuts. */
export let touchedBits = changetype<List<u32>>(0);
/** A byte and a count for each bit, which `collectWords` and `chooseSplit` leave at zero. */
export let markBytes = changetype<List<u32>>(0);
export let bitCounts = changetype<List<i32>>(0);

// The sign and the two halves of the absolute value that `combineWide` computed last.
export let wideIsNegative: bool;
export let wideHigh: u64;
export let wideLow: u64;

// Room for two machine rays and a machine row as long vectors, and for their products.
export let firstRay: usize;
export let secondRay: usize;
export let machineRow: usize;
export let products: usize;

// The tolerance: the residual that is always zero, and the bounds that the host's decisions have set so far.
export let zeroFloor: f64;
export let largestZero: f64;
export let leastNonzero: f64;
/** No scale is above 2, so a larger product is clearly not zero. */
export let clearSize: f64;
/** In 64 doubles: how many residuals were at most the floor, and then for each k how many had the exponent -k. */
export let residualCounts: usize;

export function rowBytes(): usize {
  return ROW_HEADER + 16 * width;
}

export function init(columns: i32, rowCount: i32, dimension: i32, leastResidual: f64): void {
  resetMemory();
  initLongVectors();
  width = columns;
  sharedZerosNeeded = dimension - 2;
  liveRays = raysMade = testedRays = position = cutoffRule = visit = 0;
  rays = newList<Ray>();
  finalRays = newList<Ray>();
  order = newList<Row>();
  cuts = newList<Row>();
  freeRecord = allocateZeroed(<u64>rowCount * rowBytes());
  rowAddresses = allocateZeroed(4 * <u64>rowCount);
  incidentRays = newList<i32>();
  negatives = newList<Ray>();
  positives = newList<Ray>();
  facet = newList<Ray>();
  isFlooding = followsEdges = false;
  members = newList<u32>();
  gathered = newList<Ray>();
  edgeTable = newList<u32>();
  search = newSearch(sharedZerosNeeded);
  touchedCuts = newList<i32>();
  bitOfCut = newList<i32>();
  touchedBits = newList<u32>();
  markBytes = newList<u32>();
  bitCounts = newList<i32>();
  firstRay = newLongVector(width, 2);
  secondRay = newLongVector(width, 2);
  machineRow = newLongVector(width, 2);
  products = 0;
  zeroFloor = largestZero = leastResidual;
  leastNonzero = 1;
  clearSize = 2;
  residualCounts = allocateZeroed(8 * 64);
}
