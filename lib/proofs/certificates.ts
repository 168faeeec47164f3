// Searches for multipliers and witnesses. Each comes as a field of a proof's line, in which rows count from 1.
import { ModularVector, solveByResidues } from '../algebra/linear/cramer.js';
import { factorize } from '../algebra/linear/factorization.js';
import { type Fractions, LiftingSolver } from '../algebra/linear/lifting.js';
import { integerMatrixOf } from '../algebra/linear/sparse-matrix.js';
import { type Vector, combine, dot, negate, primitive, unitVector } from '../algebra/linear/vectors.js';
import { abs, isSafe } from '../algebra/numbers/integers.js';
import { Rational } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { type SparseTable, storedRows } from '../algebra/sparse-system.js';
import { type System, hasImplicitRow, homogenizedRows } from '../algebra/system.js';
import { ExternalChecker, type RowChecker, checkBatch } from '../lp/redundancy/external.js';
import { subsystem } from '../lp/redundancy/listing.js';
import { ModelChecker } from '../lp/redundancy/model-external.js';
import { unpackVerdicts } from '../lp/redundancy/verdicts.js';
import { findPoint } from '../lp/solve.js';
import { modelOf } from '../lp/sparse/choice.js';
import { finish, range } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';
import { termsText } from './text.js';

const WISHES = { wantsMultipliers: true, wantsWitnesses: true };

export interface Decision {
  readonly isImplied: boolean;
  /** The multipliers, or else the witness. */
  readonly field: string;
}

/** By linear programs on some rows of a system. Call `dispose` when done. */
export class SolvedCertificates {
  private checker?: RowChecker;

  /**
   * @param usable counted from 0, and ascending; by default all
   * @param first the number by which the proof cites the system's first row
   */
  constructor(
    private readonly system: System,
    private readonly usable?: readonly number[],
    private readonly first = 1,
  ) {}

  decide(targets: RowTable, index: number): Decision {
    const checker = (this.checker ??= this.open());
    const batch = { rows: targets.select([index]), firstRow: 1, rowStep: 1, linearity: new Set<number>() };
    const block = checkBatch(batch, () => checker);
    const [{ essential, basis, multipliers = [] }] = unpackVerdicts(block);
    if (essential) return { isImplied: false, field: block.witnesses?.[0]?.join(' ') ?? '' };
    const numbers = basis.map((row) => (this.usable ? (this.usable[row - 1] ?? -1) + this.first : row));
    return { isImplied: true, field: termsText(numbers, multipliers) };
  }

  dispose(): void {
    if (this.checker instanceof ExternalChecker) this.checker.dispose();
  }

  private open(): RowChecker {
    const system = this.usable ? subsystem(this.system, this.usable) : this.system;
    const model = modelOf(system);
    return model ? new ModelChecker(model, WISHES) : new ExternalChecker(system, WISHES);
  }
}

/** From the rows that a verdict cites, which count from 1 and ascend. Any candidate may be wrong. */
export class CitedCertificates {
  private readonly rows: RowTable | SparseTable;
  private readonly vectors: ModularVector[] = [];
  /** The columns in which the multipliers must give the target: those that row 0 leaves, and then all. */
  private readonly choices: number[][];
  private homogenized?: RowTable;
  private point?: { readonly vector?: Vector };

  constructor(private readonly system: System) {
    this.rows = storedRows(system);
    const all = range(this.rows.width);
    this.choices = hasImplicitRow(system) ? [all.slice(1), all] : [all];
  }

  *multipliers(cited: readonly number[], targets: RowTable, index: number): Generator<string, void, void> {
    const target = targets.integers(index);
    for (const columns of this.choices) {
      const weights = this.solve(cited, target, columns);
      if (weights) yield this.textOf(cited, weights, targets.denominator(index));
    }
    if (this.system.representation === 'V') return;
    const weights = this.solve(cited, negate(unitVector(target.length, 0)), this.choices[1]);
    if (weights) yield this.textOf(cited, weights, 1n);
  }

  /** Vectors on the cited rows. Among inequalities, a direction becomes a point far enough along it. */
  *witnesses(cited: readonly number[], target: Vector, isLinear: boolean): Generator<string, void, void> {
    const { system } = this;
    const rows = (this.homogenized ??= homogenizedRows(system));
    for (const unwritten of hasImplicitRow(system) ? [[], [rows.count - 1]] : [[]]) {
      const { lines } = finish(factorize(rows, [...cited.map((row) => row - 1), ...unwritten]));
      for (const vector of [...lines, ...lines.map(negate)]) {
        const value = dot(target, vector);
        if (isLinear ? value === 0n : value >= 0n) continue;
        const point = system.representation === 'H' && vector[0] === 0n && this.somePoint();
        yield primitive(
          point ? combine(1n, point, abs(dot(target, point) / value) + 1n, vector) : vector,
        ).join(' ');
      }
    }
  }

  private somePoint(): Vector | undefined {
    const proof = this.point ? undefined : finish(findPoint(this.system));
    return (this.point ??= { vector: proof?.status === 'optimal' ? proof.point : undefined }).vector;
  }

  private solve(cited: readonly number[], target: Vector, columns: readonly number[]): Fractions | undefined {
    const { rows, vectors } = this;
    if (cited.length > columns.length) return undefined;
    if (cited.length === 0) return { numerators: [], denominator: 1n };
    if (rows instanceof RowTable && rows.width <= THRESHOLDS.widestForResidues) {
      const basis = cited.map((row) => (vectors[row] ??= new ModularVector(rows.integers(row - 1))));
      const weights = solveByResidues(basis, new ModularVector(target), columns);
      if (weights) return weights;
    }
    const sparse = cited.map((row) => {
      const { columns: own, values } = rows.sparse(row - 1);
      const start = Number(own[0] < columns[0]);
      return { columns: own.slice(start), values: values.slice(start) };
    });
    return LiftingSolver.of(integerMatrixOf(sparse, rows.width))?.solve(target, true);
  }

  /** The weights are those of the rows' integers. Long ones keep their common denominator, since lowest terms take long. */
  private textOf(cited: readonly number[], { numerators, denominator }: Fractions, scale: bigint): string {
    const common = scale === 1n ? denominator : denominator * scale;
    const isShort = isSafe(common);
    const terms: string[] = [];
    cited.forEach((row, at) => {
      const own = this.rows.denominator(row - 1);
      const weight = own === 1n ? numerators[at] : numerators[at] * own;
      if (weight !== 0n) terms.push(`${row}:${(isShort ? new Rational(weight, common) : weight).toString()}`);
    });
    return isShort || terms.length === 0 ? terms.join(' ') : [...terms, '/', common].join(' ');
  }
}
