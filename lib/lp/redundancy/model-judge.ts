import { type SparseRow, sparseDot } from '../../algebra/linear/modular.js';
import { type Vector, combine, negate, primitive } from '../../algebra/linear/vectors.js';
import { abs } from '../../algebra/numbers/integers.js';
import { toFractions } from '../../algebra/numbers/rational.js';
import type { SparseFractions } from '../../algebra/numbers/row-table.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import { type Merge, largerMerge } from '../../check/merge.js';
import { range } from '../../runtime/steps.js';
import type { Weights } from '../dense/exact-basis.js';
import type { Answer } from '../sparse/prover.js';
import type { Pivoting, Session } from '../sparse/session.js';
import { weightsOf, weightsOfContradiction } from '../sparse/weights.js';
import type { ProofWishes } from './judge.js';
import type { VerdictBuilder } from './verdicts.js';

/** The row -1 >= 0, which each point violates. */
export const FALSEHOOD: SparseFractions = { columns: [0], values: [-1n], denominator: 1n };

/** Equal for rows that are positive multiples of each other. */
export function directionKey({ columns, values }: SparseRow): string {
  return `${columns.join()} ${primitive(values).join()}`;
}

/** The row, and for an equation its negative too. */
export function sidesOf(row: SparseFractions, isEquation: boolean): SparseFractions[] {
  return isEquation ? [{ ...row, values: negate(row.values) }, row] : [row];
}

/** The answer that stands, and what was taken as zero for it. */
export interface Reviewed {
  readonly answer: Answer;
  readonly merged?: Merge;
  /** The warning, if the answer may rest on noise. */
  readonly doubt?: string;
}

/** A second look at a row that is essential in exact numbers. It gives undefined where it is in doubt. */
export type Review = (session: Session, row: SparseRow, answer: Answer) => Pivoting<Reviewed | undefined>;

export type Judgement = 'essential' | 'redundant' | 'doubt';

export interface ModelSettings extends ProofWishes {
  readonly review?: Review;
}

/** Tests rows in a sparse session, and writes down the verdicts. */
export class ModelJudge {
  constructor(
    private readonly system: SparseSystem,
    private readonly wishes: ModelSettings,
  ) {}

  /**
   * Judges a row beside the active rows of a settled session. A row in doubt gets no verdict.
   * @param dropped as in `Session.test`
   */
  *judge(
    verdicts: VerdictBuilder,
    session: Session,
    sides: readonly SparseFractions[],
    dropped?: number,
  ): Pivoting<Judgement> {
    const { review, wantsWitnesses, wantsMultipliers } = this.wishes;
    let ids: number[] = [];
    let merged: Merge | undefined;
    for (const side of sides) {
      const exact = yield* session.test(session.model.targetOf(side), dropped);
      const reviewed: Reviewed | undefined =
        review && exact.status !== 'bounded' ? yield* review(session, side, exact) : { answer: exact };
      if (!reviewed) return 'doubt';
      const { answer } = reviewed;
      merged = largerMerge(merged, reviewed.merged);
      verdicts.doubt ??= reviewed.doubt;
      ids = answer.ids;
      if (answer.status === 'bounded') continue;
      verdicts.begin(true);
      cite(verdicts, ids);
      if (wantsWitnesses) verdicts.witnesses.push(yield* witnessOf(session, side, answer, dropped));
      return 'essential';
    }
    const row = sides[sides.length - 1];
    if (merged) verdicts.noteMerge(merged);
    verdicts.begin(false);
    cite(verdicts, ids);
    if (wantsMultipliers) this.weigh(verdicts, weightsOf(this.system, ids, row), row.denominator);
    return 'redundant';
  }

  recordContradiction(verdicts: VerdictBuilder, ids: readonly number[]): void {
    verdicts.begin(false);
    cite(verdicts, ids);
    if (this.wishes.wantsMultipliers) this.weigh(verdicts, weightsOfContradiction(this.system, ids), 1n);
  }

  recordMultiple(verdicts: VerdictBuilder, row: SparseFractions, id: number): void {
    verdicts.begin(false, id);
    verdicts.cite(id);
    if (!this.wishes.wantsMultipliers) return;
    const [own] = this.system.rows[id].values;
    const numerators = [own < 0n ? -row.values[0] : row.values[0]];
    this.weigh(verdicts, { ids: [id], numerators, denominator: abs(own) }, row.denominator);
  }

  private weigh(verdicts: VerdictBuilder, { ids, numerators, denominator }: Weights, scale: bigint): void {
    const places = range(ids.length).sort((first, second) => ids[first] - ids[second]);
    const scaled = places.map((place) => numerators[place] * this.system.rows[ids[place]].denominator);
    for (const weight of toFractions(scaled, denominator * scale))
      verdicts.multipliers.push(weight.toString());
  }
}

function cite(verdicts: VerdictBuilder, ids: readonly number[]): void {
  for (const id of Int32Array.from(ids).sort()) verdicts.cite(id);
}

/** A point of the active rows that violates the row. Far enough from any point, a ray has crossed it. */
function* witnessOf(session: Session, row: SparseRow, answer: Answer, dropped?: number): Pivoting<Vector> {
  const vector = session.vectorOf(answer);
  if (answer.status !== 'ray') return vector;
  const point = session.vectorOf(yield* session.test(session.model.targetOf(FALSEHOOD), dropped));
  return combine(1n, point, abs(sparseDot(row, point) / sparseDot(row, vector)) + 1n, vector);
}
