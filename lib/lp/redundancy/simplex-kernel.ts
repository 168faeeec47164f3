import type { RowTable } from '../../algebra/numbers/row-table.js';
import { POWERS_OF_TEN } from '../../algebra/numbers/split-number.js';
import { KernelHost, KernelPool } from '../../runtime/kernel-host.js';
import { type Exports, binary } from './kernel.generated.js';
import type { VerdictBuilder } from './verdicts.js';

const kernels = new KernelPool<Exports>(binary);

/** The kernel holds about so many entries of a batch at a time, which stay in the cache. */
const STAGED_ENTRIES = 1024;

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
  /** After `nearlyImplied`: a bound on what is left of each entry of the target, in the kernel's scale. */
  readonly remainder: Float64Array;
  private readonly targetId: number;
  private staged?: { readonly targets: RowTable; readonly first: number; readonly end: number };
  /** The row at which the last run of implied rows ended, while the kernel is still in the state after its test. */
  private tested?: { readonly targets: RowTable; readonly index: number; readonly outcome: number };

  /** `spanningIds` is a basis of all rows, by position. */
  constructor(rows: RowTable, units: Float64Array, spanningIds: readonly number[]) {
    super(kernels);
    const { exports } = this;
    const { width } = rows;
    exports.init(width, rows.count);
    this.start = this.integersAt(exports.startIds, width);
    this.basis = this.integersAt(exports.basisIds, width);
    this.vector = this.doublesAt(exports.incoming, width);
    this.remainder = this.doublesAt(exports.sizes, width);
    this.targetId = rows.count;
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
    this.exports.loadRow(this.targetId, targets.approximateInto(index, this.vector));
    return this.exports.testTarget();
  }
}
