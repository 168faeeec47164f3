import { range } from '../../runtime/steps.js';

/** The image of each point. */
export type Permutation = Uint16Array;

/** A set of points as a string of their numbers, ascending. That is compact, and it can be a key and a message. */
export type RowSet = string;

/** Points are numbered in 16 bits. */
export const MOST_POINTS = 65_535;

const SLAB_POINTS = 2 ** 13;
let slab = new ArrayBuffer(0);
let used = SLAB_POINTS;

/** Zeros. A buffer of its own would cost far more than filling a short list, so those share slabs. */
export function newPoints(length: number): Uint16Array {
  if (length > SLAB_POINTS / 8) return new Uint16Array(length);
  if (used + length >= SLAB_POINTS) [slab, used] = [new ArrayBuffer(2 * SLAB_POINTS), 0];
  return new Uint16Array(slab, 2 * ((used += length) - length), length);
}

export function identityOn(degree: number): Permutation {
  const identity = newPoints(degree);
  for (let point = 0; point < degree; point++) identity[point] = point;
  return identity;
}

/** The images of some points. For two permutations, it is the one that applies `points` first. */
export function imagesOf(points: Uint16Array, permutation: Permutation): Uint16Array {
  const images = newPoints(points.length);
  for (let at = 0; at < points.length; at++) images[at] = permutation[points[at]];
  return images;
}

export function inverseOf(permutation: Permutation): Permutation {
  const inverse = newPoints(permutation.length);
  for (let point = 0; point < permutation.length; point++) inverse[permutation[point]] = point;
  return inverse;
}

/** @param points ascending */
export function toRowSet(points: ArrayLike<number>): RowSet {
  return String.fromCharCode.apply(undefined, points as number[]);
}

export function pointsOf(set: RowSet): Uint16Array {
  const points = newPoints(set.length);
  for (let at = 0; at < set.length; at++) points[at] = set.charCodeAt(at);
  return points;
}

export function imageOfSet(set: RowSet, permutation: Permutation): RowSet {
  return toRowSet(imagesOf(pointsOf(set), permutation).sort());
}

/** For each point, the least point of its orbit. */
export function orbitLabels(degree: number, generators: readonly Permutation[]): Uint16Array {
  const labels = newPoints(degree).fill(MOST_POINTS);
  const stack: number[] = [];
  for (let least = 0; least < degree; least++) {
    if (labels[least] < MOST_POINTS) continue;
    labels[least] = least;
    for (let point: number | undefined = least; point !== undefined; point = stack.pop()) {
      for (const generator of generators) {
        if (labels[generator[point]] < MOST_POINTS) continue;
        labels[generator[point]] = least;
        stack.push(generator[point]);
      }
    }
  }
  return labels;
}

/** The cycles of more than one point, each from its least. */
export function cyclesOf(images: ArrayLike<number>): number[][] {
  const isSeen = new Uint8Array(images.length);
  return range(images.length)
    .map((first) => {
      const cycle: number[] = [];
      for (let point = first; !isSeen[point]; point = images[point]) {
        isSeen[point] = 1;
        cycle.push(point);
      }
      return cycle;
    })
    .filter((cycle) => cycle.length > 1);
}

/** A hash of 32 bits. Hashes only steer the searches of this folder, and whatever they suggest is checked. */
export function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16) ^ 0x2545f491, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
