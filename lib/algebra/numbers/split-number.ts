// A long number in two doubles, its head and its tail, so that it costs no BigInt until its exact value is needed.
//
//   tail = 0   the double `head` itself
//   tail < 0   the fraction head / -tail, of two safe integers
//   tail > 0   a decimal: `head` has its first 15 digits, and the tail 10 more and the exponent. For the decimal
//              (|head| + low / 10^10) 10^exponent, it is 128 low + exponent + 61.

export const TAIL_DIGITS = 10;
/** Keeps every product of two such numbers far from underflow and overflow. */
export const WIDEST_EXPONENT = 60;
const EXPONENT_CODES = 128;

export const POWERS_OF_TEN = Float64Array.from({ length: WIDEST_EXPONENT + 1 }, (_, exponent) =>
  Number(`1e${exponent}`),
);

const bits = new DataView(new ArrayBuffer(8));

/** The exponent of a positive double in scientific notation. Within the table's range it takes no logarithm. */
export function decimalExponent(size: number): number {
  bits.setFloat64(0, size);
  // It is this, or one more.
  const guess = (((bits.getUint16(0) >> 4) - 1023) * 78913) >> 18;
  if (!(Math.abs(guess) < WIDEST_EXPONENT)) return Math.floor(Math.log10(size));
  return guess + Number(guess < 0 ? size * POWERS_OF_TEN[-guess - 1] >= 1 : size >= POWERS_OF_TEN[guess + 1]);
}

/** Off by at most 4 times 2^-53 of itself. */
export function approximateSplit(head: number, tail: number): number {
  if (tail <= 0) return tail === 0 ? head : head / -tail;
  const low = Math.floor(tail / EXPONENT_CODES);
  const exponent = tail - low * EXPONENT_CODES - WIDEST_EXPONENT - 1;
  // A branch on the sign would be mispredicted half of the time.
  const digits = head + ((head / Math.abs(head)) * low) / POWERS_OF_TEN[TAIL_DIGITS];
  return exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
}

/** A finite double as a numerator and a denominator. */
export function fractionOfDouble(value: number): [bigint, bigint] {
  if (Number.isInteger(value)) return [BigInt(value), 1n];
  const shift = Math.min(1000, 54 - Math.floor(Math.log2(Math.abs(value))));
  return [BigInt(Math.round(value * 2 ** shift)), 1n << BigInt(shift)];
}

/** A numerator and a denominator, not in lowest terms. */
export function fractionOfSplit(head: number, tail: number): [bigint, bigint] {
  if (tail <= 0) return tail === 0 ? fractionOfDouble(head) : [BigInt(head), BigInt(-tail)];
  let low = Math.floor(tail / EXPONENT_CODES);
  const headExponent = tail - low * EXPONENT_CODES - WIDEST_EXPONENT - 1;
  let places = TAIL_DIGITS;
  for (; places > 0 && low % 10 === 0; places--) low /= 10;
  const digits = BigInt(head) * BigInt(POWERS_OF_TEN[places]) + BigInt(head < 0 ? -low : low);
  const exponent = headExponent - places;
  return exponent < 0 ? [digits, 10n ** BigInt(-exponent)] : [digits * 10n ** BigInt(exponent), 1n];
}
