// Vectors of doubles.

export function largestSize(vector: Float64Array): number {
  let largest = 0;
  for (let j = 0; j < vector.length; j++) largest = Math.max(largest, Math.abs(vector[j]));
  return largest;
}

export function product(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < first.length; j++) sum += first[j] * second[j];
  return sum;
}

/** Of the entries from `start` on. */
export function lengthOf(vector: Float64Array, start = 0): number {
  let square = 0;
  for (let j = start; j < vector.length; j++) square += vector[j] * vector[j];
  return Math.sqrt(square);
}

export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let j = 0; j < target.length; j++) target[j] += factor * source[j];
}

/** Scales the vector to length 1 unless it is zero, and returns its former length. */
export function normalize(vector: Float64Array): number {
  const length = lengthOf(vector);
  if (length > 0) for (let j = 0; j < vector.length; j++) vector[j] /= length;
  return length;
}

export function unitDoubles(width: number, index: number): Float64Array {
  return new Float64Array(width).fill(1, index, index + 1);
}
