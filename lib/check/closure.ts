// Whether a list of true facets is complete, from the sets of rows on them alone. The graph of facets is connected, so
// it is complete if each ridge lies in exactly two. A facet that is no simplex has its ridges checked in the same way.
// By duality the same holds for vertices and their edges.
import { seededRandom } from '../algebra/numbers/random.js';
import { type SetFamily, isSubset } from '../algebra/sets/set-family.js';
import { PAUSE, type Work, range } from '../runtime/steps.js';

/** A facet that lies within another, or else one that lacks a neighbour, if that is known. */
export interface Opening {
  readonly facet?: number;
  readonly within?: number;
}

export class Closure {
  /** Whether the budget was enough to look at every face. */
  isProven = true;
  /** A random key for each row. That of a set is the sum of its rows' keys. */
  private readonly keys: Int32Array;
  /** The exclusive or of a hash of each ridge of each facet. It is zero if each ridge comes twice. */
  private parity = 0;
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
    this.keys = new Int32Array(facets.universe).map(() => random() * 2 ** 32);
  }

  *findOpening(): Work<Opening | undefined> {
    const { facets, rank, keys } = this;
    if (facets.count === 0) return rank < 0 ? undefined : {};
    if (rank === 0) return facets.count === 1 ? undefined : { facet: 1, within: 0 };
    const others: number[] = [];
    const rows = new Int32Array(rank);
    for (let facet = 0; facet < facets.count; facet++) {
      if (facets.size(facet) < rank) return { facet, within: facet };
      if (facets.size(facet) > rank) {
        others.push(facet);
        continue;
      }
      facets.copyTo(facet, rows, 0);
      const key = this.keyOf(rows);
      for (let at = 0; at < rank; at++) this.parity ^= hashOf(key - keys[rows[at]]);
    }
    const ridges: number[][][] = [];
    for (const facet of others) {
      const own = this.spend(0) ? this.ridgesAmongAll(facet) : undefined;
      if (!own) break;
      if (!Array.isArray(own)) return own;
      ridges.push(own);
      yield PAUSE;
    }
    if (this.isProven && this.parity !== 0) return this.findRepeat() ?? {};
    for (const [place, own] of ridges.entries()) {
      if (!this.isClosed(own, rank - 1)) return { facet: others[place] };
      yield PAUSE;
    }
    return undefined;
  }

  private keyOf(rows: ArrayLike<number>): number {
    let sum = 0;
    for (let at = 0; at < rows.length; at++) sum = (sum + this.keys[rows[at]]) | 0;
    return sum;
  }

  private findRepeat(): Opening | undefined {
    const firsts = new Map<string, number>();
    for (let facet = 0; facet < this.facets.count; facet++) {
      const name = this.facets.at(facet).join();
      if (firsts.has(name)) return { facet, within: firsts.get(name) };
      firsts.set(name, facet);
    }
    return undefined;
  }

  private spend(work: number): boolean {
    this.budget -= work;
    this.isProven &&= this.budget >= 0;
    return this.budget >= 0;
  }

  private ridgesAmongAll(facet: number): number[][] | Opening {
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
    for (const ridge of ridges) this.parity ^= hashOf(this.keyOf(ridge));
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

/** Far from linear, so that the ridges of a missing facet do not cancel. They do by chance once in 2^32 times. */
function hashOf(key: number): number {
  const mixed = Math.imul(key ^ (key >>> 16), 0x85ebca6b) + 1;
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
}
