import { Session } from '../lp/sparse/session.js';
import type { RowTable } from '../numbers/row-table.js';
import type { SparseSystem } from '../sparse-system.js';
import { finish } from '../steps.js';
import type { RowChecker } from './external.js';
import { ModelJudge, type ModelSettings, directionKey, sidesOf } from './model-judge.js';
import type { VerdictBuilder } from './verdicts.js';

/** External rows against a sparse model. Each test starts from the same vertex, so a verdict depends on its row alone. */
export class ModelChecker implements RowChecker {
  private readonly session: Session;
  private readonly judge: ModelJudge;
  private readonly firstRows = new Map<string, number>();
  private readonly contradiction?: number[];

  /** @param inDoubt gives the checker of a row that the review leaves in doubt */
  constructor(
    model: SparseSystem,
    wishes: ModelSettings = {},
    private readonly inDoubt?: () => RowChecker,
  ) {
    this.session = new Session(model);
    this.judge = new ModelJudge(model, wishes);
    this.contradiction = finish(this.session.settle());
    for (let id = model.rows.length - 1; id >= 0; id--)
      for (const side of sidesOf(model.rows[id], model.linearity.has(id)))
        if (side.columns.length > 0) this.firstRows.set(directionKey(side), id);
  }

  checkRun(verdicts: VerdictBuilder, rows: RowTable, from: number, to: number): void {
    for (let index = from; index < to; index++) this.checkRow(verdicts, rows, index, false);
  }

  checkRow(verdicts: VerdictBuilder, rows: RowTable, index: number, isLinearity: boolean): void {
    const { judge, contradiction } = this;
    const row = rows.sparse(index);
    const multiple = isLinearity ? undefined : this.firstRows.get(directionKey(row));
    if (multiple !== undefined) judge.recordMultiple(verdicts, row, multiple);
    else if (contradiction) judge.recordContradiction(verdicts, contradiction);
    else if (finish(judge.judge(verdicts, this.session, sidesOf(row, isLinearity))) === 'doubt')
      this.inDoubt?.().checkRow(verdicts, rows, index, isLinearity);
  }
}
