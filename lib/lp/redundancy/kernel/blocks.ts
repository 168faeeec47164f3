// A list of unit vectors in 16-bit integers, to find the one that is lowest along a direction. One instruction makes
// eight products. They only guide: no proof rests on them.
import { get, set } from '../../../runtime/kernel/memory';
import { dot, largestSize, vectorBytes, width } from '../../../runtime/kernel/vectors';
import { Blocks, UNIT, direction, directionUnit } from './state';

/** A block has 16 vectors, and holds them by pairs of columns. */
const BLOCK_PAIR: usize = 64;
/** Adding this leaves a double's nearest integer in its lowest bits. */
const ROUNDER: f64 = 6755399441055744;

function cell(blocks: Blocks, place: i32, column: i32): usize {
  const block = blocks.cells + <usize>(place >> 4) * 4 * vectorBytes;
  return block + <usize>(column >> 1) * BLOCK_PAIR + 4 * (place & 15) + 2 * (column & 1);
}

export function append(blocks: Blocks, id: i32, vector: usize): void {
  const length = sqrt(dot(vector, vector));
  const scale = length ? UNIT / length : 0;

  for (let j = 0; j < width; j++)
    store<i16>(cell(blocks, blocks.size, j), <i32>nearest(get<f64>(vector, j) * scale));
  set<i32>(blocks.ids, blocks.size++, id);
}

/** The last one takes its place; returns that one's number. */
export function remove(blocks: Blocks, place: i32): i32 {
  const last = get<i32>(blocks.ids, --blocks.size);
  for (let j = 0; j < width; j++) {
    store<i16>(cell(blocks, place, j), load<i16>(cell(blocks, blocks.size, j)));
    store<i16>(cell(blocks, blocks.size, j), 0);
  }
  set<i32>(blocks.ids, place, last);
  return last;
}

/** Sets the direction for `lowest`. */
export function aim(vector: usize, side: f64): void {
  const scale = f64x2.splat((side * directionUnit) / largestSize(vector));
  for (let at: usize = 0, end = vectorBytes, target = direction; at < end; at += 16) {
    const rounded = f64x2.add(f64x2.mul(v128.load(vector + at), scale), f64x2.splat(ROUNDER));
    v128.store(target + at, v128.shuffle<i16>(rounded, rounded, 0, 4, 0, 4, 0, 4, 0, 4));
  }
}

/** The number of the lowest vector, if its product is below the limit; or -1. */
export function lowest(blocks: Blocks, limit: i32): i32 {
  const bytes = vectorBytes;
  const factors = direction;
  // A vector's place takes the lowest bits of its product, which are noise anyway.
  const placeBits = <i32>(u32.MAX_VALUE >> clz(blocks.size | 15));
  const highBits = i32x4.splat(~placeBits);
  const four = i32x4.splat(4);
  let least = i32x4.splat(i32.MAX_VALUE);
  let places = i32x4(0, 1, 2, 3);
  for (let pair = blocks.cells, end = pair + <usize>((blocks.size + 15) >> 4) * 4 * bytes; pair < end;) {
    let factor = v128.load(factors);
    let a = i32x4.dot_i16x8_s(factor, v128.load(pair));
    let b = i32x4.dot_i16x8_s(factor, v128.load(pair, 16));
    let c = i32x4.dot_i16x8_s(factor, v128.load(pair, 32));
    let d = i32x4.dot_i16x8_s(factor, v128.load(pair, 48));
    pair += BLOCK_PAIR;
    for (let at: usize = 16; at < bytes; at += 16, pair += BLOCK_PAIR) {
      factor = v128.load(factors + at);
      a = i32x4.add(a, i32x4.dot_i16x8_s(factor, v128.load(pair)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(factor, v128.load(pair, 16)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(factor, v128.load(pair, 32)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(factor, v128.load(pair, 48)));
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
  const place = lowest & placeBits;
  return (lowest | placeBits) < limit && place < blocks.size ? get<i32>(blocks.ids, place) : -1;
}
