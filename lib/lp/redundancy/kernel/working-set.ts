// Pricing: finding a row that a direction violates. The rows that have mattered so far form a working set; only when
// none of them is violated are all rows read. As in Clarkson's method, a long list of mostly redundant rows therefore
// costs little.
import { largestSize } from '../../../runtime/kernel/vectors';
import { aim, append, lowest, remove } from './blocks';
import { lowestInBoxes } from './boxes';
import { productOf, rowAt } from './rows';
import { Blocks, activeEnd, boxes, clearlyNegative, hasStarts, working } from './state';

const DOUBLE_NOISE: f64 = 1e-12;
/** A larger working set takes longer to read than the tree of boxes takes to search. */
const MOST_WORKING_BESIDE_BOXES = 2000;

function admit(id: i32): void {
  const row = rowAt(id);
  if (row.workingPlace) return;
  append(working, id, row.entries);
  row.workingPlace = working.size;
}

export function activate(id: i32, isWorking: bool): void {
  rowAt(id).isActive = true;
  activeEnd = max(activeEnd, id + 1);
  if (isWorking) admit(id);
}

export function deactivate(id: i32): void {
  const row = rowAt(id);
  row.isActive = false;
  if (activeEnd == id + 1) activeEnd = id;
  if (!row.workingPlace) return;
  rowAt(remove(working, row.workingPlace - 1)).workingPlace = row.workingPlace;
  row.workingPlace = 0;
}

/** The active row whose product with the vector is lowest, if that is below `limit`; or -1. */
export function lowestRow(vector: usize, limit: f64): i32 {
  if (boxes) return lowestInBoxes(vector, limit);
  let found = -1;
  for (let id = 0; id < activeEnd; id++) {
    if (!rowAt(id).isActive) continue;
    const value = productOf(rowAt(id), vector);
    if (value < limit) {
      limit = value;
      found = id;
    }
  }
  return found;
}

/** A working row that the vector clearly violates, or -1. Those in `near` are tried first. */
export function findViolatedWorkingRow(vector: usize, near: Blocks | null): i32 {
  // Without a start this is a listing, whose working set may hold all the rows.
  if (boxes && !hasStarts && working.size > MOST_WORKING_BESIDE_BOXES) return -1;
  aim(vector, 1);
  const id = near ? lowest(near, clearlyNegative) : -1;
  return id >= 0 ? id : lowest(working, clearlyNegative);
}

/** Any active row that the vector violates, or -1. It becomes a working row. */
export function findViolatedRow(vector: usize): i32 {
  const id = lowestRow(vector, -DOUBLE_NOISE * largestSize(vector));
  if (id >= 0) admit(id);
  return id;
}
