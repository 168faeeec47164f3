// The sites of a diagram, and the two exact signs on which it rests. Doubles give a sign where an error bound proves it.
import { eliminate } from '../../algebra/linear/bareiss.js';
import { type Vector, combine, dot } from '../../algebra/linear/vectors.js';
import { gcdOfDoubles, lcm } from '../../algebra/numbers/integers.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';

/** A coordinate is off by at most 12 roundings of 2^-53, so a difference by this part of the largest coordinate. */
const DIFFERENCE_ERROR = 2 ** -48;
/** The expansion by minors costs 2 to this power. */
const LARGEST_IN_DOUBLES = 10;
const EXACT = 2 ** 52;
const LIMITS = range(LARGEST_IN_DOUBLES + 1).map((size) => 2 ** (900 / size));
/** One less than the number of members of each set of bits. */
const ROW_OF_SET = new Int8Array(1 << LARGEST_IN_DOUBLES).fill(-1);
for (let set = 1; set < ROW_OF_SET.length; set++) ROW_OF_SET[set] = ROW_OF_SET[set & (set - 1)] + 1;

/** The least denominator of all the points, if it makes their coordinates integers that doubles hold. */
function shortDenominatorOf(rows: RowTable): number | undefined {
  const { cells, stride, count } = rows;
  let common = 1;
  for (let site = 0; site < count; site++) {
    const own = cells[site * stride];
    if (!rows.isShort(site) || (common *= own / gcdOfDoubles(common, own)) >= EXACT) return undefined;
  }
  const isShort = (cell: number, at: number): boolean =>
    Math.abs(cell) * (common / cells[at - (at % stride)]) < EXACT;
  return rows.usedCells().every(isShort) ? common : undefined;
}

/** Two points without their first entries, over their least common denominator. */
export function overOneScale(first: Vector, second: Vector): [Vector, Vector, bigint] {
  const scale = lcm(first[0], second[0]);
  const scaled = (point: Vector): Vector => {
    const entries = point.slice(1);
    const factor = scale === point[0] ? 1n : scale / point[0];
    return factor === 1n ? entries : entries.map((entry) => entry * factor);
  };
  return [scaled(first), scaled(second), scale];
}

export class Sites {
  readonly count: number;
  readonly dimension: number;
  /** For each site, its coordinates in `columns` and then the others. */
  readonly coordinates: Float64Array;
  readonly ambient: number;
  /** For each site, how far its difference from a smaller one may be off. */
  private readonly errors: Float64Array;
  private readonly isExactInDoubles: boolean;
  private readonly integers: (Vector | undefined)[];
  private readonly matrix: Float64Array;
  private readonly largest: Float64Array;
  private readonly minors: Float64Array;

  /** @param columns counted from 1, onto which the affine hull of the points projects one to one */
  constructor(
    readonly rows: RowTable,
    private readonly columns: readonly number[],
  ) {
    const { count, width } = rows;
    const ambient = (this.ambient = width - 1);
    this.count = count;
    this.dimension = columns.length;
    const order = [...columns, ...range(width).filter((j) => j > 0 && !columns.includes(j))];
    const common = shortDenominatorOf(rows);
    this.isExactInDoubles = common !== undefined;
    this.coordinates = new Float64Array(count * ambient);
    this.errors = new Float64Array(count);
    const values = new Float64Array(width);
    for (let site = 0; site < count; site++) {
      if (common) rows.approximateInto(site, values);
      else if (!Number.isFinite(rows.valuesOf(site, values)[0]) || values[0] < 2 ** -10) values.fill(NaN);
      order.forEach((column, j) => {
        const value = common ? values[column] * (common / values[0]) : values[column] / values[0];
        this.coordinates[site * ambient + j] = value;
        if (!common) this.errors[site] = Math.max(this.errors[site], DIFFERENCE_ERROR * Math.abs(value));
      });
    }
    this.integers = new Array<Vector | undefined>(count);
    const size = Math.min(LARGEST_IN_DOUBLES, this.dimension + 1);
    this.matrix = new Float64Array(size * size);
    this.largest = new Float64Array(size);
    this.minors = new Float64Array(1 << size).fill(1, 0, 1);
  }

