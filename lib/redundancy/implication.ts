import { Basis } from '../linalg/basis.js';
import { type Vector, dot, negate } from '../linalg/vectors.js';
import { Constraints } from '../lp/constraints.js';
import { solveFarkas } from '../lp/farkas.js';
import { approximate, approximateInto } from '../numbers/approximate.js';
import { columnUnits } from '../numbers/column-units.js';
import { isSafe } from '../numbers/integers.js';
import type { RowTable } from '../numbers/row-table.js';
import { finish } from '../steps.js';
import { Outcome, SimplexKernel } from './simplex-kernel.js';

/**
 * Decides exactly whether a row is a nonnegative combination of the active rows of a table; none is active at
 * first. The floating kernel proves most answers, and integer pivoting takes over from its basis where it cannot.
 * Call `dispose` when done.
 */
export class ImplicationTester {
  /** A basis of all the rows. */
  readonly span: Basis;
  /** The vectors on which all rows are zero. */
  readonly lines: readonly Vector[];
  readonly units: Float64Array;
  /** The rows that the next test starts from; -1 marks an empty place. */
  readonly start: Int32Array;
  /** After a test: independent rows that imply the target, or else those on which the witness lies. */
  readonly proof: Int32Array;
  /** After a failed test, rounded: a vector on which the target is negative and no active row is. */
  readonly witness: Float64Array;
  /** How many tests needed integer pivoting. */
  exactTests = 0;
  private readonly kernel: SimplexKernel;
  private readonly lineDoubles: readonly Float64Array[];
  private readonly linesAreSmall: boolean;
  private readonly constraints: Constraints;

  constructor(
    readonly rows: RowTable,
    private readonly usesKernel = true,
  ) {
    this.constraints = new Constraints(rows);
    this.span = new Basis(rows.width);
    this.constraints.complete(this.span, []);
    this.constraints.isActive.fill(0);
    this.lines = this.span.nullSpace();
    this.lineDoubles = this.lines.map(approximate);
    this.linesAreSmall = this.lines.every((line) => line.every(isSafe));
    this.units = columnUnits(rows);
    this.kernel = new SimplexKernel(rows, this.units, this.span.ids);
    ({ start: this.start, basis: this.proof, vector: this.witness } = this.kernel);
    this.start.set(this.span.ids);
  }

  dispose(): void {
    this.kernel.dispose();
  }

  /** A row that is not `likelyToMatter` is read only when those that are have nothing to say. */
  activate(id: number, likelyToMatter = true): void {
    this.constraints.isActive[id] = 1;
    this.kernel.exports.activate(id, likelyToMatter);
  }

  deactivate(id: number): void {
    this.constraints.isActive[id] = 0;
    this.kernel.exports.deactivate(id);
  }

  /** The answer and its proof depend only on the target, the active rows and `start`. */
  implies(targets: RowTable, index: number): boolean {
    if (this.lines.length > 0 && this.leavesSpan(targets, index)) return false;
    if (!this.usesKernel) return this.impliesExactly(targets.integers(index), this.start);
    const outcome = this.kernel.test(targets, index);
    return outcome === Outcome.undecided
      ? this.impliesExactly(targets.integers(index), this.proof)
      : outcome === Outcome.implied;
  }

  private leavesSpan(targets: RowTable, index: number): boolean {
    for (let k = 0; k < this.lines.length; k++) {
      const product = this.productWithLine(targets, index, k);
      if (product === 0) continue;
      approximateInto(product > 0 ? negate(this.lines[k]) : this.lines[k], this.witness);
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
    const isExact = !targets.isBig(index) && size < 2 ** 52 && this.linesAreSmall;
    return isExact ? sum : Number(dot(targets.integers(index), this.lines[line]));
  }

  private impliesExactly(target: Vector, hints: Int32Array): boolean {
    this.exactTests++;
    const basis = new Basis(this.rows.width);
    this.constraints.complete(basis, hints, this.span.rank);
    this.constraints.forgetWorkingRows();
    const witness = finish(solveFarkas(this.constraints, basis, target));
    const isNeeded = (slot: number): boolean =>
      witness !== undefined || dot(target, basis.edges[slot]) !== 0n;
    this.proof.set(basis.ids.map((id, slot) => (id >= 0 && isNeeded(slot) ? id : -1)));
    if (witness) approximateInto(witness, this.witness);
    return !witness;
  }
}
