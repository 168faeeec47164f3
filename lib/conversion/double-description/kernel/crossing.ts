// The new ray where a row crosses the edge between a positive ray p and a negative ray q: the primitive
// multiple of alpha p + beta q, with alpha = -row(q) and beta = row(p). Three tiers: 64 bits, 128 bits, limbs.
import { releaseLongVector } from '../../../algebra/numbers/kernel/vectors';
import { get, set } from '../../../runtime/kernel/memory';
import { gcd } from '../../../runtime/kernel/words';
import { newRay, placeOfZero, sealRay } from './cone';
import { crossLong, storeRay } from './long-rays';
import { MACHINE, Ray, Row, TOLERANT } from './records';
import { MACHINE_LIMIT, sideOf } from './side';
import { cuts, wideHigh, wideIsNegative, wideLow, width } from './state';
import { combineWide, divideWide } from './wide';

function crossNarrow(child: Ray, alpha: i64, p: Ray, beta: i64, q: Ray): void {
  let content: u64 = 0;
  for (let j = 0; j < width; j++) {
    const entry = alpha * get<i64>(p.coordinates, j) + beta * get<i64>(q.coordinates, j);
    set<i64>(child.coordinates, j, entry);
    if (content != 1) content = content ? gcd(content, <u64>abs(entry) % content) : abs(entry);
  }
  if (content == 1) return;
  for (let j = 0; j < width; j++)
    set<i64>(child.coordinates, j, get<i64>(child.coordinates, j) / <i64>content);
}

/**
 * A multiple of the crossing's content, for coprime alpha and beta; 0 if 64 bits do not hold it.
 * In a basis q, e of the integer points of their plane, p = x q + N e. The content of
 * (alpha x + beta) q + alpha N e divides N, and N divides a(p) for every integer row a with a(q) = 0.
 */
function multipleOfContent(p: Ray, q: Ray): u64 {
  let shared = 0;
  let i = 0;
  for (; i < q.zeroCount; i++) {
    while (shared < p.zeroCount && p.zeros.at(shared) < q.zeros.at(i)) shared++;
    if (shared == p.zeroCount || p.zeros.at(shared) != q.zeros.at(i)) break;
  }
  const value = p.value;
  sideOf(p, cuts.at(q.zeros.at(i)));
  const multiple = p.hasValue ? abs(p.value) : 0;
  p.value = value;
  p.hasValue = true;
  return multiple;
}

/** Returns false if the primitive crossing does not fit 62 bits. */
function crossWide(child: Ray, alpha: i64, p: Ray, beta: i64, q: Ray): bool {
  let content = multipleOfContent(p, q);
  if (!content) return false;
  // Entries are divided as they come; when the content turns out smaller, the earlier ones are divided again.
  for (let j = 0; j < width; j++) {
    combineWide(alpha, get<i64>(p.coordinates, j), beta, get<i64>(q.coordinates, j));
    if (wideHigh >= content) return false;
    const quotient = divideWide(wideHigh, wideLow, content);
    if (quotient >> 62) return false;
    const remainder = wideLow - quotient * content;
    if (remainder) {
      content = gcd(remainder, content % remainder);
      j = -1;
    } else set<i64>(child.coordinates, j, wideIsNegative ? -quotient : quotient);
  }
  return true;
}

function crossInMachineIntegers(child: Ray, p: Ray, q: Ray): bool {
  if (!p.hasValue || !q.hasValue) return false;
  let alpha = -q.value;
  let beta = p.value;
  if (<f64>alpha * p.magnitude + <f64>beta * q.magnitude >= MACHINE_LIMIT) {
    const common = <i64>gcd(alpha, beta);
    alpha /= common;
    beta /= common;
    if (<f64>alpha * p.magnitude + <f64>beta * q.magnitude >= MACHINE_LIMIT)
      return crossWide(child, alpha, p, beta, q);
  }
  crossNarrow(child, alpha, p, beta, q);
  return true;
}

function crossWithinTolerance(child: Ray, p: Ray, q: Ray): void {
  const alpha = -reinterpret<f64>(q.value);
  const beta = reinterpret<f64>(p.value);
  for (let j = 0; j < width; j++)
    set<f64>(child.coordinates, j, alpha * get<f64>(p.coordinates, j) + beta * get<f64>(q.coordinates, j));
  sealRay(child, TOLERANT);
}

/** Writes the zeros that two rays share, and returns their number. It looks each of the few up among the many. */
function lookUpShared(target: usize, few: Ray, many: Ray): i32 {
  let count = 0;
  for (let i = 0, first = 0; i < few.zeroCount; i++) {
    const cut = get<i32>(few.zeroData, i);
    first = placeOfZero(many, cut, first);
    set<i32>(target, count, cut);
    count += i32(get<i32>(many.zeroData, first) == cut);
  }
  return count;
}

/** The same, for lists of like lengths. */
// @inline
function mergeShared(target: usize, p: Ray, q: Ray): i32 {
  const pCount = p.zeroCount;
  const qCount = q.zeroCount;
  let count = 0;
  for (let i = 0, k = 0; i < pCount && k < qCount;) {
    const first = get<i32>(p.zeroData, i);
    const second = get<i32>(q.zeroData, k);
    set<i32>(target, count, first);
    count += i32(first == second);
    i += i32(first <= second);
    k += i32(first >= second);
  }
  return count;
}

/** The crossing lies on the cuts that hold both ends, and on the cut being made. */
function inheritZeros(child: Ray, p: Ray, q: Ray): void {
  const target = child.zeroData;
  let count: i32;
  if (p.zeroCount > 8 * q.zeroCount) count = lookUpShared(target, q, p);
  else if (q.zeroCount > 8 * p.zeroCount) count = lookUpShared(target, p, q);
  else count = mergeShared(target, p, q);
  set<i32>(target, count, cuts.length);
  child.zeroCount = count + 1;
}

/**
 * @param spare the words to leave free after its zeros
 * @param known its long vector, if that has been worked out already; or 0
 */
export function addCrossing(p: Ray, q: Ray, row: Row, spare: i32, known: usize): void {
  // Each end has a zero that the other lacks, so the shorter list has room for the new cut.
  const child = newRay(min(p.zeroCount, q.zeroCount) + max(spare, i32(p.kind == TOLERANT)));
  inheritZeros(child, p, q);
  if (known) {
    storeRay(child, known);
    releaseLongVector(known);
  } else if (p.kind == TOLERANT) crossWithinTolerance(child, p, q);
  else if (crossInMachineIntegers(child, p, q)) sealRay(child, MACHINE);
  else crossLong(child, p, q, row);
}
