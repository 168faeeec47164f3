import { largestSize } from '../../algebra/linear/doubles.js';
import { type SparseRow, sparseDot, toSparse } from '../../algebra/linear/modular.js';
import { largestOf, type Vector } from '../../algebra/linear/vectors.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import { quotient, sign } from '../../algebra/numbers/integers.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';

/** An estimate this many times its error bound is precise enough to steer by. */
const CLEAR = 2 ** 10;

/**
 * The rows of a linear program, exact and rounded. Vectors have an entry for the constant first. Rounded values are
 * those of a row divided by its largest entry.
 */
export class ProgramRows {
  readonly count: number;
  readonly variables: number;
  readonly isActive: Uint8Array;
  private readonly shift: number;
  private readonly sparse: (SparseRow | undefined)[] = [];
  private readonly doubles: Float64Array;
  /** Of the rows of BigInts, which are dear to round. */
  private readonly rounded = new Map<number, Float64Array>();

  /** @param isCone whether every column of the table is a variable's, and the constants are zero */
  constructor(
    readonly table: RowTable,
    readonly equations: ReadonlySet<number>,
    readonly isCone: boolean,
  ) {
    this.count = table.count;
    this.shift = Number(isCone);
    this.variables = table.width - 1 + this.shift;
    this.isActive = new Uint8Array(table.count).fill(1);
    this.doubles = new Float64Array(this.variables + 1);
  }

  exact(id: number): SparseRow {
    return (this.sparse[id] ??= toSparse(
      this.isCone ? [0n, ...this.table.integers(id)] : this.table.integers(id),
    ));
  }

  /** What the rounded row was divided by. */
  sizeOf(id: number): bigint {
    return largestOf(this.exact(id).values);
  }

  /** Writes the rounded coefficients, and returns the constant. */
  approximateInto(id: number, coefficients: Float64Array): number {
    const { doubles } = this;
    const largest = this.load(id);
    for (let j = 0; j < coefficients.length; j++) coefficients[j] = doubles[j + 1] / largest;
    return doubles[0] / largest;
  }

  constantOf(id: number): number {
    const largest = this.load(id);
    return this.doubles[0] / largest;
  }

  /** The value of each row on the vector over `scale`, as `valuerAt` gives it; 0 for rows that are known to be tight. */
  valuesOn(vector: Vector, scale: bigint, tight: readonly number[]): number[] {
    const valueOf = this.valuerAt(vector, scale);
    const isTight = new Set(tight);
    return range(this.count).map((id) => (isTight.has(id) ? 0 : valueOf(id)));
  }

  /**
   * Gives a row's value on the vector over `scale`, by default over its largest entry, with the exact sign; 0 for a row
   * that is inactive. With u = 2^-53, a term is off by 5 u of itself and the sum by n u of the terms' sizes, which
   * (n + 4) 2u covers; 2^-300 of the largest entries covers the low bits that very long integers lose.
   */
  valuerAt(vector: Vector, scale = largestOf(vector)): (id: number) => number {
    const { doubles } = this;
    const rounded = approximate(vector);
    const top = largestSize(rounded);
    const lead = rounded.findIndex((entry) => Math.abs(entry) === top);
    const factor = top && quotient(vector[lead], scale) / rounded[lead];
    const withSign = (value: number, side: number): number =>
      side === 0 ? 0 : value || side * Number.MIN_VALUE;
    const exactValue = (id: number): number => {
      const value = sparseDot(this.exact(id), vector);
      return withSign(value === 0n ? 0 : quotient(value, scale * this.sizeOf(id)), sign(value));
    };
    return (id) => {
      if (!this.isActive[id]) return 0;
      const largest = this.load(id);
      let sum = 0;
      let size = 0;
      for (let j = 0; j < doubles.length; j++) {
        sum += doubles[j] * rounded[j];
        size += Math.abs(doubles[j] * rounded[j]);
      }
      const error = (doubles.length + 4) * Number.EPSILON * size + 2 ** -300 * largest * top;
      return Math.abs(sum) > CLEAR * error
        ? withSign((sum / largest) * factor, Math.sign(sum))
        : exactValue(id);
    };
  }

  isSatisfiedBy(values: readonly number[]): boolean {
    return values.every((value, id) => value === 0 || (value > 0 && !this.equations.has(id)));
  }

  /** Fills `doubles`, and returns their largest size. */
  private load(id: number): number {
    const known = this.rounded.get(id);
    if (known) this.doubles.set(known);
    else this.table.approximateInto(id, this.doubles, this.shift);
    if (!known && this.table.bigRows.has(id)) this.rounded.set(id, this.doubles.slice());
    return largestSize(this.doubles) || 1;
  }
}
