import { type Vector, combine, dot, negate, unitVector } from '../../algebra/linear/vectors.js';
import { abs } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { type System, hasImplicitRow } from '../../algebra/system.js';
import { IMPLICIT_ROW, type Inequalities, negatedRow, toInequalities } from '../inequalities.js';
import { ImplicationTester, type Tester } from './implication.js';
import type { VerdictBuilder } from './verdicts.js';

export interface ProofWishes {
  readonly wantsMultipliers?: boolean;
  readonly wantsWitnesses?: boolean;
}

export interface JudgeSettings extends ProofWishes {
  /** In place of the exact tester. `sources` has the system's row behind each row of the table. */
  readonly makeTester?: (rows: RowTable, sources: readonly number[]) => Tester;
  /** False sends every test to integer pivoting. */
  readonly usesKernel?: boolean;
}

/** Tests rows against the active inequalities of a system and writes down the verdicts. Call `dispose` when done. */
export class Judge {
  readonly inequalities: Inequalities;
  readonly tester: Tester;
  private readonly falsehood: RowTable;

  constructor(
    readonly system: System,
    private readonly settings: JudgeSettings,
  ) {
    this.inequalities = toInequalities(system, hasImplicitRow(system));
    const { rows, sources } = this.inequalities;
    this.tester = settings.makeTester?.(rows, sources) ?? new ImplicationTester(rows, settings.usesKernel);
    this.falsehood = RowTable.of(system.rows.width, [negate(unitVector(system.rows.width, 0))]);
  }

  dispose(): void {
    this.tester.dispose();
  }

  /** Whether the active inequalities have no solution. The tester's proof then says why. */
  isContradictory(): boolean {
    return this.system.representation === 'H' && this.tester.implies(this.falsehood, 0);
  }

  /** Records the tester's proof as the verdict on a row. */
  record(verdicts: VerdictBuilder, targets: RowTable, index: number, isImplied: boolean): void {
    if (isImplied && this.tester.merged) verdicts.noteMerge(this.tester.merged);
    verdicts.doubt ??= this.tester.takeDoubt?.();
    verdicts.begin(!isImplied);
    this.cite(verdicts, this.tester.proof);
    if (isImplied && this.settings.wantsMultipliers) this.weigh(verdicts, this.tester.proof, targets, index);
    if (!isImplied && this.settings.wantsWitnesses) verdicts.witnesses.push(this.findWitness(targets, index));
  }

  /** Records that the rows in the tester's proof contradict each other, so that no further row matters. */
  recordContradiction(verdicts: VerdictBuilder): void {
    this.record(verdicts, this.falsehood, 0, true);
  }

  recordMultiple(verdicts: VerdictBuilder, targets: RowTable, index: number, id: number): void {
    verdicts.begin(false, this.inequalities.sources[id]);
    verdicts.cite(this.inequalities.sources[id]);
    if (this.settings.wantsMultipliers) this.weigh(verdicts, [id], targets, index);
  }

  /** A point that violates the row, or an inequality that does; for a linearity, either of its sides. */
  private findWitness(targets: RowTable, index: number): Vector | undefined {
    const { tester } = this;
    const proof = tester.proof.slice();
    const vector = tester.findWitness(targets, index) ?? tester.findWitness(negatedRow(targets, index), 0);
    const isDirection = this.system.representation === 'H' && vector !== undefined && vector[0] <= 0n;
    const point = isDirection ? tester.findWitness(this.falsehood, 0) : undefined;
    tester.proof.set(proof);
    if (!isDirection) return vector;
    if (!point) return undefined;
    // Far enough from any point, the direction has crossed the row.
    const target = targets.integers(index);
    const direction = vector.with(0, 0n);
    return combine(1n, point, abs(dot(target, point) / dot(target, direction)) + 1n, direction);
  }

  private cite(verdicts: VerdictBuilder, ids: Int32Array): void {
    const { sources } = this.inequalities;
    for (let position = 0; position < ids.length; position++) {
      if (ids[position] >= 0 && sources[ids[position]] !== IMPLICIT_ROW)
        verdicts.cite(sources[ids[position]]);
    }
  }

  private weigh(verdicts: VerdictBuilder, proof: Iterable<number>, targets: RowTable, index: number): void {
    const { sources, firstNegated } = this.inequalities;
    const ids = [...proof].filter((id) => id >= 0).sort((first, second) => sources[first] - sources[second]);
    this.tester.weigh(ids, targets, index).forEach(({ numerator, denominator }, place) => {
      if (sources[ids[place]] !== IMPLICIT_ROW)
        verdicts.multipliers.push(
          new Rational(ids[place] < firstNegated ? numerator : -numerator, denominator).toString(),
        );
    });
  }
}
