// The cone that the rows added so far cut out: its rows, its rays and their lifetimes.
import { List, newList } from '../../../runtime/kernel/list';
import { allocate, allocateZeroed, get, release, set } from '../../../runtime/kernel/memory';
import { releaseLongVector } from '../../../algebra/numbers/kernel/vectors';
import { LONG, MACHINE, RAY_HEADER, ROW_HEADER, Ray, Row, TOLERANT } from './records';

export let width: i32;
/** Two rays are adjacent only if they share this many zeros: the cone's dimension less two. */
export let sharedZerosNeeded: i32;
/** In order of creation; dead ones stay until the next sweep. */
export let rays: List<Ray> = changetype<List<Ray>>(0);
export let liveRays: i32;
export let raysMade: u32;
/** The rays before this place in `rays` have had their test for finality. */
export let testedRays: i32;
/** The rows in the order in which they are added; those from `position` on are pending. */
export let order: List<Row> = changetype<List<Row>>(0);
export let position: i32;
/** The rows that changed the cone. Zero lists hold places in this list. */
export let cuts: List<Row> = changetype<List<Row>>(0);

/** The address of each row's record, and the next record that has no row yet. */
let rowAddresses: usize;
let freeRecord: usize;

export function initCone(columns: i32, rowCount: i32, dimension: i32): void {
  width = columns;
  sharedZerosNeeded = dimension - 2;
  rays = newList<Ray>();
  order = newList<Row>();
  cuts = newList<Row>();
  liveRays = raysMade = testedRays = position = 0;
  freeRecord = allocateZeroed(<u64>rowCount * rowBytes());
  rowAddresses = allocateZeroed(4 * <u64>rowCount);
}

function rowBytes(): usize {
  return ROW_HEADER + 16 * width;
}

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

export function takeNextRow(): Row {
  return order.at(position++);
}

/** A ray with room for `zeroCount` zeros, whose coordinates are still to be written. */
export function newRay(zeroCount: i32): Ray {
  const address = allocate(RAY_HEADER + 8 * width);
  for (let offset: usize = 0; offset < RAY_HEADER; offset += 16) v128.store(address + offset, i32x4.splat(0));
  const ray = changetype<Ray>(address);
  ray.zeros.reserve(zeroCount);
  ray.zeroCount = zeroCount;
  ray.serial = raysMade++;
  rays.push(ray);
  liveRays++;
  return ray;
}

export function coordinate(ray: Ray, j: i32): f64 {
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
    release(changetype<usize>(ray), RAY_HEADER + 8 * width);
  }
  rays.length = kept;
}

export function nextUntestedRay(): Ray {
  return rays.at(testedRays++);
}

export function restoreCounts(made: u32, tested: i32): void {
  raysMade = made;
  testedRays = tested;
}
