import { countEntries } from '../../runtime/heap-watch.js';
import { abs, gcd, sign } from '../numbers/integers.js';
import { Rational, overCommonDenominator } from '../numbers/rational.js';

export type Vector = readonly bigint[];

export function dot(first: Vector, second: Vector): bigint {
  let sum = 0n;
  for (let j = 0; j < first.length; j++) if (first[j] !== 0n && second[j] !== 0n) sum += first[j] * second[j];
  return sum;
}

export function exactProduct(first: readonly Rational[], second: readonly Rational[]): Rational {
  const a = overCommonDenominator(first);
  const b = overCommonDenominator(second);
  return new Rational(dot(a.integers, b.integers), a.denominator * b.denominator);
}

export function combine(a: bigint, first: Vector, b: bigint, second: Vector): bigint[] {
  countEntries(first.length);
  return first.map((entry, j) => a * entry + b * second[j]);
}

/** The sum of the vectors times their weights, which are 1 if none are given. */
export function combinationOf(width: number, vectors: readonly Vector[], weights?: Vector): bigint[] {
  countEntries(width);
  const sum = new Array<bigint>(width).fill(0n);
  vectors.forEach((vector, i) => {
    const weight = weights?.[i] ?? 1n;
    for (let j = 0; weight !== 0n && j < width; j++) if (vector[j] !== 0n) sum[j] += weight * vector[j];
  });
  return sum;
}

export function negate(vector: Vector): bigint[] {
  return vector.map((entry) => -entry);
}

export function unitVector(width: number, index: number): bigint[] {
  const vector = new Array<bigint>(width).fill(0n);
  vector[index] = 1n;
  return vector;
}

/** The largest size of an entry, and at least 1. */
export function largestOf(vector: Vector): bigint {
  return vector.reduce((most, entry) => (abs(entry) > most ? abs(entry) : most), 1n);
}

export function isZero(vector: Vector): boolean {
  return vector.every((entry) => entry === 0n);
}

/** The shortest positive multiple in integers. */
export function primitive(vector: Vector): bigint[] {
  countEntries(vector.length);
  let content = 0n;
  for (const entry of vector) {
    if (content === 0n || entry % content !== 0n) content = gcd(content, entry);
    if (content === 1n) break;
  }
  return content > 1n ? vector.map((entry) => entry / content) : [...vector];
}

export function compareLexically(first: Vector, second: Vector): number {
  const at = first.findIndex((entry, j) => entry !== second[j]);
  return at < 0 ? 0 : sign(first[at] - second[at]);
}
