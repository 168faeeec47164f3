// The tree of reverse search (Avis and Fukuda, 1992), over a polytope. Row i is loosened by a tiny e^i, which makes it
// simple; a node is one of its vertices. Its parent is reached by loosening the first tight row that lowers the cost.
import { List, newList } from '../list';
import { allocate, get, release, set } from '../memory';
import {
  Column,
  addWork,
  eliminate,
  negated,
  releaseColumn,
  share,
  signAt,
  signOfMinor,
  valueOf,
} from './columns';

/** A column has the rows' values first, and then the cost. */
export let rowCount: i32;
export let dimension: i32;
let ties: List<i32> = changetype<List<i32>>(0);

export function initNodes(rows: i32, tightRows: i32): void {
  rowCount = rows;
  dimension = tightRows;
  ties = newList<i32>();
}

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

export function tightRow(node: usize, slot: i32): i32 {
  return get<i32>(node + 4, 2 * slot);
}

export function edgeOf(node: usize, slot: i32): Column {
  return get<Column>(node + 8, 2 * slot);
}

export function setSlot(node: usize, slot: i32, row: i32, edge: Column): void {
  set<i32>(node + 4, 2 * slot, row);
  set<Column>(node + 8, 2 * slot, edge);
}

export function releaseNode(node: usize): void {
  releaseColumn(pointOf(node));
  for (let slot = 0; slot < dimension; slot++) releaseColumn(edgeOf(node, slot));
  release(node, nodeBytes());
}

function moved(column: Column, edge: Column, row: i32): Column {
  return signAt(column, row) == 0 ? share(column) : eliminate(column, edge, row);
}

/** The node at which `row` is tight in place of the slot's. */
export function pivot(node: usize, slot: i32, row: i32): usize {
  const edge = edgeOf(node, slot);
  const next = newNode(moved(pointOf(node), edge, row));
  let filled = 0;
  let place = 0;
  for (let other = 0; other < dimension; other++) {
    if (other == slot) continue;
    const isBefore = tightRow(node, other) < row;
    place += i32(isBefore);
    setSlot(next, filled++ + i32(!isBefore), tightRow(node, other), moved(edgeOf(node, other), edge, row));
  }
  setSlot(next, place, row, signAt(edge, row) > 0 ? share(edge) : negated(edge));
  addWork(5 * dimension + 50);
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
  addWork(4 * ties.length);
  ties.length = kept;
}

/** The first row that the edge meets in the loosened polytope. */
function blockingRow(node: usize, edge: Column): i32 {
  ties.reserve(rowCount);
  let count = 0;
  const places = ties.data;
  if (edge.limbs) {
    for (let row = 0; row < rowCount; row++) if (signAt(edge, row) < 0) set<i32>(places, count++, row);
  } else {
    for (let row = 0, end = rowCount; row < end; row++) {
      set<i32>(places, count, row);
      count += i32(valueOf(edge, row) < 0);
    }
  }
  ties.length = count;
  addWork(rowCount);
  keepLeast(pointOf(node), edge, 1);
  // The powers of e decide, the largest first. A tied row's own pushes it back; a tight row's moves them all.
  for (let slot = 0; ties.length > 1; slot++) {
    const next = slot < dimension ? tightRow(node, slot) : rowCount;
    let passed = 0;
    while (passed < ties.length - 1 && ties.at(passed) < next) passed++;
    if (passed) memory.copy(places, places + 4 * passed, 4 * (ties.length - passed));
    ties.length -= passed;
    if (ties.length > 1) keepLeast(edgeOf(node, slot), edge, -1);
  }
  return ties.at(0);
}

/** The row that becomes tight in the child along the slot's edge, or -1 if that neighbour has another parent. */
export function childRow(node: usize, slot: i32): i32 {
  const edge = edgeOf(node, slot);
  if (signAt(edge, rowCount) <= 0) return -1;
  const row = blockingRow(node, edge);
  for (let other = 0; other < dimension && tightRow(node, other) < row; other++)
    if (other != slot && signOfMinor(edgeOf(node, other), edge, row, rowCount) < 0) return -1;
  return row;
}

/** Of the nodes of one true vertex, this is the one whose tight rows are the last possible. */
export function isFirstOfVertex(node: usize): bool {
  const point = pointOf(node);
  addWork(rowCount);
  for (let row = 0, passed = 0; row < rowCount; row++) {
    if (valueOf(point, row) != 0 || signAt(point, row) != 0) continue;
    if (passed < dimension && tightRow(node, passed) == row) passed++;
    else for (let slot = 0; slot < passed; slot++) if (signAt(edgeOf(node, slot), row) != 0) return false;
  }
  return true;
}
