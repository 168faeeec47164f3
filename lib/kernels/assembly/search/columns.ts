// A column of a dictionary: a point or a direction, as its values on all rows. Each is kept primitive on its own, so
// that its numbers stay short, and a pivot shares the columns that it does not change.
import { negate, setSmall, signedLength, toSmall, addProduct, copy, multiply } from '../long/integers';
import {
  approximate,
  compacted,
  entryOf,
  mostBits,
  newLongVector,
  primitiveCombination,
  releaseLongVector,
  roomOf,
  withRoom,
} from '../long/vectors';
import { allocate, allocateZeroed, get, release, set } from '../memory';
import { gcd } from '../words';

/** 2^52: a rounded sum of sizes below it proves that doubles hold every term and the result. */
const EXACT_LIMIT: f64 = 4503599627370496;
/** 2^-48: each rounded entry is off by at most 2^-52 of itself. */
const ROUNDING: f64 = 3.552713678800501e-15;
/** 2^-300 */
const TRUNCATION: f64 = 4.909093465297727e-91;
const COLUMN_HEADER: usize = 16;
const LONG_WORK = 10;

/** Its values follow the record: exact if it has no limbs, and otherwise a rounded multiple. */
@unmanaged
export class Column {
  magnitude: f64;
  limbs: usize;
  owners: i32;

  @inline get values(): usize {
    return changetype<usize>(this) + COLUMN_HEADER;
  }
}

export let height: i32;
/** The places of the coordinates, whose content is that of the whole column. The host fills it. */
export let coordinatePlaces: usize;
export let coordinateCount: i32;
/** Grows with the arithmetic done, by about one for each nanosecond. */
export let work: f64;
let valueBytes: usize;
let firstWidened: usize;
let secondWidened: usize;
let factors: usize;

export function initColumns(entries: i32, coordinates: i32): void {
  height = entries;
  coordinateCount = coordinates;
  coordinatePlaces = allocateZeroed(4 * coordinates);
  valueBytes = (8 * entries + 15) & ~15;
  firstWidened = newLongVector(entries, 2);
  secondWidened = newLongVector(entries, 2);
  factors = 0;
  work = 0;
}

export function addWork(amount: f64): void {
  work += amount;
}

export function valueOf(column: Column, place: i32): f64 {
  return get<f64>(column.values, place);
}

/** A rounded value is zero where the true one is merely tiny beside the others. */
// @inline
export function signAt(column: Column, place: i32): i32 {
  const value = column.limbs ? <f64>signedLength(entryOf(column.limbs, place)) : valueOf(column, place);
  return i32(value > 0) - i32(value < 0);
}

function newColumn(): Column {
  const column = changetype<Column>(allocate(COLUMN_HEADER + valueBytes));
  column.limbs = 0;
  column.owners = 1;
  store<f64>(column.values + valueBytes - 8, 0);
  return column;
}

export function share(column: Column): Column {
  column.owners++;
  return column;
}

export function releaseColumn(column: Column): void {
  if (--column.owners > 0) return;
  if (column.limbs) releaseLongVector(column.limbs);
  release(changetype<usize>(column), COLUMN_HEADER + valueBytes);
}

/** From a primitive long vector, which stays the caller's. */
export function columnOf(vector: usize): Column {
  const column = newColumn();
  const bits = mostBits(vector);
  if (bits > 52) {
    column.limbs = compacted(vector, bits);
    approximate(column.values, vector, bits);
  } else for (let j = 0; j < height; j++) set<f64>(column.values, j, <f64>toSmall(entryOf(vector, j)));
  column.magnitude = reinterpret<f64>((<u64>(1023 + min(bits, 400))) << 52);
  return column;
}

export function negated(source: Column): Column {
  const column = newColumn();
  column.magnitude = source.magnitude;
  for (let at: usize = 0; at < valueBytes; at += 16)
    v128.store(column.values + at, f64x2.neg(v128.load(source.values + at)));
  if (!source.limbs) return column;
  column.limbs = compacted(source.limbs, 32 * roomOf(source.limbs));
  for (let j = 0; j < height; j++) negate(entryOf(column.limbs, j));
  return column;
}

