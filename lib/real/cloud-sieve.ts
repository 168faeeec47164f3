// Drops the inner points of a large cloud while it is being read, so that they take no memory. The hull stays the same.
import { poseCone } from '../dd/cone-problem.js';
import { DEFAULT_TOLERANCE } from '../numbers/decimals.js';
import { RowTable } from '../numbers/row-table.js';
import { finish, range } from '../steps.js';
import type { System } from '../system.js';
import { THRESHOLDS } from '../thresholds.js';
import { findFrame } from './find-frame.js';
import { Chart } from './frame.js';
import { type InnerTest, findInnerTest } from './outer-rows.js';

/** Its sample is the first so many rows. What it keeps depends on the rows alone, and not on their batches. */
const SAMPLE_ROWS = 2000;

export class CloudSieve {
  /** The rows so far, and the place among them of each that was kept after the first ones. */
  rowCount = 0;
  private readonly laterPlaces: number[] = [];
  private readonly sample: RowTable;
  private readonly firstCount = Math.min(SAMPLE_ROWS, THRESHOLDS.fewestRowsToPrefilter);
  private isInner?: InnerTest;

  constructor(width: number) {
    this.sample = new RowTable(width);
  }

  get hasDropped(): boolean {
    return this.isInner !== undefined && this.firstCount + this.laterPlaces.length < this.rowCount;
  }

  /** Where a row that was kept stands among all the rows. */
  placeOf(kept: number): number {
    return this.laterPlaces[kept - this.firstCount] ?? kept;
  }

  /** The rows to keep. */
  pass(rows: RowTable): RowTable {
    const first = this.rowCount;
    this.rowCount += rows.count;
    const sampled = Math.max(0, Math.min(rows.count, this.firstCount - first));
    if (sampled > 0) this.sample.appendAll(rows.slice(0, sampled));
    if (sampled > 0 && this.sample.count === this.firstCount) this.isInner = this.findTest();
    const { isInner } = this;
    if (!isInner) return rows;
    const kept = range(sampled);
    for (let index = sampled; index < rows.count; index++) {
      if (isInner(rows, index)) continue;
      kept.push(index);
      this.laterPlaces.push(first + index);
    }
    return rows.select(kept);
  }

  private findTest(): InnerTest | undefined {
    const { sample: rows } = this;
    if (range(rows.count).some((row) => rows.leadingSign(row) <= 0)) return undefined;
    const system: System = { representation: 'V', rows, linearity: new Set() };
    const frame = finish(findFrame(system, DEFAULT_TOLERANCE));
    return frame?.spanned === rows.width - 1
      ? finish(findInnerTest(poseCone(system, {}), new Chart(frame, 'V')))
      : undefined;
  }
}
