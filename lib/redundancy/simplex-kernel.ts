import { type KernelGlobal, KernelPool } from '../kernels/kernel.js';
import { binary } from '../kernels/simplex.generated.js';
import type { RowTable } from '../numbers/row-table.js';

/** The exports of `lib/kernels/assembly/simplex`, where each is described. */
interface SimplexExports {
  readonly basisIds: KernelGlobal;
  readonly columnScales: KernelGlobal;
  readonly incoming: KernelGlobal;
  readonly openPositions: KernelGlobal;
  readonly startIds: KernelGlobal;
  init(width: number, capacity: number): void;
  loadRow(id: number, isExact: boolean): void;
  activate(id: number, isWorking: boolean): void;
  deactivate(id: number): void;
  planStarts(): void;
  testTarget(): number;
}

const kernels = new KernelPool<SimplexExports>(binary);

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
    integersAt(exports.openPositions).set(spanningIds.map((id) => Number(id >= 0)));
    doublesAt(exports.columnScales).set(units.map((unit) => 1 / unit));
    for (let id = 0; id < rows.count; id++) exports.loadRow(id, rows.approximateInto(id, this.vector));
  }

  dispose(): void {
    kernels.release(this.kernel);
  }

  test(targets: RowTable, index: number): number {
    this.exports.loadRow(this.targetId, targets.approximateInto(index, this.vector));
    return this.exports.testTarget();
  }
}