function longColumn(column: Column, room: usize): usize {
  if (column.limbs) return column.limbs;
  for (let j = 0; j < height; j++) setSmall(entryOf(room, j), <i64>valueOf(column, j));
  return room;
}

function roomFor(first: Column, second: Column): void {
  factors = withRoom(
    factors,
    5,
    (first.limbs ? roomOf(first.limbs) : 2) + (second.limbs ? roomOf(second.limbs) : 2) + 3,
  );
}

function longEntry(column: Column, place: i32, slot: i32): usize {
  const entry = entryOf(factors, slot);
  if (column.limbs) copy(entry, entryOf(column.limbs, place));
  else setSmall(entry, <i64>valueOf(column, place));
  return entry;
}

function exactMinor(first: Column, second: Column, i: i32, k: i32): i32 {
  roomFor(first, second);
  const sum = entryOf(factors, 4);
  multiply(sum, longEntry(first, k, 0), longEntry(second, i, 1));
  negate(sum);
  addProduct(sum, longEntry(first, i, 2), longEntry(second, k, 3));
  work += 10 * LONG_WORK;
  return i32(signedLength(sum) > 0) - i32(signedLength(sum) < 0);
}

/** The sign of first[i] second[k] - first[k] second[i]. */
// @inline
export function signOfMinor(first: Column, second: Column, i: i32, k: i32): i32 {
  const plus = valueOf(first, i) * valueOf(second, k);
  const minus = valueOf(first, k) * valueOf(second, i);
  const size = abs(plus) + abs(minus);
  const isExact = !(first.limbs | second.limbs) && size < EXACT_LIMIT;
  if (isExact || abs(plus - minus) > ROUNDING * size + TRUNCATION * first.magnitude * second.magnitude)
    return i32(plus > minus) - i32(plus < minus);
  return exactMinor(first, second, i, k);
}

function combineInDoubles(alpha: f64, p: Column, beta: f64, q: Column): Column {
  const column = newColumn();
  let content: u64 = 0;
  for (let j = 0; j < coordinateCount && content != 1; j++) {
    const place = get<i32>(coordinatePlaces, j);
    const entry = <u64>abs(alpha * valueOf(p, place) + beta * valueOf(q, place));
    if (entry) content = content ? gcd(content, entry % content) : entry;
  }
  const alphas = f64x2.splat(alpha);
  const betas = f64x2.splat(beta);
  const contents = f64x2.splat(<f64>content);
  let largest = f64x2.splat(0);
  for (let at: usize = 0, end = valueBytes; at < end; at += 16) {
    let pair = f64x2.add(
      f64x2.mul(alphas, v128.load(p.values + at)),
      f64x2.mul(betas, v128.load(q.values + at)),
    );
    if (content > 1) pair = f64x2.div(pair, contents);
    largest = f64x2.pmax(largest, f64x2.abs(pair));
    v128.store(column.values + at, pair);
  }
  column.magnitude = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  work += height + 4 * coordinateCount + 30;
  return column;
}

/** The column moved along the edge until it is zero at the place, where the edge must not be. */
export function eliminate(column: Column, edge: Column, place: i32): Column {
  const isFalling = signAt(edge, place) < 0;
  if (!(column.limbs | edge.limbs)) {
    let alpha = abs(valueOf(edge, place));
    let beta = isFalling ? valueOf(column, place) : -valueOf(column, place);
    if (alpha * column.magnitude + abs(beta) * edge.magnitude >= EXACT_LIMIT) {
      const common = <f64>gcd(<u64>alpha, <u64>abs(beta));
      alpha /= common;
      beta /= common;
    }
    if (alpha * column.magnitude + abs(beta) * edge.magnitude < EXACT_LIMIT)
      return combineInDoubles(alpha, column, beta, edge);
  }
  roomFor(column, edge);
  const alpha = longEntry(edge, place, 0);
  const beta = longEntry(column, place, 1);
  negate(isFalling ? alpha : beta);
  const p = longColumn(column, firstWidened);
  const q = longColumn(edge, secondWidened);
  work += <f64>height * (4 * LONG_WORK + 2 * <f64>roomOf(p) * roomOf(q));
  return columnOf(primitiveCombination(alpha, p, beta, q));
}
