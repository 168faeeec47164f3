// Finds the adjacent pairs of queries and partners, on any number of threads.
//
// Two extreme rays of a k-dimensional cone are adjacent exactly when no third lies on all their shared zeros.
// Quick no: they share fewer than k - 2. Quick yes: one is simple, for then k - 2 shared zeros are independent
// and define an edge. For the same reason a third ray that holds them is never simple.
import { crossChunk } from './long-crossings';
import { Node } from './pattern-tree';
import { countOf, countShared, endOf, holdsShared, rayOf, strideOf, wordOf } from './patterns';
import { probeRidges } from './ridge-table';
import { PatternTree, Search, recordPair } from './search-record';
import { ownBytesRead } from './state';

const QUERIES_PER_CHUNK = 8;
const PROBES_PER_CHUNK = 512;

/** An entry of the tree, for neither of the two rays, that holds all their shared zeros; or 0. */
// @inline
function findThirdRay(tree: PatternTree, query: usize, partner: usize, words: i32): usize {
  const stride = strideOf(words);
  const last = endOf(tree.nodes);
  let entry = tree.entries.data;
  for (let address = tree.nodes.data; address < last;) {
    const node = changetype<Node>(address);
    if (!holdsShared(address, query, partner, words)) {
      entry = node.end;
      address += node.span;
      continue;
    }
    ownBytesRead += node.span == stride ? node.end - entry : 2 * stride;
    if (node.span == stride) {
      for (const end = node.end; entry < end; entry += stride) {
        const holds = holdsShared(entry, query, partner, words);
        if (holds && entry != partner && rayOf(entry) != rayOf(query)) return entry;
      }
    }
    address += stride;
  }
  return 0;
}

/** Passes over one-word entries that share too little, with one branch for four; never over the last. */
// @inline
function skipFourAtATime(entry: usize, end: usize, pattern: u64, needed: i32): usize {
  const stride = strideOf(1);
  const bound = <i64>needed;
  for (; entry + 4 * stride < end; entry += 4 * stride) {
    const first =
      (popcnt(wordOf(entry, 0) & pattern) - bound) & (popcnt(wordOf(entry + stride, 0) & pattern) - bound);
    const second =
      (popcnt(wordOf(entry + 2 * stride, 0) & pattern) - bound) &
      (popcnt(wordOf(entry + 3 * stride, 0) & pattern) - bound);
    if (<i64>(first & second) >= 0) break;
  }
  return entry;
}

// @inline
function pairWithTree(
  search: Search,
  tree: PatternTree,
  query: usize,
  needsThirdRayTest: bool,
  words: i32,
): void {
  const needed = search.sharedZerosNeeded;
  const stride = strideOf(words);
  const last = endOf(tree.nodes);
  let entry = tree.entries.data;
  // Neighbouring entries are alike, so the ray that refuted one pair often refutes the next.
  let refuter: usize = 0;
  for (let address = tree.nodes.data; address < last;) {
    const node = changetype<Node>(address);
    if (countShared(address, query, words) < needed) {
      entry = node.end;
      address += node.span;
      continue;
    }
    address += stride;
    if (node.span != stride) continue;
    ownBytesRead += node.end - entry;
    for (const end = node.end; entry < end; entry += stride) {
      if (words == 1) entry = skipFourAtATime(entry, end, wordOf(query, 0), needed);
      if (countShared(entry, query, words) < needed || rayOf(entry) == rayOf(query)) continue;
      if (needsThirdRayTest) {
        if (refuter && refuter != entry && holdsShared(refuter, query, entry, words)) continue;
        let third = findThirdRay(search.thirdRays, query, entry, words);
        if (!third) third = findThirdRay(tree, query, entry, words);
        if (third) {
          refuter = third;
          continue;
        }
      }
      recordPair(search, rayOf(query), rayOf(entry));
    }
  }
}

function pairWith(search: Search, tree: PatternTree, query: usize, needsThirdRayTest: bool): void {
  // Inlining with a constant gives the common one-word case loops of its own.
  if (search.words == 1) pairWithTree(search, tree, query, needsThirdRayTest, 1);
  else pairWithTree(search, tree, query, needsThirdRayTest, search.words);
}

function chunksOf(items: i32, size: i32): i32 {
  return (items + size - 1) / size;
}

function probeCount(search: Search): i32 {
  return search.ridgeTable.length ? countOf(search.simplePartners.entries, search.words) : 0;
}

function searchChunk(search: Search, chunk: i32): void {
  const stride = strideOf(search.words);
  const probes = probeCount(search);
  const probeChunks = chunksOf(probes, PROBES_PER_CHUNK);
  if (chunk < probeChunks) {
    for (let i = chunk * PROBES_PER_CHUNK, end = min(probes, i + PROBES_PER_CHUNK); i < end; i++) {
      probeRidges(search, search.simplePartners.entries.data + stride * i);
    }
    return;
  }
  const first = (chunk - probeChunks) * QUERIES_PER_CHUNK;
  for (let i = first, end = min(countOf(search.queries, search.words), i + QUERIES_PER_CHUNK); i < end; i++) {
    const query = search.queries.data + stride * i;
    const isDegenerate = rayOf(query).zeroCount != search.sharedZerosNeeded + 1;
    if (isDegenerate || !probes) pairWith(search, search.simplePartners, query, false);
    pairWith(search, search.degeneratePartners, query, isDegenerate);
  }
}

/** Opens the prepared search to every thread, and returns the number of its chunks. */
export function openSearch(search: Search): i32 {
  const queries = countOf(search.queries, search.words);
  const chunks = chunksOf(probeCount(search), PROBES_PER_CHUNK) + chunksOf(queries, QUERIES_PER_CHUNK);
  search.pairCount = 0;
  search.bytesRead = 0;
  return search.open(chunks);
}

/** Does up to `limit` chunks, and returns how many are unfinished. */
export function doChunks(search: Search, limit: i32): i32 {
  let done = 0;
  for (let chunk: i32; done < limit && (chunk = search.claim()) >= 0; done++) {
    if (search.crossings.length) crossChunk(search, chunk);
    else searchChunk(search, chunk);
  }
  atomic.add<i64>(changetype<usize>(search) + offsetof<Search>('bytesRead'), ownBytesRead);
  ownBytesRead = 0;
  return search.finish(done);
}

export function bytesReadBy(search: Search): f64 {
  return <f64>search.bytesRead;
}
