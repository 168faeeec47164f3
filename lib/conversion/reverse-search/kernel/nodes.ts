// The tree of reverse search (Avis and Fukuda, 1992), over a polytope. Row i is loosened by a tiny e^i, which makes it
// simple; a node is one of its vertices. Its parent is reached by loosening the first tight row that lowers the cost.
import { allocate, get, release, set } from '../../../runtime/kernel/memory';
import { Column, negated, releaseColumn, retain, valueOf } from './columns';
import { eliminate, exactColumn, haveExactProducts, signAt, signOfMinor } from './elimination';
import { dimension, rowCount, rowMasks, ties, work } from './state';

// A node is its point, and then for each of its tight rows, ascending, that row and the edge that leaves it.
function nodeBytes(): usize {
  return 4 + 8 * dimension;
}

export function newNode(point: Column): usize {
  const node = allocate(nodeBytes());
  store<Column>(node, point);
  return node;
}

export function pointOf(node: usize): Column {
  return load<Column>(node);
}

export function tightRow(node: usize, position: i32): i32 {
  return get<i32>(node + 4, 2 * position);
}

export function edgeOf(node: usize, position: i32): Column {
  return get<Column>(node + 8, 2 * position);
}

export function setPosition(node: usize, position: i32, row: i32, edge: Column): void {
  set<i32>(node + 4, 2 * position, row);
  set<Column>(node + 8, 2 * position, edge);
}

/** Does the arithmetic that reporting the node would. */
export function makePointExact(node: usize): void {
  exactColumn(pointOf(node));
}

export function releaseNode(node: usize): void {
  releaseColumn(pointOf(node));
  for (let position = 0; position < dimension; position++) releaseColumn(edgeOf(node, position));
  release(node, nodeBytes());
}

function moved(column: Column, edge: Column, row: i32, isPoint: bool): Column {
  return signAt(column, row) == 0 ? retain(column) : eliminate(column, edge, row, isPoint);
}

/** The node at which `row` is tight in place of the position's. */
export function pivot(node: usize, position: i32, row: i32): usize {
  const edge = exactColumn(edgeOf(node, position));
  const next = newNode(moved(pointOf(node), edge, row, true));
  let filled = 0;
  let place = 0;
  for (let other = 0; other < dimension; other++) {
    if (other == position) continue;
    const isBefore = tightRow(node, other) < row;
    place += i32(isBefore);
    setPosition(
      next,
      filled++ + i32(!isBefore),
      tightRow(node, other),
      moved(edgeOf(node, other), edge, row, false),
    );
  }
  setPosition(next, place, row, signAt(edge, row) > 0 ? retain(edge) : negated(edge));
  work += 5 * dimension + 50;
  return next;
}

/** Keeps the tied rows at which the column over the falling edge is least; or greatest, for `side` -1. */
function keepLeast(column: Column, edge: Column, side: i32): void {
  let kept = 1;
  for (let i = 1, count = ties.length; i < count; i++) {
    const row = ties.at(i);
    const order = side * signOfMinor(column, edge, ties.at(0), row);
    if (order < 0) kept = 0;
    if (order <= 0) ties.put(kept++, row);
  }
  work += 4 * ties.length;
  ties.length = kept;
}

/** 1 + 2^-40, which covers the roundings of a quotient and of two products. */
const WIDENING: f64 = 1.0000000000009095;

/** Which of two rows the edge may meet within the distance `-reach`. */
// @inline
function mayBeMet(point: Column, edge: Column, at: usize, reach: v128): v128 {
  return f64x2.le(v128.load(point.values + at), f64x2.mul(reach, v128.load(edge.values + at)));
}

/** Minus the distances to two rows, or minus infinity for a row that the edge does not meet. */
// @inline
function quotientsAt(point: Column, edge: Column, at: usize): v128 {
  const fall = v128.and(v128.load(edge.values + at), v128.load(rowMasks + at));
  const quotients = f64x2.div(v128.load(point.values + at), fall);
  return v128.bitselect(quotients, f64x2.splat(-Infinity), f64x2.lt(fall, f64x2.splat(0)));
}

/**
 * Lists the rows that the edge meets first, with one branch for eight rows. Rounding keeps the order of the
 * distances a / b. With all products below 2^52, two that differ do so by over 2^-52 of their size, and stay apart.
 */
