// Drops the inequalities that doubles prove redundant, where those are nearly all. No test reads more rows than have
// survived so far, so it costs a small part of a listing, which is left with the close cases.
import { product } from '../../algebra/linear/doubles.js';
import { shuffle } from '../../algebra/numbers/random.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { toInequalities } from '../inequalities.js';
import { ImplicationTester } from './implication.js';
import { subsystem } from './listing.js';

/** Of random rows, each round takes this many times those before it. About that many times the facets survive. */
const GROWTH = 3;
const SHARE_TO_LOOSEN = 1 / 8;
const TESTS_PER_PAUSE = 256;

/** What lets the rows of a polytope with noisy numbers be dropped although they may cut it by their rounding. */
export interface Leeway {
  /** A point of it, and a bound on each entry of any point near it. Both start with 1. */
  readonly centre: Float64Array;
  readonly reach: Float64Array;
  /** The result lies within the polytope, once that is enlarged about the centre by this part. */
  readonly growth: number;
}

class Thinning {
  /**
   * A row that dips below zero by a part of its value at the centre lets the polytope grow by that part. The parts add up
   * along a chain of rows that were each dropped for the next. Each row has the largest sum of a chain that ends in it.
   */
  private readonly debts: Float64Array;
  private readonly doubles: Float64Array;

  constructor(
    private readonly rows: RowTable,
    private readonly leeway?: Leeway,
  ) {
    this.debts = new Float64Array(rows.count);
    this.doubles = new Float64Array(rows.width);
  }

  /** The candidates that do not follow from the base. */
  survivorsAgainst(base: readonly number[], candidates: readonly number[]): Work<number[]> {
    return this.testEach(base, candidates, true);
  }

  /** The candidates that do not follow from the fixed rows and from each other. */
  survivorsAmong(fixed: readonly number[], candidates: readonly number[]): Work<number[]> {
    return this.testEach(candidates.concat(fixed), candidates, false);
  }

  private *testEach(
    base: readonly number[],
    candidates: readonly number[],
    isFrozen: boolean,
  ): Work<number[]> {
    const tester = new ImplicationTester(this.rows.select(base));
    try {
      const survivors: number[] = [];
      const { debts } = this;
      for (let place = 0; place < base.length; place++) tester.activate(place);
      if (isFrozen) tester.freeze();
      for (const [place, row] of candidates.entries()) {
        if (!isFrozen) tester.deactivate(place);
        const debt = debts[row] + this.growthWithout(row, tester);
        if (debt <= (this.leeway?.growth ?? 0)) {
          for (const id of tester.proof) if (id >= 0) debts[base[id]] = Math.max(debts[base[id]], debt);
        } else {
          survivors.push(row);
          if (!isFrozen) tester.activate(place);
        }
        // A start whose rows have been dropped would have to be completed by a scan for each.
        if (!isFrozen) tester.start.set(tester.proof);
        if (place % TESTS_PER_PAUSE === 0) yield PAUSE;
      }
      return survivors;
    } finally {
      tester.dispose();
    }
  }

  private growthWithout(row: number, tester: ImplicationTester): number {
    const { rows, leeway, doubles } = this;
    const violation = tester.boundViolation(rows, row, leeway?.reach);
    if (violation === 0 || !leeway) return violation;
    rows.approximateInto(row, doubles);
    const value = product(doubles, leeway.centre);
    if (!(value > 0)) return Infinity;
    if (violation < Infinity) return violation / value;
    // A row that cuts by a little more than doubles round holds once it is moved outwards.
    const constant = doubles[0];
    doubles[0] += SHARE_TO_LOOSEN * leeway.growth * value;
    const loosened = RowTable.ofDoubles(rows.width, [doubles]);
    return (doubles[0] - constant + tester.boundViolation(loosened, 0, leeway.reach)) / value;
  }
}

/** The same polyhedron, or within the leeway nearly so, with its rows in their order. */
export function* thinnedOut(system: System, leeway?: Leeway): Work<System> {
  const { count } = system.rows;
  const { rows } = toInequalities(system, true);
  const thinning = new Thinning(rows, leeway);
  const isFixed = (row: number): boolean => row >= count || system.linearity.has(row);
  const fixed = range(rows.count).filter(isFixed);
  const order = shuffle(
    range(count).filter((row) => !isFixed(row)),
    1,
  );
  let kept: number[] = [];
  for (
    let start = 0, end = THRESHOLDS.rowsOfFirstThinning;
    start < order.length;
    start = end, end *= GROWTH
  ) {
    const round = order.slice(start, end);
    const fresh = start === 0 ? round : yield* thinning.survivorsAgainst(fixed.concat(kept), round);
    kept = yield* thinning.survivorsAmong(fixed, kept.concat(fresh));
  }
  return subsystem(
    system,
    [...system.linearity, ...kept].sort((first, second) => first - second),
  );
}
