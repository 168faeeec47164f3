// The lines of a listing, from the codes of a `VerdictBlock`.

/** The eight digits of a number below 10^8, the first in the lowest byte. */
// @inline
function spread(value: u32): u64 {
  const fours = (<u64>(value / 10000)) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - 10 * tens) << 8);
}

/** For a positive number. It may write up to seven bytes past the end that it returns. */
// @inline
function writeNumber(at: usize, value: u32): usize {
  const leading = value < 100000000 ? value : value / 100000000;
  const digits = spread(leading);
  const zeros = ctz(digits) >> 3;
  store<u64>(at, (digits | 0x3030303030303030) >> (8 * zeros));
  at += 8 - <usize>zeros;
  if (leading == value) return at;
  store<u64>(at, spread(value % 100000000) | 0x3030303030303030);
  return at + 8;
}

/** Returns the end of the text. */
export function formatVerdicts(codes: usize, count: i32, firstRow: u32, rowStep: u32, text: usize): usize {
  for (let row = firstRow; count > 0; count--, row += rowStep) {
    text = writeNumber(text, row);
    // " e:" or " r:"
    store<u32>(text, load<i32>(codes) ? 0x3a6520 : 0x3a7220);
    text += 3;
    const multipleOf = load<u32>(codes, 4);
    const end = codes + 12 + 4 * load<i32>(codes, 8);
    for (codes += 12; codes < end; codes += 4) {
      store<u8>(text, 32);
      text = writeNumber(text + 1, load<u32>(codes));
    }
    if (multipleOf) {
      // " =#"
      store<u32>(text, 0x233d20);
      text = writeNumber(text + 3, multipleOf);
    }
    store<u8>(text++, 10);
  }
  return text;
}
