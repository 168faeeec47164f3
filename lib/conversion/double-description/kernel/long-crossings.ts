// The arithmetic of new rays between long ones, on any number of threads. Helpers cannot allocate, so the owner lays out
// room for every result and its temporaries first, and makes the rays afterwards.
import { negate } from '../../../algebra/numbers/kernel/integers';
import {
  TEMPORARY_COUNT,
  combineInto,
  dot,
  entryOf,
  newLongVector,
  releaseLongVector,
  roomOf,
} from '../../../algebra/numbers/kernel/vectors';
import { longRow } from './long-rays';
import { LONG, Row } from './records';
import { Search, pairAt } from './search-record';
import { width } from './state';

const PAIRS_PER_CHUNK = 4;
/** Pairs whose results would take more than this are left to the owner. */
const MOST_LIMBS: i64 = 1 << 22;

/** Returns the number of chunks. */
export function prepareCrossings(search: Search, row: Row, start: i32, end: i32): i32 {
  search.crossings.length = 0;
  let limbsLeft = MOST_LIMBS;
  for (let index = start; index < end && limbsLeft > 0; index++) {
    const pair = pairAt(search, index);
    if (pair.query.kind != LONG || pair.partner.kind != LONG) continue;
    if (search.crossings.length == 0) search.crossingRow = longRow(row);
    const limbs =
      roomOf(search.crossingRow) + 2 * max(roomOf(pair.query.limbs), roomOf(pair.partner.limbs)) + 8;
    limbsLeft -= <i64>limbs * (width + TEMPORARY_COUNT + 2);
    search.crossings.push(index);
    search.crossings.push(newLongVector(width, limbs));
    search.crossings.push(newLongVector(TEMPORARY_COUNT + 2, limbs));
  }
  search.crossingsTaken = 0;
  return (search.crossings.length / 3 + PAIRS_PER_CHUNK - 1) / PAIRS_PER_CHUNK;
}

export function crossChunk(search: Search, chunk: i32): void {
  const list = search.crossings;
  for (
    let at = 3 * PAIRS_PER_CHUNK * chunk, end = min(list.length, at + 3 * PAIRS_PER_CHUNK);
    at < end;
    at += 3
  ) {
    const pair = pairAt(search, <i32>list.at(at));
    const temporaries = list.at(at + 2);
    const alpha = entryOf(temporaries, TEMPORARY_COUNT);
    const beta = entryOf(temporaries, TEMPORARY_COUNT + 1);
    dot(alpha, search.crossingRow, pair.query.limbs, entryOf(temporaries, 0));
    negate(alpha);
    dot(beta, search.crossingRow, pair.partner.limbs, entryOf(temporaries, 0));
    combineInto(list.at(at + 1), alpha, pair.partner.limbs, beta, pair.query.limbs, temporaries);
  }
}

/** The vector of the pair's crossing, which the caller must release; or 0. The pairs must be asked for in their order. */
export function takeCrossing(search: Search, index: i32): usize {
  const at = search.crossingsTaken;
  if (at >= search.crossings.length || <i32>search.crossings.at(at) != index) return 0;
  releaseLongVector(search.crossings.at(at + 2));
  const vector = search.crossings.at(at + 1);
  if ((search.crossingsTaken += 3) == search.crossings.length) search.crossings.length = 0;
  return vector;
}
