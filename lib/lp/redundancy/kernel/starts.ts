// Warm starts against rows that stay as they are. Fixed directions from the mean of the rows each have a basis that suits
// targets near them. A target takes the nearest, so its proof depends on the row alone, and on no other target.
import { allocateZeroed, get, set } from '../../../runtime/kernel/memory';
import { addMultiple, dot, newVector, setMultiple, width } from '../../../runtime/kernel/vectors';
import { savedBytes } from './basis';
import { aim, append, lowest } from './blocks';
import { rowAt } from './rows';
import {
  Blocks,
  activeEnd,
  allRows,
  centre,
  deviation,
  groups,
  hasStarts,
  members,
  newBlocks,
  seed,
  spread,
  starts,
} from './state';

const GROUPS = 32;
const MOST_STARTS = 1024;
/** The saved bases should stay in the cache. */
const BYTES_FOR_BASES = 1 << 20;
/** Among more than four times this many rows, each start has about as many near ones, and some from all around. */
const NEAR_ROWS = 192;
const FAR_ROWS = 48;
/** A start's own target lies this far out, where the rows lie at 1. */
const DEPTH: f64 = 0.55;

@unmanaged
export class Start {
  direction: usize;
  /** Its saved basis, once it has been needed. */
  basis: usize;
  near: Blocks | null;
  /** What `proveRegular` has found for that basis. */
  eta: f64;
  totalReach: f64;
}

function random(): f64 {
  seed = seed * 1664525 + 1013904223;
  return <f64>(seed >> 8) / 8388608 - 1;
}

function normalize(vector: usize): void {
  const length = sqrt(dot(vector, vector));
  if (length) setMultiple(vector, 1 / length, vector);
}

function deviate(target: usize, vector: usize): void {
  setMultiple(target, 1, vector);
  addMultiple(target, -dot(vector, centre), centre);
}

/** Like a row's deviation from the centre: that of one row in a long list, and else a mixture of several. */
function drawDirection(): usize {
  const direction = newVector();
  for (let count = activeEnd > 4 * MOST_STARTS ? 1 : 4; count > 0; count--) {
    deviate(deviation, rowAt(<i32>(((random() + 1) / 2) * activeEnd)).entries);
    normalize(deviation);
    addMultiple(direction, 1.5 + random(), deviation);
  }
  normalize(direction);
  return direction;
}

function startAt(index: i32): Start {
  return changetype<Start>(starts + offsetof<Start>() * index);
}

/** Call it once every row is active. */
export function planStarts(): void {
  const count = min(MOST_STARTS, BYTES_FOR_BASES / <i32>savedBytes());
  if (count < 1 || activeEnd <= width) return;
  centre = newVector();
  deviation = newVector();
  for (let id = 0; id < activeEnd; id++) {
    setMultiple(deviation, 1, rowAt(id).entries);
    normalize(deviation);
    addMultiple(centre, 1, deviation);
  }
  const cosine = sqrt(dot(centre, centre)) / activeEnd;
  spread = sqrt(max(0, 1 - cosine * cosine)) / max(cosine, 0.1);
  normalize(centre);
  seed = 1;
  if (activeEnd <= 4 * (NEAR_ROWS + FAR_ROWS)) {
    const blocks = newBlocks(activeEnd);
    for (let id = 0; id < activeEnd; id++) append(blocks, id, rowAt(id).entries);
    allRows = blocks;
  }
  starts = allocateZeroed(offsetof<Start>() * count);
  groups = newBlocks(GROUPS);
  members = allocateZeroed(4 * GROUPS);
  for (let index = 0; index < count; index++) {
    const direction = (startAt(index).direction = drawDirection());
    let group = index;
    if (index < GROUPS) {
      append(groups, index, direction);
      set<Blocks>(members, index, newBlocks(4 * GROUPS));
    } else {
      aim(direction, -1);
      group = max(0, lowest(groups, i32.MAX_VALUE));
    }
    if (get<Blocks>(members, group).size < 4 * GROUPS) append(get<Blocks>(members, group), index, direction);
  }
  hasStarts = true;
}

export function nearestStart(target: usize): Start {
  aim(target, -1);
  const group = max(0, lowest(groups, 0));
  const member = lowest(get<Blocks>(members, group), 0);
  return startAt(member < 0 ? group : member);
}

/** Writes the target for which the start's basis is to be found, and picks its rows. */
export function prepare(start: Start, target: usize): void {
  setMultiple(target, 1, centre);
  addMultiple(target, DEPTH * spread, start.direction);
  start.near = allRows;
  if (allRows) return;
  // One row in a few sets the bound that about so many pass.
  const step = 16;
  const highest = allocateZeroed(8 * (NEAR_ROWS / step));
  for (let id = 0; id < activeEnd; id += step) {
    let height = heightOf(id, start.direction);
    for (let rank = 0; rank < NEAR_ROWS / step && height > get<f64>(highest, NEAR_ROWS / step - 1); rank++) {
      const held = get<f64>(highest, rank);
      set<f64>(highest, rank, max(held, height));
      height = min(held, height);
    }
  }
  const near = newBlocks(2 * NEAR_ROWS + FAR_ROWS);
  for (let place = 0; place < FAR_ROWS; place++) {
    const id = <i32>((<i64>place * activeEnd) / FAR_ROWS);
    append(near, id, rowAt(id).entries);
  }
  const bound = get<f64>(highest, NEAR_ROWS / step - 1);
  for (let id = 0; id < activeEnd && near.size < 2 * NEAR_ROWS + FAR_ROWS; id++)
    if (heightOf(id, start.direction) >= bound) append(near, id, rowAt(id).entries);
  start.near = near;
}

function heightOf(id: i32, direction: usize): f64 {
  return dot(rowAt(id).entries, direction) * rowAt(id).inverseLength;
}
