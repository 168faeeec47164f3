// Finds the lines that can only be one whole row each, without reading their numbers.

/** The lines that the last call found. */
export let plainCount: i32;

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
  for (let at = start, followsBlank = 1; count < most; at += 16) {
    const bytes = v128.load(at);
    const feeds = equals(bytes, 10);
    const returns = v128.and(equals(bytes, 13), equals(v128.load(at, 1), 10));
    const blanks = v128.or(v128.or(equals(bytes, 32), equals(bytes, 9)), v128.or(feeds, returns));
    const digitsAndSigns = v128.andnot(
      i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(43)), i8x16.splat(15)),
      equals(bytes, 44),
    );
    const others =
      0xffff ^
      i8x16.bitmask(v128.or(v128.or(blanks, digitsAndSigns), equals(v128.or(bytes, i8x16.splat(32)), 101)));
    const blankBits = i8x16.bitmask(blanks);
    let starts = ~blankBits & ((blankBits << 1) | followsBlank) & 0xffff;
    followsBlank = blankBits >> 15;
    let isOver = others != 0;
    for (let ends = i8x16.bitmask(feeds) & ((others & -others) - 1); ends && count < most; ends &= ends - 1) {
      const before = (ends & -ends) - 1;
      if (words + popcnt(starts & before) != width) {
        isOver = true;
        break;
      }
      starts &= ~before;
      words = 0;
      end = at + ctz(ends) + 1;
      count++;
    }
    if (isOver) break;
    words += popcnt(starts);
  }
  plainCount = count;
  return end;
}
