// From the sides of a face to the faces of the lower level. Only the thread that owns the kernel does this, in order.
import { get, set } from '../../../runtime/kernel/memory';
import { FACES_PER_CHUNK, intern } from './levels';
import { found, level, sidePlaces, sideWords } from './state';

// @inline
function bitsOf(facet: i32): usize {
  return level.bits + 8 * level.stride * facet;
}

export function addIncidence(generator: i32, facet: i32): void {
  set<u64>(bitsOf(facet), generator >> 6, get<u64>(bitsOf(facet), generator >> 6) | (u64(1) << generator));
}

export function markPoint(generator: i32): void {
  addIncidence(generator, level.facetCount);
}

/** Adds the face's sides to the lower level: those that miss an apex, or else all that have a point. Returns false if its chunk is not done. */
export function split(id: i32): bool {
  if (!atomic.load<i32>(level.isDone.data + 4 * (id / FACES_PER_CHUNK))) return false;
  const face = level.faces.at(id);
  const points = bitsOf(level.facetCount);
  found.length = 0;
  found.push(face.apex);
  for (let i = 1, last = <i32>load<u16>(face.sides); i <= last; i++) {
    const facet = <i32>get<u16>(face.sides, i);
    const own = bitsOf(facet);
    if (level.wantsApex && (get<u64>(own, face.apex >> 6) >> face.apex) & 1) continue;
    let length = 0;
    let pointBits: u64 = 0;
    for (let k = 0, words = face.words, places = face.places, count = face.length; k < count; k++) {
      const place = get<i32>(places, k);
      const word = get<u64>(own, place) & get<u64>(words, k);
      set<u64>(sideWords, length, word);
      set<i32>(sidePlaces, length, place);
      pointBits |= word & get<u64>(points, place);
      length += i32(word != 0);
    }
    if (!pointBits) continue;
    found.push(facet);
    found.push(intern(sideWords, sidePlaces, length, face.sides));
  }
  return true;
}
