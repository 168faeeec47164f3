// Pricing: finding a row that a direction violates. The rows that have mattered so far form a working set, in
// single precision for speed; only when none of them is violated are all rows read. As in Clarkson's method, a
// long list of mostly redundant rows therefore costs little. Pricing only guides: no proof rests on it.
import { allocateZeroed, get, set } from '../memory';
import { rowAt, targetId } from './rows';
import { dot, largestSize, width } from '../vectors';

/** A block holds 8 rows, column by column. */
const BLOCK_COLUMN: usize = 32;
const SINGLE_NOISE: f32 = 1e-5;
const DOUBLE_NOISE: f64 = 1e-12;

let blocks: usize;
let ids: usize;
let size: i32;
let direction: usize;
/** No active row has this number or a larger one. */
export let activeEnd: i32;

export function initWorkingSet(): void {
  blocks = allocateZeroed(<u64>(targetId / 8 + 1) * BLOCK_COLUMN * width);
  ids = allocateZeroed(4 * <u64>targetId);
  direction = allocateZeroed(16 * width);
  size = activeEnd = 0;
}

function cell(place: i32, column: i32): usize {
  return blocks + (<usize>(place >> 3) * width + column) * BLOCK_COLUMN + 4 * (place & 7);
}

function admit(id: i32): void {
  const row = rowAt(id);
  if (row.workingPlace) return;
  const length = sqrt(dot(row.entries, row.entries));
  const scale = length ? 1 / length : 0;
  for (let j = 0; j < width; j++) store<f32>(cell(size, j), <f32>(get<f64>(row.entries, j) * scale));
  set<i32>(ids, size++, id);
  row.workingPlace = size;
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
  const place = row.workingPlace - 1;
  const last = get<i32>(ids, --size);
  for (let j = 0; j < width; j++) {
    store<f32>(cell(place, j), load<f32>(cell(size, j)));
    store<f32>(cell(size, j), 0);
  }
  set<i32>(ids, place, last);
  rowAt(last).workingPlace = place + 1;
  row.workingPlace = 0;
}

function mostViolatedWorkingRow(): i32 {
  const blockBytes = BLOCK_COLUMN * width;
  const factors = direction;
  let least = f32x4.splat(-SINGLE_NOISE);
  let leastPlaces = i32x4.splat(-1);
  let places = i32x4(0, 1, 2, 3);
  for (let block = blocks, end = cell((size + 7) & ~7, 0); block < end; block += blockBytes) {
    let low = f32x4.splat(0);
    let high = low;
    for (let at: usize = 0; at < blockBytes; at += BLOCK_COLUMN) {
      const factor = v128.load(factors + (at >> 1));
      low = f32x4.add(low, f32x4.mul(factor, v128.load(block + at)));
      high = f32x4.add(high, f32x4.mul(factor, v128.load(block + at, 16)));
    }
    const smaller = f32x4.pmin(low, high);
    const smallerPlaces = i32x4.add(places, v128.and(f32x4.lt(high, low), i32x4.splat(4)));
    leastPlaces = v128.bitselect(smallerPlaces, leastPlaces, f32x4.lt(smaller, least));
    least = f32x4.pmin(least, smaller);
    places = i32x4.add(places, i32x4.splat(8));
  }
  let overall = f32x4.pmin(least, v128.shuffle<f32>(least, least, 2, 3, 0, 1));
  overall = f32x4.pmin(overall, v128.shuffle<f32>(overall, overall, 1, 0, 3, 2));
  v128.store(direction, leastPlaces);
  const place = get<i32>(direction, ctz(i32x4.bitmask(f32x4.eq(least, overall)) | 8));
  return place < 0 || place >= size ? -1 : get<i32>(ids, place);
}

/** The active row whose product with the vector is lowest, if that is below `limit`; or -1. */
export function lowestRow(vector: usize, limit: f64): i32 {
  let lowest = -1;
  for (let id = 0; id < activeEnd; id++) {
    if (!rowAt(id).isActive) continue;
    const value = dot(rowAt(id).entries, vector);
    if (value < limit) {
      limit = value;
      lowest = id;
    }
  }
  return lowest;
}

/** An active row that the vector clearly violates, or -1. */
export function findViolatedRow(vector: usize): i32 {
  const magnitude = largestSize(vector);
  const scale = 1 / magnitude;
  for (let j = 0; j < width; j++) set<v128>(direction, j, f32x4.splat(<f32>(get<f64>(vector, j) * scale)));
  let id = mostViolatedWorkingRow();
  if (id >= 0) return id;
  id = lowestRow(vector, -DOUBLE_NOISE * magnitude);
  if (id >= 0) admit(id);
  return id;
}
