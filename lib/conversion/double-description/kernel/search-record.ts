// What one search for adjacent pairs shares between threads.
import { Chunks } from '../../../runtime/kernel/chunks';
import { List, newList } from '../../../runtime/kernel/list';
import { allocateZeroed, get, set } from '../../../runtime/kernel/memory';
import { Ray } from './records';

const PAIR_BYTES: usize = 16;

@unmanaged
export class PatternTree {
  entries: List<u32>;
  nodes: List<u32>;
}

function newPatternTree(): PatternTree {
  const tree = changetype<PatternTree>(allocateZeroed(offsetof<PatternTree>()));
  tree.entries = newList<u32>();
  tree.nodes = newList<u32>();
  return tree;
}

@unmanaged
export class Search extends Chunks {
  words: i32;
  sharedZerosNeeded: i32;
  /** The rays whose neighbours are wanted. */
  queries: List<u32>;
  /** The rays that may be such neighbours. */
  simplePartners: PatternTree;
  degeneratePartners: PatternTree;
  /** The other rays that may be the third of the adjacency test, and hold a pair's shared zeros. None is simple. */
  thirdRays: PatternTree;
  /** The simple queries by their ridges; empty when hashing does not pay. */
  ridgeTable: List<u32>;
  pairs: List<u32>;
  /** While it has entries, the chunks are those of `long-crossings.ts`: for each a pair, its result and its temporaries. */
  crossings: List<usize>;
  crossingsTaken: i32;
  crossingRow: usize;
  /** Keeps the counter that all threads write off the cache line that they all read. */
  padding: v128;
  morePadding: v128;
  /** May pass the capacity of `pairs`; then the search is run again with more room. */
  pairCount: i32;
  /** The bytes of the trees that all threads have read, which is what the search has cost. */
  bytesRead: i64;
}

@unmanaged
class Pair {
  /** The two serials, so that sorting makes the order independent of threads and strategy. */
  key: u64;
  query: Ray;
  partner: Ray;
}

export function newSearch(sharedZerosNeeded: i32): Search {
  const search = changetype<Search>(allocateZeroed(offsetof<Search>() + 64));
  search.sharedZerosNeeded = sharedZerosNeeded;
  search.queries = newList<u32>();
  search.simplePartners = newPatternTree();
  search.degeneratePartners = newPatternTree();
  search.thirdRays = newPatternTree();
  search.ridgeTable = newList<u32>();
  search.pairs = newList<u32>();
  search.crossings = newList<usize>();
  return search;
}

export function pairAt(search: Search, index: i32): Pair {
  return changetype<Pair>(search.pairs.data + PAIR_BYTES * index);
}

export function recordPair(search: Search, query: Ray, partner: Ray): void {
  // The count stops where no memory could hold the pairs, long before it would wrap.
  if (search.pairCount >= 1 << 30) return;
  const index = atomic.add<i32>(changetype<usize>(search) + offsetof<Search>('pairCount'), 1);
  if (index < search.pairs.capacity >> 2) writePair(search, index, query, partner);
}

// @inline
export function writePair(search: Search, index: i32, query: Ray, partner: Ray): void {
  const pair = pairAt(search, index);
  pair.key = ((<u64>query.serial) << 32) | partner.serial;
  pair.query = query;
  pair.partner = partner;
}

function swapPairs(pairs: usize, i: i32, k: i32): void {
  const moved = get<v128>(pairs, i);
  set<v128>(pairs, i, get<v128>(pairs, k));
  set<v128>(pairs, k, moved);
}

/** Quicksort of the pairs from `start` up to `end` by their keys, which are distinct. */
export function sortPairs(pairs: usize, start: i32, end: i32): void {
  while (end - start > 1) {
    swapPairs(pairs, start + <i32>((<u32>(end + start) * 0x9e3779b1) % <u32>(end - start)), end - 1);
    const pivot = get<u64>(pairs, 2 * (end - 1));
    let middle = start;
    for (let i = start; i < end - 1; i++) {
      const isBelow = get<u64>(pairs, 2 * i) < pivot;
      swapPairs(pairs, i, middle);
      middle += i32(isBelow);
    }
    swapPairs(pairs, middle, end - 1);
    sortPairs(pairs, start, middle);
    start = middle + 1;
  }
}
