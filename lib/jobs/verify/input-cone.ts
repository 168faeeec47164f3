import { type Vector, compareLexically, dot } from '../../algebra/linear/vectors.js';
import { sign } from '../../algebra/numbers/integers.js';
import { type System, homogenizedRows } from '../../algebra/system.js';
import { type Work, range } from '../../runtime/steps.js';
import { eliminate, modularRank, residues } from './elimination.js';
import { plainExtremeRays } from './plain-rays.js';

/** The cone whose lines and extreme rays a result must list. */
export class InputCone {
  readonly rows: Vector[];
  readonly equations: number[];
  readonly lineCount: number;
  /** The rank of the inequalities on an extreme ray, apart from the equations. */
  readonly freeRank: number;
  private readonly isEquation: ReadonlySet<number>;
  private readonly residues: Float64Array[];
  private readonly doubles: Float64Array[];

  constructor(
    readonly input: System,
    tightRows: readonly number[],
  ) {
    this.rows = homogenizedRows(input).toIntegerRows();
    this.isEquation = new Set([...input.linearity, ...tightRows]);
    this.equations = [...this.isEquation];
    this.lineCount = this.nullity(range(this.rows.length));
    this.freeRank = this.nullity(this.equations) - this.lineCount - 1;
    this.residues = this.rows.map(residues);
    this.doubles = this.rows.map((row) => Float64Array.from(row, Number));
  }

  /** The inequalities on which the vector lies, or what it violates. */
  place(vector: Vector, isLine: boolean): number[] | string {
    const doubles = Float64Array.from(vector, Number);
    const zeros: number[] = [];
    for (let row = 0; row < this.rows.length; row++) {
      const side = this.side(row, vector, doubles);
      if (side < 0 || (side > 0 && (isLine || this.isEquation.has(row)))) {
        return `violates ${row < this.input.rows.count ? `row ${row + 1} of the input` : 'the unwritten row 1 0 ... 0'}`;
      }
      if (side === 0 && !this.isEquation.has(row)) zeros.push(row);
    }
    return zeros;
  }

  isExtreme(zeros: readonly number[]): boolean {
    const tight = [...this.equations, ...zeros];
    if (tight.length === this.rows.length) return false;
    const needed = this.input.rows.width - this.lineCount - 1;
    const isProven =
      modularRank(
        tight.map((row) => this.residues[row]),
        needed,
      ) === needed;
    return isProven || this.nullity(tight) <= this.lineCount + 1;
  }

  /** The zero sets of the extreme rays of the cone that only these inequalities cut out. */
  *raysWithin(inequalities: readonly number[]): Work<number[][]> {
    const sorted = inequalities.toSorted((first, second) =>
      compareLexically(this.rows[first], this.rows[second]),
    );
    const vectors = (indices: readonly number[]): Vector[] => indices.map((row) => this.rows[row]);
    const rays = yield* plainExtremeRays(vectors(sorted), vectors(this.equations), this.input.rows.width);
    return rays.map(({ zeros }) =>
      sorted.filter((_, place) => zeros.has(place)).sort((first, second) => first - second),
    );
  }

  inequalities(): number[] {
    return range(this.rows.length).filter((row) => !this.isEquation.has(row));
  }

  private nullity(rows: readonly number[]): number {
    return eliminate(
      rows.map((row) => this.rows[row]),
      this.input.rows.width,
    ).lines.length;
  }

  /** Doubles hold the product exactly while its terms' sizes sum to less than 2^53. */
  private side(row: number, vector: Vector, doubles: Float64Array): number {
    let sum = 0;
    let size = 0;
    for (let j = 0, entries = this.doubles[row]; j < doubles.length; j++) {
      sum += entries[j] * doubles[j];
      size += Math.abs(entries[j] * doubles[j]);
    }
    return size < 2 ** 52 ? Math.sign(sum) : sign(dot(this.rows[row], vector));
  }
}
