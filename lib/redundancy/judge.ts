import { Basis } from '../linalg/basis.js';
import { dot, negate, unitVector } from '../linalg/vectors.js';
import { IMPLICIT_ROW, type Inequalities, negatedRow, toInequalities } from '../lp/inequalities.js';
import { Rational } from '../numbers/rational.js';
import { RowTable } from '../numbers/row-table.js';
import { TolerantImplication } from '../real/tolerant-implication.js';
import { type System, hasImplicitRow } from '../system.js';
import { ImplicationTester } from './implication.js';
import type { VerdictBuilder } from './verdicts.js';

export interface JudgeSettings {
  /** A row within this tolerance of being implied is redundant. */
  readonly tolerance?: number;
  readonly wantsMultipliers?: boolean;
  /** False sends every test to integer pivoting. */
  readonly usesKernel?: boolean;
}

/** Tests rows against the active inequalities of a system and writes down the verdicts. Call `dispose` when done. */
export class Judge {
  readonly inequalities: Inequalities;
  readonly tester: ImplicationTester;
  private readonly tolerant?: TolerantImplication;
  private readonly falsehood: RowTable;

  constructor(
    readonly system: System,
    private readonly settings: JudgeSettings,
  ) {
    this.inequalities = toInequalities(system, hasImplicitRow(system));
    this.tester = new ImplicationTester(this.inequalities.rows, settings.usesKernel);
    if (settings.tolerance)
      this.tolerant = new TolerantImplication(this.tester, settings.tolerance, system.representation);
    this.falsehood = RowTable.of(system.rows.width, [negate(unitVector(system.rows.width, 0))]);
  }

  dispose(): void {
    this.tester.dispose();
  }

  /** Whether the active inequalities have no solution. The tester's proof then says why. */
  isContradictory(): boolean {
    return this.system.representation === 'H' && this.tester.implies(this.falsehood, 0);
  }

  /** Whether the row is implied; for a linearity, its negative too. */
  implies(targets: RowTable, index: number, isLinearity: boolean, verdicts: VerdictBuilder): boolean {
    if (isLinearity && !this.implies(negatedRow(targets, index), 0, false, verdicts)) return false;
    if (this.tester.implies(targets, index)) return true;
    const answer = this.tolerant?.reconsider(targets, index);
    if (answer === 'doubtful') verdicts.doubtfulCount++;
    return answer === 'implied';
  }

  /** Records the tester's proof as the verdict on a row. */
  record(verdicts: VerdictBuilder, targets: RowTable, index: number, isImplied: boolean): void {
    verdicts.begin(!isImplied);
    this.cite(verdicts, this.tester.proof);
    if (isImplied && this.settings.wantsMultipliers) this.weigh(verdicts, this.tester.proof, targets, index);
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

  private cite(verdicts: VerdictBuilder, ids: Int32Array): void {
    const { sources } = this.inequalities;
    for (let slot = 0; slot < ids.length; slot++) {
      if (ids[slot] >= 0 && sources[ids[slot]] !== IMPLICIT_ROW) verdicts.cite(sources[ids[slot]]);
    }
  }

  private weigh(verdicts: VerdictBuilder, proof: Iterable<number>, targets: RowTable, index: number): void {
    const { rows, sources, firstNegated } = this.inequalities;
    const ids = [...proof].filter((id) => id >= 0).sort((first, second) => sources[first] - sources[second]);
    const basis = Basis.spanning(
      rows.width,
      ids.map((id) => rows.integers(id)),
    );
    const target = targets.integers(index);
    ids.forEach((id, place) => {
      if (sources[id] === IMPLICIT_ROW) return;
      const weight = dot(target, basis.edges[basis.ids.indexOf(place)]) * rows.denominator(id);
      const multiplier = new Rational(
        id < firstNegated ? weight : -weight,
        basis.determinant * targets.denominator(index),
      );
      verdicts.multipliers.push(multiplier.toString());
    });
  }
}
