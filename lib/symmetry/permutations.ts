import { range } from '../steps.js';

/** The image of each point. */
export type Permutation = Uint16Array;

/** A set of points as a string of their numbers, ascending. That is compact, and it can be a key and a message. */
export type RowSet = string;

/** Points are numbered in 16 bits. */
export const MOST_POINTS = 65_535;

export function identityOn(degree: number): Permutation {
  return Uint16Array.from(range(degree));
}

/** The images of some points. For two permutations, it is the one that applies `points` first. */
export function imagesOf(points: Uint16Array, permutation: Permutation): Uint16Array {
  const images = new Uint16Array(points.length);
  for (let at = 0; at < points.length; at++) images[at] = permutation[points[at]];
  return images;
}

export function inverseOf(permutation: Permutation): Permutation {
  const inverse = new Uint16Array(permutation.length);
  for (let point = 0; point < permutation.length; point++) inverse[permutation[point]] = point;
  return inverse;
}

/** @param points ascending */
export function toRowSet(points: ArrayLike<number>): RowSet {
  return String.fromCharCode.apply(undefined, points as number[]);
}

export function pointsOf(set: RowSet): Uint16Array {
  const points = new Uint16Array(set.length);
  for (let at = 0; at < set.length; at++) points[at] = set.charCodeAt(at);
  return points;
}

export function imageOfSet(set: RowSet, permutation: Permutation): RowSet {
  return toRowSet(imagesOf(pointsOf(set), permutation).sort());
}

/** For each point, the least point of its orbit. */
export function orbitLabels(degree: number, generators: readonly Permutation[]): Int32Array {
  const labels = new Int32Array(degree).fill(-1);
  const stack: number[] = [];
  for (let least = 0; least < degree; least++) {
    if (labels[least] >= 0) continue;
    labels[least] = least;
    for (let point: number | undefined = least; point !== undefined; point = stack.pop()) {
      for (const generator of generators) {
        if (labels[generator[point]] >= 0) continue;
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
