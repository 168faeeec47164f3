// Zero sets as bit patterns over the few cuts that matter to one search. An entry is a ray and its pattern.
import { List } from '../../../runtime/kernel/list';
import { get } from '../../../runtime/kernel/memory';
import { Ray } from './records';

/** Entries and tree nodes alike have 8 bytes of their own before their pattern. */
export const PATTERN_OFFSET: usize = 8;

export function strideOf(words: i32): usize {
  return PATTERN_OFFSET + 8 * words;
}

export function rayOf(entry: usize): Ray {
  return load<Ray>(entry);
}

export function wordOf(entry: usize, word: i32): u64 {
  return get<u64>(entry + PATTERN_OFFSET, word);
}

export function endOf(entries: List<u32>): usize {
  return entries.data + ((<usize>entries.length) << 2);
}

export function countOf(entries: List<u32>, words: i32): i32 {
  return entries.length / (2 + 2 * words);
}

// @inline
export function countShared(first: usize, second: usize, words: i32): i32 {
  let count = popcnt(wordOf(first, 0) & wordOf(second, 0));
  for (let word = 1; word < words; word++) count += popcnt(wordOf(first, word) & wordOf(second, word));
  return <i32>count;
}

/** Whether `holder` has every bit that `first` and `second` share. */
// @inline
export function holdsShared(holder: usize, first: usize, second: usize, words: i32): bool {
  for (let word = 0; word < words; word++) {
    if (wordOf(first, word) & wordOf(second, word) & ~wordOf(holder, word)) return false;
  }
  return true;
}
