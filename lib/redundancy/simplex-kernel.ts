import { type KernelGlobal, KernelPool } from '../kernels/kernel.js';
import { binary } from '../kernels/simplex.generated.js';
import type { RowTable } from '../numbers/row-table.js';
import { POWERS_OF_TEN } from '../numbers/split-number.js';
import type { VerdictBuilder } from './verdicts.js';

/** The exports of `lib/kernels/assembly/simplex`, where each is described. */
interface SimplexExports {
  readonly basisIds: KernelGlobal;
  readonly columnScales: KernelGlobal;
  readonly incoming: KernelGlobal;
  readonly openPositions: KernelGlobal;
  readonly startIds: KernelGlobal;
  readonly citations: KernelGlobal;
  readonly codeCount: KernelGlobal;
  readonly codes: KernelGlobal;
  readonly lastOutcome: KernelGlobal;
  readonly powers: KernelGlobal;
  readonly stagedCells: KernelGlobal;
  readonly stagedTails: KernelGlobal;
  initBatches(capacity: number): void;
  testRows(first: number, end: number): number;
  init(width: number, capacity: number): void;
  loadRow(id: number, isExact: boolean): void;
  activate(id: number, isWorking: boolean): void;
  deactivate(id: number): void;
  planStarts(): void;
  testTarget(): number;
}

const kernels = new KernelPool<SimplexExports>(binary);

/** The kernel holds about so many entries of a batch at a time, which stay in the cache. */
const STAGED_ENTRIES = 1024;

export const Outcome = {
  undecided: 0,
  implied: 1,
  separated: 2,
  seemsSeparated: 3,
  nearlyImplied: 4,
} as const;

/** The simplex method in doubles. What it decides, it has proven. Call `dispose` when done. */
export class SimplexKernel {
  private readonly kernel = kernels.acquire();
  readonly exports: SimplexExports = this.kernel.exports;
  /** The rows to start from, and those where a test ended; -1 marks an empty place. */
  readonly start: Int32Array;
  readonly basis: Int32Array;
  /** Takes each row on its way in, and holds the rounded witness after a separation. */
  readonly vector: Float64Array;
  private readonly targetId: number;
  private staged?: { readonly targets: RowTable; readonly first: number; readonly end: number };
  /** The row at which the last run of implied rows ended, while the kernel is still in the state after its test. */
  private tested?: { readonly targets: RowTable; readonly index: number; readonly outcome: number };

  /** `spanningIds` is a basis of all rows, by position. */
  constructor(rows: RowTable, units: Float64Array, spanningIds: readonly number[]) {
    const { exports, kernel } = this;
    exports.init(rows.width, rows.count);
    const integersAt = ({ value }: KernelGlobal): Int32Array =>
      new Int32Array(kernel.memory.buffer, value >>> 0, rows.width);
    const doublesAt = ({ value }: KernelGlobal): Float64Array =>
      new Float64Array(kernel.memory.buffer, value >>> 0, rows.width);
    this.start = integersAt(exports.startIds);
    this.basis = integersAt(exports.basisIds);
    this.vector = doublesAt(exports.incoming);
    this.targetId = rows.count;
    doublesAt(exports.openPositions).set(spanningIds.map((id) => Number(id >= 0)));
    doublesAt(exports.columnScales).set(units.map((unit) => 1 / unit));
    for (let id = 0; id < rows.count; id++) exports.loadRow(id, rows.approximateInto(id, this.vector));
  }

  dispose(): void {
    kernels.release(this.kernel);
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
