import { Basis } from '../../algebra/linear/basis.js';
import { largestSize, product } from '../../algebra/linear/doubles.js';
import { type Factorization, factorize } from '../../algebra/linear/factorization.js';
import { type Vector, dot, negate } from '../../algebra/linear/vectors.js';
import { approximate, approximateInto, integerMultiple } from '../../algebra/numbers/approximate.js';
import { columnUnits } from '../../algebra/numbers/column-units.js';
import { isSafe } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import type { Merge } from '../../check/merge.js';
import { PAUSE, type Pause, type Work, finish, quietly, range } from '../../runtime/steps.js';
import { Engine } from '../dense/engine.js';
import { pivotExactly } from '../dense/exact-pivots.js';
import { ProgramRows } from '../dense/program-rows.js';
import type { Proof } from '../proof.js';
import type { Pivot } from '../tableau/dual-simplex.js';
import { Preconditioner } from './preconditioner.js';
import { Outcome, SimplexKernel } from './simplex-kernel.js';
import type { VerdictBuilder } from './verdicts.js';

/** Parts of the size of a product's terms: one that rounding explains, and one that it cannot, even after a basis has magnified it. */
const ROUNDING_OF_ROWS = 2 ** -38;
const CLEAR_VIOLATION = 2 ** -22;
const LEAST_ENTRY = 2 ** -44;

/** Decides whether a row follows from the active rows of a table; none is active at first. Call `dispose` when done. */
export interface Tester {
  /** The rows that the next test starts from; -1 marks an empty place. */
  readonly start: Int32Array;
  /** After a test: independent rows that imply the target, or else those on which the witness lies. */
  readonly proof: Int32Array;
  /** After a failed test, rounded: a vector on which the target is negative and no active row is. */
  readonly witness: Float64Array;
  /** After a test that held only within a tolerance: what it took as zero, with the target's row number still to be set. */
  readonly merged?: Merge;
  /** The first warning of the tolerance's checker since the last call. */
  takeDoubt?(): string | undefined;
  /** A row that is not `likelyToMatter` is read only when those that are have nothing to say. */
  activate(id: number, likelyToMatter?: boolean): void;
  deactivate(id: number): void;
  /** Says that the active rows will stay as they are, through many tests. */
  freeze(): void;
  implies(targets: RowTable, index: number): boolean;
  /**
   * After `freeze`: records the verdicts on the targets from `from` on, for as long as doubles prove them implied and no
   * multiple of a row. Returns the first target that it has left.
   *
   * @param citations the number by which a verdict cites each row, or 0
   */
  recordImplied(
    targets: RowTable,
    from: number,
    to: number,
    verdicts: VerdictBuilder,
    citations: Int32Array,
  ): number;
  /** A vector on which the target is negative and no active row is, if there is one. It may spoil `proof`. */
  findWitness(targets: RowTable, index: number): Vector | undefined;
  /** The rounded product of a row of the table with a witness. */
  estimate(id: number, witness: Float64Array): number;
  /** The weights with which rows that imply the target add up to it. */
  weigh(ids: readonly number[], targets: RowTable, index: number): Rational[];
  dispose(): void;
}

/**
 * Decides exactly whether a row is a nonnegative combination of the active rows of a table; none is active at
 * first.  The floating kernel proves most answers, and the LP engine takes over from its basis where it cannot.
 * Call `dispose` when done.
 */
export class ImplicationTester implements Tester {
  readonly start: Int32Array;
  readonly proof: Int32Array;
  /** How many tests the kernel left undecided. */
  exactTests = 0;
  /** The `Outcome` of the last call of `impliesAsRounded`. */
  outcome: number = Outcome.undecided;
  readonly isActive: Uint8Array;
  private readonly preconditioner?: Preconditioner;
  /** The rows in the coordinates in which they are tested, and a basis of them. */
  private readonly table: RowTable;
  private readonly span: Factorization;
  private readonly units: Float64Array;
  private readonly scratch: Float64Array;
  private readonly kernel: SimplexKernel;
  private readonly lineDoubles: readonly Float64Array[];
  private readonly linesAreSmall: boolean;
  private readonly programRows: ProgramRows;
  private readonly integerRows: (Vector | undefined)[] = [];
  private engine?: Engine;

  /** @param coordinates in which to test, or the units in which to test the rows as they are */
  constructor(
    private readonly rows: RowTable,
    private readonly usesKernel = true,
    coordinates?: Preconditioner | Float64Array,
  ) {
    const units = coordinates instanceof Float64Array ? coordinates : undefined;
    const span = coordinates ? undefined : finish(factorize(rows));
    this.preconditioner =
      coordinates instanceof Preconditioner ? coordinates : span && Preconditioner.of(rows, span);
    this.table = this.preconditioner?.rowsOf(rows, range(rows.count)) ?? rows;
    this.span = (this.table === rows && span) || finish(factorize(this.table));
    this.programRows = new ProgramRows(this.table, new Set(), true);
    this.isActive = this.programRows.isActive.fill(0);
    this.lineDoubles = this.span.lines.map(approximate);
    this.linesAreSmall = this.span.lines.every((line) => line.every(isSafe));
    this.scratch = new Float64Array(rows.width);
    this.units = units ?? columnUnits(this.table);
    this.kernel = new SimplexKernel(this.table, this.units, this.span.ids);
    ({ start: this.start, basis: this.proof } = this.kernel);
    this.start.set(this.span.ids);
  }

