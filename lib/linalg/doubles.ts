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

/** The weights with which independent vectors add up to each target in their span, by Gauss's elimination. */
export function solveFor(vectors: readonly Float64Array[], targets: readonly Float64Array[]): Float64Array[] {
  const [columns, count] = [[...vectors, ...targets], vectors.length];
  const rows = Array.from(targets[0], () => new Float64Array(columns.length));
  for (let k = 0; k < columns.length; k++) for (let j = 0; j < rows.length; j++) rows[j][k] = columns[k][j];
  for (let k = 0; k < count; k++) {
    for (let i = k + 1; i < rows.length; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    for (let i = 0, lead = rows[k]; i < rows.length; i++) {
      const row = rows[i];
      const factor = i === k ? 0 : row[k] / lead[k];
      for (let j = k; factor !== 0 && j < lead.length; j++) row[j] -= factor * lead[j];
    }
  }
  return targets.map((_, t) => Float64Array.from(vectors, (_, k) => rows[k][count + t] / rows[k][k]));
}
