// A ray's zeros as bits, one for each cut. Among many cuts and few rays, each ray lies on thousands of them, and a step
// then reads words where it would read lists. The bits are made on demand, and only catch up with the list after that.
import { LIST_BYTES, List } from '../../../runtime/kernel/list';
import { allocateZeroed, release } from '../../../runtime/kernel/memory';
import { Ray } from './records';
import { width } from './state';

/** A narrower cone does without, since the address of the bits would lengthen its rays by up to a fifth. */
const LEAST_WIDTH = 5;

@unmanaged
class ZeroBits {
  /** The first three fields are the list of the bits, 32 to an entry. */
  data: usize;
  length: i32;
  capacity: i32;
  zerosEntered: i32;
}

export function hasRoomForBits(): bool {
  return width >= LEAST_WIDTH;
}

/** The address of a ray's bits follows its coordinates. */
function placeOfBits(ray: Ray): usize {
  return ray.coordinates + 8 * width;
}

export function startWithoutBits(ray: Ray): void {
  if (hasRoomForBits()) store<usize>(placeOfBits(ray), 0);
}

export function releaseBits(ray: Ray): void {
  const bits = hasRoomForBits() ? load<usize>(placeOfBits(ray)) : 0;
  if (!bits) return;
  changetype<List<u32>>(bits).dispose();
  release(bits, LIST_BYTES + 4);
}

/** The address of at least so many words of 64 bits. */
export function bitsOf(ray: Ray, words: i32): usize {
  if (!load<usize>(placeOfBits(ray))) store<usize>(placeOfBits(ray), allocateZeroed(LIST_BYTES + 4));
  const bits = load<ZeroBits>(placeOfBits(ray));
  const list = changetype<List<u32>>(bits);
  const missing = 2 * words - list.length;
  if (missing > 0) memory.fill(list.extend(missing), 0, 4 * missing);
  for (let i = bits.zerosEntered; i < ray.zeroCount; i++) {
    const cut = ray.zeros.at(i);
    list.put(cut >> 5, list.at(cut >> 5) | (1 << cut));
  }
  bits.zerosEntered = ray.zeroCount;
  return list.data;
}
