// One tight row in each position, and the edges: the columns of the inverse of those rows. Zeros are skipped throughout.
import { get, set } from '../../../runtime/kernel/memory';
import { addMultiple, clear, dot, setMultiple, vectorBytes, width } from '../../../runtime/kernel/vectors';
import { Row, columnAt, product, rowAt, valueAt } from './matrix';
import { basisIds, edges, lengths, rowCount, wanted, weights } from './state';

/** A position that holds its own variable at zero. */
export const FREE = -1;
const NEGLIGIBLE: f64 = 1e-14;
const SMALLEST_FIRST_PIVOT: f64 = 1e-9;

export function edge(position: i32): usize {
  return edges + vectorBytes * position;
}

export function idIn(position: i32): i32 {
  return get<i32>(basisIds, position);
}

/** An equation never leaves the basis. */
export function isLocked(position: i32): bool {
  return idIn(position) != FREE && rowAt(idIn(position)).isEquation;
}

export function squaredLength(position: i32): f64 {
  if (get<f64>(lengths, position) == 0) set<f64>(lengths, position, dot(edge(position), edge(position)));
  return get<f64>(lengths, position);
}

export function express(row: Row): void {
  for (let position = 0; position < width; position++)
    set<f64>(weights, position, product(row, edge(position)));
}

/** Puts the row whose coordinates are in `weights` into the position. */
export function pivot(position: i32, id: i32): void {
  const column = edge(position);
  const element = get<f64>(weights, position);
  setMultiple(column, 1 / element, column);
  for (let other = 0; other < width; other++) {
    const weight = get<f64>(weights, other);
    if (abs(weight) <= NEGLIGIBLE * min(1, abs(element))) continue;
    if (other != position) addMultiple(edge(other), -weight, column);
    set<f64>(lengths, other, 0);
  }
  if (idIn(position) != FREE) rowAt(idIn(position)).position = -1;
  set<i32>(basisIds, position, id);
  rowAt(id).position = position;
}

/** Takes the free position with the largest pivot, if there is one. */
function offer(id: i32): void {
  const row = rowAt(id);
  if (row.position >= 0 || !row.isActive) return;
  express(row);
  let best = -1;
  let largest = SMALLEST_FIRST_PIVOT;
  for (let position = 0; position < width; position++) {
    if (idIn(position) != FREE || abs(get<f64>(weights, position)) <= largest) continue;
    best = position;
    largest = abs(get<f64>(weights, position));
  }
  if (best >= 0) pivot(best, id);
}

/** Puts a row with one entry into its variable's position, while no other row has touched the edges. */
function offerBound(id: i32): void {
  const row = rowAt(id);
  if (row.end - row.first != 1 || !row.isActive || idIn(columnAt(row.first)) != FREE) return;
  const position = columnAt(row.first);
  set<f64>(edge(position), position, valueAt(row.first));
  set<i32>(basisIds, position, id);
  row.position = position;
}

/** An equation displaces an inequality if no variable is free for it. */
function insistOn(id: i32): void {
  const row = rowAt(id);
  if (row.position >= 0 || !row.isActive) return;
  express(row);
  let best = -1;
  let merit: f64 = 0;
  for (let position = 0; position < width; position++) {
    const size = abs(get<f64>(weights, position));
    if (size <= SMALLEST_FIRST_PIVOT || isLocked(position)) continue;
    const own = ((idIn(position) == FREE ? 100 : 1) * size) / sqrt(squaredLength(position));
    best = select(position, best, own > merit);
    merit = max(own, merit);
  }
  if (best >= 0 && merit > SMALLEST_FIRST_PIVOT) pivot(best, id);
}

/** Builds a basis afresh from the rows now in `basisIds`; with `takesBounds`, from the bounds on variables too. */
export function buildBasis(takesBounds: bool): void {
  memory.copy(wanted, basisIds, 4 * width);
  for (let id = 0; id < rowCount; id++) rowAt(id).position = -1;
  for (let position = 0; position < width; position++) {
    clear(edge(position));
    set<f64>(edge(position), position, 1);
    set<f64>(lengths, position, 1);
    set<i32>(basisIds, position, FREE);
  }
  for (let i = 0; i < width; i++) if (get<i32>(wanted, i) >= 0) offerBound(get<i32>(wanted, i));
  if (takesBounds) for (let id = 0; id < rowCount; id++) offerBound(id);
  for (let i = 0; i < width; i++) if (get<i32>(wanted, i) >= 0) offer(get<i32>(wanted, i));
  for (let id = 0; id < rowCount; id++) if (rowAt(id).isEquation) insistOn(id);
}
