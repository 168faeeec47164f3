// All the variables of this kernel.
import { initLongVectors, newLongVector } from '../../../algebra/numbers/kernel/vectors';
import { List, newList } from '../../../runtime/kernel/list';
import { allocateZeroed, resetMemory } from '../../../runtime/kernel/memory';

// A column has `height` values, in `valueBytes`: those of the rows first, and then the cost.
export let height: i32;
export let valueBytes: usize;
export let rowCount: i32;
export let dimension: i32;
/** The places of the coordinates, whose content is that of the whole column. The host fills it. */
export let coordinatePlaces: usize;
export let coordinateCount: i32;
/** All ones for each row, and zeros for what follows them. */
export let rowMasks: usize;
/** The rows that are still level in a ratio test. */
export let ties = changetype<List<i32>>(0);

// Room for two short columns as long vectors, and for the factors and products of a minor.
export let widened: usize;
export let otherWidened: usize;
export let factors: usize;

// The tree, and this shard of it: see `setRoot`.
export let root: usize;
export let shardIndex: u32;
export let shardCount: u32;
export let shardDepth: i32;

/** The host writes the task here. The first position is -1 if the node itself is still to be reported. */
export let task: usize;
/** A node and its next position for each level. */
export let path = changetype<List<usize>>(0);
/** The tasks left over, the deepest last. */
export let leftovers = changetype<List<i32>>(0);
/** For each vertex found, 8 bytes that say whether it is long, and then its coordinates: doubles, or long integers. */
export let found = changetype<List<u32>>(0);
export let nodesVisited: f64;
/** Grows with the arithmetic done, by about one for each nanosecond. */
export let work: f64;

export function init(entries: i32, coordinates: i32, rows: i32, tightRows: i32): void {
  resetMemory();
  initLongVectors();
  height = entries;
  valueBytes = (8 * entries + 15) & ~15;
  rowCount = rows;
  dimension = tightRows;
  coordinatePlaces = allocateZeroed(4 * coordinates);
  coordinateCount = coordinates;
  rowMasks = allocateZeroed(8 * (rows + 8));
  memory.fill(rowMasks, 0xff, 8 * rows);
  ties = newList<i32>();
  ties.reserve(rows + 1);
  widened = newLongVector(entries, 2);
  otherWidened = newLongVector(entries, 2);
  factors = 0;
  task = allocateZeroed(8 + 4 * dimension);
  path = newList<usize>();
  leftovers = newList<i32>();
  found = newList<u32>();
  work = 0;
}
