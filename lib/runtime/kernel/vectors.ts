// Vectors of doubles, padded with zeros to whole SIMD words.
import { allocateZeroed } from './memory';

export let width: i32;
export let vectorBytes: usize;

export function initVectors(columns: i32): void {
  width = columns;
  vectorBytes = (8 * columns + 15) & ~15;
}

export function newVector(): usize {
  return allocateZeroed(vectorBytes);
}

// @inline
export function dot(first: usize, second: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at: usize = 0, end = vectorBytes; at < end; at += 16) {
    sum = f64x2.add(sum, f64x2.mul(v128.load(first + at), v128.load(second + at)));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

// @inline
export function addMultiple(target: usize, factor: f64, source: usize): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0, end = vectorBytes; at < end; at += 16) {
    v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(factors, v128.load(source + at))));
  }
}

// @inline
export function addSizes(target: usize, factor: f64, source: usize): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0, end = vectorBytes; at < end; at += 16) {
    v128.store(
      target + at,
      f64x2.add(v128.load(target + at), f64x2.abs(f64x2.mul(factors, v128.load(source + at)))),
    );
  }
}

// @inline
export function setMultiple(target: usize, factor: f64, source: usize): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0, end = vectorBytes; at < end; at += 16) {
    v128.store(target + at, f64x2.mul(factors, v128.load(source + at)));
  }
}

// @inline
export function clear(vector: usize): void {
  for (let at: usize = 0, end = vectorBytes; at < end; at += 16) v128.store(vector + at, f64x2.splat(0));
}

// @inline
export function largestSize(vector: usize): f64 {
  let largest = f64x2.splat(0);
  for (let at: usize = 0; at < vectorBytes; at += 16)
    largest = f64x2.pmax(largest, f64x2.abs(v128.load(vector + at)));
  return f64x2.extract_lane(f64x2.pmax(largest, v128.shuffle<f64>(largest, largest, 1, 0)), 0);
}

// @inline
export function sumOfSizes(vector: usize): f64 {
  let sums = f64x2.splat(0);
  for (let at: usize = 0; at < vectorBytes; at += 16)
    sums = f64x2.add(sums, f64x2.abs(v128.load(vector + at)));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}
