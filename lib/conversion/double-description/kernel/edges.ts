// The graph of the rays, kept for as long as all of them are simple. A flood then meets only the neighbours of what it
// removes, and needs no search for pairs. A ray's neighbours follow its zeros, each in the place of the zero that it lacks.
import { get, set } from '../../../runtime/kernel/memory';
import { isSimple } from './cone';
import { Ray } from './records';
import { hashOfBit } from './ridge-table';
import { edgeTable, rays, sharedZerosNeeded } from './state';

/** The table for a larger cone would take too much of the memory. */
const MOST_EDGE_ENDS: i64 = 1 << 22;

/** A simple ray has this many zeros, and as many neighbours. */
export function degree(): i32 {
  return sharedZerosNeeded + 1;
}

// @inline
export function neighboursOf(ray: Ray): usize {
  return ray.zeroData + 4 * degree();
}

/** Whether the zeros of two rays are equal but for one place in each. */
// @inline
function spanEdge(first: Ray, firstPlace: i32, second: Ray, secondPlace: i32): bool {
  let difference = 0;
  for (let i = 0; i < sharedZerosNeeded; i++)
    difference |= first.zeros.at(i + i32(i >= firstPlace)) ^ second.zeros.at(i + i32(i >= secondPlace));
  return difference == 0;
}

/** Joins the rays from `start` on with each other, in their first `places`. Returns whether each end has found its other. */
export function joinRays(start: i32, places: i32): bool {
  const count = rays.length - start;
  if (<i64>count * degree() > MOST_EDGE_ENDS) return false;
  const placeBits = 32 - clz(places);
  const mask: u32 = (1 << (32 - clz(count * places))) - 1;
  edgeTable.length = 0;
  const cells = edgeTable.extend(2 * (mask + 1));
  memory.fill(cells, 0, 8 * (mask + 1));
  let waiting = 0;

  for (let index = 0; index < count; index++) {
    const ray = rays.at(start + index);
    let sum: u32 = 0;
    for (let place = 0; place < degree(); place++) sum += hashOfBit(ray.zeros.at(place));
    for (let place = 0; place < places; place++) {
      const hash = sum - hashOfBit(ray.zeros.at(place));
      for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
        const cell = get<u64>(cells, slot);
        if (!cell) {
          set<u64>(cells, slot, ((<u64>(((index << placeBits) | place) + 1)) << 32) | hash);
          set<usize>(neighboursOf(ray), place, 0);
          waiting++;
          break;
        }
        if (<u32>cell != hash) continue;
        const end = <i32>(cell >> 32) - 1;
        const other = rays.at(start + (end >> placeBits));
        const otherPlace = end & ((1 << placeBits) - 1);
        if (other == ray || !spanEdge(ray, place, other, otherPlace)) continue;
        // Signs within a tolerance might give an edge a third end. That finds this one taken, and spoils the graph.
        if (get<usize>(neighboursOf(other), otherPlace)) return false;
        set<Ray>(neighboursOf(ray), place, other);
        set<Ray>(neighboursOf(other), otherPlace, ray);
        waiting--;
        break;
      }
    }
  }
  return waiting == 0;
}

/** Whether the cone has a graph that can be kept. There must be no dead rays. */
export function canFollowEdges(): bool {
  if (sharedZerosNeeded < 1 || <i64>rays.length * degree() > MOST_EDGE_ENDS) return false;
  for (let i = 0; i < rays.length; i++) if (!isSimple(rays.at(i))) return false;
  return true;
}

/** Finds that graph, if it can. */
export function connectRays(): bool {
  if (!canFollowEdges()) return false;
  for (let i = 0; i < rays.length; i++) rays.at(i).zeros.reserve(2 * degree());
  return joinRays(0, degree());
}

/** Puts a new ray on the edge from a kept ray to a removed one. The new cut is its last zero. */
export function shortenEdge(kept: Ray, removed: Ray, crossing: Ray): void {
  const neighbours = neighboursOf(kept);
  let found = 0;
  for (let place = 1; place < degree(); place++)
    found = select(place, found, get<Ray>(neighbours, place) == removed);
  set<Ray>(neighbours, found, crossing);
  set<Ray>(neighboursOf(crossing), sharedZerosNeeded, kept);
}
