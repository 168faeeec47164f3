import type { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Work } from '../steps.js';
import { SetFamily } from '../structures/set-family.js';
import { FLOOR, doublesAt } from './framed-cone.js';
import { findGaps } from './gap.js';

/** Residuals up to this many tolerances are kept, to see where the gap ends. */
const HORIZON = 100;

/** The small products of rows and rays, all of length 1. */
export class Residuals {
  /** The lowest product, if any is negative. */
  worst = { row: -1, ray: -1, value: 0 };
  private readonly near: SetFamily;
  private readonly sizes: number[] = [];
  private leastFar = 1;

  private constructor(
    rayCount: number,
    private readonly tolerance: number,
  ) {
    this.near = new SetFamily(rayCount);
  }

  static *measure(rows: RowTable, rays: RowTable, tolerance: number): Work<Residuals> {
    const residuals = new Residuals(rays.count, tolerance);
    for (let row = 0; row < rows.count; row++) {
      residuals.addRow(doublesAt(rows, row), rays);
      yield PAUSE;
    }
    return residuals;
  }

  gaps(): ReturnType<typeof findGaps> {
    return findGaps(Float64Array.from([this.leastFar].concat(this.sizes)), this.tolerance, FLOOR);
  }

  /** For each row, the rays within the bound of it. */
  byRow(bound: number): SetFamily {
    const byRow = new SetFamily(this.near.universe);
    for (let row = 0, at = 0; row < this.near.count; row++, byRow.close())
      for (const ray of this.near.at(row)) if (this.sizes[at++] <= bound) byRow.push(ray);
    return byRow;
  }

  private addRow(row: Float64Array, { cells, stride, count }: RowTable): void {
    const horizon = HORIZON * this.tolerance;
    for (let ray = 0; ray < count; ray++) {
      let value = 0;
      for (let j = 0; j < row.length; j++) value += row[j] * cells[ray * stride + j];
      if (value < this.worst.value) this.worst = { row: this.near.count, ray, value };
      if (Math.abs(value) > horizon) this.leastFar = Math.min(this.leastFar, Math.abs(value));
      else {
        this.near.push(ray);
        this.sizes.push(Math.abs(value));
      }
    }
    this.near.close();
  }
}
