const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function sign(value: bigint): number {
  return value > 0n ? 1 : value < 0n ? -1 : 0;
}

export function isSafe(value: bigint): boolean {
  return value <= SAFE && value >= -SAFE;
}

/** The number of bits of the absolute value, give or take three. */
export function roughBitLength(value: bigint): number {
  const size = Math.abs(Number(value));
  return size < Infinity ? Math.ceil(Math.log2(size + 1)) : 4 * abs(value).toString(16).length;
}

/** For nonnegative doubles that hold integers. */
export function gcdOfDoubles(a: number, b: number): number {
  while (b > 0x7fffffff || (b !== 0 && a > 0x7fffffff)) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  if (b === 0) return a;
  let x = a | 0;
  for (let y = b | 0; y !== 0;) {
    const rest = (x % y) | 0;
    x = y;
    y = rest;
  }
  return x;
}

/**
 * Lehmer's method: Euclid's steps run on the leading 48 bits, in doubles, and are then applied to the long
 * numbers at once. Their matrix has determinant 1 or -1 whatever the quotients, so the gcd never changes.
 */
export function gcd(first: bigint, second: bigint): bigint {
  let a = abs(first);
  let b = abs(second);
  for (;;) {
    if (a < b) [a, b] = [b, a];
    if (b === 0n) return a;
    if (b <= SAFE) return BigInt(gcdOfDoubles(Number(b), Number(a % b)));
    const shift = BigInt(roughBitLength(a) - 48);
    let x = Number(a >> shift);
    let y = Number(b >> shift);
    let [p, q, r, s] = [1, 0, 0, 1];
    // Past 2^26 the factors would outgrow the bits that were cut off, and the numbers would stop shrinking.
    while (y > 2 ** 26) {
      const quotient = Math.floor(x / y);
      [x, y, p, q, r, s] = [y, x - quotient * y, r, s, p - quotient * r, q - quotient * s];
    }
    if (q === 0) a %= b;
    else [a, b] = [abs(BigInt(p) * a + BigInt(q) * b), abs(BigInt(r) * a + BigInt(s) * b)];
  }
}

export function lcm(a: bigint, b: bigint): bigint {
  return a === b || b === 1n ? a : (a / gcd(a, b)) * b;
}
