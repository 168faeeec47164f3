import { floorDivide } from '../../algebra/linear/lattice.js';
import { type Vector, dot } from '../../algebra/linear/vectors.js';
import { abs, quotient } from '../../algebra/numbers/integers.js';

/** Below this, doubles hold integers, their sums, and the floors of their quotients. */
export const EXACT = 2n ** 51n;

/** The bounds of one coordinate. A row with the slope a on it and the value s without it says ±z <= floor(s / |a|). */
export class Bounds {
  /** Column by column, without the slopes. A row that is too long for doubles is divided by its slope, and has an error. */
  private readonly columns: Float64Array[];
  private readonly divisors: Float64Array;
  private readonly errors: Float64Array;
  /** The values without the last two coordinates. */
  private readonly sums: Float64Array;
  /** The lower bounds come first. */
  readonly rows: readonly Vector[];
  private readonly lowerCount: number;

  constructor(
    rows: readonly Vector[],
    private readonly level: number,
    reaches: readonly bigint[],
  ) {
    const lower = rows.filter((row) => row[level] > 0n);
    this.rows = [...lower, ...rows.filter((row) => row[level] < 0n)];
    this.lowerCount = lower.length;
    this.sums = new Float64Array(rows.length);
    this.divisors = this.sums.slice();
    this.errors = this.sums.slice();
    this.columns = Array.from({ length: level }, () => this.sums.slice());
    this.rows.forEach((row, i) => {
      const slope = abs(row[level]);
      const size = dot(row.slice(0, level).map(abs), [1n, ...reaches]);
      const isExact = size + slope < EXACT;
      this.columns.forEach((column, j) => (column[i] = isExact ? Number(row[j]) : quotient(row[j], slope)));
      this.divisors[i] = isExact ? Number(slope) : 1;
      // A term has 4 roundings from its quotient and 1 from its product, and each sum 1. The 1 covers underflow.
      this.errors[i] = isExact ? 0 : (level + 8) * Number.EPSILON * (1 + quotient(size, slope));
    });
  }

  /** Call it when a coordinate has changed that is not the one just before this. */
  prepare(point: Float64Array): void {
    const { sums, columns } = this;
    for (let i = 0; i < sums.length; i++) sums[i] = 0;
    for (let j = 0; j < this.level - 1; j++)
      for (let i = 0, column = columns[j], value = point[j]; value !== 0 && i < sums.length; i++)
        sums[i] += column[i] * value;
  }

  least(point: Float64Array): number {
    return 0 - this.tightest(point, 0, this.lowerCount);
  }

  greatest(point: Float64Array): number {
    return this.tightest(point, this.lowerCount, this.rows.length);
  }

  /** The number of values, however large. */
  countExactly(point: Float64Array): bigint {
    const limits = this.rows.map((_, i) => this.limitOf(i, point));
    const [below, above] = [limits.slice(0, this.lowerCount), limits.slice(this.lowerCount)].map((own) =>
      own.reduce((least, limit) => (limit < least ? limit : least)),
    );
    return below + above < 0n ? 0n : below + above + 1n;
  }

  private tightest(point: Float64Array, from: number, to: number): number {
    const { sums, divisors, errors } = this;
    const column = this.columns[this.level - 1];
    const last = point[this.level - 1];
    let best = Infinity;
    for (let i = from; i < to; i++) {
      const value = (sums[i] + column[i] * last) / divisors[i];
      if (value - errors[i] >= best && errors[i] < 1) continue;
      const limit = Math.floor(value - errors[i]);
      const isSure = errors[i] < 1 && limit === Math.floor(value + errors[i]);
      best = Math.min(best, isSure ? limit : Number(this.limitOf(i, point)));
    }
    return best;
  }

  private limitOf(i: number, point: Float64Array): bigint {
    const row = this.rows[i];
    let value = 0n;
    for (let j = 0; j < this.level; j++) value += row[j] * BigInt(point[j]);
    return floorDivide(value, abs(row[this.level]));
  }
}
