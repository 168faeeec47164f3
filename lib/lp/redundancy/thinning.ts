// Drops the inequalities that doubles prove redundant, where those are nearly all. No test reads more rows than have
// survived so far, so it costs a small part of a listing, which is left with the close cases.
import { fitPositively } from '../../algebra/linear/cone-fit.js';
import { normalize } from '../../algebra/linear/doubles.js';
import { shuffle } from '../../algebra/numbers/random.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import type { DropCheck } from '../../check/drops.js';
import { Row } from '../../check/row.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { toInequalities } from '../inequalities.js';
import { ImplicationTester } from './implication.js';
import { subsystem } from './listing.js';

/** Of random rows, each round takes this many times those before it. About that many times the facets survive. */
const GROWTH = 3;
const SHARE_TO_LOOSEN = 1 / 8;
/** A smaller part of a unit row is rounding. */
const LEAST_PART = 1e-14;
const TESTS_PER_PAUSE = 256;

interface CitedRow {
  readonly row: Row;
  /** All its entries, over their length. */
  readonly unit: Float64Array;
  readonly length: number;
}

class Thinning {
  private readonly cited: CitedRow[] = [];

  constructor(
    private readonly rows: RowTable,
    private readonly check?: DropCheck,
  ) {}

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
      for (let place = 0; place < base.length; place++) tester.activate(place);
      if (isFrozen) tester.freeze();
      for (const [place, row] of candidates.entries()) {
        if (!isFrozen) tester.deactivate(place);
        if (!this.drops(row, tester, base)) {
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

  private drops(row: number, tester: ImplicationTester, base: readonly number[]): boolean {
    const { rows, check } = this;
    if (!check) return tester.impliesAsRounded(rows, row) === true;
    // A row that cuts by a little more than doubles round holds once it is moved outwards.
    const target = new Row(rows, row);
    const loosened = target.values.with(0, target.values[0] + SHARE_TO_LOOSEN * check.roomFor(target));
    if (tester.impliesAsRounded(RowTable.ofDoubles(rows.width, [loosened]), 0) === false) return false;
    const cited = [...tester.proof].filter((id) => id >= 0).map((id) => this.citedRow(base[id]));
    // Ties make the basis nearly singular, so a plain fit would have large weights of both signs.
    const weights = fitPositively(
      cited.map(({ unit }) => unit),
      target.values,
      LEAST_PART,
    );
    const terms = cited.map(({ row, length }, at) => ({ row, weight: weights[at] / length }));
    return check.tryDrop(
      target,
      terms.filter(({ weight }) => weight !== 0),
    );
  }

  private citedRow(index: number): CitedRow {
    if (!this.cited[index]) {
      const row = new Row(this.rows, index);
      const unit = row.values.slice();
      this.cited[index] = { row, unit, length: normalize(unit) };
    }
    return this.cited[index];
  }
}

/**
 * The same polyhedron, with its rows in their order.
 * @param check lets rows of a polytope with noisy numbers go, although they may cut it by their rounding
 */
export function* thinnedOut(system: System, check?: DropCheck): Work<System> {
  const { count } = system.rows;
  const { rows } = toInequalities(system, true);
  const thinning = new Thinning(rows, check);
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
