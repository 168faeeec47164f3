// The sets of a lemma under a group: one facet of each orbit that has been met so far.
import { CanonicalImage } from '../../conversion/symmetry/canonical-image.js';
import type { Group } from '../../conversion/symmetry/group.js';
import {
  type Permutation,
  type RowSet,
  imagesOf,
  inverseOf,
  orbitLabels,
  toRowSet,
} from '../../conversion/symmetry/permutations.js';
import { isSubset } from '../../algebra/sets/set-family.js';
import { range } from '../../runtime/steps.js';
import type { PointSet } from './point-order.js';
import { renumberedGroup } from './restriction.js';
import { Words } from './words.js';

/** A visit costs about this many times more for each further point. */
const GROWTH = 1.3;
/** The apex is chosen anew this often while a list is worked through. */
const CHOICES_PER_LIST = 32;
const REMEMBERED_WORDS = 50_000;

/** A list of orbits that should be whole lacks the orbit of this facet. */
export class MissingOrbit extends Error {
  constructor(readonly points: PointSet) {
    super();
  }
}

export interface Representative {
  readonly number: number;
  readonly points: PointSet;
  readonly stabilizer: Group;
  readonly toCanonical: Permutation;
  /** For each orbit of points, whether it holds them all. */
  readonly holds: readonly boolean[];
  /** Its line, once it has been visited. */
  visit?: string;
}

export class Representatives {
  readonly all: Representative[] = [];
  readonly words: Words;
  /** An orbit of points. The facets that hold it need no visit. */
  apex?: PointSet;
  private readonly pointOrbits: PointSet[];
  /** The place among those of the apex that looks best so far, or -1. */
  private choice = -1;
  private visitsBeforeChoice = 0;
  private readonly byImage = new Map<RowSet, Representative>();
  /** A few facets with many points are the neighbours of most others. */
  private readonly remembered = new Map<RowSet, string>();
  private readonly waiting: Representative[] = [];

  constructor(
    private readonly group: Group,
    private readonly rank: number,
    first: PointSet,
    private readonly given?: readonly PointSet[],
  ) {
    this.words = new Words(group);
    const labels = orbitLabels(group.degree, group.generators);
    this.pointOrbits = [...new Set(labels)].map((label) =>
      range(group.degree).filter((point) => labels[point] === label),
    );
    for (const points of given ?? []) this.add(points, new CanonicalImage(group, Uint16Array.from(points)));
    this.wordOf(Uint16Array.from(first));
  }

  /**
   * The next to visit, from the fewest points to the most. The rest need no visit once they are too few to disconnect the
   * graph of facets (Balinski), or all hold one orbit of points.
   */
  next(): Representative | undefined {
    const { waiting, group, all } = this;
    const countLeft = (): bigint =>
      waiting.reduce((sum, { stabilizer }) => sum + group.order / stabilizer.order, 0n);
    if (waiting.length < Math.min(all.length, this.rank) && countLeft() <= this.rank - 2) return undefined;
    if (this.visitsBeforeChoice-- <= 0) {
      waiting.sort((first, second) => second.points.length - first.points.length);
      this.choice = this.bestApex();
      this.visitsBeforeChoice = Math.floor(waiting.length / CHOICES_PER_LIST);
    }
    const place = waiting.findLastIndex(({ holds }) => !holds[this.choice]);
    if (place < 0) this.apex = this.pointOrbits[this.choice];
    return place < 0 ? undefined : waiting.splice(place, 1)[0];
  }

  /** The facet as the image of a representative. */
  wordOf(points: Uint16Array): string {
    const key = toRowSet(points);
    const known = this.remembered.get(key);
    if (known !== undefined) return known;
    const image = new CanonicalImage(this.group, points.slice());
    const orbit = this.byImage.get(image.set);
    if (!orbit && this.given) throw new MissingOrbit([...points]);
    const { number, toCanonical } = orbit ?? this.add([...points], image);
    const word = [number, ...this.words.factorsOf(imagesOf(toCanonical, inverseOf(image.mapping())))].join(
      '*',
    );
    if (this.remembered.size === REMEMBERED_WORDS) this.remembered.clear();
    this.remembered.set(key, word);
    return word;
  }

  private add(points: PointSet, image: CanonicalImage): Representative {
    const toCanonical = image.mapping();
    const stabilizer = renumberedGroup(image.stabilizer(), inverseOf(toCanonical));
    const holds = this.pointOrbits.map((own) => isSubset(own, points));
    const orbit = { number: this.all.length, points, stabilizer, toCanonical, holds };
    this.all.push(orbit);
    this.waiting.unshift(orbit);
    this.byImage.set(image.set, orbit);
    return orbit;
  }

  /** The orbit of points that spares the most. Some facet must lack it, or no visit would be left. */
  private bestApex(): number {
    const most = this.waiting[0]?.points.length;
    const weights = this.waiting.map(({ points }) => GROWTH ** (points.length - most));
    let best = { place: -1, spared: 0 };
    for (const place of this.pointOrbits.keys()) {
      const spared = this.waiting.reduce((sum, { holds }, at) => (holds[place] ? sum + weights[at] : sum), 0);
      if (spared > best.spared && this.all.some(({ holds }) => !holds[place])) best = { place, spared };
    }
    return best.place;
  }
}