  /** The site after its denominator. */
  exact(site: number): Vector {
    return (this.integers[site] ??= this.rows.integers(site));
  }

  areEqual(first: number, second: number): boolean {
    const a = this.exact(first);
    const b = this.exact(second);
    return combine(b[0], a, -a[0], b).every((entry) => entry === 0n);
  }

  /** The sign of the volume of a simplex. */
  orientation(corners: Int32Array): number {
    return this.signAbout(corners, 0, this.dimension, corners[this.dimension]);
  }

  /** For a positive simplex, whose corners are at `start`: 1 if the site is inside its sphere, and 0 if it is on it. */
  sideOfSphere(corners: Int32Array, start: number, site: number): number {
    return this.signAbout(corners, start, this.dimension + 1, site);
  }

  /** Of the matrix of the differences from the origin, with their squared lengths as a last column if it has room. */
  private signAbout(corners: Int32Array, start: number, size: number, origin: number): number {
    return (
      (size <= LARGEST_IN_DOUBLES ? this.signInDoubles(corners, start, size, origin) : undefined) ??
      eliminate(
        range(size).map((i) => {
          const [point, centre, scale] = overOneScale(this.exact(corners[start + i]), this.exact(origin));
          const difference = point.map((entry, j) => entry - centre[j]);
          const row = this.columns.map((column) => difference[column - 1]);
          if (size === this.dimension) return row;
          return [...row.map((entry) => entry * scale), dot(difference, difference)];
        }),
      )
    );
  }

  /**
   * With entries of at most M in a column, each off by at most e, the n! terms are off by at most n! Π(M + e) Σ e/(M + e),
   * and by fewer than 2 n² + 2 roundings each. Sizes within 2^(±900/n) rule out overflow and make underflow negligible.
   */
  private signInDoubles(
    corners: Int32Array,
    start: number,
    size: number,
    origin: number,
  ): number | undefined {
    const { coordinates, ambient, dimension, matrix, largest, minors, errors } = this;
    let error = errors[origin];
    for (let j = 0; j < size; j++) largest[j] = 0;
    for (let i = 0; i < size; i++) {
      const site = corners[start + i];
      let square = 0;
      for (let j = 0; j < ambient; j++) {
        const difference = coordinates[site * ambient + j] - coordinates[origin * ambient + j];
        square += difference * difference;
        if (j >= dimension) continue;
        matrix[i * size + j] = difference;
        if (Math.abs(difference) > largest[j]) largest[j] = Math.abs(difference);
      }
      if (size > dimension)
        largest[dimension] = Math.max(largest[dimension], (matrix[i * size + dimension] = square));
      if (errors[site] > error) error = errors[site];
    }
    // Each set of k columns has its minor with the first k rows.
    const all = (1 << size) - 1;
    for (let set = 1; set <= all; set++) {
      let minor = 0;
      for (let rest = set, row = ROW_OF_SET[set] * size; rest !== 0; rest &= rest - 1)
        minor = matrix[row + 31 - Math.clz32(rest & -rest)] * minors[set ^ (rest & -rest)] - minor;
      minors[set] = minor;
    }
    const determinant = minors[all];
    const limit = LIMITS[size];
    let terms = 1;
    let share = (size * size + ambient + 2) * Number.EPSILON;
    for (let j = 0; j < size; j++) {
      const off = j < dimension ? error : error * (2 * Math.sqrt(ambient * largest[j]) + ambient * error);
      const bound = this.isExactInDoubles ? Math.max(1, largest[j]) : largest[j] + off;
      if (!(bound < limit && bound * limit > 1)) return undefined;
      terms *= (j + 1) * bound;
      share += off / bound;
    }
    const isSure = Math.abs(determinant) > 1.01 * terms * share || (this.isExactInDoubles && terms < EXACT);
    return isSure ? Math.sign(determinant) : undefined;
  }
}
