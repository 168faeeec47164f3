import type { Vector } from '../../algebra/linear/vectors.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import { type Work, finish, seldomPausing } from '../../runtime/steps.js';
import { Session, type Start } from '../sparse/session.js';
import type { RowChecker } from './external.js';
import { ModelJudge, type ModelSettings, type Review, directionKey, sidesOf } from './model-judge.js';
import { VerdictBuilder } from './verdicts.js';

const MOST_STARTS = 32;

/** Found once for all threads. */
export function* findStarts(model: SparseSystem): Work<Start[]> {
  const session = new Session(model);
  if (!(yield* seldomPausing(session.settle()))) yield* seldomPausing(session.spreadStarts(MOST_STARTS));
  return session.starts.map(({ status, lengths }) => ({ status, lengths }));
}

/** A point of a model that violates one of the other rows; `doubt` if the review cannot tell. */
export function* findViolator(
  model: SparseSystem,
  others: SparseSystem,
  review?: Review,
): Work<Vector | 'doubt' | undefined> {
  const session = new Session(model);
  const judge = new ModelJudge(model, { review, wantsWitnesses: true });
  if (yield* seldomPausing(session.settle())) return undefined;
  const firstRows = indexRows(model);
  for (const [id, row] of others.rows.entries()) {
    const sides = sidesOf(row, others.linearity.has(id)).filter((side) => !firstRows.has(directionKey(side)));
    if (sides.length === 0) continue;
    const verdicts = new VerdictBuilder(1, model.width);
    const judgement = yield* seldomPausing(judge.judge(verdicts, session, sides));
    if (judgement !== 'redundant') return verdicts.witnesses[0] ?? 'doubt';
  }
  return undefined;
}

/** The first row in each direction. */
function indexRows({ rows, linearity }: SparseSystem): Map<string, number> {
  const firstRows = new Map<string, number>();
  for (let id = rows.length - 1; id >= 0; id--)
    for (const side of sidesOf(rows[id], linearity.has(id)))
      if (side.columns.length > 0) firstRows.set(directionKey(side), id);
  return firstRows;
}

/** External rows against a sparse model. A row chooses the vertex at which its test starts, so a verdict depends on its row alone. */
export class ModelChecker implements RowChecker {
  private readonly session: Session;
  private readonly judge: ModelJudge;
  private readonly firstRows: ReadonlyMap<string, number>;
  private readonly contradiction?: number[];

  /** @param inDoubt gives the checker of a row that the review leaves in doubt */
  constructor(
    model: SparseSystem,
    wishes: ModelSettings & { readonly starts?: readonly Start[] },
    private readonly inDoubt?: () => RowChecker,
  ) {
    this.session = new Session(model);
    this.judge = new ModelJudge(model, wishes);
    this.contradiction = finish(this.session.settle(wishes.starts));
    this.firstRows = indexRows(model);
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
