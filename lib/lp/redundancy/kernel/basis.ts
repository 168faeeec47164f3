// A basis in doubles: one row in each position, and the edges, the columns of the inverse of those rows.
import { allocate, get, set } from '../../../runtime/kernel/memory';
import { clear, largestSize, setMultiple, vectorBytes, width } from '../../../runtime/kernel/vectors';
import { productOf, rowAt } from './rows';
import {
  basisIds,
  determinant,
  edges,
  entering,
  openPositions,
  opposite,
  ownEdges,
  weights,
  zeros,
} from './state';
import { lowestRow } from './working-set';

/** A position that holds the unit row of its own column. It stays so where the rows do not span the whole space. */
export const UNIT_ROW = -1;
const SMALLEST_PIVOT: f64 = 1e-11;

export function edge(position: i32): usize {
  return edges + vectorBytes * position;
}

export function idIn(position: i32): i32 {
  return get<i32>(basisIds, position);
}

function isOpen(position: i32): bool {
  return get<f64>(openPositions, position) != 0;
}

// @inline
function sumLanes(first: v128, second: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
}

export function express(id: i32): void {
  const row = rowAt(id);
  const entries = row.entries;
  const bytes = vectorBytes;
  let position = 0;
  if (row.columns)
    for (; position < width; position++) set<f64>(weights, position, productOf(row, edge(position)));
  for (let first = edges; position + 4 <= width; position += 4, first += 4 * bytes) {
    const second = first + bytes;
    const third = second + bytes;
    const fourth = third + bytes;
    let pair = v128.load(entries);
    let a = f64x2.mul(pair, v128.load(first));
    let b = f64x2.mul(pair, v128.load(second));
    let c = f64x2.mul(pair, v128.load(third));
    let d = f64x2.mul(pair, v128.load(fourth));
    for (let at: usize = 16; at < bytes; at += 16) {
      pair = v128.load(entries + at);
      a = f64x2.add(a, f64x2.mul(pair, v128.load(first + at)));
      b = f64x2.add(b, f64x2.mul(pair, v128.load(second + at)));
      c = f64x2.add(c, f64x2.mul(pair, v128.load(third + at)));
      d = f64x2.add(d, f64x2.mul(pair, v128.load(fourth + at)));
    }
    v128.store(weights + 8 * position, sumLanes(a, b));
    v128.store(weights + 8 * position, sumLanes(c, d), 16);
  }
  // Whole words are stored, since the processor cannot hand two single entries on to one load.
  for (; position < width; position += 2) {
    const first = edge(position);
    const second = position + 1 < width ? first + bytes : zeros;
    let a = f64x2.splat(0);
    let b = a;
    for (let at: usize = 0; at < bytes; at += 16) {
      a = f64x2.add(a, f64x2.mul(v128.load(entries + at), v128.load(first + at)));
      b = f64x2.add(b, f64x2.mul(v128.load(entries + at), v128.load(second + at)));
    }
    v128.store(weights + 8 * position, sumLanes(a, b));
  }
}

/** Puts the row whose coordinates are in `weights` into the position. */
export function pivot(position: i32, id: i32): void {
  const element = get<f64>(weights, position);
  const bytes = vectorBytes;
  const column = entering;
  setMultiple(column, 1 / element, edge(position));
  const shift = ownEdges - edges;
  let other = 0;
  let first = edges;
  // A sparse row leaves most edges as they are.
  const skipsZeros = shift == 0 && id >= 0 && rowAt(id).columns != 0;
  for (; !skipsZeros && other + 4 <= width; other += 4, first += 4 * bytes) {
    const a = v128.load64_splat(weights + 8 * other);
    const b = v128.load64_splat(weights + 8 * other, 8);
    const c = v128.load64_splat(weights + 8 * other, 16);
    const d = v128.load64_splat(weights + 8 * other, 24);
    for (let at: usize = 0; at < bytes; at += 16) {
      const pair = v128.load(column + at);
      let entry = first + at;
      v128.store(entry + shift, f64x2.sub(v128.load(entry), f64x2.mul(a, pair)));
      entry += bytes;
      v128.store(entry + shift, f64x2.sub(v128.load(entry), f64x2.mul(b, pair)));
      entry += bytes;
      v128.store(entry + shift, f64x2.sub(v128.load(entry), f64x2.mul(c, pair)));
      entry += bytes;
      v128.store(entry + shift, f64x2.sub(v128.load(entry), f64x2.mul(d, pair)));
    }
  }
  for (; other < width; other++, first += bytes) {
    if (skipsZeros && get<f64>(weights, other) == 0) continue;
    const factor = v128.load64_splat(weights + 8 * other);
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(
        first + at + shift,
        f64x2.sub(v128.load(first + at), f64x2.mul(factor, v128.load(column + at))),
      );
  }
  edges = ownEdges;
  setMultiple(edge(position), 1, column);
  determinant *= element;
  set<i32>(basisIds, position, id);
}

function fillBestPosition(id: i32): void {
  express(id);
  let best = -1;
  let largest = SMALLEST_PIVOT;
  for (let position = 0; position < width; position++) {
    const size = idIn(position) == UNIT_ROW && isOpen(position) ? abs(get<f64>(weights, position)) : 0;
    best = select(position, best, size > largest);
    largest = select(size, largest, size > largest);
  }
  if (best >= 0) pivot(best, id);
}

function fillWithAnyRow(position: i32): bool {
  const limit = -SMALLEST_PIVOT * largestSize(edge(position));
  setMultiple(opposite, -1, edge(position));
  let id = lowestRow(edge(position), limit);
  if (id < 0) id = lowestRow(opposite, limit);
  if (id < 0) return false;
  express(id);
  pivot(position, id);
  return true;
}

export function savedBytes(): usize {
  return vectorBytes * width + 8 + 4 * width;
}

export function saveBasis(): usize {
  const saved = allocate(savedBytes());
  const rest = saved + vectorBytes * width;
  memory.copy(saved, edges, vectorBytes * width);
  store<f64>(rest, determinant);
  memory.copy(rest + 8, basisIds, 4 * width);
  return saved;
}

export function restoreBasis(saved: usize): void {
  const bytes = vectorBytes * width;
  edges = saved;
  determinant = load<f64>(saved + bytes);
  for (let position = 0; position < width; position++)
    set<i32>(basisIds, position, get<i32>(saved + bytes + 8, position));
}

/** Builds the basis afresh, so that no rounding carries over. Returns false if an open position stays empty. */
export function buildBasis(ids: usize): bool {
  determinant = 1;
  edges = ownEdges;
  for (let position = 0; position < width; position++) {
    clear(edge(position));
    set<f64>(edge(position), position, 1);
    set<i32>(basisIds, position, UNIT_ROW);
  }
  for (let i = 0; i < width; i++) {
    const id = get<i32>(ids, i);
    if (id >= 0 && rowAt(id).isActive) fillBestPosition(id);
  }
  for (let position = 0; position < width; position++) {
    if (idIn(position) == UNIT_ROW && isOpen(position) && !fillWithAnyRow(position)) return false;
  }
  return true;
}
