// The neighbours in a list of facets. Two facets meet in a ridge if they share rank - 2 points, and no third one holds
// more of the first. A facet with few subsets of that size finds the others through a hash table of those subsets, and
// any other facet counts the points that it shares with each. A collision can only spoil a proof, which is then refused.
import { withRoom } from '../../algebra/numbers/growth.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import { mix } from '../../conversion/symmetry/permutations.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { PointSet } from './point-order.js';

const SETS_PER_PAUSE = 1024;
/** More subsets are hashed in several passes, which keeps the table small. */
const SUBSETS_PER_PASS = 11e6;

function binomial(count: number, chosen: number): number {
  let value = 1;
  for (let k = 1; k <= Math.min(chosen, count - chosen); k++) value = (value * (count - k + 1)) / k;
  return value;
}

/** Calls `meet` for each two of the chosen sets whose subsets of this size have equal hashes. */
function* joinSubsets(
  sets: readonly PointSet[],
  chosen: readonly number[],
  size: number,
  meet: (first: number, second: number) => void,
): Work<void> {
  const total = chosen.reduce((sum, own) => sum + binomial(sets[own].length, size), 0);
  const passes = Math.ceil(total / SUBSETS_PER_PASS);
  const slots = 2 ** Math.ceil(Math.log2((1.5 * total) / passes));
  // Each slot has a hash and one more than its owner.
  const table = new Int32Array(2 * slots);
  const codes: number[] = [];
  let pass = 0;
  const omit = (own: number, count: number, from: number, low: number, high: number): void => {
    const set = sets[own];
    for (let at = from; count > 0 && at <= set.length - count; at++)
      omit(own, count - 1, at + 1, low ^ codes[2 * at], high ^ codes[2 * at + 1]);
    if (count > 0 || (passes > 1 && (high >>> 8) % passes !== pass)) return;
    let slot = low & (slots - 1);
    for (; table[2 * slot + 1] > 0; slot = (slot + 1) & (slots - 1))
      if (table[2 * slot] === high) meet(table[2 * slot + 1] - 1, own);
    table[2 * slot] = high;
    table[2 * slot + 1] = own + 1;
  };
  for (; pass < passes; pass++, table.fill(0)) {
    for (const [place, own] of chosen.entries()) {
      let low = 0;
      let high = 0;
      sets[own].forEach((point, at) => {
        low ^= codes[2 * at] = mix(2 * point) >> 1;
        high ^= codes[2 * at + 1] = mix(2 * point + 1) >> 1;
      });
      omit(own, sets[own].length - size, 0, low, high);
      if (place % SETS_PER_PAUSE === 0) yield PAUSE;
    }
  }
}

export class Neighbours {
  private readonly byPoint: SetFamily;
  private readonly counts: Int32Array;
  private readonly places: Int32Array;
  /** For each set that is hashed, where its list of the sets that may share a ridge with it starts; else -1. */
  private readonly heads: Int32Array;
  /** Each link of those lists is a set and the place of the next link. Place 0 ends a list. */
  private links: Int32Array = new Int32Array(2);
  private linkCount = 1;

  constructor(
    size: number,
    private readonly rank: number,
    private readonly sets: readonly PointSet[],
  ) {
    this.byPoint = SetFamily.of(size, sets).transpose();
    this.counts = new Int32Array(sets.length);
    this.heads = new Int32Array(sets.length).fill(-1);
    this.places = new Int32Array(size).fill(-1);
  }

  *prepare(): Work<this> {
    const { sets, rank, heads, byPoint } = this;
    if (rank < 2 || (rank > 2 && sets.length < THRESHOLDS.fewestSetsToHash)) return this;
    const isHashed = (set: PointSet): boolean =>
      set.length < rank ||
      rank === 2 ||
      THRESHOLDS.countsPerHash * binomial(set.length, rank - 2) <
        set.reduce((sum, point) => sum + byPoint.size(point), 0);
    const hashed = range(sets.length).filter((own) => isHashed(sets[own]));
    if (hashed.length === 0) return this;
    for (const own of hashed) heads[own] = 0;
    yield* joinSubsets(sets, hashed, rank - 2, (first, second) => {
      // All subsets of one set come in a row, so a pair that has met before is the last.
      if (first === second || (heads[first] > 0 && this.links[heads[first]] === second)) return;
      this.link(first, second);
      this.link(second, first);
    });
    for (let own = 0; own < sets.length; own++) {
      if (heads[own] >= 0) continue;
      for (const other of this.byCounting(own)) if (heads[other] >= 0) this.link(other, own);
      yield PAUSE;
    }
    return this;
  }

  of(own: number): number[] {
    const { sets, rank, places } = this;
    const set = sets[own];
    const candidates = this.heads[own] < 0 ? this.byCounting(own) : [];
    for (let at = this.heads[own]; at > 0; at = this.links[at + 1]) candidates.push(this.links[at]);
    if (set.length < rank && candidates.length === set.length) return candidates;
    set.forEach((point, place) => (places[point] = place));
    const words = (set.length + 31) >> 5;
    const bits = new Int32Array(words * candidates.length);
    const bySize: number[][] = [];
    candidates.forEach((other, at) => {
      let shared = 0;
      for (const point of sets[other]) {
        if (places[point] < 0) continue;
        bits[at * words + (places[point] >> 5)] |= 1 << places[point];
        shared++;
      }
      if (shared >= rank - 2) (bySize[shared - rank + 2] ??= []).push(at);
    });
    for (const point of set) places[point] = -1;
    const kept: number[] = [];
    const isWithin = (at: number, larger: number): boolean => {
      for (let word = 0; word < words; word++)
        if (bits[at * words + word] & ~bits[larger * words + word]) return false;
      return true;
    };
    for (const equals of bySize.reverse().filter(Boolean)) {
      const larger = [...kept];
      for (const at of equals)
        if (sets[candidates[at]].length < rank || !larger.some((other) => isWithin(at, other))) kept.push(at);
    }
    return [...new Set(kept.map((at) => candidates[at]))];
  }

  private link(own: number, other: number): void {
    const at = 2 * this.linkCount++;
    this.links = withRoom(this.links, at + 2);
    this.links[at] = other;
    this.links[at + 1] = this.heads[own];
    this.heads[own] = at;
  }

  private byCounting(own: number): number[] {
    const { counts, rank } = this;
    const { starts, members } = this.byPoint;
    const near: number[] = [];
    for (const point of this.sets[own])
      for (let at = starts[point], end = starts[point + 1]; at < end; at++)
        if (++counts[members[at]] === rank - 2 && members[at] !== own) near.push(members[at]);
    counts.fill(0);
    return near;
  }
}
