// All the variables of this kernel, beside the width of its vectors.
import { allocate, allocateZeroed, resetMemory, set } from '../../../runtime/kernel/memory';
import { initVectors, newVector, vectorBytes, width } from '../../../runtime/kernel/vectors';

export const ROW_HEADER: usize = 32;
/** What 1 is in 16 bits. */
export const UNIT: f64 = 32767;
/** With this many columns for each nonzero entry, it pays to skip the zeros of a row. */
const COLUMNS_PER_NONZERO = 8;

/** A list of vectors in 16 bits: see `blocks.ts`. */
@unmanaged
export class Blocks {
  cells: usize;
  ids: usize;
  size: i32;
}

export function newBlocks(capacity: i32): Blocks {
  const blocks = changetype<Blocks>(allocateZeroed(offsetof<Blocks>()));
  blocks.cells = allocateZeroed(<u64>((capacity + 15) >> 4) * 4 * vectorBytes);
  blocks.ids = allocateZeroed(4 * <u64>capacity);
  return blocks;
}

// The rows. The target has the number `targetId`, and every row a smaller one.
export let targetId: i32;
export let records: usize;
/** For each row, room for the columns of so many nonzero entries. */
export let columnLists: usize;
export let mostNonzeros: i32;
/** The host writes a row here before it loads it, and the factor of each column to `columnScales`. */
export let incoming: usize;
export let columnScales: usize;

// Pricing. No active row has the number `activeEnd` or a larger one.
export let activeEnd: i32;
export let working = changetype<Blocks>(0);
/** Each pair of the direction's entries, four times; and its largest entry, with which no product overflows. */
export let direction: usize;
export let directionUnit: f64;
/** A product below this is negative in spite of all rounding. */
export let clearlyNegative: i32;

// The tree of boxes, if the host has made one: see `boxes.ts`. Its searches leave their answers here.
export let boxes: usize;
export let boxOrder: usize;
export let lowestValue: f64;
export let lowestId: i32;
export let nearIds: usize;
export let nearCount: i32;

// The basis: the row in each position, and the edges, which are a saved basis's until a pivot writes to `ownEdges`.
export let basisIds: usize;
export let edges: usize;
export let ownEdges: usize;
export let determinant: f64;
/** The host writes the rows to start from here, and marks with 1 in the vector `openPositions` the positions that rows fill. */
export let startIds: usize;
export let openPositions: usize;
/** The coordinates in this basis of the row that `express` was given last, and those of the target. */
export let weights: usize;
export let multipliers: usize;

// What `proveRegular` found last. The reach is the sum of |X| over the edges, so that |v X|_1 <= |v| . reach.
export let reach: usize;
export let totalReach: f64;
export let eta: f64;

// Two constant vectors, and then scratch vectors, which hold nothing from one test to the next.
export let zeros: usize;
export let positionNumbers: usize;
export let opposite: usize;
export let entering: usize;
export let residual: usize;
export let sizes: usize;
export let keptMultipliers: usize;
export let keptTarget: usize;
export let keptIds: usize;

// The warm starts, which `planStarts` makes: their records, the directions of their groups, and those in each group.
export let hasStarts: bool;
export let starts: usize;
export let groups = changetype<Blocks>(0);
export let members: usize;
/** The mean of the rows, each of length 1, as a unit vector; and how far a row typically lies from it. */
export let centre: usize;
export let spread: f64;
export let deviation: usize;
export let seed: u32;
/** All the rows, if they are so few that no start needs its own. */
export let allRows: Blocks | null = null;

// From `initBatches` on, the host writes rows as a `RowTable` holds them, and finds the codes of a `VerdictBlock`.
export let stagedCells: usize;
export let stagedTails: usize;
export let codes: usize;
export let codeCount: i32;
/** The host writes the number by which each row is cited, from 1, or 0 if it is not. Before them stands a 0 for no row. */
export let citations: usize;
export let cited: usize;
/** The host writes 10^0 to 10^60 here. */
export let powers: usize;
/** The outcome of the row at which `testRows` stopped, or -1 if it was not tested. */
export let lastOutcome: i32;
/** A bit for the key of each row. A target whose bit is clear is a multiple of none. */
export let keyBits: usize;
export let keyMask: u32;
export let keyWeights: usize;

export function init(columns: i32, capacity: i32): void {
  resetMemory();
  initVectors(columns);
  targetId = capacity;
  records = allocateZeroed(<u64>(capacity + 1) * (ROW_HEADER + vectorBytes));
  mostNonzeros = width / COLUMNS_PER_NONZERO;
  columnLists = allocate(4 * <u64>capacity * (mostNonzeros + 1));
  incoming = newVector();
  columnScales = newVector();
  activeEnd = 0;
  boxes = 0;
  working = newBlocks(capacity);
  direction = newVector();
  directionUnit = UNIT * min(1, 1.9 / sqrt(<f64>width));
  clearlyNegative = -(<i32>((directionUnit * width + UNIT * sqrt(<f64>width)) / 2));
  basisIds = allocateZeroed(4 * width);
  edges = ownEdges = allocateZeroed(<u64>vectorBytes * width);
  startIds = allocateZeroed(4 * width);
  openPositions = newVector();
  weights = newVector();
  multipliers = newVector();
  reach = newVector();
  zeros = newVector();
  positionNumbers = newVector();
  for (let position = 0; position < width; position++) set<i64>(positionNumbers, position, position);
  opposite = newVector();
  entering = newVector();
  residual = newVector();
  sizes = newVector();
  keptMultipliers = newVector();
  keptTarget = newVector();
  keptIds = newVector();
  hasStarts = false;
  allRows = null;
}
