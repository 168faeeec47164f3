// Takes each verdict of the tolerant tester to the checker.
import { RowTable } from '../../algebra/numbers/row-table.js';
import { type Term, findDropFault } from '../../check/combination.js';
import { type Margins, findCutFault } from '../../check/margins.js';
import { Row } from '../../check/row.js';
import type { Fault, Rule } from '../../check/rule.js';
import type { ShapeClaim } from '../../check/shape.js';
import { range } from '../../runtime/steps.js';
import { doubtWarning } from '../doubts.js';

export class VerdictCheck {
  private readonly nullRows: readonly Row[];

  /** @param margins missing for external rows, each of which is judged alone */
  constructor(
    private readonly rule: Rule,
    claim: ShapeClaim,
    private readonly margins?: Margins,
  ) {
    const table = RowTable.from(claim.nullRows);
    this.nullRows = range(table.count).map((index) => new Row(table, index));
  }

  /** For a redundant row, the warning if none of the sums proves that. `deepest` is where it was found to cut most. */
  refuseDrop(target: Row, sums: Iterable<readonly Term[]>, deepest?: Row): string | undefined {
    const { rule } = this;
    let fault: Fault | undefined;
    for (const terms of sums) if (!(fault = findDropFault(rule, target, terms, this.nullRows))) break;
    if (!fault && deepest) this.margins?.noteZero(Math.min(0, rule.relativeError(target, deepest)));
    return this.warningFor(fault);
  }

  /** For an essential row, the warning if its witness may owe all to noise. Without a witness it must leave the equations or lines. */
  doubtCut(target: Row, witness?: Row): string | undefined {
    const { rule } = this;
    const relativeError = witness
      ? Math.max(0, -rule.relativeError(target, witness))
      : Math.max(0, ...this.nullRows.map((other) => Math.abs(rule.relativeError(target, other))));
    this.margins?.noteReal(relativeError);
    return this.margins ? undefined : this.warningFor(findCutFault(rule, relativeError));
  }

  private warningFor(fault?: Fault): string | undefined {
    return fault && doubtWarning(fault, this.rule.tolerance);
  }
}
