// The faces of one dimension, and those of the next lower one as they are found. A face is a set of bits, one for
// each generator, of which only the words that are not zero are kept.
import { Chunks } from '../../../runtime/kernel/chunks';
import { List, newList } from '../../../runtime/kernel/list';
import { allocate, allocateZeroed, get, release, set } from '../../../runtime/kernel/memory';

const FACE_HEADER: usize = 32;

export const FACES_PER_CHUNK = 32;

/** Its words follow the record, and then the place of each. */
@unmanaged
export class Face {
  length: i32;
  size: i32;
  hash: u32;
  /** Its place in its level. */
  id: i32;
  /** A face of which it is a side has had these facets as its own. They cut out this one's sides too. */
  around: usize;
  /** The facets that cut out its sides, once its chunk is done. Both lists are in 16 bits, and start with their length. */
  sides: usize;
  apex: i32;
  sameBucket: Face | null;

  @inline get words(): usize {
    return changetype<usize>(this) + FACE_HEADER;
  }

  @inline get places(): usize {
    return this.words + 8 * this.length;
  }
}

/** What the threads share while they look for the sides of one level's faces. */
@unmanaged
export class Level extends Chunks {
  faces: List<Face>;
  dimension: i32;
  wantsApex: bool;
  /** For each chunk, 1 once it is done. */
  isDone: List<i32>;
  /** For each generator, on how many of the faces it lies. */
  popularity: usize;
  /** For each facet its generators, in `stride` words, and after the last facet those that are points. */
  bits: usize;
  stride: i32;
  facetCount: i32;
  /** Each thread takes the next part of this room for its cuts. */
  freeRoom: usize;
}

export let level: Level = changetype<Level>(0);
let below: List<Face> = changetype<List<Face>>(0);
let buckets: List<Face | null> = changetype<List<Face | null>>(0);
/** The room for the `sides` of this level's faces, and for those of the level above. */
let sideLists: List<u32> = changetype<List<u32>>(0);
let sideListsAbove: List<u32> = changetype<List<u32>>(0);
let generators: i32;
/** What `listMembers` was asked for last. */
export let members: List<i32> = changetype<List<i32>>(0);

/** The first call of `nextLevel` will give the whole polyhedron. */
export function initLevels(generatorCount: i32, facetCount: i32, dimension: i32, wantsApex: bool): void {
  generators = generatorCount;
  level = changetype<Level>(allocateZeroed(offsetof<Level>()));
  level.faces = newList<Face>();
  level.isDone = newList<i32>();
  level.dimension = dimension + 1;
  level.wantsApex = wantsApex;
  level.facetCount = facetCount;
  below = newList<Face>();
  buckets = newList<Face | null>();
  members = newList<i32>();
  sideLists = newList<u32>();
  sideListsAbove = newList<u32>();
  level.popularity = allocateZeroed(4 * generators);
  rehash(64);
  const length = (level.stride = (generators + 63) >> 6);
  level.bits = allocateZeroed(8 * <u64>length * (facetCount + 1));
  const words = allocateZeroed(8 * length);
  const places = allocate(4 * length);
  for (let bit = 0; bit < generators; bit++)
    set<u64>(words, bit >> 6, get<u64>(words, bit >> 6) | (u64(1) << bit));
  for (let k = 0; k < length; k++) set<i32>(places, k, k);
  const allFacets = allocate(2 + 2 * facetCount);
  set<u16>(allFacets, 0, <u16>facetCount);
  for (let facet = 0; facet < facetCount; facet++) set<u16>(allFacets, 1 + facet, <u16>facet);
  intern(words, places, length, allFacets);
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
export function intern(words: usize, places: usize, length: i32, around: usize): i32 {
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

function countPopularity(faces: List<Face>): void {
  memory.fill(level.popularity, 0, 4 * generators);
  for (let i = 0; i < faces.length; i++) {
    const face = faces.at(i);
    for (let k = 0; k < face.length; k++) {
      const counts = level.popularity + 256 * get<i32>(face.places, k);
      for (let word = get<u64>(face.words, k); word; word &= word - 1)
        set<i32>(counts, <i32>ctz(word), get<i32>(counts, <i32>ctz(word)) + 1);
    }
  }
}

/** Helpers cannot allocate, so each face gets room for as many sides as it could have. */
function makeRoomForSides(faces: List<Face>): void {
  const lists = sideListsAbove;
  sideListsAbove = sideLists;
  sideLists = lists;
  let entries: i64 = 0;
  for (let i = 0; i < faces.length; i++) entries += 1 + <i64>load<u16>(faces.at(i).around);
  lists.reserve((entries + 1) >> 1);
  for (let i = 0, at = lists.data; i < faces.length; at += 2 + 2 * <usize>load<u16>(faces.at(i++).around))
    faces.at(i).sides = at;
}

/** Opens the lower level to every thread, and returns the number of its chunks. Those of this one must be finished. */
export function nextLevel(): i32 {
  const faces = below;
  below = level.faces;
  for (let i = 0; i < below.length; i++)
    release(changetype<usize>(below.at(i)), FACE_HEADER + 12 * below.at(i).length);
  below.length = level.isDone.length = 0;
  rehash(64);
  level.faces = faces;
  level.dimension--;
  if (level.wantsApex) countPopularity(faces);
  makeRoomForSides(faces);
  const chunks = (faces.length + FACES_PER_CHUNK - 1) / FACES_PER_CHUNK;
  memory.fill(level.isDone.extend(chunks), 0, 4 * chunks);
  return level.open(chunks);
}

export function faceCount(): i32 {
  return level.faces.length;
}

export function sizeOf(id: i32): i32 {
  return level.faces.at(id).size;
}

export function listMembers(id: i32): void {
  const face = level.faces.at(id);
  members.length = 0;
  for (let k = 0; k < face.length; k++)
    for (let word = get<u64>(face.words, k); word; word &= word - 1)
      members.push(64 * get<i32>(face.places, k) + <i32>ctz(word));
}
