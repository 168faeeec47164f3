// Drops the inner points of a large cloud while it is being read, so that they take no memory. The hull stays the same.
import { DEFAULT_TOLERANCE } from '../../algebra/numbers/decimals.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { poseCone } from '../../conversion/double-description/cone-problem.js';
import { finish, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { findFrame } from '../frame/find-frame.js';
import { Chart } from '../frame/frame.js';
import { type InnerTest, findInnerTest } from './outer-rows.js';

/** The first so many rows are all kept. What else is kept depends on the rows alone, and not on their batches. */
const FIRST_ROWS = 2000;
/** After this many times the first rows, those kept so far give a second test, which lets far fewer through. */
const SECOND_SAMPLE_FACTOR = 25;

export class CloudSieve {
  /** The rows so far, and the place among them of each that was kept after the first ones. */
  rowCount = 0;
  private readonly laterPlaces: number[] = [];
  private readonly sample: RowTable;
  private readonly firstCount = Math.min(FIRST_ROWS, THRESHOLDS.fewestRowsToPrefilter);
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
    const secondCount = SECOND_SAMPLE_FACTOR * this.firstCount;
    const kept: number[] = [];
    for (let index = 0, place = first; index < rows.count; index++, place++) {
      if (place === this.firstCount) this.isInner = this.findTest();
      if (place >= this.firstCount) {
        if (!this.isInner) return rows;
        if (place === secondCount) this.isInner = this.findTest() ?? this.isInner;
        if (this.isInner(rows, index)) continue;
        this.laterPlaces.push(place);
      }
      kept.push(index);
      if (place < secondCount) this.sample.appendFrom(rows, index);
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
