// A depth-first walk of a part of the tree, for a limited amount of work. What it leaves undone becomes further tasks.
// A task is a node's depth, its first position still to try, and its tight rows.
import { LONG_HEADER, copy, lengthOf } from '../../../algebra/numbers/kernel/integers';
import { entryOf } from '../../../algebra/numbers/kernel/vectors';
import { get } from '../../../runtime/kernel/memory';
import { retain, valueOf } from './columns';
import { exactColumn, signAt } from './elimination';
import {
  childRow,
  edgeOf,
  isFirstOfVertex,
  newNode,
  pivot,
  pointOf,
  releaseNode,
  setPosition,
  tightRow,
} from './nodes';
import {
  coordinateCount,
  coordinatePlaces,
  dimension,
  found,
  leftovers,
  nodesVisited,
  path,
  root,
  shardCount,
  shardDepth,
  shardIndex,
  task,
  work,
} from './state';

/** Bounds the columns that are held at once. */
const DEEPEST = 200;
/** What reporting a coordinate costs the host. */
const OUTPUT_WORK = 20;

/** Every shard walks the nodes above this depth. Each of those, and each subtree at it, belongs to one shard. */
export function setRoot(node: usize, index: u32, count: u32, depth: i32): void {
  root = node;
  shardIndex = index;
  shardCount = count;
  shardDepth = depth;
}

function isOwn(node: usize): bool {
  let hash: u64 = 0;
  for (let position = 0; position < dimension; position++)
    hash = (hash ^ (hash >> 29) ^ (<u64>(tightRow(node, position) + 1))) * 0x9e3779b97f4a7c15;
  return <u32>(hash >> 32) % shardCount == shardIndex;
}

export function copyNode(node: usize): usize {
  const own = newNode(retain(pointOf(node)));
  for (let position = 0; position < dimension; position++)
    setPosition(own, position, tightRow(node, position), retain(edgeOf(node, position)));
  return own;
}

function isWanted(row: i32): bool {
  for (let position = 0; position < dimension; position++)
    if (get<i32>(task + 8, position) == row) return true;
  return false;
}

/** The task's node, by at most one pivot from the root for each tight row. */
function restoreNode(): usize {
  let node = copyNode(root);
  for (let wanted = 0; wanted < dimension; wanted++) {
    const row = get<i32>(task + 8, wanted);
    for (let position = 0; position < dimension; position++) {
      if (signAt(edgeOf(node, position), row) == 0 || isWanted(tightRow(node, position))) continue;
      const before = node;
      node = pivot(before, position, row);
      releaseNode(before);
      break;
    }
  }
  return node;
}

function report(node: usize, depth: i32): void {
  nodesVisited++;
  if (!isFirstOfVertex(node) || (depth < shardDepth && !isOwn(node))) return;
  const point = exactColumn(pointOf(node));
  store<u64>(found.extend(2), point.limbs ? 1 : 0);
  for (let j = 0; j < coordinateCount; j++) {
    const place = get<i32>(coordinatePlaces, j);
    if (!point.limbs) store<f64>(found.extend(2), valueOf(point, place));
    else
      copy(
        found.extend(<i32>(LONG_HEADER >> 2) + ((lengthOf(entryOf(point.limbs, place)) + 1) & ~1)),
        entryOf(point.limbs, place),
      );
  }
  work += OUTPUT_WORK * coordinateCount;
}

/** Leaves the node's remaining children as a task, if it has any. */
function leaveOver(node: usize, depth: i32, position: i32): void {
  while (position < dimension && childRow(node, position) < 0) position++;
  if (position < dimension) {
    leftovers.push(depth);
    leftovers.push(position);
    for (let own = 0; own < dimension; own++) leftovers.push(tightRow(node, own));
  }
  releaseNode(node);
}

/** Walks until the work is this many times that of restoring the node, and at least `least`. */
export function walk(least: f64, times: f64): void {
  const firstDepth = load<i32>(task);
  const started = work;
  leftovers.length = found.length = path.length = 0;
  nodesVisited = 0;
  let node = restoreNode();
  let position = load<i32>(task, 4);
  const end = work + max(least, times * (work - started));
  if (position < 0) report(node, firstDepth);
  for (position = max(position, 0); ;) {
    const depth = firstDepth + (path.length >> 1);
    if (position == dimension) {
      releaseNode(node);
      if (path.length == 0) return;
      position = <i32>path.at(path.length - 1);
      node = path.at(path.length - 2);
      path.length -= 2;
      continue;
    }
    if (work > end || path.length == 2 * DEEPEST) break;
    const row = childRow(node, position++);
    if (row < 0) continue;
    const child = pivot(node, position - 1, row);
    if (depth + 1 == shardDepth && !isOwn(child)) {
      releaseNode(child);
      continue;
    }
    path.push(node);
    path.push(position);
    report((node = child), depth + 1);
    position = 0;
  }
  path.push(node);
  path.push(position);
  for (let level = 0; 2 * level < path.length; level++)
    leaveOver(path.at(2 * level), firstDepth + level, <i32>path.at(2 * level + 1));
}
