// Finds the rows of a cone that pass near a ray. All vectors are in the frame and have length 1.
import { type Box, WIDEST_FOR_TREE, boxTreeOf } from '../../algebra/linear/box-tree.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { KernelHost, KernelPool } from '../../runtime/kernel-host.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { FLOOR } from './framed-cone.js';
import { type Exports, binary } from './kernel.generated.js';

const kernels = new KernelPool<Exports>(binary);

const ROWS_IN_LEAF = 128;

export class RowSearch extends KernelHost<Exports> {
  private readonly order: Int32Array;
  private readonly ray: Float64Array;
  private readonly found: number;
  private tree?: Box;
  private scans = 0;

  /**
   * @param ids the rows to search among
   * @param arePlanes whether residuals are judged at the ray's own distance
   */
  constructor(
    private readonly rows: RowTable,
    ids: readonly number[],
    arePlanes: boolean,
  ) {
    super(kernels);
    const { kernel, exports } = this;
    const { width, count } = rows;
    exports.init(width, count, arePlanes);
    kernel.refreshViews();
    for (let id = 0, at = exports.rows.value >>> 3; id < count; id++, at += width + (width % 2)) {
      rows.approximateInto(id, kernel.float64, at);
      exports.sealRow(id);
    }
    this.order = this.integersAt(exports.order, ids.length);
    this.order.set(ids);
    this.ray = this.doublesAt(exports.ray, width);
    this.found = exports.found.value;
  }

  /** The rows whose residual is at most the horizon or is negative, ascending; and the least residual of the others, or 1. */
  near(ray: Float64Array, horizon: number): { ids: number[]; next: number } {
    const { exports, order } = this;
    const suitsTree = order.length >= THRESHOLDS.fewestRowsForBoxTree && ray.length <= WIDEST_FOR_TREE;
    if (suitsTree && ++this.scans > THRESHOLDS.scansBeforeBoxTree)
      this.tree ??= boxTreeOf(this.rows, order, Math.min(ROWS_IN_LEAF, THRESHOLDS.fewestRowsForBoxTree));
    this.ray.set(ray);
    exports.beginScan();
    if (this.tree) this.scanBox(this.tree, horizon);
    else exports.scan(0, order.length, horizon);
    const found = this.kernel.list(this.found);
    const ids = new Array<number>(found.length);
    for (let at = 0; at < ids.length; at++) ids[at] = found[at];
    return { ids: this.tree ? ids.sort((a, b) => a - b) : ids, next: exports.next.value };
  }

  /** The least pivot of rows that a ray lies on, by whose inverse their noise is magnified; 0 if they are too few to fix it. */
  leastPivot(ids: readonly number[], ray: Float64Array): number {
    this.ray.set(ray);
    this.exports.resizeFound(ids.length);
    this.kernel.list(this.found).set(ids);
    return this.exports.eliminate();
  }

  private scanBox({ start, end, halves }: Box, horizon: number): void {
    if (halves.length === 0) return this.exports.scan(start, end, horizon);
    const bounds = halves.map((half) => leastProduct(half, this.ray));
    // No scale is above 2, so a box whose least product is larger than this holds nothing of interest.
    for (const at of bounds[0] < bounds[1] ? [0, 1] : [1, 0])
      if (bounds[at] <= 2 * Math.max(this.exports.next.value, horizon)) this.scanBox(halves[at], horizon);
  }
}

function leastProduct({ low, high }: Box, ray: Float64Array): number {
  let sum = -FLOOR;
  for (let j = 0; j < ray.length; j++) sum += ray[j] * (ray[j] > 0 ? low[j] : high[j]);
  return sum;
}
