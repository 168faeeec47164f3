// The columns of `projector.ts` in doubles, on a scale at which the distance is about 1, and the signs that doubles prove.
import { cloudOf } from '../../algebra/linear/axes.js';
import { type Columns, ConeFit } from '../../algebra/linear/cone-fit.js';
import { largestSize, lengthOf, normalize, product, unitDoubles } from '../../algebra/linear/doubles.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import { approximate } from '../../algebra/numbers/approximate.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';

/** A part of a unit column that is shorter than this is rounding. */
const NEGLIGIBLE = 1e-12;

export class Proposer implements Columns {
  /** A point starts with 1. Any other row has a normal, or a direction, of length 1. */
  private readonly rows: Float64Array[];
  /** The same, one after another. */
  private readonly entries: Float64Array;
  private readonly sizes: Float64Array;
  private readonly fit: ConeFit;
  private readonly test: Float64Array;
  private point: Float64Array = new Float64Array();
  private scale = 1;

  constructor(
    table: RowTable,
    private readonly areGenerators: boolean,
  ) {
    this.rows = range(table.count).map((id) => {
      const row = table.approximate(id);
      const divisor = (areGenerators && row[0]) || lengthOf(row, 1) || 1;
      return row.map((entry) => entry / divisor);
    });
    this.entries = cloudOf(table.width, this.rows).entries;
    this.sizes = Float64Array.from(this.rows, (row) => largestSize(row));
    this.fit = new ConeFit(unitDoubles(table.width, 0), NEGLIGIBLE);
    this.test = new Float64Array(table.width);
  }

  /** The rows that probably fix the point nearest to this one, which starts with 1. */
  supportFor(point: Float64Array): number[] {
    this.point = point;
    this.scale = 1;
    if (this.areGenerators) {
      this.place(
        Math.max(
          0,
          this.rows.findIndex((row) => row[0] > 0),
        ),
        this.test,
      );
      this.scale = lengthOf(this.test, 1) || 1;
    } else {
      const worst = this.lowestOn(point);
      if (worst < 0) return [];
      this.scale = -product(this.rows[worst], point);
    }
    return this.fit.supportIn(this, NEGLIGIBLE);
  }

  /**
   * The rows that are not proven positive on the vector. Each of the n terms is off by fewer than n + 8 roundings of the
   * largest entries' product, which also covers the bits that very long integers lose.
   */
  doubtfulOn(exact: Vector): number[] {
    const { entries, sizes } = this;
    const vector = approximate(exact);
    const width = vector.length;
    const error = width * (width + 8) * Number.EPSILON * largestSize(vector);
    const doubtful: number[] = [];
    for (let id = 0, at = 0; id < sizes.length; id++) {
      let value = 0;
      for (let j = 0; j < width; j++) value += entries[at++] * vector[j];
      if (!(value > error * sizes[id] && value < Infinity)) doubtful.push(id);
    }
    return doubtful;
  }

  best(residual: Float64Array): number {
    const { test, point, scale } = this;
    test[0] = this.areGenerators ? -residual[0] * scale : residual[0] / scale;
    for (let j = 1; j < test.length; j++) {
      test[j] = this.areGenerators ? -residual[j] : test[0] * point[j] - residual[j];
      if (this.areGenerators) test[0] += residual[j] * point[j];
    }
    return this.lowestOn(test);
  }

  load(id: number, column: Float64Array): void {
    this.place(id, column);
    normalize(column);
  }

  /** The row as seen from the point. */
  private place(id: number, target: Float64Array): void {
    const { point, scale } = this;
    const row = this.rows[id];
    target.set(row);
    if (!this.areGenerators) target[0] = -product(row, point) / scale;
    else for (let j = 1; j < row.length; j++) target[j] = (row[j] - row[0] * point[j]) / scale;
  }

  /** -1 if no row is negative. */
  private lowestOn(vector: Float64Array): number {
    const { entries } = this;
    const width = vector.length;
    let lowest = -1;
    for (let id = 0, at = 0, least = 0; at < entries.length; id++) {
      let value = 0;
      for (let j = 0; j < width; j++) value += entries[at++] * vector[j];
      if (!(value < least)) continue;
      least = value;
      lowest = id;
    }
    return lowest;
  }
}
