// From scanned numbers to a row of a table, in place.
import { gcd } from '../../../runtime/kernel/words';
import { SAFE, scanNumbers } from './numbers';
import { areWhole, hasLongDecimal, hasSplitRow, numberCount, rowCount, wasPadded } from './state';

/** In place of the denominator. */
const SPLIT: f64 = -1;

/** Brings the numbers over one denominator, and returns that; or 0, with nothing changed, if doubles cannot hold the result. */
function shorten(heads: usize, tails: usize, bytes: usize): f64 {
  let common: f64 = 1;
  for (let at: usize = 0; at < bytes; at += 8) {
    const own = <u64>-load<f64>(tails + at);
    if (own != 1 && <u64>common % own) common *= <f64>(own / gcd(<u64>common, own));
    if (common > SAFE) return 0;
  }
  for (let at: usize = 0; at < bytes; at += 8)
    if (abs(load<f64>(heads + at)) * (common / -load<f64>(tails + at)) > SAFE) return 0;
  for (let at: usize = 0; at < bytes; at += 8)
    store<f64>(heads + at, load<f64>(heads + at) * (common / -load<f64>(tails + at)));
  if (!wasPadded) return common;
  // The digests in checkpoints expect such a row in lowest terms.
  let content = <u64>common;
  for (let at: usize = 0; at < bytes; at += 8) content = gcd(<u64>abs(load<f64>(heads + at)), content);
  for (let at: usize = 0; at < bytes; at += 8) store<f64>(heads + at, load<f64>(heads + at) / <f64>content);
  return common / <f64>content;
}

/** Completes the row that the last scan has filled. Returns whether it is split; if not, its tails mean nothing. */
export function commitRow(heads: usize, tails: usize, width: i32): bool {
  const denominator = areWhole ? 1 : hasLongDecimal ? 0 : shorten(heads, tails, 8 * width);
  store<f64>(heads + 8 * width, denominator ? denominator : SPLIT);
  store<f64>(tails + 8 * width, 0);
  return !denominator;
}

/** Reads plain lines. Returns where the first line starts that it has not read. */
export function scanRows(start: usize, count: i32, width: i32, cells: usize, tails: usize): usize {
  hasSplitRow = false;
  let at = start;
  let row = 0;
  for (let offset: usize = 0; row < count; row++, offset += 8 * (width + 1)) {
    const end = scanNumbers(at, width, cells + offset, tails + offset);
    if (numberCount < width) break;
    if (commitRow(cells + offset, tails + offset, width)) hasSplitRow = true;
    at = end + 1;
  }
  rowCount = row;
  return at;
}
