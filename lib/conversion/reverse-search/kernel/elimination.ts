// Moving one column along another: exactly in doubles, as an estimate, or exactly in limbs. And the signs of the results.
import {
  add,
  copy,
  multiply,
  negate,
  setSmall,
  signedLength,
} from '../../../algebra/numbers/kernel/integers';
import { entryOf, primitiveCombination, roomOf, withRoom } from '../../../algebra/numbers/kernel/vectors';
import { get, set } from '../../../runtime/kernel/memory';
import { gcd, signOf } from '../../../runtime/kernel/words';
import { Column, errorOf, fill, forgetOrigin, longColumn, newColumn, retain, valueOf } from './columns';
import { coordinateCount, coordinatePlaces, factors, height, valueBytes, work } from './state';

/** 2^52: a rounded sum of sizes below it proves that doubles hold every term and the result. */
const EXACT_LIMIT: f64 = 4503599627370496;
/** 2^-48: covers the roundings of two factors, of their product and of a sum, and those of the bound itself. */
const ROUNDING: f64 = 3.552713678800501e-15;
const GENEROUS: f64 = 1 + ROUNDING;
/** 2^-450: an estimate whose largest value is near 1 has no error bound between 0 and this, so no product underflows. */
const LEAST_ERROR: f64 = 3.4395525670743494e-136;

function roomFor(first: Column, second: Column): void {
  factors = withRoom(
    factors,
    4,
    (first.limbs ? roomOf(first.limbs) : 2) + (second.limbs ? roomOf(second.limbs) : 2) + 3,
  );
}

function longEntry(column: Column, place: i32, position: i32): usize {
  const entry = entryOf(factors, position);
  if (column.limbs) copy(entry, entryOf(column.limbs, place));
  else setSmall(entry, <i64>valueOf(column, place));
  return entry;
}

/** Works out a column that is only estimated. */
export function exactColumn(column: Column): Column {
  if (!column.source) return column;
  const source = exactColumn(changetype<Column>(column.source));
  const edge = changetype<Column>(column.edge);
  roomFor(source, edge);
  const alpha = longEntry(edge, column.place, 0);
  const beta = longEntry(source, column.place, 1);
  negate(signedLength(alpha) < 0 ? alpha : beta);
  const p = longColumn(source, true);
  const q = longColumn(edge, false);
  work += 500 + <f64>height * (25 + <f64>roomOf(p) * roomOf(q));
  fill(column, primitiveCombination(alpha, p, beta, q));
  forgetOrigin(column);
  return column;
}

function longSignAt(column: Column, place: i32): i32 {
  let value = valueOf(column, place);
  const error = errorOf(column, place);
  if (error > 0 && !(abs(value) > GENEROUS * error))
    value = exactColumn(column).limbs
      ? <f64>signedLength(entryOf(column.limbs, place))
      : valueOf(column, place);
  return signOf(value);
}

// @inline
export function signAt(column: Column, place: i32): i32 {
  const value = valueOf(column, place);
  return column.isShort ? signOf(value) : longSignAt(column, place);
}

function errorOfProduct(first: Column, i: i32, second: Column, k: i32): f64 {
  return (
    errorOf(first, i) * (abs(valueOf(second, k)) + errorOf(second, k)) +
    abs(valueOf(first, i)) * errorOf(second, k)
  );
}

function longSignOfMinor(first: Column, second: Column, i: i32, k: i32, estimate: f64, size: f64): i32 {
  const error =
    ROUNDING * size + GENEROUS * (errorOfProduct(first, i, second, k) + errorOfProduct(first, k, second, i));
  if (abs(estimate) > error || error == 0) return signOf(estimate);
  roomFor(exactColumn(first), exactColumn(second));
  const sum = entryOf(factors, 2);
  const term = entryOf(factors, 3);
  multiply(sum, longEntry(first, i, 0), longEntry(second, k, 1));
  multiply(term, longEntry(first, k, 0), longEntry(second, i, 1));
  negate(term);
  add(sum, term);
  work += 100;
  return signOf(signedLength(sum));
}

/** The sign of first[i] second[k] - first[k] second[i]. */
// @inline
export function signOfMinor(first: Column, second: Column, i: i32, k: i32): i32 {
  const plus = valueOf(first, i) * valueOf(second, k);
  const minus = valueOf(first, k) * valueOf(second, i);
  const size = abs(plus) + abs(minus);
  return first.isShort && second.isShort && size < EXACT_LIMIT
    ? i32(plus > minus) - i32(plus < minus)
    : longSignOfMinor(first, second, i, k, plus - minus, size);
}

/** Whether doubles hold every product of an entry of one and an entry of the other. */
export function haveExactProducts(first: Column, second: Column): bool {
  return first.isShort && second.isShort && first.magnitude * second.magnitude < EXACT_LIMIT;
}

/**
 * Adding this and taking it away rounds a double below 2^51 to an integer. A quotient by the content is that small, so
 * multiplying by the rounded reciprocal misses it by less than 1/4 + 1/8.
 */
const ROUNDER: f64 = 6755399441055744;

/** 2^25: doubles hold the products of smaller numbers, so an edge of those can keep a common factor, and spare the gcd. */
const SMALL_ENOUGH: f64 = 33554432;

