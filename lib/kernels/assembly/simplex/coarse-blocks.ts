// A short, fixed list of unit vectors in 16-bit integers, to find the one that is lowest along a direction. One
// instruction makes eight products, twice as many as in `blocks.ts`. They only guide: no proof rests on them.
import { allocateZeroed, get, set } from '../memory';
import { dot, largestSize, vectorBytes, width } from '../vectors';

/** A vector's place takes the lowest bits of its product, which are noise anyway. */
export const MOST_COARSE_VECTORS = 1024;
const UNIT: f64 = 32767;
/** A block has 16 vectors, and holds them by pairs of columns. */
const BLOCK_PAIR: usize = 64;
/** Adding this leaves a double's nearest integer in its lowest bits. */
const ROUNDER: f64 = 6755399441055744;

/** Each pair of the direction's entries, four times. */
let direction: usize;
/** The direction's largest entry, with which no product overflows. */
let directionUnit: f64;
/** A product below this is negative in spite of all rounding. */
export let clearlyNegative: i32;

@unmanaged
export class CoarseBlocks {
  cells: usize;
  ids: usize;
  size: i32;
}

export function initCoarseBlocks(): void {
  direction = allocateZeroed(vectorBytes);
  directionUnit = UNIT * min(1, 1.9 / sqrt(<f64>width));
  clearlyNegative = -(<i32>((directionUnit * width + UNIT * sqrt(<f64>width)) / 2)) - 2 * MOST_COARSE_VECTORS;
}

export function newCoarseBlocks(capacity: i32): CoarseBlocks {
  const blocks = changetype<CoarseBlocks>(allocateZeroed(offsetof<CoarseBlocks>()));
  blocks.cells = allocateZeroed(<u64>((capacity + 15) >> 4) * 4 * vectorBytes);
  blocks.ids = allocateZeroed(4 * <u64>capacity);
  return blocks;
}

export function appendCoarse(blocks: CoarseBlocks, id: i32, vector: usize): void {
  const length = sqrt(dot(vector, vector));
  const scale = length ? UNIT / length : 0;
  const first = blocks.cells + <usize>(blocks.size >> 4) * 4 * vectorBytes + 4 * (blocks.size & 15);
  for (let j = 0; j < width; j++)
    store<i16>(first + <usize>(j >> 1) * BLOCK_PAIR + 2 * (j & 1), <i32>nearest(get<f64>(vector, j) * scale));
  set<i32>(blocks.ids, blocks.size++, id);
}

/** Sets the direction for `lowestCoarse`. */
export function aimCoarse(vector: usize, side: f64): void {
  const scale = f64x2.splat((side * directionUnit) / largestSize(vector));
  for (let at: usize = 0, end = vectorBytes, target = direction; at < end; at += 16) {
    const rounded = f64x2.add(f64x2.mul(v128.load(vector + at), scale), f64x2.splat(ROUNDER));
    v128.store(target + at, v128.shuffle<i16>(rounded, rounded, 0, 4, 0, 4, 0, 4, 0, 4));
  }
}

/** The number of the lowest vector, if its product is below the limit; or -1. */
export function lowestCoarse(blocks: CoarseBlocks, limit: i32): i32 {
  const bytes = vectorBytes;
  const factors = direction;
  const highBits = i32x4.splat(-MOST_COARSE_VECTORS);
  const four = i32x4.splat(4);
  let least = i32x4.splat(i32.MAX_VALUE);
  let places = i32x4(0, 1, 2, 3);
  for (let cell = blocks.cells, end = cell + <usize>((blocks.size + 15) >> 4) * 4 * bytes; cell < end;) {
    let factor = v128.load(factors);
    let a = i32x4.dot_i16x8_s(factor, v128.load(cell));
    let b = i32x4.dot_i16x8_s(factor, v128.load(cell, 16));
    let c = i32x4.dot_i16x8_s(factor, v128.load(cell, 32));
    let d = i32x4.dot_i16x8_s(factor, v128.load(cell, 48));
    cell += BLOCK_PAIR;
    for (let at: usize = 16; at < bytes; at += 16, cell += BLOCK_PAIR) {
      factor = v128.load(factors + at);
      a = i32x4.add(a, i32x4.dot_i16x8_s(factor, v128.load(cell)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(factor, v128.load(cell, 16)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(factor, v128.load(cell, 32)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(factor, v128.load(cell, 48)));
    }
    a = v128.or(v128.and(a, highBits), places);
    b = v128.or(v128.and(b, highBits), (places = i32x4.add(places, four)));
    c = v128.or(v128.and(c, highBits), (places = i32x4.add(places, four)));
    d = v128.or(v128.and(d, highBits), (places = i32x4.add(places, four)));
    places = i32x4.add(places, four);
    least = i32x4.min_s(least, i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d)));
  }
  least = i32x4.min_s(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
  const lowest = i32x4.extract_lane(i32x4.min_s(least, v128.shuffle<i32>(least, least, 1, 0, 3, 2)), 0);
  const place = lowest & (MOST_COARSE_VECTORS - 1);
  return lowest < limit && place < blocks.size ? get<i32>(blocks.ids, place) : -1;
}
