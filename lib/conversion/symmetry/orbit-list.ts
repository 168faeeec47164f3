import { CanonicalImage } from './canonical-image.js';
import type { Group } from './group.js';
import { type RowSet, orbitLabels, pointsOf } from './permutations.js';

/** One orbit of the facets of a face. */
export interface FacetOrbit {
  readonly facet: RowSet;
  readonly size: bigint;
}

/** The orbits of a face's facets that are known so far. Those with the fewest vectors are visited first. */
export class OrbitList {
  readonly known = new Map<RowSet, FacetOrbit>();
  /** Not yet visited, the next one last: those that are new, and those whose conversion ran out of budget. */
  private readonly fresh: FacetOrbit[] = [];
  private readonly hard: FacetOrbit[] = [];
  /** For each orbit of vectors, how many of those facets hold all of it. */
  private readonly holders: Int32Array;
  private readonly labels: Uint16Array;
  private readonly orbitSizes: Int32Array;

  constructor(
    private readonly group: Group,
    private readonly rank: number,
  ) {
    this.labels = orbitLabels(group.degree, group.generators);
    this.orbitSizes = new Int32Array(group.degree);
    this.holders = new Int32Array(group.degree);
    for (const label of this.labels) this.orbitSizes[label]++;
  }

  /** Takes canonical images, and returns the orbits that are new, in an order that depends on them alone. */
  add(facets: readonly RowSet[]): FacetOrbit[] {
    const added = [...new Set(facets)]
      .filter((facet) => !this.known.has(facet))
      .sort()
      .map((facet) => ({
        facet,
        size: new CanonicalImage(this.group, pointsOf(facet)).orbitSize(),
      }));
    for (const orbit of added) {
      this.known.set(orbit.facet, orbit);
      this.insert(this.fresh, orbit);
    }
    return added;
  }

  postpone(orbit: FacetOrbit): void {
    this.insert(this.hard, orbit);
  }

  get waiting(): number {
    return this.fresh.length + this.hard.length;
  }

  /** The next orbit of that kind to visit, unless no more visits are needed. */
  take(kind: 'fresh' | 'hard'): FacetOrbit | undefined {
    const orbit = this[kind].length > 0 && !this.isComplete ? this[kind].pop() : undefined;
    for (const label of orbit ? this.wholeOrbitsIn(orbit.facet) : []) this.holders[label]--;
    return orbit;
  }

  /**
   * Whether the orbits not yet visited can lead to no new one. The graph of the facets stays connected without fewer
   * than rank - 1 of them (Balinski), and also without any number of them that all hold the same vector.
   */
  private get isComplete(): boolean {
    const count = this.waiting;
    if (count === this.known.size) return false;
    if (
      count < this.rank - 1 &&
      [...this.fresh, ...this.hard].reduce((sum, { size }) => sum + size, 0n) < this.rank - 1
    )
      return true;
    return this.holders.includes(count);
  }

  private insert(list: FacetOrbit[], orbit: FacetOrbit): void {
    for (const label of this.wholeOrbitsIn(orbit.facet)) this.holders[label]++;
    list.splice(list.findLastIndex(({ facet }) => facet.length >= orbit.facet.length) + 1, 0, orbit);
  }

  /** The orbits of vectors that lie in the facet, and so in each facet of its orbit. */
  private wholeOrbitsIn(facet: RowSet): number[] {
    const counts = new Map<number, number>();
    for (const point of pointsOf(facet))
      counts.set(this.labels[point], (counts.get(this.labels[point]) ?? 0) + 1);
    return [...counts].filter(([label, count]) => count === this.orbitSizes[label]).map(([label]) => label);
  }
}
