// On which side of a row a ray lies.
import { get } from '../../../runtime/kernel/memory';
import { signOf } from '../../../runtime/kernel/words';
import { rowIntegers } from './cone';
import { exactSide } from './long-rays';
import { MACHINE, Ray, Row, TOLERANT } from './records';
import { clearSize, width } from './state';
import { isNegligible } from './tolerance';

/** 2^62: an estimate below it, being off by far less than a factor 2, proves that an i64 does not wrap. */
export const MACHINE_LIMIT: f64 = 4611686018427387904;
/** 2^-300 */
const TRUNCATION: f64 = 4.909093465297727e-91;

/** The product modulo 2^64. */
// @inline
function wrappedProduct(ray: Ray, row: Row): i64 {
  const entries = rowIntegers(row);
  const coordinates = ray.coordinates;
  let sum: i64 = 0;
  for (let j = 0, count = width; j < count; j++) sum += get<i64>(entries, j) * get<i64>(coordinates, j);
  return sum;
}

// @inline
function machineSide(ray: Ray, row: Row): i32 {
  const value = wrappedProduct(ray, row);
  ray.value = value;
  ray.hasValue = true;
  return signOf(value);
}

/**
 * With u = 2^-53, the two factors are off by at most 6 u of their product, and a sum of n products adds at most
 * n u / (1 - n u) of the sum of their sizes, so (n + 4) 2u times that sum bounds the error with room to spare.
 * Vectors past 2^400 lose their low bits, less than 2^-390 of the largest entry, which TRUNCATION covers.
 */
// @inline
function errorOf(size: f64, ray: Ray, row: Row): f64 {
  return <f64>(width + 4) * f64.EPSILON * size + TRUNCATION * row.norm * ray.magnitude;
}

/** For a machine ray whose product may not fit 64 bits. */
function filteredSide(ray: Ray, row: Row): i32 {
  let sum: f64 = 0;
  let size: f64 = 0;
  for (let j = 0, count = width; j < count; j++) {
    const term = get<f64>(row.doubles, j) * <f64>get<i64>(ray.coordinates, j);
    sum += term;
    size += abs(term);
  }
  const error = errorOf(size, ray, row);
  if (!row.isBig && abs(sum) + error < MACHINE_LIMIT) return machineSide(ray, row);
  ray.hasValue = false;
  return abs(sum) > error ? signOf(sum) : exactSide(ray, row);
}

/** As `filteredSide`, two terms at a time. */
// @inline
function longSide(ray: Ray, row: Row): i32 {
  let sums = f64x2.splat(0);
  let sizes = sums;
  let at: usize = 0;
  for (const end: usize = 8 * (width & ~1); at < end; at += 16) {
    const terms = f64x2.mul(v128.load(row.doubles + at), v128.load(ray.coordinates + at));
    sums = f64x2.add(sums, terms);
    sizes = f64x2.add(sizes, f64x2.abs(terms));
  }
  const last = width & 1 ? load<f64>(row.doubles + at) * load<f64>(ray.coordinates + at) : 0;
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last;
  const size = f64x2.extract_lane(sizes, 0) + f64x2.extract_lane(sizes, 1) + abs(last);
  ray.hasValue = false;
  return abs(sum) > errorOf(size, ray, row) ? signOf(sum) : exactSide(ray, row);
}

// @inline
function tolerantSide(ray: Ray, row: Row): i32 {
  let sums = f64x2.splat(0);
  let at: usize = 0;
  for (const end: usize = 8 * (width & ~1); at < end; at += 16)
    sums = f64x2.add(sums, f64x2.mul(v128.load(row.doubles + at), v128.load(ray.coordinates + at)));
  const last = width & 1 ? load<f64>(row.doubles + at) * load<f64>(ray.coordinates + at) : 0;
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last;
  ray.value = reinterpret<i64>(sum);
  return abs(sum) <= clearSize && isNegligible(abs(sum), ray, row) ? 0 : signOf(sum);
}

/** The sign of the product. Leaves the product in `ray.value` where 64 bits hold it. */
// @inline
export function sideOf(ray: Ray, row: Row): i32 {
  if (ray.kind != MACHINE) return ray.kind == TOLERANT ? tolerantSide(ray, row) : longSide(ray, row);
  const bound = ray.magnitude * abs(load<f64>(row.doubles)) + <f64>ray.tailMagnitude * row.norm;
  return bound < MACHINE_LIMIT && !row.isBig ? machineSide(ray, row) : filteredSide(ray, row);
}
