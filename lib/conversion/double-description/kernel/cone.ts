// The cone that the rows added so far cut out: its rows, its rays and their lifetimes.
import { releaseLongVector } from '../../../algebra/numbers/kernel/vectors';
import { allocate, allocateZeroed, get, release, set } from '../../../runtime/kernel/memory';
import { LONG, MACHINE, RAY_HEADER, Ray, Row, TOLERANT } from './records';
import {
  cuts,
  freeRecord,
  liveRays,
  order,
  rays,
  raysMade,
  rowAddresses,
  rowBytes,
  sharedZerosNeeded,
  testedRays,
  width,
} from './state';
import { hasRoomForBits, releaseBits, startWithoutBits } from './zero-bits';

/** The records lie in the order in which they are first asked for. */
export function rowAt(index: i32): Row {
  if (!get<usize>(rowAddresses, index)) {
    set<usize>(rowAddresses, index, freeRecord);
    changetype<Row>(freeRecord).index = index;
    freeRecord += rowBytes();
  }
  return get<Row>(rowAddresses, index);
}

/** A row beside those that the cone began with. */
export function newRow(index: i32): Row {
  const row = changetype<Row>(allocateZeroed(rowBytes()));
  row.index = index;
  return row;
}

export function rowIntegers(row: Row): usize {
  return row.doubles + 8 * width;
}

/** Completes a row whose doubles the host has written. */
export function sealRow(row: Row, isBig: bool): void {
  row.isBig = isBig;
  for (let j = 0; j < width; j++) {
    const entry = get<f64>(row.doubles, j);
    row.norm += abs(entry);
    if (!isBig) set<i64>(rowIntegers(row), j, <i64>entry);
  }
}

export function queueRow(row: Row): void {
  order.push(row);
}

export function recordCut(row: Row): void {
  cuts.push(row);
}

function rayBytes(): usize {
  return RAY_HEADER + 8 * width + 4 * usize(hasRoomForBits());
}

/** A ray with room for `zeroCount` zeros, whose coordinates are still to be written. */
export function newRay(zeroCount: i32): Ray {
  const address = allocate(rayBytes());
  for (let offset: usize = 0; offset < RAY_HEADER; offset += 16) v128.store(address + offset, i32x4.splat(0));
  const ray = changetype<Ray>(address);
  startWithoutBits(ray);
  ray.zeros.reserve(zeroCount);
  ray.zeroCount = zeroCount;
  ray.serial = raysMade++;
  rays.push(ray);
  liveRays++;
  return ray;
}

function coordinate(ray: Ray, j: i32): f64 {
  return ray.kind == MACHINE ? <f64>get<i64>(ray.coordinates, j) : get<f64>(ray.coordinates, j);
}

function normalize(ray: Ray): void {
  let square: f64 = 0;
  for (let j = 0; j < width; j++) square += get<f64>(ray.coordinates, j) * get<f64>(ray.coordinates, j);
  const factor = square > 0 ? 1 / sqrt(square) : 0;
  for (let j = 0; j < width; j++) set<f64>(ray.coordinates, j, get<f64>(ray.coordinates, j) * factor);
}

/** Completes a ray whose coordinates have been written. */
export function sealRay(ray: Ray, kind: u8): void {
  ray.kind = kind;
  if (kind == TOLERANT) return normalize(ray);
  let tail: f64 = 0;
  for (let j = 1; j < width; j++) {
    const size = abs(coordinate(ray, j));
    tail = select(size, tail, size > tail);
  }
  ray.tailMagnitude = <f32>tail;
  ray.magnitude = max(tail, abs(coordinate(ray, 0)));
}

/** Whether it lies on no more cuts than an extreme ray must, so that they are independent. */
export function isSimple(ray: Ray): bool {
  return ray.zeroCount == sharedZerosNeeded + 1;
}

/** The last place from `first` on whose zero is at most the cut, or else `first`: bisection without branches. */
export function placeOfZero(ray: Ray, cut: i32, first: i32): i32 {
  for (let count = ray.zeroCount - first; count > 1; count -= count >> 1) {
    const middle = first + (count >> 1);
    first = select(middle, first, ray.zeros.at(middle) <= cut);
  }
  return first;
}

export function kill(ray: Ray): void {
  ray.isDead = true;
  liveRays--;
}

/** Frees the dead rays. Nothing else may point at them. */
export function sweep(): void {
  if (rays.length == liveRays) return;
  const tested = testedRays;
  let kept = 0;
  for (let i = 0, count = rays.length; i < count; i++) {
    const ray = rays.at(i);
    if (!ray.isDead) {
      rays.put(kept++, ray);
      continue;
    }
    if (i < tested) testedRays--;
    if (ray.kind == LONG) releaseLongVector(ray.limbs);
    ray.zeros.dispose();
    releaseBits(ray);
    release(changetype<usize>(ray), rayBytes());
  }
  rays.length = kept;
}

export function restoreCounts(made: u32, tested: i32): void {
  raysMade = made;
  testedRays = tested;
}