  get witness(): Float64Array {
    const { preconditioner, kernel } = this;
    if (!preconditioner) return kernel.vector;
    return kernel.vector.every(Number.isFinite)
      ? approximate(preconditioner.restore(integerMultiple(kernel.vector)))
      : new Float64Array(this.rows.width).fill(NaN);
  }

  dispose(): void {
    this.kernel.dispose();
    this.engine?.dispose();
  }

  activate(id: number, likelyToMatter = true): void {
    this.isActive[id] = 1;
    this.kernel.exports.activate(id, likelyToMatter);
  }

  deactivate(id: number): void {
    this.isActive[id] = 0;
    this.kernel.exports.deactivate(id);
  }

  /** The answer and its proof depend only on the target, the active rows and `start`. */
  implies(targets: RowTable, index: number): boolean {
    const [table, place] = this.asTested(targets, index);
    const outcome = this.testInDoubles(table, place);
    if (outcome === Outcome.implied || outcome === Outcome.separated) return outcome === Outcome.implied;
    return this.testExactly(table, place, this.usesKernel ? this.proof : this.start);
  }

  /** As `implies`, without a proof to cite. It pauses at each step that doubles leave to exact arithmetic. */
  *impliesInSteps(targets: RowTable, index: number): Work<boolean> {
    const [table, place] = this.asTested(targets, index);
    const outcome = this.testInDoubles(table, place);
    if (outcome === Outcome.implied || outcome === Outcome.separated) return outcome === Outcome.implied;
    yield PAUSE;
    const proof = yield* quietly(this.engineAt(this.proof).minimize([0n, ...table.integers(place)]));
    return proof.status !== 'ray';
  }

  recordImplied(
    targets: RowTable,
    from: number,
    to: number,
    verdicts: VerdictBuilder,
    citations: Int32Array,
  ): number {
    const needsHost = this.preconditioner !== undefined || this.span.lines.length > 0 || !this.usesKernel;
    return needsHost ? from : this.kernel.recordImplied(targets, from, to, verdicts, citations);
  }

  /**
   * The answer if doubles can prove it, or else undefined. For rows that are rounded anyway, a witness counts as proven
   * if it keeps each row up to that row's rounding, and fails the target by far more.
   */
  impliesAsRounded(targets: RowTable, index: number): boolean | undefined {
    const [table, place] = this.asTested(targets, index);
    const outcome = this.testInDoubles(table, place);
    this.outcome = outcome;
    if (outcome === Outcome.implied || outcome === Outcome.separated) return outcome === Outcome.implied;
    if (outcome !== Outcome.seemsSeparated) return undefined;
    // An entry that should be zero would fail each row that has no other.
    const { vector } = this.kernel;
    const least = LEAST_ENTRY * largestSize(vector.map((entry, j) => entry * this.units[j]));
    vector.forEach((entry, j) => Math.abs(entry * this.units[j]) < least && (vector[j] = 0));
    if (this.relativeProduct(table, place) > -CLEAR_VIOLATION) return undefined;
    return this.isActive.every((is, id) => !is || this.relativeProduct(this.table, id) >= -ROUNDING_OF_ROWS)
      ? false
      : undefined;
  }

  findWitness(targets: RowTable, index: number): Vector | undefined {
    const [table, place] = this.asTested(targets, index);
    const proof = finish(this.engineAt(this.proof).minimize([0n, ...table.integers(place)]));
    if (proof.status !== 'ray') return undefined;
    return this.preconditioner?.restore(proof.direction.slice(1)) ?? proof.direction.slice(1);
  }

  freeze(): void {
    this.kernel.exports.planStarts();
  }

  estimate(id: number, witness: Float64Array): number {
    this.rows.approximateInto(id, this.scratch);
    return product(this.scratch, witness);
  }

  weigh(ids: readonly number[], targets: RowTable, index: number): Rational[] {
    const span = finish(factorize(this.rows, ids));
    const target = targets.integers(index);
    return ids.map((id) => {
      const edge = span.edgeOf(id);
      return new Rational(
        dot(target, edge) * this.rows.denominator(id),
        dot(this.rows.integers(id), edge) * targets.denominator(index),
      );
    });
  }

  /** A table and a place in it that have the target in the coordinates in which it is tested. */
  private asTested(targets: RowTable, index: number): [RowTable, number] {
    if (targets === this.rows) return [this.table, index];
    return this.preconditioner ? [this.preconditioner.rowsOf(targets, [index]), 0] : [targets, index];
  }