function combineSmall(alpha: f64, p: Column, beta: f64, q: Column, bound: f64): Column {
  const column = newColumn(true);
  const alphas = f64x2.splat(alpha);
  const betas = f64x2.splat(beta);
  for (let at: usize = 0, end = valueBytes; at < end; at += 16)
    v128.store(
      column.values + at,
      f64x2.add(f64x2.mul(alphas, v128.load(p.values + at)), f64x2.mul(betas, v128.load(q.values + at))),
    );
  column.magnitude = bound;
  work += height / 2 + 10;
  return column;
}

function combineInDoubles(alpha: f64, p: Column, beta: f64, q: Column): Column {
  const column = newColumn(true);
  let content: u64 = 0;
  let j = 0;
  for (; j < coordinateCount && content != 1; j++) {
    const place = get<i32>(coordinatePlaces, j);
    const entry = <u64>abs(<i64>(alpha * valueOf(p, place) + beta * valueOf(q, place)));
    const rest = content ? entry % content : entry;
    if (rest) content = gcd(content, rest);
  }
  const alphas = f64x2.splat(alpha);
  const betas = f64x2.splat(beta);
  const inverses = f64x2.splat(1 / <f64>(<i64>content));
  const rounder = f64x2.splat(ROUNDER);
  let largest = f64x2.splat(0);
  for (let at: usize = 0, end = valueBytes; at < end; at += 16) {
    let pair = f64x2.add(
      f64x2.mul(alphas, v128.load(p.values + at)),
      f64x2.mul(betas, v128.load(q.values + at)),
    );
    if (content > 1) pair = f64x2.sub(f64x2.add(f64x2.mul(pair, inverses), rounder), rounder);
    largest = f64x2.pmax(largest, f64x2.abs(pair));
    v128.store(column.values + at, pair);
  }
  column.magnitude = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  work += height + 10 * j + 30;
  return column;
}

/**
 * With a = |edge[place]| and b = source[place], each value is a source[j] -+ b edge[j]. Its error is at most that of
 * each product, from the errors of its factors, and ROUNDING times their sizes.
 */
function estimate(source: Column, edge: Column, place: i32, isFalling: bool): Column {
  const column = newColumn(false);
  column.source = retain(source);
  column.edge = retain(edge);
  column.place = place;
  const alpha = abs(valueOf(edge, place));
  const beta = isFalling ? valueOf(source, place) : -valueOf(source, place);
  const power = reinterpret<u64>(alpha * source.magnitude + abs(beta) * edge.magnitude) >> 52;
  const scale = reinterpret<f64>((2045 - power) << 52);
  const a = f64x2.splat(alpha * scale);
  const b = f64x2.splat(beta * scale);
  const errorOfB = f64x2.splat(GENEROUS * errorOf(source, place) * scale);
  // A short column has no errors after its values, so its values stand in for them, and count for nothing.
  const sourceErrors = source.values + (source.isShort ? 0 : valueBytes);
  const weight = f64x2.splat(source.isShort ? 0 : GENEROUS * alpha * scale);
  let least = f64x2.splat(1);
  let largest = f64x2.splat(0);
  for (let at: usize = 0, end = valueBytes; at < end; at += 16) {
    const along = v128.load(edge.values + at);
    const first = f64x2.mul(a, v128.load(source.values + at));
    const second = f64x2.mul(b, along);
    const inherited = f64x2.add(
      f64x2.mul(weight, f64x2.abs(v128.load(sourceErrors + at))),
      f64x2.mul(errorOfB, f64x2.abs(along)),
    );
    const error = f64x2.add(
      inherited,
      f64x2.mul(f64x2.splat(ROUNDING), f64x2.add(f64x2.abs(first), f64x2.abs(second))),
    );
    const value = f64x2.add(first, second);
    v128.store(column.values + at, value);
    v128.store(column.values + end + at, error);
    least = f64x2.pmin(least, v128.bitselect(error, least, f64x2.gt(error, f64x2.splat(0))));
    largest = f64x2.pmax(largest, f64x2.add(f64x2.abs(value), error));
  }
  set<f64>(column.values, place, 0);
  set<f64>(column.values + valueBytes, place, 0);
  column.magnitude = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  work += 2 * height + 50;
  // The bounds take the edge as exact but for its rounding, and know nothing of underflow.
  const isSound =
    errorOf(edge, place) == 0 &&
    min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)) > LEAST_ERROR;
  return isSound ? column : exactColumn(column);
}

/** The column moved along an exact edge until it is zero at the place, where the edge must not be. */
export function eliminate(column: Column, edge: Column, place: i32, isPoint: bool): Column {
  const isFalling = signAt(edge, place) < 0;
  if (column.isShort && edge.isShort) {
    let alpha = abs(valueOf(edge, place));
    let beta = isFalling ? valueOf(column, place) : -valueOf(column, place);
    if (alpha * column.magnitude + abs(beta) * edge.magnitude >= EXACT_LIMIT) {
      const common = <f64>gcd(<u64>alpha, <u64>abs(beta));
      alpha /= common;
      beta /= common;
    }
    const bound = alpha * column.magnitude + abs(beta) * edge.magnitude;
    if (bound < SMALL_ENOUGH && !isPoint) return combineSmall(alpha, column, beta, edge, bound);
    if (bound < EXACT_LIMIT) return combineInDoubles(alpha, column, beta, edge);
  }
  return estimate(column, edge, place, isFalling);
}
