// The faces of one dimension, and those of the next lower one as they are found. A face is a set of bits, one for
// each generator, of which only the words that are not zero are kept.
import { List } from '../../../runtime/kernel/list';
import { allocate, allocateZeroed, get, release, set } from '../../../runtime/kernel/memory';
import {
  FACE_HEADER,
  Face,
  below,
  buckets,
  generators,
  level,
  members,
  sideLists,
  sideListsAbove,
} from './state';

export const FACES_PER_CHUNK = 32;

/** Puts the whole polyhedron into the lower level, for the first call of `nextLevel`. */
export function addPolyhedron(facetCount: i32): void {
  rehash(64);
  const length = level.stride;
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
