// Two simple rays are adjacent exactly when they share a ridge: a zero set less one cut. So they meet in a hash
// table, where a ridge's hash is the sum of its cuts' hashes. Every match is confirmed on the patterns.
import { get, set } from '../../../runtime/kernel/memory';
import { isSimple } from './cone';
import { PATTERN_OFFSET, countShared, endOf, rayOf, strideOf, wordOf } from './patterns';
import { Search, recordPair } from './search-record';

export function hashOfBit(bit: i32): u32 {
  let hash = <u32>(bit + 1) * 0x9e3779b1;
  hash = (hash ^ (hash >> 15)) * 0x85ebca6b;
  return hash ^ (hash >> 13);
}

function hashOfPattern(entry: usize, words: i32): u32 {
  let hash: u32 = 0;
  for (let word = 0; word < words; word++) {
    for (let bits = wordOf(entry, word); bits; bits &= bits - 1)
      hash += hashOfBit(64 * word + <i32>ctz(bits));
  }
  return hash;
}

// The table is `slots` words of filter, a bit for each hash value, then `slots` pairs of hash and entry.
// Most probes miss, and the filter answers those from the cache.

function slotCount(search: Search): u32 {
  return search.ridgeTable.length / 3;
}

function insertRidge(table: usize, slots: u32, hash: u32, entry: usize): void {
  let slot = hash & (slots - 1);
  set<u32>(table, slot, get<u32>(table, slot) | (1 << (hash >> 27)));
  const cells = table + 4 * slots;
  while (get<u64>(cells, slot)) slot = (slot + 1) & (slots - 1);
  set<u64>(cells, slot, ((<u64>entry) << 32) | hash);
}

export function buildRidgeTable(search: Search, simpleQueries: i32): void {
  const words = search.words;
  const slots: u32 = 1 << (32 - clz((simpleQueries * (search.sharedZerosNeeded + 1) * 3) / 2));
  const table = search.ridgeTable.extend(3 * slots);
  memory.fill(table, 0, 12 * slots);
  for (let entry = search.queries.data; entry < endOf(search.queries); entry += strideOf(words)) {
    if (!isSimple(rayOf(entry))) continue;
    const hash = hashOfPattern(entry, words);
    for (let word = 0; word < words; word++) {
      for (let bits = wordOf(entry, word); bits; bits &= bits - 1) {
        insertRidge(table, slots, hash - hashOfBit(64 * word + <i32>ctz(bits)), entry);
      }
    }
  }
}

/** Pairs the partner with the queries that lie on its ridge without the bit `omitted` (-1: without none). */
function probeRidge(search: Search, partner: usize, hash: u32, omitted: i32, slots: u32): void {
  const cells = search.ridgeTable.data + 4 * slots;
  for (let slot = hash & (slots - 1); get<u64>(cells, slot); slot = (slot + 1) & (slots - 1)) {
    if (<u32>get<u64>(cells, slot) != hash) continue;
    const query = <usize>(get<u64>(cells, slot) >> 32);
    const hasOmitted = omitted >= 0 && ((get<u64>(query + PATTERN_OFFSET, omitted >> 6) >> omitted) & 1) != 0;
    if (!hasOmitted && countShared(query, partner, search.words) == search.sharedZerosNeeded) {
      recordPair(search, rayOf(query), rayOf(partner));
    }
  }
}

export function probeRidges(search: Search, partner: usize): void {
  const words = search.words;
  const slots = slotCount(search);
  const filter = search.ridgeTable.data;
  const hash = hashOfPattern(partner, words);
  // One of its zeros is on no query, so its pattern is the only ridge that it can share.
  if (countShared(partner, partner, words) == search.sharedZerosNeeded) {
    probeRidge(search, partner, hash, -1, slots);
    return;
  }
  for (let word = 0; word < words; word++) {
    for (let bits = wordOf(partner, word); bits; bits &= bits - 1) {
      const bit = 64 * word + <i32>ctz(bits);
      const ridge = hash - hashOfBit(bit);
      if ((get<u32>(filter, ridge & (slots - 1)) >> (ridge >> 27)) & 1)
        probeRidge(search, partner, ridge, bit, slots);
    }
  }
}
