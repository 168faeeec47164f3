import { range } from '../steps.js';
import type { SetFamily } from '../structures/set-family.js';
import type { Face, Pyramids, Side, SideFinder } from './faces.js';

function bitCount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** Holds the generators of each facet as bits, and reads only the words in which the face has any. */
export class DenseSides implements SideFinder {
  private readonly stride: number;
  private readonly bits: Int32Array;
  private readonly allWalls: number[];
  private readonly sizes: Int32Array;
  /** The face at hand: how many words it has, which they are, and its bits in them. */
  private length = 0;
  private readonly places: Int32Array;
  private readonly words: Int32Array;
  private readonly digits = new Int32Array(32);

  constructor(private readonly byGenerator: SetFamily) {
    this.stride = (byGenerator.count + 31) >> 5;
    this.bits = new Int32Array(this.stride * byGenerator.universe);
    for (let generator = 0; generator < byGenerator.count; generator++)
      for (const wall of byGenerator.at(generator))
        this.bits[wall * this.stride + (generator >> 5)] |= 1 << (generator & 31);
    this.allWalls = range(byGenerator.universe);
    this.sizes = new Int32Array(byGenerator.universe);
    [this.places, this.words] = [new Int32Array(this.stride), new Int32Array(this.stride)];
  }

  sidesOf(face: Face, dimension: number): Side[] {
    return this.wallsOf(face, dimension, this.wallsNear(face)).map((wall) => this.sideOn(wall));
  }

  pyramidsOf(
    face: Face,
    dimension: number,
    ranks: Int32Array,
    candidates: readonly number[] = this.allWalls,
  ): Pyramids {
    const walls = this.wallsOf(
      face,
      dimension,
      candidates.length > 64 ? this.wallsNear(face, candidates) : candidates,
    );
    const apex = this.busiestOn(walls, ranks);
    const bases: Side[] = [];
    for (const wall of walls)
      if (((this.bits[wall * this.stride + (apex >> 5)] >> (apex & 31)) & 1) === 0)
        bases.push(this.sideOn(wall));
    return { apex, bases, walls };
  }

  /** The candidates, or the facets that touch the face if those are fewer. */
  private wallsNear(face: Face, candidates: readonly number[] = this.allWalls): readonly number[] {
    let touches = 0;
    for (const generator of face) touches += this.byGenerator.size(generator);
    if (touches > candidates.length) return candidates;
    return [...new Set(face.flatMap((generator) => [...this.byGenerator.at(generator)]))];
  }

  private load(face: Face): void {
    const { places, words } = this;
    let last = -1;
    for (const generator of face) {
      if (last < 0 || places[last] !== generator >> 5) {
        places[++last] = generator >> 5;
        words[last] = 0;
      }
      words[last] |= 1 << (generator & 31);
    }
    this.length = last + 1;
  }

  private wallsOf(face: Face, dimension: number, candidates: readonly number[]): number[] {
    this.load(face);
    const { bits, stride, places, words, length, sizes } = this;
    const proper: number[] = [];
    for (const wall of candidates) {
      let size = 0;
      for (let k = 0; k < length; k++) size += bitCount(bits[wall * stride + places[k]] & words[k]);
      sizes[wall] = size;
      if (size >= dimension && size < face.length) proper.push(wall);
    }
    if (face.length === this.byGenerator.count) return proper;
    const walls: number[] = [];
    for (const wall of proper.sort((a, b) => sizes[b] - sizes[a] || a - b))
      if (!this.isCovered(wall, walls)) walls.push(wall);
    return walls;
  }

  private isCovered(wall: number, others: readonly number[]): boolean {
    const { bits, stride, places, words, length } = this;
    for (const other of others) {
      let k = 0;
      while (
        k < length &&
        (words[k] & bits[wall * stride + places[k]] & ~bits[other * stride + places[k]]) === 0
      )
        k++;
      if (k === length) return true;
    }
    return false;
  }

  /** Counts for 32 generators at once, with one word for each binary digit of the counts. */
  private busiestOn(walls: readonly number[], ranks: Int32Array): number {
    const { bits, stride, places, words, digits } = this;
    const digitCount = 32 - Math.clz32(walls.length);
    let busiest = -1;
    let most = -1;
    for (let k = 0; k < this.length; k++) {
      for (let digit = 0; digit < digitCount; digit++) digits[digit] = 0;
      for (const wall of walls)
        for (let digit = 0, carry = bits[wall * stride + places[k]] & words[k]; carry !== 0; digit++) {
          digits[digit] ^= carry;
          carry &= ~digits[digit];
        }
      let leaders = words[k];
      let count = 0;
      for (let digit = digitCount - 1; digit >= 0; digit--) {
        if ((leaders & digits[digit]) === 0) continue;
        leaders &= digits[digit];
        count += 1 << digit;
      }
      for (; count >= most && leaders !== 0; leaders &= leaders - 1) {
        const generator = 32 * places[k] + lowestBit(leaders);
        if (count > most || ranks[generator] > ranks[busiest]) busiest = generator;
        most = count;
      }
    }
    return busiest;
  }

  private sideOn(wall: number): Side {
    const { bits, stride, places, words } = this;
    const face: number[] = [];
    for (let k = 0; k < this.length; k++)
      for (let word = bits[wall * stride + places[k]] & words[k]; word !== 0; word &= word - 1)
        face.push(32 * places[k] + lowestBit(word));
    return { wall, face };
  }
}
