// The proofs of an external check and of a listing. What a verdict cites is tried first, and a linear program decides the rest.
import { type Vector, negate, primitive } from '../algebra/linear/vectors.js';
import { parseNumber } from '../algebra/numbers/number-token.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { SparseTable, storedRows } from '../algebra/sparse-system.js';
import type { System } from '../algebra/system.js';
import { negatedRow } from '../lp/inequalities.js';
import { listRedundancy, subsystem } from '../lp/redundancy/listing.js';
import { type Verdict, unpackVerdicts } from '../lp/redundancy/verdicts.js';
import { modelOf } from '../lp/sparse/choice.js';
import { PAUSE, type Work, disposing, range } from '../runtime/steps.js';
import { CitedCertificates, SolvedCertificates } from './certificates.js';
import { type Proof, ResultFault, fail, isAccepted } from './proof.js';
import { nameComment, rowText, termsText } from './text.js';

export interface VerdictCheck {
  /** Whether the rows after `e:` and `r:` must be certificates. Other programs put other things there. */
  readonly needsCertificates?: boolean;
}

/** A verdict with what else is known of its row. */
export interface Judged extends Verdict {
  /** Multipliers that another thread has found. */
  readonly field?: string;
  readonly name?: string;
}

/** The row that a verdict is about. */
interface Target {
  readonly rows: RowTable;
  readonly index: number;
  readonly isLinear: boolean;
  /** The line of the proof, given its certificates. */
  readonly lineOf: (fields: string) => string;
}

export function isMultipleOf({ rows, linearity }: System, row: number, target: Vector): boolean {
  if (!(row >= 0 && row < rows.count)) return false;
  const own = primitive(rows.integers(row));
  return [own, ...(linearity.has(row) ? [negate(own)] : [])].some(
    (side) => side.join() === primitive(target).join(),
  );
}

function wrongVerdict(row: number, isMarkedEssential: boolean): ResultFault {
  return new ResultFault(
    `row ${row} is marked ${isMarkedEssential ? 'essential but is redundant' : 'redundant but is essential'}`,
  );
}

/** Call `dispose` when done. */
export class VerdictProver {
  private readonly cited: CitedCertificates;
  private readonly solved: SolvedCertificates;
  private readonly triesCitedWitness: boolean;
  private readonly rowCount: number;
  /** For a listing: a witness for each essential row. */
  private witnesses?: Map<number, string>;

  /** @param kept for a listing, its essential rows, counted from 0 */
  constructor(
    private readonly proof: Proof,
    private readonly system: System,
    private readonly check: VerdictCheck,
    private readonly kept?: readonly number[],
  ) {
    this.cited = new CitedCertificates(system);
    this.solved = new SolvedCertificates(system, kept);
    this.rowCount = storedRows(system).count;
    // A session on a model finds a new witness sooner than a factorization recovers the old one.
    this.triesCitedWitness = check.needsCertificates === true || !modelOf(system);
  }

  dispose(): void {
    this.solved.dispose();
  }

  /** @param index the place in `rows` of the external row, or of the listing's own */
  *prove(verdict: Judged, rows: RowTable, index: number, isLinear: boolean): Work<void> {
    const { essential, row, name } = verdict;
    const head = this.kept
      ? row
      : `${this.proof.nextRow}${isLinear ? ' linear' : ''} ; ${rowText(rows, index)}`;
    const lineOf = (fields: string): string =>
      `${essential ? 'essential' : 'redundant'} ${head} ; ${fields}${nameComment(name)}`;
    const target = { rows, index, isLinear, lineOf };
    if (this.check.needsCertificates) this.checkRemarks(verdict, target);
    if (verdict.field !== undefined && this.proof.offer(lineOf(verdict.field))) return;
    for (const field of essential || !isLinear ? this.candidates(verdict, target) : [])
      if (this.proof.offer(lineOf(field))) return;
    this.proof.add(lineOf(yield* this.solve(verdict, target)));
    // A listing may cite a row that is dropped later, and an equation cites the rows for only one of its sides.
    const isExcused = (): boolean =>
      !essential && [...this.candidates(verdict, target)].some((field) => this.implies(field, target));
    if (this.check.needsCertificates && !isExcused())
      throw new ResultFault(`row ${row} has the right verdict, but the rows after it do not prove that`);
  }

