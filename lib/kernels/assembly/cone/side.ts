// On which side of a row a ray lies.
import { get } from '../memory';
import { rowIntegers, width } from './cone';
import { exactSide } from './long-rays';
import { MACHINE, Ray, Row, TOLERANT } from './records';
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

function signOf<T extends number>(value: T): i32 {
  return i32(value > 0) - i32(value < 0);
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
function filteredSide(ray: Ray, row: Row): i32 {
  let sum: f64 = 0;
  let size: f64 = 0;
  const isMachine = ray.kind == MACHINE;
  for (let j = 0, count = width; j < count; j++) {
    const term =
      get<f64>(row.doubles, j) *
      (isMachine ? <f64>get<i64>(ray.coordinates, j) : get<f64>(ray.coordinates, j));
    sum += term;
    size += abs(term);
  }

  const error = <f64>(width + 4) * f64.EPSILON * size + TRUNCATION * row.norm * ray.magnitude;
  if (ray.kind == MACHINE && !row.isBig && abs(sum) + error < MACHINE_LIMIT) return machineSide(ray, row);
  ray.hasValue = false;
  return abs(sum) > error ? signOf(sum) : exactSide(ray, row);
}

// @inline
function tolerantSide(ray: Ray, row: Row): i32 {
  let sum: f64 = 0;
  for (let j = 0, count = width; j < count; j++)
    sum += get<f64>(row.doubles, j) * get<f64>(ray.coordinates, j);
  ray.value = reinterpret<i64>(sum);
  return isNegligible(abs(sum)) ? 0 : signOf(sum);
}

/** The sign of the product. Leaves the product in `ray.value` where 64 bits hold it. */
// @inline
export function sideOf(ray: Ray, row: Row): i32 {
  if (ray.kind != MACHINE || row.isBig)
    return ray.kind == TOLERANT ? tolerantSide(ray, row) : filteredSide(ray, row);
  const bound = ray.magnitude * abs(load<f64>(row.doubles)) + <f64>ray.tailMagnitude * row.norm;
  return bound < MACHINE_LIMIT ? machineSide(ray, row) : filteredSide(ray, row);
}
