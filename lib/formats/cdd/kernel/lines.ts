// Finds the lines that can only be one whole row each, without reading their numbers.
import { plainCount } from './state';

// @inline
function equals(bytes: v128, code: i8): v128 {
  return i8x16.eq(bytes, i8x16.splat(code));
}

/**
 * A plain line has `width` words, made of digits and the signs + - . / e E, and ends in LF or CRLF. Returns where the
 * first other line starts. A byte that no plain line has must stand at the end of the text.
 */
export function countPlainLines(start: usize, width: i32, most: i32): usize {
  let end = start;
  let words = 0;
  let count = 0;
  for (let at = start, followsBlank: u64 = 1; count < most; at += 64) {
    let feeds: u64 = 0;
    let blanks: u64 = 0;
    let others: u64 = 0;
    for (let part: usize = 0; part < 64; part += 16) {
      const bytes = v128.load(at + part);
      const isFeed = equals(bytes, 10);
      const isReturn = v128.and(equals(bytes, 13), equals(v128.load(at + part, 1), 10));
      const isBlank = v128.or(v128.or(equals(bytes, 32), equals(bytes, 9)), v128.or(isFeed, isReturn));
      // Adding 85 takes the 15 codes from + to 9 to the bottom of the signed range. The comma is among them.
      const isDigitOrSign = v128.andnot(
        i8x16.lt_s(i8x16.add(bytes, i8x16.splat(85)), i8x16.splat(-113)),
        equals(bytes, 44),
      );
      const isKnown = v128.or(v128.or(isBlank, isDigitOrSign), equals(v128.or(bytes, i8x16.splat(32)), 101));
      feeds |= (<u64>i8x16.bitmask(isFeed)) << part;
      blanks |= (<u64>i8x16.bitmask(isBlank)) << part;
      others |= (<u64>(0xffff ^ i8x16.bitmask(isKnown))) << part;
    }
    let starts = ~blanks & ((blanks << 1) | followsBlank);
    followsBlank = blanks >> 63;
    let isOver = others != 0;
    for (let ends = feeds & ((others & -others) - 1); ends && count < most; ends &= ends - 1) {
      const before = (ends & -ends) - 1;
      if (words + <i32>popcnt(starts & before) != width) {
        isOver = true;
        break;
      }
      starts &= ~before;
      words = 0;
      end = at + <usize>ctz(ends) + 1;
      count++;
    }
    if (isOver) break;
    words += <i32>popcnt(starts);
  }
  plainCount = count;
  return end;
}
