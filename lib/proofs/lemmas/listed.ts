// Lemmas for a cone whose facets are all listed. The ridges of a facet are its largest intersections with the others, so
// no geometry is needed. Faces of the same structure share one lemma.
import { difference, keyOf } from '../../../checker/cddstream-check.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import type { Proof } from '../proof.js';
import { Neighbours } from './neighbours.js';
import { PointOrder, type PointSet } from './point-order.js';

const VISITS_PER_PAUSE = 64;

/** The sets are not the facets of a cone of their rank. */
export class NoLemma extends Error {}

/** A facet without the tips of its pyramids: the lemma that is about it, and its points in that lemma's order. */
export interface Base {
  readonly lemma: number;
  readonly points: readonly number[];
}

export function baseText({ lemma, points }: Base): string {
  return `${lemma} ${points.join(' ')}`;
}

/** About what a visit costs. */
export function weightOf(size: number, rank: number): number {
  return size * (2 + size - rank) ** 3;
}

/** The sets that hold one point, or rank - 2 sets of any kind: whichever would cost more to visit. */
function chooseSkipped(
  size: number,
  rank: number,
  sets: readonly PointSet[],
  costOfSkip: number,
): { apex?: number; skips: (own: number) => boolean } {
  const weights = sets.map(({ length }) => weightOf(length, rank) - costOfSkip);
  const byPoint = new Float64Array(size);
  sets.forEach((set, own) => set.forEach((point) => (byPoint[point] += weights[own])));
  const apex = byPoint.reduce((best, weight, point) => (weight > byPoint[best] ? point : best), 0);
  const largest = range(sets.length)
    .filter((own) => sets[own].length >= rank)
    .sort((first, second) => weights[second] - weights[first])
    .slice(0, Math.max(0, rank - 2));
  return largest.reduce((sum, own) => sum + weights[own], 0) > byPoint[apex] || rank === 1
    ? { skips: (own) => largest.includes(own) }
    : { apex, skips: (own) => sets[own].includes(apex) };
}

/** The sets when the points are numbered in this order, and a key that only equal lists have. */
function renumbered(sets: readonly PointSet[], order: readonly number[]): { sets: number[][]; key: string } {
  const holders = order.map((): number[] => []);
  sets.forEach((set, at) => set.forEach((point) => holders[point].push(at)));
  const images = sets.map((): number[] => []);
  order.forEach((point, place) => holders[point].forEach((at) => images[at].push(place)));
  return { sets: images, key: images.map(keyOf).sort().join('\0\0\0') };
}

export class ListedLemmas {
  private readonly known = new Map<string, { lemma: number; order?: readonly number[] }>();

  constructor(private readonly proof: Proof) {}

  /**
   * Returns the number of the lemma.
   * @param costOfSkip where the checker must test the rank of each set that has had no visit
   */
  *prove(size: number, rank: number, sets: readonly PointSet[], costOfSkip = 0): Work<number> {
    const { proof } = this;
    if (rank < 1 || sets.length < rank || sets.some(({ length }) => length < rank - 1)) throw new NoLemma();
    const { apex, skips } = chooseSkipped(size, rank, sets, costOfSkip);
    const graph = yield* new Neighbours(size, rank, sets).prepare();
    proof.add(`lemma ${size} ; ${rank}`);
    for (const set of sets) proof.add(`set ${set.join(' ')}`);
    if (apex !== undefined) proof.add(`apex ${apex}`);
    const costOf = (own: number): number => (skips(own) ? 0 : weightOf(sets[own].length, rank));
    const stage = { done: 0, current: 0, total: sets.reduce((sum, _, own) => sum + costOf(own), 1) };
    proof.stages.push(stage);
    for (const [own, set] of sets.entries()) {
      stage.done += stage.current;
      stage.current = costOf(own);
      if (own % VISITS_PER_PAUSE === 0) yield PAUSE;
      const neighbours = skips(own) ? undefined : graph.of(own);
      if (!neighbours) proof.add('skip');
      else if (set.length < rank) proof.add(`visit ${neighbours.join(' ')}`);
      else {
        const gaps = neighbours.map((other) => difference(set, sets[other]));
        proof.add(`visit ${neighbours.join(' ')} ; ${baseText(yield* this.baseOf(set, rank - 1, gaps))}`);
      }
    }
    proof.stages.pop();
    return proof.countLemma();
  }

  /** @param gaps for each ridge, the points of the facet that it lacks */
  *baseOf(facet: PointSet, rank: number, gaps: readonly PointSet[]): Work<Base> {
    const tips = new Set(gaps.filter(({ length }) => length === 1).flat());
    const points = facet.filter((point) => !tips.has(point));
    const places = new Map(points.map((point, place) => [point, place]));
    const sides = gaps
      .filter(({ length }) => length > 1)
      .map((gap) => gap.map((point) => places.get(point) ?? 0));
    const { lemma, order } = yield* this.lemmaFor(points.length, rank - tips.size, sides);
    return { lemma, points: order.map((place) => points[place]) };
  }

  /** The gaps are shorter than the sets. Breaking ties takes longer than all else, and most lists are known without that. */
  private *lemmaFor(size: number, rank: number, gaps: PointSet[]): Work<{ lemma: number; order: number[] }> {
    const ordering = new PointOrder(size, gaps);
    const first = [...ordering.order];
    const rough = renumbered(gaps, first);
    let entry = this.known.get(`${size} ${rank} ${rough.key}`);
    if (!entry) {
      const fine = ordering.breakTies() ? renumbered(gaps, ordering.order) : rough;
      const places = new Map(first.map((point, place) => [point, place]));
      const same = this.known.get(`${size} ${rank} ${fine.key}`);
      const lemma =
        same?.lemma ??
        (yield* this.prove(
          size,
          rank,
          fine.sets.map((gap) => difference(range(size), gap)),
        ));
      const order = (same?.order?.map((place) => ordering.order[place]) ?? ordering.order).map(
        (point) => places.get(point) ?? 0,
      );
      this.known.set(`${size} ${rank} ${fine.key}`, same ?? { lemma });
      this.known.set(`${size} ${rank} ${rough.key}`, (entry = { lemma, order }));
    }
    return { lemma: entry.lemma, order: entry.order?.map((place) => first[place]) ?? first };
  }
}