  private *candidates(verdict: Judged, { rows, index, isLinear }: Target): Generator<string, void, void> {
    const { essential, multipliers } = verdict;
    if (multipliers?.length === verdict.basis.length) yield termsText(verdict.basis, multipliers);
    const basis = verdict.basis.toSorted((first, second) => first - second);
    if (!basis.every((row) => row >= 1 && row <= this.rowCount)) return;
    if (!essential) yield* this.cited.multipliers(basis, rows, index);
    else if (this.triesCitedWitness) yield* this.cited.witnesses(basis, rows.integers(index), isLinear);
  }

  /** The certificates of the verdict, if it is right. */
  private *solve({ row, essential }: Verdict, { rows, index, isLinear }: Target): Work<string> {
    if (this.kept && essential)
      return (this.witnesses ??= yield* this.findWitnesses(this.kept)).get(row) ?? '';
    const sides = [this.solved.decide(rows, index)];
    if (isLinear) sides.push(this.solved.decide(negatedRow(rows, index), 0));
    const cut = sides.find(({ isImplied }) => !isImplied);
    if ((cut !== undefined) !== essential) throw wrongVerdict(row, essential);
    yield PAUSE;
    return cut?.field ?? sides.map(({ field }) => field).join(' ; ');
  }

  private *findWitnesses(kept: readonly number[]): Work<Map<number, string>> {
    const witnesses = new Map<number, string>();
    for (const step of listRedundancy(subsystem(this.system, kept), { wantsWitnesses: true })) {
      yield PAUSE;
      if (step.type !== 'verdicts') continue;
      for (const [at, { row, essential }] of unpackVerdicts(step.block).entries()) {
        if (!essential) throw wrongVerdict(kept[row - 1] + 1, true);
        witnesses.set(kept[row - 1] + 1, step.block.witnesses?.[at]?.join(' ') ?? '');
      }
    }
    return witnesses;
  }

  private implies(multipliers: string, { rows, index }: Target): boolean {
    const { input } = this.proof;
    const target = input.rowOf(rowText(rows, index));
    return isAccepted(() => input.addsUpTo(target, multipliers) || input.contradicts(multipliers));
  }

  /** What a listing says beside the verdict must be true as well. */
  private checkRemarks({ row, essential, basis, multipleOf, multipliers }: Verdict, target: Target): void {
    if (this.kept && basis.includes(row)) fail(`row ${row} cites itself`);
    if (
      multipleOf !== undefined &&
      !isMultipleOf(this.system, multipleOf - 1, target.rows.integers(target.index))
    )
      fail(`row ${row} is not a multiple of row ${multipleOf}`);
    if (!multipliers) return;
    if (multipliers.length !== basis.length) fail(`row ${row} has multipliers for only some of its rows`);
    const weights = multipliers.map((weight) => parseNumber(weight));
    const negative = basis.find(
      (cited, at) => weights[at].numerator < 0n && !this.system.linearity.has(cited - 1),
    );
    if (negative !== undefined) fail(`row ${row} has a negative multiplier for row ${negative}`);
    if (essential || !this.implies(termsText(basis, weights), target))
      fail(`the multipliers of row ${row} do not add up to it`);
  }
}

/** @param shard which of the external rows will come */
export function* beginExternalProof(
  proof: Proof,
  system: System,
  names?: readonly string[],
  { index, count } = { index: 1, count: 1 },
): Work<void> {
  yield* proof.begin(system, names);
  proof.add(`claim external ; ${index} ; ${count}`);
}

/** That the essential rows imply the others, and that none of them follows from the rest of them. */
export function* proveListing(
  proof: Proof,
  system: System,
  verdicts: readonly Judged[],
  check: VerdictCheck & { readonly names?: readonly string[] },
): Work<void> {
  const table = storedRows(system);
  const kept = range(table.count).filter((row) => verdicts[row].essential);
  // Without a point, the solver would take the rays for a cone at the origin.
  const isPoint = (row: number): boolean => system.representation === 'V' && system.rows.leadingSign(row) > 0;
  const point = kept.some(isPoint) ? -1 : range(table.count).findIndex(isPoint);
  if (point >= 0) throw wrongVerdict(point + 1, false);
  yield* proof.begin(system, check.names);
  proof.add(`claim listing ; ${kept.map((row) => row + 1).join(' ')}`);
  yield* disposing(new VerdictProver(proof, system, check, kept), function* (prover) {
    for (const [row, verdict] of verdicts.entries()) {
      const own = table.select([row]);
      yield* prover.prove(
        verdict,
        own instanceof SparseTable ? own.toTable() : own,
        0,
        system.linearity.has(row),
      );
      yield PAUSE;
    }
  });
  proof.end();
}
