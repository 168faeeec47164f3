import type { SparseSystem } from '../../algebra/sparse-system.js';
import { type Work, seldomPausing } from '../../runtime/steps.js';
import { type Pivoting, Session } from '../sparse/session.js';
import {
  FALSEHOOD,
  type Judgement,
  ModelJudge,
  type ModelSettings,
  directionKey,
  sidesOf,
} from './model-judge.js';
import { VerdictBuilder } from './verdicts.js';

const STEPS_FROM_FIRST_VERTEX = 2;

/** For each row, an earlier row that makes it superfluous by being the same; or -1. Only an equation can do so for an equation. */
function findRepeats({ rows, linearity }: SparseSystem): number[] {
  const all = new Map<string, number>();
  const equations = new Map<string, number>();
  return rows.map((row, id) => {
    if (row.columns.length === 0) return -1;
    const isEquation = linearity.has(id);
    const earlier = (isEquation ? equations : all).get(directionKey(row));
    for (const key of earlier === undefined ? sidesOf(row, isEquation).map(directionKey) : []) {
      if (!all.has(key)) all.set(key, id);
      if (isEquation) equations.set(key, id);
    }
    return earlier ?? -1;
  });
}

/** Judges the rows of a sparse model in their order, and leaves each redundant one out. */
export class ModelListing {
  private readonly judge: ModelJudge;
  private readonly repeats: readonly number[];
  private readonly dropped: Set<number>;
  private session?: Session;
  /** Among the rows that are left. */
  private contradiction?: number[];

  /** @param lastEquation the last one that will be judged. From there on, the equations are substituted. */
  constructor(
    private readonly model: SparseSystem,
    wishes: ModelSettings = {},
    private readonly lastEquation = [...model.linearity].reduce((last, id) => Math.max(last, id), -1),
  ) {
    this.judge = new ModelJudge(model, wishes);
    this.repeats = findRepeats(model);
    this.dropped = new Set(this.repeats.flatMap((earlier, id) => (earlier < 0 ? [] : id)));
  }

  *judgeRow(id: number, verdicts: VerdictBuilder): Pivoting<Judgement> {
    const { model, judge } = this;
    if (id === this.lastEquation + 1) this.session = undefined;
    if (this.repeats[id] >= 0) {
      judge.recordMultiple(verdicts, model.rows[id], this.repeats[id]);
      return 'redundant';
    }
    const session = this.session ?? (yield* this.open(id > this.lastEquation));
    session.setActive(id, false);
    this.dropped.add(id);
    const contradiction = this.contradiction?.includes(id) ? yield* session.settle() : this.contradiction;
    if (contradiction) {
      judge.recordContradiction(verdicts, (this.contradiction = contradiction));
      return 'redundant';
    }
    // If the row makes the set empty, then any point of the others is its witness.
    const sides = this.contradiction ? [FALSEHOOD] : sidesOf(model.rows[id], model.linearity.has(id));
    const judgement = yield* judge.judge(verdicts, session, sides, id);
    if (judgement !== 'redundant') {
      session.setActive(id, true);
      this.dropped.delete(id);
    } else if (session.startHolds(id)) session.moveStart();
    return judgement;
  }

  private *open(substitutes: boolean): Pivoting<Session> {
    const { model, dropped } = this;
    const lasting = substitutes ? [...model.linearity].filter((id) => !dropped.has(id)) : [];
    const session = (this.session = new Session(model, lasting));
    for (const id of dropped) session.setActive(id, false);
    this.contradiction = yield* session.settle();
    if (this.contradiction) return session;
    // The first vertex is often so degenerate that each test would begin with the same long run of pivots.
    yield* session.spreadStarts(STEPS_FROM_FIRST_VERTEX + 1);
    session.moveStart();
    return session;
  }
}

/** The essential inequalities of a model that states all its equations. */
export function* findFacetRows(model: SparseSystem): Work<number[]> {
  const listing = new ModelListing(model, {}, -1);
  const kept: number[] = [];
  for (let id = 0; id < model.rows.length; id++) {
    if (model.linearity.has(id)) continue;
    const judgement = yield* seldomPausing(listing.judgeRow(id, new VerdictBuilder(1, model.width)));
    if (judgement === 'essential') kept.push(id);
  }
  return kept;
}
