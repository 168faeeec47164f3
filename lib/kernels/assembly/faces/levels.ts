// The faces of one dimension, and those of the next lower one as they are found. A face is a set of bits, one for
// each generator, of which only the words that are not zero are kept.
import { LIST_BYTES, List, newList } from '../list';
import { allocate, allocateZeroed, get, release, set } from '../memory';

const FACE_HEADER: usize = 24;

/** Its words follow the record, and then the place of each. */
@unmanaged
export class Face {
  length: i32;
  size: i32;
  hash: u32;
  /** Its place in its level. */
  id: i32;
  /** The facets of a face of which it is a side; they cut out its own sides too. */
  around: List<i32> | null;
  sameBucket: Face | null;

  @inline get words(): usize {
    return changetype<usize>(this) + FACE_HEADER;
  }

  @inline get places(): usize {
    return this.words + 8 * this.length;
  }
}

export let faces: List<Face> = changetype<List<Face>>(0);
let below: List<Face> = changetype<List<Face>>(0);
let buckets: List<Face | null> = changetype<List<Face | null>>(0);
/** The lists that the faces of each level have `around` them. */
let facetLists: List<List<i32>> = changetype<List<List<i32>>>(0);
let facetListsBelow: List<List<i32>> = changetype<List<List<i32>>>(0);
/** For each generator, on how many of `faces` it lies. */
export let popularity: usize;
let generators: i32;
/** What `listMembers` was asked for last. */
export let members: List<i32> = changetype<List<i32>>(0);

/** The first level has the whole polyhedron. */
export function initLevels(generatorCount: i32): void {
  generators = generatorCount;
  faces = newList<Face>();
  below = newList<Face>();
  buckets = newList<Face | null>();
  members = newList<i32>();
  facetLists = newList<List<i32>>();
  facetListsBelow = newList<List<i32>>();
  popularity = allocateZeroed(4 * generators);
  rehash(64);
  const length = (generators + 63) >> 6;
  const words = allocateZeroed(8 * length);
  const places = allocate(4 * length);
  for (let bit = 0; bit < generators; bit++)
    set<u64>(words, bit >> 6, get<u64>(words, bit >> 6) | (u64(1) << bit));
  for (let k = 0; k < length; k++) set<i32>(places, k, k);
  intern(words, places, length, null);
  nextLevel(false);
}

/** An empty list that lasts as long as the lower level. */
export function newFacets(): List<i32> {
  const cuttingFacets = newList<i32>();
  facetListsBelow.push(cuttingFacets);
  return cuttingFacets;
}

function enter(face: Face): void {
  const bucket = face.hash & (buckets.length - 1);
  face.sameBucket = buckets.at(bucket);
  buckets.put(bucket, face);
}

function rehash(count: i32): void {
  buckets.length = 0;
  memory.fill(buckets.extend(count), 0, 4 * count);
  for (let i = 0; i < below.length; i++) enter(below.at(i));
}

/** The place in the lower level of the face with these words, which is added if it is new. */
export function intern(words: usize, places: usize, length: i32, around: List<i32> | null): i32 {
  let mixed: u64 = 0;
  for (let k = 0; k < length; k++) {
    mixed = (mixed + get<u64>(words, k) + <u64>get<i32>(places, k)) * 0x9e3779b97f4a7c15;
    mixed ^= mixed >> 29;
  }
  const hash = <u32>(mixed >> 32);
  let next = buckets.at(hash & (buckets.length - 1));
  while (next) {
    const face = changetype<Face>(next);
    next = face.sameBucket;
    let k = 0;
    if (face.hash != hash || face.length != length) continue;
    while (
      k < length &&
      get<u64>(face.words, k) == get<u64>(words, k) &&
      get<i32>(face.places, k) == get<i32>(places, k)
    )
      k++;
    if (k == length) return face.id;
  }
  const face = changetype<Face>(allocate(FACE_HEADER + 12 * length));
  face.length = length;
  face.size = 0;
  face.hash = hash;
  face.id = below.length;
  face.around = around;
  for (let k = 0; k < length; k++) {
    set<u64>(face.words, k, get<u64>(words, k));
    set<i32>(face.places, k, get<i32>(places, k));
    face.size += <i32>popcnt(get<u64>(words, k));
  }
  below.push(face);
  if (below.length > buckets.length) rehash(4 * buckets.length);
  else enter(face);
  return face.id;
}

export function nextLevel(countsPopularity: bool): void {
  for (let i = 0; i < faces.length; i++)
    release(changetype<usize>(faces.at(i)), FACE_HEADER + 12 * faces.at(i).length);
  for (let i = 0; i < facetLists.length; i++) {
    facetLists.at(i).dispose();
    release(changetype<usize>(facetLists.at(i)), LIST_BYTES);
  }
  const spareLists = facetLists;
  facetLists = facetListsBelow;
  facetListsBelow = spareLists;
  facetListsBelow.length = 0;
  const spare = faces;
  faces = below;
  below = spare;
  below.length = 0;
  rehash(64);
  memory.fill(popularity, 0, 4 * generators);
  for (let i = 0; countsPopularity && i < faces.length; i++) {
    const face = faces.at(i);
    for (let k = 0; k < face.length; k++) {
      const counts = popularity + 256 * get<i32>(face.places, k);
      for (let word = get<u64>(face.words, k); word; word &= word - 1)
        set<i32>(counts, <i32>ctz(word), get<i32>(counts, <i32>ctz(word)) + 1);
    }
  }
}

export function faceCount(): i32 {
  return faces.length;
}

export function sizeOf(id: i32): i32 {
  return faces.at(id).size;
}

export function listMembers(id: i32): void {
  const face = faces.at(id);
  members.length = 0;
  for (let k = 0; k < face.length; k++)
    for (let word = get<u64>(face.words, k); word; word &= word - 1)
      members.push(64 * get<i32>(face.places, k) + <i32>ctz(word));
}
