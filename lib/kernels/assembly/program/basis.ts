// One tight row in each slot, and the edges: the columns of the inverse of those rows. Zeros are skipped throughout.
import { allocateZeroed, get, set } from '../memory';
import { addMultiple, clear, dot, newVector, setMultiple, vectorBytes, width } from '../vectors';
import { Row, columnAt, product, rowAt, rowCount, valueAt } from './matrix';

/** A slot that holds its own variable at zero. */
export const FREE = -1;
const NEGLIGIBLE: f64 = 1e-14;
const SMALLEST_FIRST_PIVOT: f64 = 1e-9;

export let basisIds: usize;
/** The coordinates in the basis of the row that `express` was given last. */
export let weights: usize;
let edges: usize;
/** The squared length of each edge, or 0 where it is not known. */
let lengths: usize;
let wanted: usize;

export function initBasis(): void {
  basisIds = allocateZeroed(4 * width);
  wanted = allocateZeroed(4 * width);
  weights = newVector();
  lengths = newVector();
  edges = allocateZeroed(<u64>vectorBytes * width);
}

export function edge(slot: i32): usize {
  return edges + vectorBytes * slot;
}

export function idIn(slot: i32): i32 {
  return get<i32>(basisIds, slot);
}

/** An equation never leaves the basis. */
export function isLocked(slot: i32): bool {
  return idIn(slot) != FREE && rowAt(idIn(slot)).isEquation;
}

export function squaredLength(slot: i32): f64 {
  if (get<f64>(lengths, slot) == 0) set<f64>(lengths, slot, dot(edge(slot), edge(slot)));
  return get<f64>(lengths, slot);
}

export function express(row: Row): void {
  for (let slot = 0; slot < width; slot++) set<f64>(weights, slot, product(row, edge(slot)));
}

/** Puts the row whose coordinates are in `weights` into the slot. */
export function pivot(slot: i32, id: i32): void {
  const column = edge(slot);
  const element = get<f64>(weights, slot);
  setMultiple(column, 1 / element, column);
  for (let other = 0; other < width; other++) {
    const weight = get<f64>(weights, other);
    if (abs(weight) <= NEGLIGIBLE * min(1, abs(element))) continue;
    if (other != slot) addMultiple(edge(other), -weight, column);
    set<f64>(lengths, other, 0);
  }
  if (idIn(slot) != FREE) rowAt(idIn(slot)).slot = -1;
  set<i32>(basisIds, slot, id);
  rowAt(id).slot = slot;
}

/** Takes the free slot with the largest pivot, if there is one. */
function offer(id: i32): void {
  const row = rowAt(id);
  if (row.slot >= 0 || !row.isActive) return;
  express(row);
  let best = -1;
  let largest = SMALLEST_FIRST_PIVOT;
  for (let slot = 0; slot < width; slot++) {
    if (idIn(slot) != FREE || abs(get<f64>(weights, slot)) <= largest) continue;
    best = slot;
    largest = abs(get<f64>(weights, slot));
  }
  if (best >= 0) pivot(best, id);
}

/** Puts a row with one entry into its variable's slot, while no other row has touched the edges. */
function offerBound(id: i32): void {
  const row = rowAt(id);
  if (row.end - row.first != 1 || !row.isActive || idIn(columnAt(row.first)) != FREE) return;
  const slot = columnAt(row.first);
  set<f64>(edge(slot), slot, valueAt(row.first));
  set<i32>(basisIds, slot, id);
  row.slot = slot;
}

/** An equation displaces an inequality if no variable is free for it. */
function insistOn(id: i32): void {
  const row = rowAt(id);
  if (row.slot >= 0 || !row.isActive) return;
  express(row);
  let best = -1;
  let merit: f64 = 0;
  for (let slot = 0; slot < width; slot++) {
    const size = abs(get<f64>(weights, slot));
    if (size <= SMALLEST_FIRST_PIVOT || isLocked(slot)) continue;
    const own = ((idIn(slot) == FREE ? 100 : 1) * size) / sqrt(squaredLength(slot));
    best = select(slot, best, own > merit);
    merit = max(own, merit);
  }
  if (best >= 0 && merit > SMALLEST_FIRST_PIVOT) pivot(best, id);
}

/** Builds a basis afresh from the rows now in `basisIds`; with `takesBounds`, from the bounds on variables too. */
export function buildBasis(takesBounds: bool): void {
  memory.copy(wanted, basisIds, 4 * width);
  for (let id = 0; id < rowCount; id++) rowAt(id).slot = -1;
  for (let slot = 0; slot < width; slot++) {
    clear(edge(slot));
    set<f64>(edge(slot), slot, 1);
    set<f64>(lengths, slot, 1);
    set<i32>(basisIds, slot, FREE);
  }
  for (let i = 0; i < width; i++) if (get<i32>(wanted, i) >= 0) offerBound(get<i32>(wanted, i));
  if (takesBounds) for (let id = 0; id < rowCount; id++) offerBound(id);
  for (let i = 0; i < width; i++) if (get<i32>(wanted, i) >= 0) offer(get<i32>(wanted, i));
  for (let id = 0; id < rowCount; id++) if (rowAt(id).isEquation) insistOn(id);
}
