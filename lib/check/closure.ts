// Whether a list of true facets is complete, from the sets of rows on them alone. The graph of facets is connected, so
// it is complete if each ridge lies in exactly two. A facet that is no simplex has its ridges checked in the same way.
// By duality the same holds for vertices and their edges.
import { seededRandom } from '../numbers/random.js';
import { PAUSE, type Work, range } from '../steps.js';
import { type SetFamily, isSubset } from '../structures/set-family.js';

/** A facet that lies within another, or one that lacks a neighbour. */
export interface Opening {
  readonly facet: number;
  readonly within?: number;
}

/** In place of a facet: a ridge that has both of its facets. */
const CLOSED = -1;

/** The ridges of simplices, by sums of random keys of 52 bits for their members. */
class RidgeTable {
  private readonly keys: Float64Array;
  /** For a ridge with one facet so far: that facet, counted from 1. */
  private readonly facets: Int32Array;

  constructor(ridgeCount: number) {
    this.keys = new Float64Array(2 ** Math.ceil(Math.log2(ridgeCount + 2)));
    this.facets = new Int32Array(this.keys.length);
  }

  /** Returns the ridge's first facet; undefined if this is the first, and CLOSED if it is a third. */
  add(key: number, facet: number): number | undefined {
    const { keys, facets } = this;
    let slot = key & (keys.length - 1);
    while (facets[slot] !== 0 && keys[slot] !== key) slot = (slot + 1) & (keys.length - 1);
    const first = facets[slot];
    keys[slot] = key;
    facets[slot] = first === 0 ? facet + 1 : CLOSED;
    return first === 0 ? undefined : first === CLOSED ? CLOSED : first - 1;
  }

  findOpen(): number | undefined {
    const open = this.facets.find((facet) => facet > 0);
    return open && open - 1;
  }
}

export class Closure {
  /** Whether the budget was enough to look at every face. */
  isProven = true;
  private readonly keys: Float64Array;
  private readonly closedFaces = new Set<string>();

  /**
   * @param rank the number of rows on a facet that is a simplex
   * @param budget counted comparisons for the facets that are none
   */
  constructor(
    private readonly facets: SetFamily,
    private readonly rank: number,
    private budget: number,
  ) {
    const random = seededRandom(1);
    const half = (): number => Math.floor(random() * 2 ** 26);
    this.keys = new Float64Array(facets.universe).map(() => half() * 2 ** 26 + half());
  }

  /** @param meet sees each simplex with the one row of its neighbour that it lacks */
  *findOpening(meet: (facet: number, row: number) => void): Work<Opening | undefined> {
    const { facets, rank, keys } = this;
    if (facets.count === 0) return { facet: -1 };
    if (rank === 0) return facets.count === 1 ? undefined : { facet: 1, within: 0 };
    const table = new RidgeTable(facets.totalSize);
    const others: number[] = [];
    for (let facet = 0; facet < facets.count; facet++) {
      if (facet % 4096 === 0) yield PAUSE;
      const rows = facets.at(facet);
      if (rows.length < rank) return { facet, within: facet };
      if (rows.length > rank) others.push(facet);
      const sum = this.keyOf(rows);
      for (let at = 0; at < rank && rows.length === rank; at++) {
        const neighbour = table.add(reduced(sum - keys[rows[at]]), facet);
        if (neighbour === undefined) continue;
        if (neighbour === CLOSED) return { facet, within: facet };
        if (facets.at(neighbour).includes(rows[at])) return { facet, within: neighbour };
        meet(neighbour, rows[at]);
      }
    }
    const ridges: number[][][] = [];
    for (const facet of others) {
      const own = this.spend(0) ? this.ridgesAmongAll(facet, table) : undefined;
      if (!own) break;
      if (!Array.isArray(own)) return own;
      ridges.push(own);
      yield PAUSE;
    }
    const open = this.isProven ? table.findOpen() : undefined;
    if (open !== undefined) return { facet: open };
    for (const [place, own] of ridges.entries()) {
      if (!this.isClosed(own, rank - 1)) return { facet: others[place] };
      yield PAUSE;
    }
    return undefined;
  }

  private keyOf(rows: ArrayLike<number>): number {
    let sum = 0;
    for (let at = 0; at < rows.length; at++) sum = reduced(sum + this.keys[rows[at]]);
    return sum;
  }

  private spend(work: number): boolean {
    this.budget -= work;
    this.isProven &&= this.budget >= 0;
    return this.budget >= 0;
  }

  /** It closes the ridges that the facet shares with simplices. */
  private ridgesAmongAll(facet: number, table: RidgeTable): number[][] | Opening {
    const { facets, rank } = this;
    const shared = new Map<number, number[]>(
      rank === 1 ? range(facets.count).map((other) => [other, []]) : [],
    );
    for (const row of facets.at(facet)) {
      const through = facets.transpose().at(row);
      this.spend(8 * through.length);
      for (const other of through) if (!shared.get(other)?.push(row)) shared.set(other, [row]);
    }
    shared.delete(facet);
    for (const [other, rows] of shared) {
      if (rows.length === facets.size(other)) return { facet: other, within: facet };
      if (rows.length === facets.size(facet)) return { facet, within: other };
    }
    const ridges = this.maximalOnce([...shared.values()].filter(({ length }) => length >= rank - 1));
    if (!ridges) return { facet, within: facet };
    const isRidge = new Set(ridges);
    for (const [other, rows] of shared)
      if (facets.size(other) === rank && isRidge.has(rows) && table.add(this.keyOf(rows), facet) !== other)
        return { facet, within: facet };
    return ridges;
  }

  /** The sets that lie in no other; undefined if one of them stands twice. */
  private maximalOnce(sets: number[][]): number[][] | undefined {
    const maximal: number[][] = [];
    for (const set of sets.sort((first, second) => second.length - first.length)) {
      this.spend(1 + maximal.length * set.length);
      const holder = maximal.find((other) => isSubset(set, other));
      if (holder?.length === set.length) return undefined;
      if (!holder) maximal.push(set);
    }
    return maximal;
  }

  /** Whether these are all the facets of a face, or the budget ends before anything is found lacking. */
  private isClosed(facets: readonly number[][], rank: number): boolean {
    if (rank <= 1 || facets.length <= rank) return facets.length === rank + 1;
    return facets.every((facet) => {
      const key = facet.join();
      if (this.closedFaces.has(key) || !this.spend(4 * facets.length * facet.length)) return true;
      const isOn = new Set(facet);
      const shared = facets.flatMap((other) =>
        other === facet ? [] : [other.filter((row) => isOn.has(row))],
      );
      const ridges = this.maximalOnce(shared.filter(({ length }) => length >= rank - 1));
      if (!ridges || (facet.length === rank ? ridges.length !== rank : !this.isClosed(ridges, rank - 1)))
        return false;
      this.closedFaces.add(key);
      return true;
    });
  }
}

/** Keeps a sum or difference of two keys among the keys, so that it stays exact. */
function reduced(key: number): number {
  return key < 0 ? key + 2 ** 52 : key >= 2 ** 52 ? key - 2 ** 52 : key;
}