  private testInDoubles(targets: RowTable, index: number): number {
    if (this.span.lines.length > 0 && this.leavesSpan(targets, index)) return Outcome.separated;
    const outcome = this.usesKernel ? this.kernel.test(targets, index) : Outcome.undecided;
    const isConfirmed =
      outcome === Outcome.seemsSeparated && this.kernel.hasBoxes && this.confirmWitness(targets, index);
    return isConfirmed ? Outcome.separated : outcome;
  }

  /** Whether the exact vector on which the kernel's basis is zero is a witness. Only the rows near it are read. */
  private confirmWitness(targets: RowTable, index: number): boolean {
    const { table, kernel } = this;
    const integersOf = (id: number): Vector => (this.integerRows[id] ??= table.integers(id));
    const ids = [...this.proof].filter((id) => id >= 0);
    const basis = Basis.spanning(table.width, ids.map(integersOf));
    const lines = basis.nullSpace();
    const value =
      lines.length === 1 && ids.length === basis.rank
        ? dot(targets === table ? integersOf(index) : targets.integers(index), lines[0])
        : 0n;
    if (value === 0n) return false;
    const witness = value < 0n ? lines[0] : negate(lines[0]);
    const rounded = kernel.vector.slice();
    const holds = kernel
      .rowsNear(witness)
      .every((id) => ids.includes(id) || dot(integersOf(id), witness) >= 0n);
    kernel.vector.set(holds ? approximate(witness) : rounded);
    return holds;
  }

  /** The product of a row with the kernel's witness, over the sum of its terms' sizes. */
  private relativeProduct(rows: RowTable, index: number): number {
    const { scratch, kernel } = this;
    rows.approximateInto(index, scratch);
    let sum = 0;
    let size = Number.MIN_VALUE;
    for (let j = 0; j < rows.width; j++) {
      sum += scratch[j] * kernel.vector[j];
      size += Math.abs(scratch[j] * kernel.vector[j]);
    }
    return sum / size;
  }

  private leavesSpan(targets: RowTable, index: number): boolean {
    for (let k = 0, { lines } = this.span; k < lines.length; k++) {
      const slope = this.productWithLine(targets, index, k);
      if (slope === 0) continue;
      approximateInto(slope > 0 ? negate(lines[k]) : lines[k], this.kernel.vector);
      this.proof.set(this.span.ids);
      return true;
    }
    return false;
  }

  /** Its sign is exact: integers in doubles lose nothing while the terms' sizes sum to less than 2^53. */
  private productWithLine(targets: RowTable, index: number, line: number): number {
    const doubles = this.lineDoubles[line];
    let sum = 0;
    let size = 0;
    for (let j = 0; j < doubles.length; j++) {
      const term = targets.cells[index * targets.stride + j] * doubles[j];
      sum += term;
      size += Math.abs(term);
    }
    const isExact = targets.isShort(index) && size < 2 ** 52 && this.linesAreSmall;
    return isExact ? sum : Number(dot(targets.integers(index), this.span.lines[line]));
  }

  private engineAt(hints: Int32Array): Engine {
    (this.engine ??= new Engine(this.programRows)).restart(hints);
    return this.engine;
  }

  /** The rows of a witness must determine it, so its basis may hold no variable at zero in place of an active row. */
  private *minimizeOverBasis(cost: Vector, hints: Int32Array): Generator<Pivot | Pause, Proof, void> {
    const isDetermined = (proof: Proof, rank: number): boolean =>
      proof.status !== 'ray' || proof.ids.filter((id) => id >= 0).length >= rank - 1;
    const first = yield* this.engineAt(hints).minimize(cost);
    if (isDetermined(first, this.span.independent.length)) return first;
    const { independent: ids, lines } = yield* factorize(
      this.table,
      range(this.rows.count).filter((id) => this.isActive[id]),
    );
    const line = lines.map((entries) => [0n, ...entries]).find((vector) => dot(cost, vector) !== 0n);
    if (line) return { status: 'ray', direction: dot(cost, line) < 0n ? line : negate(line), ids };
    if (isDetermined(first, ids.length)) return first;
    const second = yield* this.engineAt(Int32Array.from(ids)).minimize(cost);
    return isDetermined(second, ids.length) ? second : yield* pivotExactly(this.programRows, cost, ids);
  }

  /** Decides what the kernel could not, from the hinted rows. */
  private testExactly(targets: RowTable, index: number, hints: Int32Array): boolean {
    this.exactTests++;
    const cost = [0n, ...targets.integers(index)];
    const proof = finish(
      this.usesKernel
        ? this.minimizeOverBasis(cost, hints)
        : pivotExactly(this.programRows, cost, [...hints]),
    );
    this.proof.fill(-1);
    if (proof.status !== 'ray') {
      this.proof.set(proof.weights.ids.filter((_, position) => proof.weights.numerators[position] !== 0n));
      return true;
    }
    this.proof.set(proof.ids);
    approximateInto(proof.direction.slice(1), this.kernel.vector);
    return false;
  }
}
