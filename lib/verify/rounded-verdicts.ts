// A listing within a tolerance: each verdict is tested again in the frame, with room on both sides of the bound.
import { combination, fit } from '../linalg/axes.js';
import { lengthOf } from '../linalg/doubles.js';
import { unitVector } from '../linalg/vectors.js';
import { negatedRow } from '../lp/inequalities.js';
import { RowTable } from '../numbers/row-table.js';
import { Chart, type FrameData } from '../real/frame.js';
import { FLOOR } from '../real/framed-cone.js';
import { judgingWithin, listWithin } from '../real/listing.js';
import { Judge } from '../redundancy/judge.js';
import type { Verdict } from '../redundancy/verdicts.js';
import { PAUSE, type Work, quietly } from '../steps.js';
import { type System, hasImplicitRow } from '../system.js';
import { type ListingCheck, type ListingChecker, isMultipleOf, remainderOf } from './verdicts.js';

const ROOM = 4;

export class RoundedVerdictChecker implements ListingChecker {
  private readonly chart: Chart;
  private externalJudges?: [Judge, Judge];

  constructor(
    private readonly system: System,
    private readonly frame: FrameData,
    private readonly check: ListingCheck,
  ) {
    this.chart = new Chart(frame, system.representation);
  }

  *findExternalFault(verdict: Verdict, target: RowTable, isLinearity: boolean): Work<string | undefined> {
    yield PAUSE;
    const [strict, lenient] = (this.externalJudges ??= this.judges(this.frame.tolerance / ROOM, () => true));
    const { tester } = verdict.essential ? strict : lenient;
    return this.findFault(
      verdict,
      tester.implies(target, 0) && (!isLinearity || tester.implies(negatedRow(target, 0), 0)),
      target,
      0,
    );
  }

  *findListingFault(verdicts: readonly Verdict[]): Work<string | undefined> {
    const noise = yield* quietly(listWithin(this.system, this.frame));
    const judges = this.judges(noise, (row) => verdicts[row].essential);
    try {
      for (const verdict of verdicts) {
        const { tester, inequalities } = judges[Number(!verdict.essential)];
        const ids = [
          verdict.row - 1,
          inequalities.sources.indexOf(verdict.row - 1, inequalities.firstNegated),
        ].filter((id) => id >= 0);
        for (const id of ids) tester.deactivate(id);
        const fault = this.findFault(
          verdict,
          ids.every((id) => tester.implies(inequalities.rows, id)),
          this.system.rows,
          verdict.row - 1,
        );
        if (fault !== undefined) return fault;
        if (verdict.essential) for (const id of ids) tester.activate(id);
        yield PAUSE;
      }
      return undefined;
    } finally {
      for (const judge of judges) judge.dispose();
    }
  }

  /** One for the essential rows, which must not follow within `noise`, and one for the redundant ones. */
  private judges(noise: number, isActive: (row: number) => boolean): [Judge, Judge] {
    const [strict, lenient] = [noise, ROOM * this.frame.tolerance].map((margin) => {
      const judge = new Judge(this.system, judgingWithin(this.frame, this.system.representation, margin));
      judge.inequalities.sources.forEach(
        (row, id) => (row < 0 || isActive(row)) && judge.tester.activate(id),
      );
      return judge;
    });
    return [strict, lenient];
  }

  private findFault(
    verdict: Verdict,
    isImplied: boolean,
    targets: RowTable,
    index: number,
  ): string | undefined {
    const { system, chart } = this;
    const name = `row ${verdict.row}`;
    if (isImplied === verdict.essential)
      return `${name} is marked ${verdict.essential ? 'essential but is redundant' : 'redundant but is essential'}`;
    if (!this.check.needsCertificates) return undefined;
    if (
      verdict.basis.some(
        (row) => !(row >= 1 && row <= system.rows.count) || (targets === system.rows && row === verdict.row),
      )
    )
      return `${name} cites a row that it cannot`;
    if (
      verdict.multipleOf !== undefined &&
      !isMultipleOf(system, verdict.multipleOf - 1, targets.integers(index))
    )
      return `${name} is not a multiple of row ${verdict.multipleOf}`;
    const isTight = targets === system.rows && this.frame.tightRows.has(index);
    if (verdict.essential || isTight) return undefined;
    const target = chart.whole(targets, index);
    const allowed = ROOM * this.frame.tolerance * lengthOf(target);
    const unwritten = hasImplicitRow(system)
      ? [chart.direction(RowTable.of(system.rows.width, [unitVector(system.rows.width, 0)]), 0)]
      : [];
    const isNear = (vectors: Float64Array[], goal: Float64Array): boolean => {
      const weights = fit(vectors, goal, FLOOR);
      const lowest = weights.indexOf(Math.min(...weights));
      const sum = combination(
        chart.width,
        vectors,
        weights.map((weight) => Math.max(0, weight)),
      );
      if (lengthOf(sum.map((entry, j) => entry - goal[j])) <= allowed) return true;
      // The nearest point of their cone may lie on a face, where the other weights differ.
      return weights[lowest] < 0 && isNear(vectors.toSpliced(lowest, 1), goal);
    };
    const follows = (vectors: Float64Array[], goal: Float64Array): boolean =>
      isNear(vectors, goal) || isNear([...vectors, ...unwritten], goal);
    const cited = verdict.basis
      .filter((row) => !this.frame.tightRows.has(row - 1))
      .map((row) => chart.direction(system.rows, row - 1));
    if (!follows(cited, target.subarray(0, chart.width)))
      return `${name} has the right verdict, but the rows after it do not prove that`;
    const rest = verdict.multipliers && remainderOf(system, verdict, targets.rationals(index));
    if (typeof rest !== 'object') return rest;
    return follows([], chart.whole(rest, 0).subarray(0, chart.width))
      ? undefined
      : `the multipliers of ${name} do not add up to it`;
  }
}
