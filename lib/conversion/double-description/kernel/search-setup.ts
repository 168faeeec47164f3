// Turns the gathered rays into patterns over the cuts on which some query lies; no other cut can be shared.
import { List } from '../../../runtime/kernel/list';
import { get, set } from '../../../runtime/kernel/memory';
import { isSimple, placeOfZero } from './cone';
import { buildTree } from './pattern-tree';
import { PATTERN_OFFSET, countOf, strideOf } from './patterns';
import { Ray } from './records';
import { buildRidgeTable } from './ridge-table';
import { sortPairs } from './search-record';
import {
  bitOfCut,
  cuts,
  markBytes,
  search,
  sharedZerosNeeded,
  simpleQueries,
  touchedBits,
  touchedCuts,
} from './state';
import { bitsOf, hasRoomForBits } from './zero-bits';

/** A table for more would take an eighth of the kernel's memory; the tree does without. */
const MOST_RIDGES: i64 = 1 << 24;
const MOST_PAIRS_GUESSED: i64 = 1 << 25;

export function clearSearch(): void {
  for (let bit = 0; bit < touchedCuts.length; bit++) bitOfCut.put(touchedCuts.at(bit), 0);
  while (bitOfCut.length < cuts.length) bitOfCut.push(0);
  touchedCuts.length = touchedBits.length = simpleQueries = 0;
  search.queries.length = search.ridgeTable.length = 0;
  search.simplePartners.entries.length = 0;
  search.degeneratePartners.entries.length = 0;
  search.thirdRays.entries.length = 0;
}

/** Gives a bit to each zero of a query. All queries do so before the first entry is added. */
export function touchZeros(query: Ray): void {
  for (let i = 0; i < query.zeroCount; i++) {
    const cut = query.zeros.at(i);
    if (bitOfCut.at(cut)) continue;
    touchedCuts.push(cut);
    bitOfCut.put(cut, touchedCuts.length);
  }
  search.words = max(1, (touchedCuts.length + 63) >> 6);
  while (markBytes.length < 4 + 16 * search.words) markBytes.push(0);
}

/** In place of `touchZeros`, where the rays' own bits serve as patterns. */
export function touchBits(query: Ray): void {
  const words = (search.words = max(1, (cuts.length + 63) >> 6));
  if (touchedBits.length == 0) memory.fill(touchedBits.extend(2 * words), 0, 8 * words);
  const bits = bitsOf(query, words);
  for (let word = 0; word < words; word++)
    set<u64>(touchedBits.data, word, get<u64>(touchedBits.data, word) | get<u64>(bits, word));
}

function copyPattern(pattern: usize, ray: Ray): i32 {
  const words = search.words;
  const bits = bitsOf(ray, words);
  const touched = touchedBits.data;
  let count: u64 = 0;
  for (let word = 0; word < words; word++) {
    const shared = get<u64>(bits, word) & get<u64>(touched, word);
    set<u64>(pattern, word, shared);
    count += popcnt(shared);
  }
  return <i32>count;
}

/** For a zero list far longer than the touched cuts. It gives up once too many of those are missed. */
function lookUpPattern(pattern: usize, ray: Ray): i32 {
  let spare = touchedCuts.length - sharedZerosNeeded;
  let count = 0;
  // Its bits are quicker to read than its list, and are made if they are no longer.
  const bits =
    hasRoomForBits() && 32 * ray.zeroCount > cuts.length ? bitsOf(ray, (cuts.length + 63) >> 6) : 0;
  for (let word = 0; word < search.words; word++) set<u64>(pattern, word, 0);
  for (let bit = 0; bit < touchedCuts.length && spare >= 0; bit++) {
    const cut = touchedCuts.at(bit);
    const isZero = bits
      ? ((get<u32>(bits, cut >> 5) >> cut) & 1) != 0
      : ray.zeros.at(placeOfZero(ray, cut, 0)) == cut;
    set<u64>(pattern, bit >> 6, get<u64>(pattern, bit >> 6) | (u64(isZero) << bit));
    count += i32(isZero);
    spare -= i32(!isZero);
  }
  return count;
}

// @inline
function collectWord(pattern: usize, ray: Ray): i32 {
  const zeros = ray.zeroData;
  const bits = bitOfCut.data;
  let word: u64 = 0;
  for (let i = 0, end = ray.zeroCount; i < end; i++) {
    const bit = get<i32>(bits, get<i32>(zeros, i));
    word |= u64(bit != 0) << (bit - 1);
  }
  store<u64>(pattern, word);
  return <i32>popcnt(word);
}

