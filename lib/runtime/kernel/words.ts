export function gcd(a: u64, b: u64): u64 {
  if (a == 0 || b == 0) return a | b;
  const twos = ctz(a | b);
  a >>= ctz(a);
  b >>= ctz(b);
  // Without a branch on which is smaller, which would be mispredicted half of the time.
  while (a != b) {
    const isBelow = -u64(b < a);
    const difference = b - a;
    a += difference & isBelow;
    b = ((difference ^ isBelow) - isBelow) >> ctz(difference);
  }
  return a << twos;
}

// @inline
export function signOf<T extends number>(value: T): i32 {
  return i32(value > 0) - i32(value < 0);
}
