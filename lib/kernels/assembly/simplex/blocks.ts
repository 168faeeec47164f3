// Unit vectors in single precision, 16 to a block and column by column, to find the one that is lowest along a direction.
// They only guide: no proof rests on them.
import { allocateZeroed, get, set } from '../memory';
import { dot, largestSize, width } from '../vectors';

const BLOCK_COLUMN: usize = 64;

/** Each entry of the direction, four times. */
let direction: usize;
let lanes: usize;

@unmanaged
export class Blocks {
  cells: usize;
  ids: usize;
  size: i32;
}

export function initBlocks(): void {
  direction = allocateZeroed(16 * width);
  lanes = allocateZeroed(16);
}

export function newBlocks(capacity: i32): Blocks {
  const blocks = changetype<Blocks>(allocateZeroed(offsetof<Blocks>()));
  blocks.cells = allocateZeroed(<u64>((capacity + 15) >> 4) * BLOCK_COLUMN * width);
  blocks.ids = allocateZeroed(4 * <u64>capacity);
  return blocks;
}

function cell(blocks: Blocks, place: i32, column: i32): usize {
  return blocks.cells + (<usize>(place >> 4) * width + column) * BLOCK_COLUMN + 4 * (place & 15);
}

export function append(blocks: Blocks, id: i32, vector: usize): void {
  const length = sqrt(dot(vector, vector));
  const scale = length ? 1 / length : 0;
  for (let j = 0; j < width; j++)
    store<f32>(cell(blocks, blocks.size, j), <f32>(get<f64>(vector, j) * scale));
  set<i32>(blocks.ids, blocks.size++, id);
}

/** The last one takes its place; returns that one's number. */
export function remove(blocks: Blocks, place: i32): i32 {
  const last = get<i32>(blocks.ids, --blocks.size);
  for (let j = 0; j < width; j++) {
    store<f32>(cell(blocks, place, j), load<f32>(cell(blocks, blocks.size, j)));
    store<f32>(cell(blocks, blocks.size, j), 0);
  }
  set<i32>(blocks.ids, place, last);
  return last;
}

/** Sets the direction for `lowest`, with its largest entry 1 in size. */
export function aim(vector: usize): void {
  const scale = 1 / largestSize(vector);
  for (let j = 0; j < width; j++) set<v128>(direction, j, f32x4.splat(<f32>(get<f64>(vector, j) * scale)));
}

/** The number of the lowest vector, if that is below the limit; or -1. */
export function lowest(blocks: Blocks, limit: f32): i32 {
  const blockBytes = BLOCK_COLUMN * width;
  const factors = direction;
  let least = f32x4.splat(limit);
  let leastPlaces = i32x4.splat(-1);
  let places = i32x4(0, 1, 2, 3);
  for (
    let block = blocks.cells, end = cell(blocks, (blocks.size + 15) & ~15, 0);
    block < end;
    block += blockBytes
  ) {
    let factor = v128.load(factors);
    let a = f32x4.mul(factor, v128.load(block));
    let b = f32x4.mul(factor, v128.load(block, 16));
    let c = f32x4.mul(factor, v128.load(block, 32));
    let d = f32x4.mul(factor, v128.load(block, 48));
    for (let at: usize = BLOCK_COLUMN; at < blockBytes; at += BLOCK_COLUMN) {
      factor = v128.load(factors + (at >> 2));
      a = f32x4.add(a, f32x4.mul(factor, v128.load(block + at)));
      b = f32x4.add(b, f32x4.mul(factor, v128.load(block + at, 16)));
      c = f32x4.add(c, f32x4.mul(factor, v128.load(block + at, 32)));
      d = f32x4.add(d, f32x4.mul(factor, v128.load(block + at, 48)));
    }
    const first = f32x4.pmin(a, b);
    const second = f32x4.pmin(c, d);
    const smallest = f32x4.pmin(first, second);
    const offsets = v128.bitselect(
      i32x4.add(i32x4.splat(8), v128.and(f32x4.lt(d, c), i32x4.splat(4))),
      v128.and(f32x4.lt(b, a), i32x4.splat(4)),
      f32x4.lt(second, first),
    );
    leastPlaces = v128.bitselect(i32x4.add(places, offsets), leastPlaces, f32x4.lt(smallest, least));
    least = f32x4.pmin(least, smallest);
    places = i32x4.add(places, i32x4.splat(16));
  }
  let overall = f32x4.pmin(least, v128.shuffle<f32>(least, least, 2, 3, 0, 1));
  overall = f32x4.pmin(overall, v128.shuffle<f32>(overall, overall, 1, 0, 3, 2));
  v128.store(lanes, leastPlaces);
  const place = get<i32>(lanes, ctz(i32x4.bitmask(f32x4.eq(least, overall)) | 8));
  return place < 0 || place >= blocks.size ? -1 : get<i32>(blocks.ids, place);
}
