// The records and all the variables of this kernel. Each thread has its own variables; what they share is in `Level`.
import { Chunks } from '../../../runtime/kernel/chunks';
import { List, newList } from '../../../runtime/kernel/list';
import { allocate, allocateZeroed, resetMemory } from '../../../runtime/kernel/memory';

export const FACE_HEADER: usize = 32;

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

export let level = changetype<Level>(0);
export let generators: i32;
/** The lower level's faces so far, and their hash table. */
export let below = changetype<List<Face>>(0);
export let buckets = changetype<List<Face | null>>(0);
/** The room for the `sides` of this level's faces, and for those of the level above. */
export let sideLists = changetype<List<u32>>(0);
export let sideListsAbove = changetype<List<u32>>(0);
/** The side that `split` is making. */
export let sideWords: usize;
export let sidePlaces: usize;
/** After `split`: the apex, and for each side that it kept, its facet and its place in the lower level. */
export let found = changetype<List<i32>>(0);
/** What `listMembers` was asked for last. */
export let members = changetype<List<i32>>(0);

// All that a helper uses: for each facet, its cut with the face at hand and the size of that; and `busiestOn`'s counters.
export let cuts: usize;
export let sizes: usize;
export let digits: usize;

export function initState(generatorCount: i32, facetCount: i32, dimension: i32, wantsApex: bool): void {
  resetMemory();
  generators = generatorCount;
  level = changetype<Level>(allocateZeroed(offsetof<Level>()));
  level.faces = newList<Face>();
  level.isDone = newList<i32>();
  level.dimension = dimension + 1;
  level.wantsApex = wantsApex;
  level.facetCount = facetCount;
  level.popularity = allocateZeroed(4 * generators);
  level.stride = (generators + 63) >> 6;
  level.bits = allocateZeroed(8 * <u64>level.stride * (facetCount + 1));
  below = newList<Face>();
  buckets = newList<Face | null>();
  sideLists = newList<u32>();
  sideListsAbove = newList<u32>();
  sideWords = allocate(8 * level.stride);
  sidePlaces = allocate(4 * level.stride);
  found = newList<i32>();
  members = newList<i32>();
  cuts = 0;
}
