// What the host and the kernels must agree on. Both compilers read this file.

/** A longer vector is scaled down to this many bits as doubles, so that products of two and their sums stay far from overflow. */
export const MOST_BITS = 400;
