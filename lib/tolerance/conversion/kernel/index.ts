// Computes, for one ray in doubles, which rows pass near it and how firmly some rows fix it.
// `../row-search.ts` is its host.
//
// Memory: each row is a padded vector of length 1, and has the two parts of its scale in `scales`. The host writes the
// ray to `ray`, and lists of rows to `order` and `found`. Invariant: no call changes the rows, so answers depend on the
// ray alone.
import { List, newList } from '../../../runtime/kernel/list';
import { allocate, allocateZeroed, get, release, resetMemory, set } from '../../../runtime/kernel/memory';
import {
  addMultiple,
  dot,
  initVectors,
  largestSize,
  newVector,
  setMultiple,
  vectorBytes,
  width,
} from '../../../runtime/kernel/vectors';

// All the variables of this kernel, beside the width of its vectors.
export let rows: usize;
export let ray: usize;
/** The rows that `scan` reads, by place. */
export let order: usize;
export let found: List<i32> = changetype<List<i32>>(0);
/** The least residual above the horizon since `beginScan`, or 1. */
export let next: f64;
let scales: usize;
let arePlanes: bool;

export function init(columns: i32, count: i32, planes: bool): void {
  resetMemory();
  initVectors(columns);
  arePlanes = planes;
  rows = allocateZeroed(<u64>count * vectorBytes);
  scales = allocateZeroed(8 * <u64>count);
  order = allocateZeroed(4 * <u64>count);
  ray = newVector();
  found = newList<i32>();
}

function rowAt(id: i32): usize {
  return rows + vectorBytes * id;
}

/** Call it once the host has written the row. */
export function sealRow(id: i32): void {
  let square: f64 = 0;
  for (let j = 1; j < width; j++) square += get<f64>(rowAt(id), j) * get<f64>(rowAt(id), j);
  set<f64>(scales, id, arePlanes ? sqrt(square) : 1);
}

/** What a product is divided by to give its residual, as in the double description kernel's `tolerance.ts`. It is at most 2. */
function scaleOf(id: i32): f64 {
  return get<f64>(scales, id) + (arePlanes ? abs(load<f64>(rowAt(id)) * load<f64>(ray)) : 0);
}

export function beginScan(): void {
  found.length = 0;
  next = 1;
}

/** Adds to `found` those of these places' rows whose residual is at most the horizon. */
export function scan(start: i32, end: i32, horizon: f64): void {
  for (let place = start; place < end; place++) {
    const id = get<i32>(order, place);
    const value = dot(rowAt(id), ray);
    if (value > 2 * max(next, horizon)) continue;
    const residual = value == 0 ? 0 : value / scaleOf(id);
    if (residual <= horizon) found.push(id);
    else next = min(next, residual);
  }
}

export function resizeFound(count: i32): void {
  found.length = 0;
  found.extend(count);
}

/** Gaussian elimination with complete pivoting on the rows in `found`. Returns the least of the width - 1 pivots. */
export function eliminate(): f64 {
  const count = found.length;
  const bytes = vectorBytes * (count + 1);
  const matrix = allocate(bytes);
  const pivotRow = matrix + vectorBytes * count;
  // A far point is measured at its own distance, where far and near planes are alike.
  const unit = arePlanes && load<f64>(ray) != 0 ? abs(load<f64>(ray)) : 1;
  for (let at = 0; at < count; at++) {
    const scale = scaleOf(found.at(at));
    setMultiple(matrix + vectorBytes * at, scale > 0 ? 1 / scale : 1, rowAt(found.at(at)));
    store<f64>(matrix + vectorBytes * at, unit * load<f64>(matrix + vectorBytes * at));
  }
  let least: f64 = 1;
  for (let step = 0; step < width - 1; step++) {
    let best = step;
    let largest: f64 = 0;
    for (let at = step; at < count; at++) {
      const size = largestSize(matrix + vectorBytes * at);
      best = select(at, best, size > largest);
      largest = select(size, largest, size > largest);
    }
    least = min(least, largest);
    if (largest == 0) break;

    setMultiple(pivotRow, 1, matrix + vectorBytes * best);
    setMultiple(matrix + vectorBytes * best, 1, matrix + vectorBytes * step);
    let column = 0;
    while (abs(get<f64>(pivotRow, column)) < largest) column++;
    const factor = -1 / get<f64>(pivotRow, column);
    for (let at = step + 1; at < count; at++)
      addMultiple(matrix + vectorBytes * at, factor * get<f64>(matrix + vectorBytes * at, column), pivotRow);
  }
  release(matrix, bytes);
  return least;
}
