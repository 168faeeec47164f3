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
  for (let dropped = 0; ; dropped += 1000, value >>= 1000n) {
    const size = Math.abs(Number(value));
    if (size < Infinity) return dropped + Math.ceil(Math.log2(size + 1));
    if (dropped > 8000) return dropped + 4 * abs(value).toString(16).length;
  }
}

/** The nearest double to a quotient, or one next to it. */
export function quotient(numerator: bigint, denominator: bigint): number {
  const top = Math.max(0, roughBitLength(numerator) - 80);
  const bottom = Math.max(0, roughBitLength(denominator) - 80);
  const half = Math.trunc((top - bottom) / 2);
  return (
    (Number(numerator >> BigInt(top)) / Number(denominator >> BigInt(bottom))) *
    2 ** half *
    2 ** (top - bottom - half)
  );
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
 * Lehmer's method: Euclid's steps on the leading 48 bits of a >= b, in doubles, as one matrix for the long numbers.
 * Its determinant is 1 or -1 whatever the quotients. Undefined if the next quotient is too large for it.
 */
export function lehmerSteps(a: bigint, b: bigint): [bigint, bigint, bigint, bigint] | undefined {
  const shift = BigInt(Math.max(0, roughBitLength(a) - 48));
  let x = Number(a >> shift);
  let y = Number(b >> shift);
  let p = 1;
  let q = 0;
  let r = 0;
  let s = 1;
  // Past 2^26 the factors would outgrow the bits that were cut off, and the numbers would stop shrinking.
  while (y > 2 ** 26) {
    const times = Math.floor(x / y);
    const rest = x - times * y;
    const nextR = p - times * r;
    const nextS = q - times * s;
    x = y;
    y = rest;
    p = r;
    q = s;
    r = nextR;
    s = nextS;
  }
  return q === 0 ? undefined : [BigInt(p), BigInt(q), BigInt(r), BigInt(s)];
}

export function gcd(first: bigint, second: bigint): bigint {
  let a = abs(first);
  let b = abs(second);
  for (;;) {
    if (a < b) [a, b] = [b, a];
    if (b === 0n) return a;
    if (b <= SAFE) return BigInt(gcdOfDoubles(Number(b), Number(a % b)));
    const steps = lehmerSteps(a, b);
    if (steps) [a, b] = [abs(steps[0] * a + steps[1] * b), abs(steps[2] * a + steps[3] * b)];
    else a %= b;
  }
}

/** For positive numbers. */
export function lcm(a: bigint, b: bigint): bigint {
  return a === b || b === 1n || a % b === 0n ? a : (a / gcd(a, b)) * b;
}
