// The sides of a face are the largest of its proper cuts with the polyhedron's facets. Any thread can find them.
import { get, set } from '../../../runtime/kernel/memory';
import { FACES_PER_CHUNK } from './levels';
import { Face, Level, cuts, digits, sizes } from './state';

export function roomBytes(level: Level): u64 {
  return (256 + <u64>level.facetCount * (8 * level.stride + 4) + 63) & ~63;
}

function takeRoom(level: Level): void {
  digits = atomic.add<u32>(changetype<usize>(level), <u32>roomBytes(level), offsetof<Level>('freeRoom'));
  cuts = digits + 256;
  sizes = cuts + 8 * level.stride * level.facetCount;
}

// @inline
function cutOf(facet: i32, length: i32): usize {
  return cuts + 8 * length * facet;
}

/** Lists, as the face's sides, the facets whose cuts could be sides, the largest first. Returns their number. */
function findProperCuts(face: Face, level: Level): i32 {
  const length = face.length;
  const words = face.words;
  const places = face.places;
  const proper = face.sides;
  let count = 0;
  for (let i = 1, around = face.around, last = <i32>load<u16>(around); i <= last; i++) {
    const facet = <i32>get<u16>(around, i);
    const own = level.bits + 8 * level.stride * facet;
    const cut = cutOf(facet, length);
    let size = 0;
    for (let k = 0; k < length; k++) {
      const word = get<u64>(own, get<i32>(places, k)) & get<u64>(words, k);
      set<u64>(cut, k, word);
      size += <i32>popcnt(word);
    }
    if (size < level.dimension || size == face.size) continue;
    set<i32>(sizes, facet, size);
    let at = ++count;
    for (; at > 1 && get<i32>(sizes, get<u16>(proper, at - 1)) < size; at--)
      set<u16>(proper, at, get<u16>(proper, at - 1));
    set<u16>(proper, at, <u16>facet);
  }
  return count;
}

function isCovered(facet: i32, sides: usize, sideCount: i32, length: i32): bool {
  const cut = cutOf(facet, length);
  let first = 0;
  while (first < length - 1 && !get<u64>(cut, first)) first++;
  for (let i = 1; i <= sideCount; i++) {
    const other = cutOf(get<u16>(sides, i), length);
    let k = first;
    while (k < length && !(get<u64>(cut, k) & ~get<u64>(other, k))) k++;
    if (k == length) return true;
  }
  return false;
}

/** The least popular of the generators on the most sides. It counts for 64 at once, with a word for each binary digit. */
function busiestOn(face: Face, popularity: usize): i32 {
  const sides = face.sides;
  const sideCount = <i32>load<u16>(sides);
  const digitCount = 32 - clz(sideCount);
  let busiest = -1;
  let most = -1;
  for (let k = 0, length = face.length; k < length; k++) {
    // The four lowest digits stay in registers.
    let ones: u64 = 0;
    let twos: u64 = 0;
    let fours: u64 = 0;
    let eights: u64 = 0;
    for (let digit = 4; digit < digitCount; digit++) set<u64>(digits, digit, 0);
    for (let i = 1; i <= sideCount; i++) {
      let carry = get<u64>(cutOf(get<u16>(sides, i), length), k);
      carry &= ~(ones ^= carry);
      carry &= ~(twos ^= carry);
      carry &= ~(fours ^= carry);
      carry &= ~(eights ^= carry);
      for (let digit = 4; digit < digitCount; digit++) {
        const before = get<u64>(digits, digit);
        set<u64>(digits, digit, before ^ carry);
        carry &= before;
      }
    }
    set<u64>(digits, 0, ones);
    set<u64>(digits, 1, twos);
    set<u64>(digits, 2, fours);
    set<u64>(digits, 3, eights);
    let leaders = get<u64>(face.words, k);
    let count = 0;
    for (let digit = digitCount - 1; digit >= 0; digit--) {
      const narrowed = leaders & get<u64>(digits, digit);
      leaders = select(narrowed, leaders, narrowed != 0);
      count += i32(narrowed != 0) << digit;
    }
    for (; count >= most && leaders; leaders &= leaders - 1) {
      const generator = 64 * get<i32>(face.places, k) + <i32>ctz(leaders);
      if (count > most || get<i32>(popularity, generator) < get<i32>(popularity, busiest))
        busiest = generator;
      most = count;
    }
  }
  return busiest;
}

function findSides(face: Face, level: Level): void {
  const sides = face.sides;
  let kept = 0;
  for (let i = 1, count = findProperCuts(face, level); i <= count; i++)
    if (!isCovered(get<u16>(sides, i), sides, kept, face.length)) set<u16>(sides, ++kept, get<u16>(sides, i));
  store<u16>(sides, <u16>kept);
  if (level.wantsApex) face.apex = busiestOn(face, level.popularity);
}

/** Does up to `limit` chunks, the first faces first, and returns how many are unfinished. */
export function doChunks(level: Level, limit: i32): i32 {
  if (!cuts) takeRoom(level);
  let done = 0;
  for (let claimed: i32; done < limit && (claimed = level.claim()) >= 0; done++) {
    const chunk = level.isDone.length - 1 - claimed;
    for (
      let id = chunk * FACES_PER_CHUNK, end = min(level.faces.length, id + FACES_PER_CHUNK);
      id < end;
      id++
    )
      findSides(level.faces.at(id), level);
    atomic.store<i32>(level.isDone.data + 4 * chunk, 1);
  }
  return level.finish(done);
}
