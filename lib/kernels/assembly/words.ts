export function gcd(a: u64, b: u64): u64 {
  if (a == 0 || b == 0) return a | b;
  const twos = ctz(a | b);
  a >>= ctz(a);
  do {
    b >>= ctz(b);
    const smaller = min(a, b);
    b = max(a, b) - smaller;
    a = smaller;
  } while (b);
  return a << twos;
}
