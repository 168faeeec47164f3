// A listing within a tolerance. The tester searches for each verdict's multipliers or witness, and the checker decides.
import { parseNumber } from '../../algebra/numbers/number-token.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { type System, homogenizedRows } from '../../algebra/system.js';
import { findDropFault } from '../../check/combination.js';
import { Row } from '../../check/row.js';
import type { Rule } from '../../check/rule.js';
import { ruleFor } from '../../check/shape.js';
import { negatedRow } from '../../lp/inequalities.js';
import { Judge } from '../../lp/redundancy/judge.js';
import type { Verdict } from '../../lp/redundancy/verdicts.js';
import { type VerdictCheck, isMultipleOf } from '../../proofs/verdicts.js';
import { PAUSE, type Work } from '../../runtime/steps.js';
import type { CheckedFrame } from '../../tolerance/frame/checked-frame.js';
import { Chart } from '../../tolerance/frame/frame.js';
import { judgingWithin } from '../../tolerance/listing/listing.js';
import { proposeSums } from '../../tolerance/listing/multipliers.js';

/** A row that cuts by more than this part of the tolerance may be called essential, whatever the digits. */
const CLEARLY_REAL = 1e-3;

export class TolerantListingChecker {
  private readonly chart: Chart;
  private readonly rule: Rule;
  private readonly rows: RowTable;
  private externalJudges?: [Judge, Judge];

  constructor(
    private readonly system: System,
    private readonly frame: CheckedFrame,
    private readonly check: VerdictCheck,
  ) {
    this.chart = new Chart(frame, system.representation);
    this.rule = ruleFor(system, frame.tolerance, frame.claim);
    this.rows = homogenizedRows(system);
  }

  *findExternalFault(verdict: Verdict, target: RowTable, isLinearity: boolean): Work<string | undefined> {
    yield PAUSE;
    const { tester } = (this.externalJudges ??= this.judges(() => true))[Number(!verdict.essential)];
    const isImplied = tester.implies(target, 0) && (!isLinearity || tester.implies(negatedRow(target, 0), 0));
    return this.findFault(verdict, isImplied, target, 0);
  }

  *findListingFault(verdicts: readonly Verdict[]): Work<string | undefined> {
    const judges = this.judges((row) => verdicts[row].essential);
    try {
      for (const verdict of verdicts) {
        const { tester, inequalities } = judges[Number(!verdict.essential)];
        const negated = inequalities.sources.indexOf(verdict.row - 1, inequalities.firstNegated);
        const ids = negated < 0 ? [verdict.row - 1] : [verdict.row - 1, negated];
        for (const id of ids) tester.deactivate(id);
        const isImplied = ids.every((id) => tester.implies(inequalities.rows, id));
        const fault = this.findFault(verdict, isImplied, this.system.rows, verdict.row - 1);
        if (fault !== undefined) return fault;
        if (verdict.essential) for (const id of ids) tester.activate(id);
        yield PAUSE;
      }
      return undefined;
    } finally {
      for (const judge of judges) judge.dispose();
    }
  }

  /** One for the essential rows, which must cut by more than the noise, and one for the redundant ones. */
  private judges(isActive: (row: number) => boolean): [Judge, Judge] {
    const { noise, allowance, tolerance } = this.rule;
    const [strict, lenient] = [Math.min(noise, CLEARLY_REAL * tolerance), allowance].map((margin) => {
      const judge = new Judge(this.system, judgingWithin(this.system, this.frame, margin));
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
    const { system, rows } = this;
    const name = `row ${verdict.row}`;
    const isOwn = targets === system.rows;
    if (isImplied === verdict.essential)
      return `${name} is marked ${verdict.essential ? 'essential but is redundant' : 'redundant but is essential'}`;
    if (!this.check.needsCertificates) return undefined;
    if (
      verdict.basis.some((row) => !(row >= 1 && row <= system.rows.count) || (isOwn && row === verdict.row))
    )
      return `${name} cites a row that it cannot`;
    if (
      verdict.multipleOf !== undefined &&
      !isMultipleOf(system, verdict.multipleOf - 1, targets.integers(index))
    )
      return `${name} is not a multiple of row ${verdict.multipleOf}`;
    if (verdict.essential || (isOwn && this.frame.tightRows.has(index))) return undefined;
    const target = new Row(targets, index);
    const unwritten = rows.count > system.rows.count ? [system.rows.count] : [];
    const cited = [...verdict.basis.map((row) => row - 1), ...unwritten];
    const sums = proposeSums(
      this.chart,
      rows,
      cited,
      [...this.frame.tightRows],
      [this.chart.whole(targets, index)],
    );
    if ([...sums].every((terms) => findDropFault(this.rule, target, terms)))
      return `${name} has the right verdict, but the rows after it do not prove that`;
    if (!verdict.multipliers) return undefined;
    const stated = verdict.basis.map((row, place) => ({
      row: new Row(rows, row - 1),
      weight: parseNumber(verdict.multipliers?.[place] ?? '0').toNumber(),
    }));
    const hasRightSigns = stated.every(({ row, weight }) => weight >= 0 || system.linearity.has(row.index));
    // The apex of a cone takes up the weight that the rays lack.
    const apex =
      system.representation === 'V'
        ? unwritten.map((id) => ({ row: new Row(rows, id), weight: target.values[0] }))
        : [];
    return hasRightSigns && !findDropFault(this.rule, target, [...stated, ...apex])
      ? undefined
      : `the multipliers of ${name} do not add up to it`;
  }
}