/** Marks a byte for each bit, so that no store waits for another, then packs the bytes 16 at a time. */
// @inline
function collectWords(pattern: usize, ray: Ray): i32 {
  const zeros = ray.zeroData;
  const bits = bitOfCut.data;
  // The untouched cuts mark the byte before the first.
  const marks = markBytes.data + 16;
  let count = 0;
  for (let i = 0, end = ray.zeroCount; i < end; i++) {
    const bit = get<i32>(bits, get<i32>(zeros, i));
    store<u8>(marks + bit - 1, 0xff);
    count += i32(bit != 0);
  }
  for (let part = 0, parts = count || sharedZerosNeeded < 1 ? 4 * search.words : 0; part < parts; part++) {
    set<u16>(pattern, part, <u16>i8x16.bitmask(get<v128>(marks, part)));
    set<v128>(marks, part, i8x16.splat(0));
  }
  return count;
}

/** Appends the ray's entry, unless it lies on too few of the touched cuts. Returns on how many it was found. */
function addEntry(entries: List<u32>, ray: Ray): i32 {
  const size = <i32>(strideOf(search.words) >> 2);
  const entry = entries.extend(size);
  const pattern = entry + PATTERN_OFFSET;
  store<Ray>(entry, ray);
  let count: i32;
  if (touchedBits.length) count = copyPattern(pattern, ray);
  else if (ray.zeroCount > 4 * touchedCuts.length) count = lookUpPattern(pattern, ray);
  else count = search.words == 1 ? collectWord(pattern, ray) : collectWords(pattern, ray);
  if (count < sharedZerosNeeded) entries.length -= size;
  return count;
}

export function addQuery(ray: Ray): void {
  addEntry(search.queries, ray);
  simpleQueries += i32(isSimple(ray));
}

/** Returns whether a flood would be likely to meet the ray. One shared cut does not say so: all may lie on an apex. */
export function addPartner(ray: Ray): bool {
  return (
    addEntry(isSimple(ray) ? search.simplePartners.entries : search.degeneratePartners.entries, ray) >=
    max(1, min(2, sharedZerosNeeded))
  );
}

export function degeneratePairs(): f64 {
  const queries = <f64>countOf(search.queries, search.words);
  return (
    (queries - simpleQueries) * countOf(search.simplePartners.entries, search.words) +
    queries * countOf(search.degeneratePartners.entries, search.words)
  );
}

export function addThirdRay(ray: Ray): void {
  if (!isSimple(ray)) addEntry(search.thirdRays.entries, ray);
}

/** Hashing costs a few steps for each ridge on either side; comparing costs one for each pair. */
function hashingPays(simplePartners: i32): bool {
  const ridges = <f64>(sharedZerosNeeded + 1) * <f64>(simpleQueries + simplePartners);
  return <f64>simpleQueries * <f64>simplePartners * <f64>search.words > 4 * ridges;
}

export function indexEntries(alwaysHash: bool): void {
  const words = search.words;
  const queries = countOf(search.queries, words);
  const degenerateQueries = queries - simpleQueries;
  const simplePartners = countOf(search.simplePartners.entries, words);
  const tableFits = <i64>simpleQueries * (sharedZerosNeeded + 1) < MOST_RIDGES;
  const isHashing = simpleQueries > 0 && tableFits && (alwaysHash || hashingPays(simplePartners));
  if (isHashing) buildRidgeTable(search, simpleQueries);
  // A degenerate query may ask for a third ray once for each degenerate partner.
  const thirdRayQueries = degenerateQueries
    ? countOf(search.degeneratePartners.entries, words) / 8 + queries
    : 0;
  buildTree(search.simplePartners, words, isHashing ? degenerateQueries : queries);
  buildTree(search.degeneratePartners, words, max(queries, thirdRayQueries));
  buildTree(search.thirdRays, words, thirdRayQueries);
  // A guess at the number of pairs, four words each; `closeSearch` corrects it.
  const partners = simplePartners + countOf(search.degeneratePartners.entries, words);
  search.pairs.reserve(
    4 * min(<i64>queries * min(partners, max(sharedZerosNeeded, 8) + 4) + 64, MOST_PAIRS_GUESSED),
  );
}

/** Sorts the pairs and returns their number, or makes room and returns -1 if they did not all fit. */
export function closeSearch(): i32 {
  const count = search.pairCount;
  if (count > search.pairs.capacity >> 2) {
    search.pairs.reserve(4 * <i64>count);
    return -1;
  }
  sortPairs(search.pairs.data, 0, count);
  return count;
}