function findNearestInDoubles(point: Column, edge: Column): void {
  let nearest: f64 = -1e200;
  let reach = f64x2.splat(nearest);
  let count = 0;
  for (let first = 0; first < rowCount; first += 8) {
    const at = (<usize>first) << 3;
    const met = v128.or(
      v128.or(mayBeMet(point, edge, at, reach), mayBeMet(point, edge, at + 16, reach)),
      v128.or(mayBeMet(point, edge, at + 32, reach), mayBeMet(point, edge, at + 48, reach)),
    );
    if (!v128.any_true(met)) continue;
    const a = quotientsAt(point, edge, at);
    const b = quotientsAt(point, edge, at + 16);
    const c = quotientsAt(point, edge, at + 32);
    const d = quotientsAt(point, edge, at + 48);
    const pair = f64x2.pmax(f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)), f64x2.splat(nearest));
    const best = f64x2.pmax(pair, v128.shuffle<f64>(pair, pair, 1, 0));
    count = select(0, count, f64x2.extract_lane(best, 0) > nearest);
    nearest = f64x2.extract_lane(best, 0);
    reach = f64x2.splat(nearest * WIDENING);
    const low = i16x8.narrow_i32x4_s(f64x2.eq(a, best), f64x2.eq(b, best));
    const high = i16x8.narrow_i32x4_s(f64x2.eq(c, best), f64x2.eq(d, best));
    for (let hits = i16x8.bitmask(i16x8.narrow_i32x4_s(low, high)); hits; hits &= hits - 1)
      ties.put(count++, first + ctz(hits));
  }
  ties.length = count;
  work += rowCount + 30;
}

/** The first row that the edge meets in the loosened polytope. */
function blockingRow(node: usize, edge: Column): i32 {
  const places = ties.data;
  if (haveExactProducts(pointOf(node), edge)) findNearestInDoubles(pointOf(node), edge);
  else {
    ties.length = 0;
    for (let row = 0; row < rowCount; row++) if (signAt(edge, row) < 0) ties.push(row);
    work += 3 * rowCount;
    keepLeast(pointOf(node), edge, 1);
  }
  // The powers of e decide, the largest first. A tied row's own pushes it back; a tight row's moves them all.
  for (let position = 0; ties.length > 1; position++) {
    const next = position < dimension ? tightRow(node, position) : rowCount;
    let passed = 0;
    while (passed < ties.length - 1 && ties.at(passed) < next) passed++;
    if (passed) memory.copy(places, places + 4 * passed, 4 * (ties.length - passed));
    ties.length -= passed;
    if (ties.length > 1) keepLeast(edgeOf(node, position), edge, -1);
  }
  return ties.at(0);
}

/** The row that becomes tight in the child along the position's edge, or -1 if that neighbour has another parent. */
export function childRow(node: usize, position: i32): i32 {
  const edge = edgeOf(node, position);
  if (signAt(edge, rowCount) <= 0) return -1;
  const row = blockingRow(node, edge);
  for (let other = 0; other < dimension && tightRow(node, other) < row; other++)
    if (other != position && signOfMinor(edgeOf(node, other), edge, row, rowCount) < 0) return -1;
  return row;
}

function countZeros(column: Column): i32 {
  let counts = i64x2.splat(0);
  for (let pair = 0, end = rowCount >> 1; pair < end; pair++)
    counts = i64x2.sub(counts, f64x2.eq(get<v128>(column.values, pair), f64x2.splat(0)));
  return (
    <i32>(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)) +
    (rowCount & i32(valueOf(column, rowCount - 1) == 0))
  );
}

/** Of the nodes of one true vertex, this is the one whose tight rows are the last possible. */
export function isFirstOfVertex(node: usize): bool {
  const point = pointOf(node);
  work += rowCount;
  if (point.isShort && countZeros(point) == dimension) return true;
  for (let row = 0, passed = 0; row < rowCount; row++) {
    if (signAt(point, row) != 0) continue;
    if (passed < dimension && tightRow(node, passed) == row) passed++;
    else
      for (let position = 0; position < passed; position++)
        if (signAt(edgeOf(node, position), row) != 0) return false;
  }
  return true;
}
