import { type Vector, negate, unitVector } from '../algebra/linear/vectors.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { SetFamily } from '../algebra/sets/set-family.js';
import { type System, isCone } from '../algebra/system.js';
import { isEmpty } from '../lp/solve.js';
import { range } from '../runtime/steps.js';
import { type ConeChoices, type ConeProblem, poseCone } from './double-description/cone-problem.js';
import type { RaysStep } from './double-description/enumeration.js';
import type { ConeIncidence, MethodSettings, MethodStep } from './method.js';

/** `start` comes once, before any row. The first `linearityCount` rows are lines, or equations. */
export type ConversionStep =
  Exclude<MethodStep, { type: 'lines' }> | { readonly type: 'start'; readonly linearityCount: number };

export interface Conversion {
  /** Where the method has used a group. */
  readonly groupOrder?: bigint;
  readonly isEmpty: boolean;
  readonly linearityCount: number;
  /** The rows that are not linearities. */
  readonly resultCount: number;
  readonly incidence?: ConeIncidence;
}

/** Makes a conversion's result from the lines and rays of its cone. It holds them back until a point proves that there is one. */
export class Assembly {
  readonly problem: ConeProblem;
  private lines: readonly Vector[] = [];
  private resultCount = 0;
  private isOpen = false;
  private readonly held: RaysStep[] = [];
  private readonly needsPoint: boolean;

  constructor(
    private readonly system: System,
    private readonly settings: ConeChoices & MethodSettings,
  ) {
    this.problem = poseCone(system, settings);
    this.needsPoint = system.representation === 'H' && !isCone(system);
  }

  /** Whether there is a cone to enumerate. */
  get hasCone(): boolean {
    return this.system.representation === 'H' || this.system.rows.count > 0;
  }

  *pass(step: MethodStep): Generator<ConversionStep, void, void> {
    if (step.type === 'lines') {
      this.lines = step.lines;
      if (!this.needsPoint) yield* this.open();
    } else if (step.type === 'rays') {
      if (step.rows.count === 0) return;
      this.resultCount += step.rows.count;
      this.held.push(step);
      if (this.isOpen || range(step.rows.count).some((row) => step.rows.leadingSign(row) > 0))
        yield* this.open();
    } else yield step;
  }

  /** @param isPart whether the rays given may be only some of them, as in a shard */
  *finish(incidence?: ConeIncidence, isPart = false): Generator<ConversionStep, Conversion, void> {
    const { system, problem } = this;
    const { width, count } = system.rows;
    if (!this.hasCone) {
      yield* this.open();
      if (!isPart) yield this.onEveryRow([negate(unitVector(width, 0))]);
      return { isEmpty: true, linearityCount: 0, resultCount: Number(!isPart) };
    }
    const isStrict = problem.strictRows.length > 0;
    // Every point may have been rejected or left to others, and then only a linear program can tell.
    const hasHiddenPoint =
      !this.isOpen &&
      (isStrict || isPart) &&
      !isEmpty({ ...system, linearity: new Set(problem.equations.filter((row) => row < count)) });
    if (hasHiddenPoint && (this.resultCount > 0 || isPart)) yield* this.open();
    if (!this.isOpen) {
      yield { type: 'start', linearityCount: 0 };
      // The rays that an empty polyhedron's cone may still have belong to no face of it.
      const byRow = hasHiddenPoint && incidence ? incidence.byRow : new SetFamily(count + 1).transpose();
      return {
        isEmpty: !hasHiddenPoint,
        linearityCount: 0,
        resultCount: 0,
        incidence: { byRow, results: [] },
      };
    }
    const { lines, resultCount } = this;
    const isOrigin = problem.findsPoints && !isStrict && !isPart && lines.length + resultCount === 0;
    if (!isOrigin) return { isEmpty: false, linearityCount: lines.length, resultCount, incidence };
    yield this.onEveryRow([unitVector(width, 0)]);
    const apexIncidence = incidence && {
      byRow: SetFamily.of(count + 1, [range(count)]).transpose(),
      results: [0],
    };
    return { isEmpty: false, linearityCount: 0, resultCount: 1, incidence: apexIncidence };
  }

  private *open(): Generator<ConversionStep, void, void> {
    if (!this.isOpen) {
      this.isOpen = true;
      yield { type: 'start', linearityCount: this.lines.length };
      if (this.lines.length > 0) yield this.onEveryRow(this.lines);
    }
    yield* this.held.splice(0);
  }

  private onEveryRow(rows: readonly Vector[]): RaysStep {
    const { incidenceRows } = this.settings;
    const incidenceCounts = incidenceRows === undefined ? undefined : rows.map(() => incidenceRows);
    return { type: 'rays', rows: RowTable.of(this.system.rows.width, rows), incidenceCounts };
  }
}
