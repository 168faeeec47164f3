import { product } from '../linalg/doubles.js';
import { type Span, findSpan } from '../linalg/span.js';
import { type Vector, dot, negate } from '../linalg/vectors.js';
import type { Pivot } from '../lp/dual-simplex.js';
import { Engine, type Proof } from '../lp/engine.js';
import { pivotExactly } from '../lp/exact-pivots.js';
import { ProgramRows } from '../lp/program-rows.js';
import { approximate, approximateInto } from '../numbers/approximate.js';
import { columnUnits } from '../numbers/column-units.js';
import { isSafe } from '../numbers/integers.js';
import { Rational } from '../numbers/rational.js';
import type { RowTable } from '../numbers/row-table.js';
import { type Pause, finish, range } from '../steps.js';
import { Outcome, SimplexKernel } from './simplex-kernel.js';

/** Decides whether a row follows from the active rows of a table; none is active at first. Call `dispose` when done. */
export interface Tester {
  /** The rows that the next test starts from; -1 marks an empty place. */
  readonly start: Int32Array;
  /** After a test: independent rows that imply the target, or else those on which the witness lies. */
  readonly proof: Int32Array;
  /** After a failed test, rounded: a vector on which the target is negative and no active row is. */
  readonly witness: Float64Array;
  /** A row that is not `likelyToMatter` is read only when those that are have nothing to say. */
  activate(id: number, likelyToMatter?: boolean): void;
  deactivate(id: number): void;
  /** Says that the active rows will stay as they are, through many tests. */
  freeze(): void;
  implies(targets: RowTable, index: number): boolean;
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
  /** A basis of all the rows. */
  readonly span: Span;
  /** The vectors on which all rows are zero. */
  readonly lines: readonly Vector[];
  readonly start: Int32Array;
  readonly proof: Int32Array;
  readonly witness: Float64Array;
  private readonly scratch: Float64Array;
  /** How many tests the kernel left undecided. */
  exactTests = 0;
  private readonly kernel: SimplexKernel;
  private readonly lineDoubles: readonly Float64Array[];
  private readonly linesAreSmall: boolean;
  private readonly programRows: ProgramRows;
  private engine?: Engine;

  constructor(
    readonly rows: RowTable,
    private readonly usesKernel = true,
    units = columnUnits(rows),
  ) {
    this.programRows = new ProgramRows(rows, new Set(), true);
    this.programRows.isActive.fill(0);
    this.span = finish(findSpan(rows));
    this.lines = this.span.lines;
    this.lineDoubles = this.lines.map(approximate);
    this.linesAreSmall = this.lines.every((line) => line.every(isSafe));
    this.scratch = new Float64Array(rows.width);
    this.kernel = new SimplexKernel(rows, units, this.span.ids);
    ({ start: this.start, basis: this.proof, vector: this.witness } = this.kernel);
    this.start.set(this.span.ids);
  }

  dispose(): void {
    this.kernel.dispose();
    this.engine?.dispose();
  }

  activate(id: number, likelyToMatter = true): void {
    this.programRows.isActive[id] = 1;
    this.kernel.exports.activate(id, likelyToMatter);
  }

  deactivate(id: number): void {
    this.programRows.isActive[id] = 0;
    this.kernel.exports.deactivate(id);
  }

  /** The answer and its proof depend only on the target, the active rows and `start`. */
  implies(targets: RowTable, index: number): boolean {
    if (this.lines.length > 0 && this.leavesSpan(targets, index)) return false;
    if (!this.usesKernel) return this.settle(targets, index, this.start);
    const outcome = this.kernel.test(targets, index);
    return outcome === Outcome.undecided
      ? this.settle(targets, index, this.proof)
      : outcome === Outcome.implied;
  }

  findWitness(targets: RowTable, index: number): Vector | undefined {
    const proof = finish(this.engineAt(this.proof).minimize([0n, ...targets.integers(index)]));
    return proof.status === 'endless' ? proof.direction.slice(1) : undefined;
  }

  freeze(): void {
    this.kernel.exports.planStarts();
  }

  estimate(id: number, witness: Float64Array): number {
    this.rows.approximateInto(id, this.scratch);
    return product(this.scratch, witness);
  }

  weigh(ids: readonly number[], targets: RowTable, index: number): Rational[] {
    const span = finish(findSpan(this.rows, ids));
    const target = targets.integers(index);
    return ids.map((id) => {
      const edge = span.edgeOf(id);
      return new Rational(
        dot(target, edge) * this.rows.denominator(id),
        dot(this.rows.integers(id), edge) * targets.denominator(index),
      );
    });
  }

  private leavesSpan(targets: RowTable, index: number): boolean {
    for (let k = 0; k < this.lines.length; k++) {
      const slope = this.productWithLine(targets, index, k);
      if (slope === 0) continue;
      approximateInto(slope > 0 ? negate(this.lines[k]) : this.lines[k], this.witness);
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
    return isExact ? sum : Number(dot(targets.integers(index), this.lines[line]));
  }

  protected engineAt(hints: Int32Array): Engine {
    (this.engine ??= new Engine(this.programRows)).restart(hints);
    return this.engine;
  }

  /** The rows of a witness must determine it, so its basis may hold no variable at zero in place of an active row. */
  private *minimizeOverBasis(cost: Vector, hints: Int32Array): Generator<Pivot | Pause, Proof, void> {
    const isDetermined = (proof: Proof, rank: number): boolean =>
      proof.status !== 'endless' || proof.ids.filter((id) => id >= 0).length >= rank - 1;
    const first = yield* this.engineAt(hints).minimize(cost);
    if (isDetermined(first, this.span.independent.length)) return first;
    const { independent: ids, lines } = yield* findSpan(
      this.rows,
      range(this.rows.count).filter((id) => this.programRows.isActive[id]),
    );
    const line = lines.map((entries) => [0n, ...entries]).find((vector) => dot(cost, vector) !== 0n);
    if (line) return { status: 'endless', direction: dot(cost, line) < 0n ? line : negate(line), ids };
    if (isDetermined(first, ids.length)) return first;
    const second = yield* this.engineAt(Int32Array.from(ids)).minimize(cost);
    return isDetermined(second, ids.length) ? second : yield* pivotExactly(this.programRows, cost, ids);
  }

  /** Decides what the kernel could not, from the hinted rows. */
  protected settle(targets: RowTable, index: number, hints: Int32Array): boolean {
    this.exactTests++;
    const cost = [0n, ...targets.integers(index)];
    const proof = finish(
      this.usesKernel
        ? this.minimizeOverBasis(cost, hints)
        : pivotExactly(this.programRows, cost, [...hints]),
    );
    this.proof.fill(-1);
    if (proof.status !== 'endless') {
      this.proof.set(proof.weights.ids.filter((_, slot) => proof.weights.numerators[slot] !== 0n));
      return true;
    }
    this.proof.set(proof.ids);
    approximateInto(proof.direction.slice(1), this.witness);
    return false;
  }
}
