// The rays on each cut, kept so that a step can gather the rays near what it removes instead of scanning all.
import { LIST_BYTES, List } from '../../../runtime/kernel/list';
import { Ray } from './records';
import { cuts, gathered, members, rays, sharedZerosNeeded, visit } from './state';

/** Each cut has a list header and a mark in `members`. */
const MEMBERS_WORDS = 4;

function raysOn(cut: i32): List<Ray> {
  return changetype<List<Ray>>(members.data + 4 * MEMBERS_WORDS * cut);
}

function makeRoomForCuts(): void {
  while (members.length < MEMBERS_WORDS * cuts.length) members.push(0);
}

export function enrolOn(cut: i32, ray: Ray): void {
  makeRoomForCuts();
  raysOn(cut).push(ray);
}

export function enrol(ray: Ray): void {
  makeRoomForCuts();
  for (let i = 0; i < ray.zeroCount; i++) raysOn(ray.zeros.at(i)).push(ray);
}

/** Lists every ray anew. There must be no dead ones. */
export function enrolAll(): void {
  makeRoomForCuts();
  for (let cut = 0; cut < cuts.length; cut++) raysOn(cut).length = 0;
  for (let i = 0; i < rays.length; i++) enrol(rays.at(i));
}

export function beginGathering(): void {
  visit += 2;
  gathered.length = 0;
}

export function gather(ray: Ray): void {
  if (ray.visit == visit) return;
  ray.visit = visit;
  gathered.push(ray);
}

function isExpanded(cut: i32): bool {
  return load<u32>(changetype<usize>(raysOn(cut)), LIST_BYTES) == visit;
}

function expand(cut: i32): void {
  const list = raysOn(cut);
  store<u32>(changetype<usize>(list), visit, LIST_BYTES);
  let kept = 0;
  for (let i = 0; i < list.length; i++) {
    const ray = list.at(i);
    if (ray.isDead) continue;
    list.put(kept++, ray);
    gather(ray);
  }
  list.length = kept;
}

/**
 * Gathers every ray that shares enough zeros with this one to be its neighbour. Such a ray misses at most
 * `zeroCount - sharedZerosNeeded` of them, so one more cut than that will meet it: the least crowded ones.
 */
export function gatherAround(ray: Ray): void {
  if (sharedZerosNeeded < 1) {
    for (let i = 0; i < rays.length; i++) if (!rays.at(i).isDead) gather(rays.at(i));
    return;
  }
  let missing = ray.zeroCount - sharedZerosNeeded + 1;
  for (let i = 0; i < ray.zeroCount; i++) missing -= i32(isExpanded(ray.zeros.at(i)));
  // Passes with a doubling limit find the short lists without sorting.
  for (let limit = 8; missing > 0; limit *= 2) {
    for (let i = 0; i < ray.zeroCount && missing > 0; i++) {
      const cut = ray.zeros.at(i);
      if (isExpanded(cut) || raysOn(cut).length > limit) continue;
      expand(cut);
      missing--;
    }
  }
}
