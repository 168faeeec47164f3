// Orthogonal bases in doubles, by Gram and Schmidt's method with the longest remainder first.
import { range } from '../../runtime/steps.js';
import { addMultiple, normalize, product, unitDoubles } from './doubles.js';

/** Vectors of one length, one after another. */
export interface Cloud {
  readonly dimension: number;
  readonly entries: Float64Array;
}

export interface Axes {
  /** Orthonormal. */
  readonly axes: Float64Array[];
  /** For each axis, the vector that gave it, and the largest coordinate of any vector along it. */
  readonly pivots: number[];
  readonly extents: number[];
}

export function cloudOf(dimension: number, vectors: readonly Float64Array[]): Cloud {
  const entries = new Float64Array(dimension * vectors.length);
  vectors.forEach((vector, index) => entries.set(vector, index * dimension));
  return { dimension, entries };
}

/** Removes the vector's parts along orthonormal axes; twice, so that a small remainder is orthogonal too. */
export function reject(vector: Float64Array, axes: readonly Float64Array[]): Float64Array {
  for (let pass = 0; pass < 2; pass++)
    for (const axis of axes) addMultiple(vector, -product(vector, axis), axis);
  return vector;
}

/** Removes each vector's part along the axis, and returns the longest remainder's place. It keeps their `squares`. */
function sweep({ dimension, entries }: Cloud, axis: Float64Array, squares: Float64Array): number {
  const first = axis.findIndex(Boolean);
  const end = axis.findLastIndex(Boolean) + 1;
  let longest = 0;
  for (let place = 0, at = 0; place < squares.length; place++, at += dimension) {
    let along = 0;
    for (let j = Math.max(0, first); j < end; j++) along += entries[at + j] * axis[j];
    if (along !== 0 || first < 0) {
      let square = 0;
      for (let j = 0; j < dimension; j++) square += (entries[at + j] -= along * axis[j]) * entries[at + j];
      squares[place] = square;
    }
    if (squares[place] > squares[longest]) longest = place;
  }
  return longest * dimension;
}

/** The axes of the cloud beside the `known` ones, while a remainder is longer than `cutoff(extents)`. It spoils the cloud. */
export function findAxes(
  cloud: Cloud,
  cutoff: (extents: readonly number[]) => number,
  known: readonly Float64Array[] = [],
): Axes {
  const { dimension, entries } = cloud;
  const found: Axes = { axes: [], pivots: [], extents: [] };
  if (entries.length === 0) return found;
  const squares = new Float64Array(entries.length / dimension);
  let longest = sweep(cloud, new Float64Array(dimension), squares);
  for (const axis of known) longest = sweep(cloud, axis, squares);
  while (known.length + found.axes.length < dimension) {
    const axis = reject(entries.slice(longest, longest + dimension), [...known, ...found.axes]);
    const extent = normalize(axis);
    // What remains of a vector that has given an axis is rounding, and so is all that is shorter.
    if (!(extent > cutoff(found.extents)) || found.pivots.includes(longest / dimension)) break;
    found.axes.push(axis);
    found.pivots.push(longest / dimension);
    found.extents.push(extent);
    longest = sweep(cloud, axis, squares);
  }
  return found;
}

export function axesOf(
  dimension: number,
  vectors: readonly Float64Array[],
  cutoff: number,
  known?: readonly Float64Array[],
): Axes {
  return findAxes(cloudOf(dimension, vectors), () => cutoff, known);
}

/** An orthonormal basis of all that is orthogonal to the axes. */
export function complement(dimension: number, axes: readonly Float64Array[]): Float64Array[] {
  return axesOf(
    dimension,
    range(dimension).map((j) => unitDoubles(dimension, j)),
    0,
    axes,
  ).axes;
}

export function coordinatesIn(axes: readonly Float64Array[], vector: Float64Array): Float64Array {
  const coordinates = new Float64Array(axes.length);
  for (let i = 0; i < axes.length; i++) coordinates[i] = product(axes[i], vector);
  return coordinates;
}

export function combination(
  dimension: number,
  vectors: readonly Float64Array[],
  weights: ArrayLike<number>,
): Float64Array {
  const sum = new Float64Array(dimension);
  vectors.forEach((vector, i) => addMultiple(sum, weights[i], vector));
  return sum;
}

/** The weights of the vectors that gave the axes, in the combination that is nearest to `rest`, which loses that combination. */
export function weightsOfPivots(
  { axes, pivots }: Axes,
  vectors: readonly Float64Array[],
  rest: Float64Array,
): Float64Array {
  const weights = new Float64Array(axes.length);
  for (let i = axes.length - 1; i >= 0; i--) {
    weights[i] = product(rest, axes[i]) / product(vectors[pivots[i]], axes[i]);
    addMultiple(rest, -weights[i], vectors[pivots[i]]);
  }
  return weights;
}

/** The weights of the combination that is nearest to the target; 0 for a vector within `cutoff` of the others' span. */
export function fit(vectors: readonly Float64Array[], target: Float64Array, cutoff: number): Float64Array {
  const found = axesOf(target.length, vectors, cutoff);
  const weights = new Float64Array(vectors.length);
  weightsOfPivots(found, vectors, target.slice()).forEach((weight, i) => (weights[found.pivots[i]] = weight));
  return weights;
}
