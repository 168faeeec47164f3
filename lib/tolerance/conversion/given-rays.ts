import { leastRank } from '../../algebra/linear/factorization.js';
import { isSubset } from '../../algebra/sets/set-family.js';
import { type Merge, largerMerge } from '../../check/merge.js';
import type { FittedRay, RayFitter } from './ray-fitting.js';

/** The rays that a conversion within a tolerance has given, known by the rows on which they lie. */
export class GivenRays {
  /** The largest distance that they have taken as zero. */
  merged?: Merge;
  private readonly keys = new Set<string>();
  /** For each row, the sets of the rays that lie on it and on more rows than they must. */
  private readonly degenerateByRow = new Map<
    number,
    { readonly place: number; readonly zeros: readonly number[] }[]
  >();
  private rankChecks = 0;

  constructor(private readonly fitter: RayFitter) {}

  get count(): number {
    return this.keys.size;
  }

  has(zeros: readonly number[]): boolean {
    return this.keys.size > 0 && this.keys.has(zeros.join());
  }

  /** Whether a ray on these rows is a given one, or a piece into which noise has split one of the first `count`. */
  covers(zeros: readonly number[], count = Infinity): boolean {
    if (this.has(zeros)) return true;
    const lists = zeros.map((row) => this.degenerateByRow.get(row) ?? []);
    const shortest = lists.reduce((best, list) => (list.length < best.length ? list : best), lists[0] ?? []);
    for (let at = 0; at < shortest.length && shortest[at].place < count; at++)
      if (isSubset(zeros, shortest[at].zeros)) return true;
    return false;
  }

  add(ray: Pick<FittedRay, 'zeros' | 'merged'>): void {
    const { zeros } = ray;
    if (this.has(zeros)) return;
    const entry = { place: this.keys.size, zeros };
    this.keys.add(zeros.join());
    if (zeros.length > this.fitter.rank)
      for (const row of zeros)
        if (!this.degenerateByRow.get(row)?.push(entry)) this.degenerateByRow.set(row, [entry]);
    this.noteMerge(ray);
  }

  /** Rounding leaves residuals on rows that meet exactly too, so the first merge has to be proven. */
  noteMerge({ zeros, merged }: Pick<FittedRay, 'zeros' | 'merged'>): void {
    if (!merged) return;
    const { problem, chart, kept } = this.fitter.framed;
    const isProven = (): boolean =>
      (!merged.isRounding || this.rankChecks++ < MOST_RANK_CHECKS) &&
      leastRank(problem.rows, [
        ...chart.frame.tightRows,
        ...problem.equations,
        ...zeros.map((place) => kept[place]),
      ]) >=
        problem.rows.width - chart.nullPlaces.length;
    if (this.merged ?? isProven()) this.merged = largerMerge(this.merged, merged);
  }
}

/** After this many degenerate rays that all meet exactly, residuals at the rounding of doubles are taken for our own. */
const MOST_RANK_CHECKS = 2000;
