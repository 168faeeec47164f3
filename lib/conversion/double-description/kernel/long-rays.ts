// Rays and rows past 62 bits. Doubles still decide most of their signs.
import {
  add,
  multiply,
  negate,
  setSmall,
  signedLength,
  toSmall,
} from '../../../algebra/numbers/kernel/integers';
import {
  approximate,
  compacted,
  dot,
  entryOf,
  mostBits,
  primitiveCombination,
  roomOf,
  withRoom,
} from '../../../algebra/numbers/kernel/vectors';
import { get, set } from '../../../runtime/kernel/memory';
import { signOf } from '../../../runtime/kernel/words';
import { rowIntegers, sealRay } from './cone';
import { loadLongRow } from './host';
import { LONG, MACHINE, Ray, Row } from './records';
import { firstRay, machineRow, products, secondRay, width } from './state';

function widen(vector: usize, integers: usize): usize {
  for (let j = 0; j < width; j++) setSmall(entryOf(vector, j), get<i64>(integers, j));
  return vector;
}

function longRay(ray: Ray, room: usize): usize {
  return ray.kind == LONG ? ray.limbs : widen(room, ray.coordinates);
}

/** A big row has the address of its long vector in place of its integers, once the host has been asked for it. */
export function longRow(row: Row): usize {
  if (!row.isBig) return widen(machineRow, rowIntegers(row));
  if (!load<usize>(rowIntegers(row))) store<usize>(rowIntegers(row), loadLongRow(row.index));
  return load<usize>(rowIntegers(row));
}

/** As `dot`, for a machine row, whose zeros it passes over. */
function sparseDot(sum: usize, row: Row, vector: usize, term: usize): void {
  const factor = entryOf(machineRow, 0);
  setSmall(sum, 0);
  for (let j = 0; j < width; j++) {
    const entry = get<i64>(rowIntegers(row), j);
    if (!entry) continue;
    setSmall(factor, entry);
    multiply(term, factor, entryOf(vector, j));
    add(sum, term);
  }
}

export function exactSide(ray: Ray, row: Row): i32 {
  const entries = row.isBig ? longRow(row) : machineRow;
  const vector = longRay(ray, firstRay);
  products = withRoom(products, 3, roomOf(entries) + roomOf(vector) + 3);
  if (row.isBig) dot(entryOf(products, 0), entries, vector, entryOf(products, 2));
  else sparseDot(entryOf(products, 0), row, vector, entryOf(products, 2));
  return signOf(signedLength(entryOf(products, 0)));
}

/** Completes a ray from a primitive long vector, which stays the caller's. */
export function storeRay(ray: Ray, vector: usize): void {
  const bits = mostBits(vector);
  if (bits <= 62) for (let j = 0; j < width; j++) set<i64>(ray.coordinates, j, toSmall(entryOf(vector, j)));
  else approximate(ray.coordinates, vector, bits);
  sealRay(ray, bits <= 62 ? MACHINE : LONG);
  if (bits > 62) ray.limbs = compacted(vector, bits);
}

export function crossLong(child: Ray, positive: Ray, negative: Ray, row: Row): void {
  const entries = longRow(row);
  const p = longRay(positive, firstRay);
  const q = longRay(negative, secondRay);
  products = withRoom(products, 3, roomOf(entries) + max(roomOf(p), roomOf(q)) + 3);
  const alpha = entryOf(products, 0);
  const beta = entryOf(products, 1);
  dot(alpha, entries, q, entryOf(products, 2));
  negate(alpha);
  dot(beta, entries, p, entryOf(products, 2));
  storeRay(child, primitiveCombination(alpha, p, beta, q));
}
