import { type Box, WIDEST_FOR_TREE, boxTreeOf } from '../../algebra/linear/box-tree.js';
import { largestSize } from '../../algebra/linear/doubles.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import { approximateInto } from '../../algebra/numbers/approximate.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { POWERS_OF_TEN } from '../../algebra/numbers/split-number.js';
import { KernelHost, KernelPool } from '../../runtime/kernel-host.js';
import { range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { type Exports, binary } from './kernel.generated.js';
import type { VerdictBuilder } from './verdicts.js';

const kernels = new KernelPool<Exports>(binary);

/** The kernel holds about so many entries of a batch at a time, which stay in the cache. */
const STAGED_ENTRIES = 1024;

/** A row's record has so many doubles before its entries. */
const ROW_HEADER_DOUBLES = 4;
const SCANS_PER_EXACT_TEST = 100;
const ROWS_IN_LEAF = 16;
/** Of the largest entry, this covers the low bits that very long integers lose. */
const LOST_BITS = 2 ** -200;

export const Outcome = {
  undecided: 0,
  implied: 1,
  separated: 2,
  seemsSeparated: 3,
  nearlyImplied: 4,
} as const;

/** The simplex method in doubles. What it decides, it has proven. */
export class SimplexKernel extends KernelHost<Exports> {
  /** The rows to start from, and those where a test ended; -1 marks an empty place. */
  readonly start: Int32Array;
  readonly basis: Int32Array;
  /** Takes each row on its way in, and holds the rounded witness after a separation. */
  readonly vector: Float64Array;
  private readonly targetId: number;
  /** Whether the rows have a tree of boxes. They get it once the tests have cost about as much as that does. */
  hasBoxes = false;
  private scansBeforeBoxes: number;
  private staged?: { readonly targets: RowTable; readonly first: number; readonly end: number };
  /** The row at which the last run of implied rows ended, while the kernel is still in the state after its test. */
  private tested?: { readonly targets: RowTable; readonly index: number; readonly outcome: number };

  /** `spanningIds` is a basis of all rows, by position. */
  constructor(
    rows: RowTable,
    private readonly units: Float64Array,
    spanningIds: readonly number[],
  ) {
    super(kernels);
    const { exports } = this;
    const { width } = rows;
    exports.init(width, rows.count);
    this.start = this.integersAt(exports.startIds, width);
    this.basis = this.integersAt(exports.basisIds, width);
    this.vector = this.doublesAt(exports.incoming, width);
    this.targetId = rows.count;
    const suitsBoxes = width <= WIDEST_FOR_TREE && rows.count >= THRESHOLDS.fewestRowsForBoxTree;
    this.scansBeforeBoxes = suitsBoxes ? THRESHOLDS.scansBeforeBoxTree : Infinity;
    this.doublesAt(exports.openPositions, width).set(spanningIds.map((id) => Number(id >= 0)));
    this.doublesAt(exports.columnScales, width).set(units.map((unit) => 1 / unit));
    for (let id = 0; id < rows.count; id++) exports.loadRow(id, rows.approximateInto(id, this.vector));
  }

  /** As `Tester.recordImplied`. */
  recordImplied(
    targets: RowTable,
    from: number,
    to: number,
    verdicts: VerdictBuilder,
    citations: Int32Array,
  ): number {
    const { exports, kernel } = this;
    this.tested = undefined;
    for (let index = from; index < to;) {
      const { first, end } = this.stage(targets, index, citations);
      const stop = first + exports.testRows(index - first, Math.min(end, to) - first);
      const codesAt = exports.codes.value >>> 2;
      verdicts.addRedundant(stop - index, kernel.int32.subarray(codesAt, codesAt + exports.codeCount.value));
      index = stop;
      if (index === Math.min(end, to)) continue;
      this.tested = { targets, index, outcome: exports.lastOutcome.value };
      return index;
    }
    return to;
  }

  private stage(targets: RowTable, first: number, citations: Int32Array): { first: number; end: number } {
    const { exports, kernel, staged } = this;
    if (staged?.targets === targets && first >= staged.first && first < staged.end) return staged;
    const capacity = Math.ceil(STAGED_ENTRIES / targets.stride);
    if (!staged) {
      exports.initBatches(capacity);
      kernel.refreshViews();
      kernel.int32.set(citations, exports.citations.value >>> 2);
      kernel.float64.set(POWERS_OF_TEN, exports.powers.value >>> 3);
    }
    const end = Math.min(targets.count, first + capacity);
    const part = (cells: Float64Array): Float64Array =>
      cells.subarray(first * targets.stride, end * targets.stride);
    kernel.float64.set(part(targets.cells), exports.stagedCells.value >>> 3);
    if (targets.tails) kernel.float64.set(part(targets.tails), exports.stagedTails.value >>> 3);
    this.staged = { targets, first, end };
    return this.staged;
  }

  test(targets: RowTable, index: number): number {
    const { tested } = this;
    this.tested = undefined;
    if (tested?.targets === targets && tested.index === index && tested.outcome >= 0) return tested.outcome;
    if (!this.hasBoxes && this.scansBeforeBoxes <= 0) this.makeBoxes();
    this.exports.loadRow(this.targetId, targets.approximateInto(index, this.vector));
    const outcome = this.exports.testTarget();
    this.scansBeforeBoxes -= outcome === Outcome.seemsSeparated ? SCANS_PER_EXACT_TEST : 1;
    return outcome;
  }

  /** With boxes: the active rows but those that are proven positive on the vector. It overwrites `vector`. */
  rowsNear(exact: Vector): Int32Array {
    const { exports, vector, units } = this;
    approximateInto(exact, vector);
    for (let j = 0; j < vector.length; j++) vector[j] *= units[j];
    const count = exports.listRowsBelow(exports.incoming.value, LOST_BITS * largestSize(vector));
    return this.integersAt(exports.nearIds, count);
  }

  private makeBoxes(): void {
    const { exports, targetId: count } = this;
    const { length: width } = this.vector;
    const stride = ROW_HEADER_DOUBLES + width + (width % 2);
    const cells = this.doublesAt(exports.records, count * stride).subarray(ROW_HEADER_DOUBLES);
    const order = Int32Array.from(range(count));
    const preorder = (box: Box): Box[] => [box, ...box.halves.flatMap(preorder)];
    const boxes = preorder(
      boxTreeOf({ cells, stride, width }, order, Math.min(ROWS_IN_LEAF, THRESHOLDS.fewestRowsForBoxTree)),
    );
    const numbers = new Map(boxes.map((box, number) => [box, number]));
    exports.makeRoomForBoxes(boxes.length);
    this.hasBoxes = true;
    this.integersAt(exports.boxOrder, count).set(order);
    const size = 2 * (width + 1);
    const integers = this.integersAt(exports.boxes, 2 * size * boxes.length);
    const doubles = this.doublesAt(exports.boxes, size * boxes.length);
    boxes.forEach(({ start, end, halves, low, high }, number) => {
      integers.set([start, end, numbers.get(halves[1]) ?? 0], 2 * size * number);
      doubles.set([...low, ...high], size * number + 2);
    });
  }
}
