import { factorize } from '../algebra/linear/factorization.js';
import { unitVector } from '../algebra/linear/vectors.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { homogenizedRows, type System } from '../algebra/system.js';
import { type Merge, largerMerge } from '../check/merge.js';
import { appendNegated } from '../lp/inequalities.js';
import { ImplicationTester, type Tester } from '../lp/redundancy/implication.js';
import type { JudgeSettings } from '../lp/redundancy/judge.js';
import { PAUSE, type Pause, range, finish } from '../runtime/steps.js';

/** Sign vectors, one after another, with an entry of 1, -1 or 0 for each row. */
export interface TopesStep {
  readonly type: 'topes';
  readonly count: number;
  readonly signs: Int8Array;
}

export function topesIn({ count, signs }: TopesStep): Int8Array[] {
  const length = signs.length / count;
  return range(count).map((tope) => signs.subarray(tope * length, (tope + 1) * length));
}

const TOPES_PER_STEP = 256;
const TESTS_BETWEEN_PAUSES = 64;

/** The hyperplanes in the order of the search: x0 = 0, the equations, an independent set, the rest. */
interface Levels {
  /** Inequality 2 i is the positive side of level i, and 2 i + 1 the negative one. */
  readonly sides: RowTable;
  /** The system's row at each level; level 0 has none. */
  readonly rows: readonly number[];
  readonly firstFree: number;
  readonly firstDependent: number;
}

/** Independent rows cut every region, unless another tester may take them for dependent. */
function arrangeLevels(system: System, trustsIndependence: boolean): Levels {
  const { rows, linearity } = system;
  const sides = RowTable.of(rows.width, [unitVector(rows.width, 0)]);
  appendNegated(sides, sides, 0);
  const others = range(rows.count).filter((row) => !linearity.has(row));
  const { independent } = finish(factorize(homogenizedRows(system), [rows.count, ...linearity, ...others]));
  const free = new Set(independent.filter((row) => row < rows.count && !linearity.has(row)));
  const order = [...linearity, ...free, ...others.filter((row) => !free.has(row))];
  for (const row of order) {
    sides.appendFrom(rows, row);
    appendNegated(sides, rows, row);
  }
  return {
    sides,
    rows: [-1, ...order],
    firstFree: 1 + linearity.size,
    firstDependent: 1 + linearity.size + (trustsIndependence ? free.size : 0),
  };
}

/** A depth-first search whose node at level i is a region of the first i hyperplanes. */
class TopeSearch {
  readonly tester: Tester;
  /** The side taken at each level, as an inequality. */
  readonly path: Int32Array;
  /** The levels whose negative side is still to be searched, each with a point of that side. */
  private readonly forks: { level: number; point: Float64Array }[] = [];
  /** A rounded point of the present region. It only picks the test to try first. */
  private point: Float64Array;
  /** The thickest region that a tolerance has left out. */
  merged?: Merge;

  constructor(
    private readonly levels: Levels,
    { makeTester, usesKernel }: JudgeSettings,
  ) {
    this.tester =
      makeTester?.(
        levels.sides,
        levels.rows.flatMap((row) => [row, row]),
      ) ?? new ImplicationTester(levels.sides, usesKernel);
    this.path = new Int32Array(levels.rows.length);
    this.point = this.tester.witness.slice().fill(0);
    for (let id = 0; id < 2 * levels.firstFree; id++) if (id !== 1) this.tester.activate(id);
  }

  /** Takes a side of this level's hyperplane. Only one that cuts the region is a constraint from then on. */
  descend(level: number): void {
    const positive = 2 * level;
    if (level < this.levels.firstDependent) return this.fork(level, this.point, this.point);
    const likely = positive + Number(this.tester.estimate(positive, this.point) < 0);
    if (this.holdsThroughout(likely)) {
      // A hyperplane that holds the whole space has both sides; rounding must not pick between them.
      const isFlat = likely !== positive && this.levels.firstFree > 1 && this.holdsThroughout(positive);
      this.path[level] = isFlat ? positive : likely;
      return;
    }
    const beyond = this.tester.witness.slice();
    if (this.holdsThroughout(likely ^ 1)) this.path[level] = likely ^ 1;
    else if (likely === positive) this.fork(level, this.tester.witness.slice(), beyond);
    else this.fork(level, beyond, this.tester.witness.slice());
  }

  /** Crosses the deepest hyperplane that has a side left, and returns its level; or -1 at the end. */
  backtrack(): number {
    const fork = this.forks.pop();
    if (!fork) return -1;
    for (let level = this.path.length - 1; level >= fork.level; level--)
      this.tester.deactivate(this.path[level]);
    this.tester.activate((this.path[fork.level] = 2 * fork.level + 1));
    this.point = fork.point;
    return fork.level;
  }

  private fork(level: number, positivePoint: Float64Array, negativePoint: Float64Array): void {
    this.forks.push({ level, point: negativePoint });
    this.tester.activate((this.path[level] = 2 * level));
    this.point = positivePoint;
  }

  private holdsThroughout(side: number): boolean {
    const holds = this.tester.implies(this.levels.sides, side);
    const { merged } = this.tester;
    if (holds && merged)
      this.merged = largerMerge(this.merged, { ...merged, row: this.levels.rows[side >> 1] + 1 });
    return holds;
  }
}

/**
 * The full-dimensional regions of the arrangement of the rows' hyperplanes, within the equations if there are
 * any. Memory does not grow with their number, and each costs at most two linear programs a row.
 */
export function* listTopes(
  system: System,
  settings: JudgeSettings = {},
): Generator<Pause | TopesStep, Merge | undefined, void> {
  const levels = arrangeLevels(system, !settings.makeTester);
  const search = new TopeSearch(levels, settings);
  try {
    // Equations without a solution imply x0 <= 0.
    if (search.tester.implies(levels.sides, 1)) return undefined;
    const length = system.rows.count;
    let signs = new Int8Array(TOPES_PER_STEP * length);
    let count = 0;
    for (let crossed = levels.firstFree - 1, tests = 0; crossed >= 0; crossed = search.backtrack()) {
      for (let level = crossed + 1; level <= length; level++) {
        search.descend(level);
        if (++tests % TESTS_BETWEEN_PAUSES === 0) yield PAUSE;
      }
      for (let level = levels.firstFree; level <= length; level++) {
        signs[count * length + levels.rows[level]] = search.path[level] & 1 ? -1 : 1;
      }
      if (++count < TOPES_PER_STEP) continue;
      yield { type: 'topes', count, signs };
      signs = new Int8Array(signs.length);
      count = 0;
    }
    if (count > 0) yield { type: 'topes', count, signs: signs.subarray(0, count * length) };
    return search.merged;
  } finally {
    search.tester.dispose();
  }
}
