// An order of the points of a list of sets that mostly depends on the list's structure alone, so that lists which differ
// only in their numbering become equal. A poor order costs a second lemma, and nothing else.
import { mix } from '../../conversion/symmetry/permutations.js';
import { range } from '../../runtime/steps.js';

/** A long polygon would need a round for every other point. */
const MOST_ROUNDS = 150;

export type PointSet = readonly number[];

/** Gives each point a label from the labels of the points with which it shares sets, as in McKay's nauty. */
export class PointOrder {
  private labels: number[];
  private rounds = 0;
  /** The points by their labels. */
  order: number[];

  constructor(
    size: number,
    private readonly sets: readonly PointSet[],
  ) {
    this.order = range(size);
    this.labels = this.order.map(() => 1);
    this.refine();
  }

  /** Tells equal points apart, one at a time. Returns whether there were any. */
  breakTies(): boolean {
    let hadTie = false;
    for (; this.rounds < MOST_ROUNDS; hadTie = true) {
      const { labels, order } = this;
      const tied = order.find((point, at) => labels[point] === labels[order[at + 1]]);
      if (tied === undefined) break;
      labels[tied] = mix(labels[tied] + 1) >> 2;
      this.refine();
    }
    return hadTie;
  }

  private refine(): void {
    for (let classes = this.sort(); classes < this.order.length && this.rounds < MOST_ROUNDS; this.rounds++) {
      const { labels } = this;
      const sums = labels.slice();
      for (const set of this.sets) {
        let hash = 0;
        for (let at = 0; at < set.length; at++) hash = (hash + labels[set[at]]) | 0;
        hash = mix(hash) >> 2;
        for (let at = 0; at < set.length; at++) sums[set[at]] = (sums[set[at]] + hash) & 0x3fffffff;
      }
      this.labels = sums.map((sum) => mix(sum) >> 2);
      if (classes === (classes = this.sort())) return;
    }
  }

  /** Returns the number of different labels. */
  private sort(): number {
    const { labels, order } = this;
    order.sort((first, second) => labels[first] - labels[second] || first - second);
    let classes = 1;
    for (let at = 1; at < order.length; at++) classes += Number(labels[order[at]] !== labels[order[at - 1]]);
    return classes;
  }
}
