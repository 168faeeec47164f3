// A basis in doubles: one row in each slot, and the edges, the columns of the inverse of those rows.
import { allocateZeroed, get, set } from '../memory';
import { rowAt } from './rows';
import { addMultiple, clear, dot, largestSize, newVector, setMultiple, vectorBytes, width } from '../vectors';
import { lowestRow } from './working-set';

/** A slot that holds the unit row of its own column. It stays so where the rows do not span the whole space. */
export const UNIT_ROW = -1;
const SMALLEST_PIVOT: f64 = 1e-11;

/** The row in each slot. */
export let basisIds: usize;
/** The host writes the rows to start from here, and marks in `openSlots` the slots that rows fill. */
export let startIds: usize;
export let openSlots: usize;
export let determinant: f64;
/** The coordinates in this basis of the row that `express` was given last. */
export let weights: usize;
let edges: usize;
let opposite: usize;

export function initBasis(): void {
  basisIds = allocateZeroed(4 * width);
  startIds = allocateZeroed(4 * width);
  openSlots = allocateZeroed(4 * width);
  weights = newVector();
  opposite = newVector();
  edges = allocateZeroed(<u64>vectorBytes * width);
}

export function edge(slot: i32): usize {
  return edges + vectorBytes * slot;
}

export function idIn(slot: i32): i32 {
  return get<i32>(basisIds, slot);
}

export function isOpen(slot: i32): bool {
  return get<i32>(openSlots, slot) != 0;
}

export function express(id: i32): void {
  const entries = rowAt(id).entries;
  for (let slot = 0; slot < width; slot++) set<f64>(weights, slot, dot(entries, edge(slot)));
}

/** Puts the row whose coordinates are in `weights` into the slot. */
export function pivot(slot: i32, id: i32): void {
  const element = get<f64>(weights, slot);
  const column = edge(slot);
  setMultiple(column, 1 / element, column);
  for (let other = 0; other < width; other++) {
    if (other != slot) addMultiple(edge(other), -get<f64>(weights, other), column);
  }
  determinant *= element;
  set<i32>(basisIds, slot, id);
}

function fillBestSlot(id: i32): void {
  express(id);
  let best = -1;
  let largest = SMALLEST_PIVOT;
  for (let slot = 0; slot < width; slot++) {
    const size = idIn(slot) == UNIT_ROW && isOpen(slot) ? abs(get<f64>(weights, slot)) : 0;
    best = select(slot, best, size > largest);
    largest = select(size, largest, size > largest);
  }
  if (best >= 0) pivot(best, id);
}

function fillWithAnyRow(slot: i32): bool {
  const limit = -SMALLEST_PIVOT * largestSize(edge(slot));
  setMultiple(opposite, -1, edge(slot));
  let id = lowestRow(edge(slot), limit);
  if (id < 0) id = lowestRow(opposite, limit);
  if (id < 0) return false;
  express(id);
  pivot(slot, id);
  return true;
}

/** Builds the basis afresh, so that no rounding carries over. Returns false if an open slot stays empty. */
export function buildBasis(): bool {
  determinant = 1;
  for (let slot = 0; slot < width; slot++) {
    clear(edge(slot));
    set<f64>(edge(slot), slot, 1);
    set<i32>(basisIds, slot, UNIT_ROW);
  }
  for (let i = 0; i < width; i++) {
    const id = get<i32>(startIds, i);
    if (id >= 0 && rowAt(id).isActive) fillBestSlot(id);
  }
  for (let slot = 0; slot < width; slot++) {
    if (idIn(slot) == UNIT_ROW && isOpen(slot) && !fillWithAnyRow(slot)) return false;
  }
  return true;
}
