import type { Kernel } from '../kernels/kernel.js';
import { type Vector, combine, dot, primitive } from '../linalg/vectors.js';
import { approximateInto } from '../numbers/approximate.js';
import { sign } from '../numbers/integers.js';
import type { RowTable } from '../numbers/row-table.js';
import { type ConeKernel, RayField, RayFlag, RayKind, RowField, coneKernels } from './cone-kernel.js';

const MACHINE_LIMIT = 2n ** 62n;

/** For a cone in doubles, whose rows have length 1: which products count as zero. */
export interface ZeroTest {
  /** A product up to this is zero without asking. */
  readonly floor: number;
  /** Asked only between the largest zero and the least nonzero so far. */
  isZero(residual: number): boolean;
}

/** A cone in the kernel's memory, and the BigInt arithmetic for those of its rays that outgrow 64 bits. */
export class Cone {
  readonly kernel: Kernel<ConeKernel> = coneKernels.acquire();
  readonly exports: ConeKernel = this.kernel.exports;
  private readonly bigRays = new Map<number, Vector>();
  private readonly exactRows = new Map<number, Vector>();

  /** With a `zeroTest`, rays are doubles. Call `dispose` when done. */
  constructor(
    readonly rows: RowTable,
    dimension: number,
    private readonly zeroTest?: ZeroTest,
  ) {
    const { kernel, exports } = this;
    kernel.host = {
      exactSide: (ray, row) => sign(dot(this.exactRow(row), this.integers(ray))),
      exactCrossing: (child, positive, negative, row) => {
        const [p, q, entries] = [this.integers(positive), this.integers(negative), this.exactRow(row)];
        this.store(child, primitive(combine(-dot(entries, q), p, dot(entries, p), q)));
      },
      decideZero: (residual) => Number(zeroTest?.isZero(residual)),
      forgetBigRay: (ray) => void this.bigRays.delete(ray),
    };
    exports.init(rows.width, rows.count, dimension, zeroTest?.floor ?? 0);
    kernel.refreshViews();
    for (let index = 0; index < rows.count; index++) {
      const row = exports.rowAt(index);
      exports.sealRow(row, !rows.approximateInto(index, kernel.float64, (row + RowField.doubles) >>> 3));
    }
  }

  dispose(): void {
    coneKernels.release(this.kernel);
  }

  /** Adds an extreme ray, in primitive integers, that lies on the given cuts. */
  addRay(vector: Vector, zeros: ArrayLike<number>): number {
    const ray = this.exports.newRay(zeros.length);
    this.zeros(ray).set(zeros);
    this.store(ray, vector);
    return ray;
  }

  /** The live rays, oldest first. */
  liveRays(): Int32Array {
    const listed = this.kernel.list(this.exports.rays.value);
    const hasDead = listed.length > this.exports.liveRays.value;
    return hasDead ? listed.filter((ray) => !this.hasFlag(ray, RayFlag.dead)) : listed.slice();
  }

  /** The rows that changed the cone; a ray's zeros are places in this list. */
  cutRows(): Int32Array {
    return this.kernel
      .list(this.exports.cuts.value)
      .map((row) => this.kernel.int32[(row + RowField.index) >>> 2]);
  }

  zeros(ray: number): Int32Array {
    return this.kernel.list(ray);
  }

  side(ray: number, row: number): number {
    return this.exports.sideOf(ray, this.exports.rowAt(row));
  }

  hasFlag(ray: number, flag: number): boolean {
    return (this.kernel.int32[(ray + RayField.flags) >>> 2] & flag) !== 0;
  }

  markFinal(ray: number): void {
    this.kernel.int32[(ray + RayField.flags) >>> 2] |= RayFlag.final;
  }

  /** Whether doubles do not hold it as integers. */
  isLong(ray: number): boolean {
    return (
      this.hasFlag(ray, RayFlag.kind) ||
      this.kernel.float64[(ray + RayField.magnitude) >>> 3] > Number.MAX_SAFE_INTEGER
    );
  }

  /** Appends the ray to a table; over its first entry if `asPoint` and that is positive. */
  appendTo(table: RowTable, ray: number, asPoint: boolean): void {
    const { int32, float64 } = this.kernel;
    if (this.zeroTest) {
      for (let j = 0, offset = table.extendSpelt(); j < table.width; j++)
        table.cells[offset + j] = float64[((ray + RayField.coordinates) >>> 3) + j];
      return;
    }
    if (this.isLong(ray)) {
      const integers = this.integers(ray);
      table.append(integers, asPoint && integers[0] > 0n ? integers[0] : 1n);
      return;
    }
    const offset = table.extend();
    const { cells, width } = table;
    for (let j = 0, at = (ray + RayField.coordinates) >>> 2; j < width; j++, at += 2) {
      cells[offset + j] = int32[at + 1] * 2 ** 32 + (int32[at] >>> 0);
    }
    cells[offset + width] = asPoint && cells[offset] > 0 ? cells[offset] : 1;
  }

  addRow(_row: Vector): number {
    return 0;
  }

  integers(ray: number): Vector {
    const big = this.bigRays.get(ray);
    if (big) return big;
    this.kernel.refreshViews();
    const { width } = this.rows;
    const start = (ray + RayField.coordinates) >>> 3;

    const vector = new Array<bigint>(width);
    for (let j = 0; j < width; j++) vector[j] = this.kernel.int64[start + j];
    return vector;
  }

  private store(ray: number, vector: Vector): void {
    this.kernel.refreshViews();
    const start = (ray + RayField.coordinates) >>> 3;
    const isExact = this.zeroTest === undefined;
    if (isExact && vector.every((entry) => entry < MACHINE_LIMIT && entry > -MACHINE_LIMIT)) {
      this.kernel.int64.set(vector, start);
      this.exports.sealRay(ray, RayKind.machine);
      return;
    }
    approximateInto(vector, this.kernel.float64, start);
    if (isExact) this.bigRays.set(ray, vector);
    this.exports.sealRay(ray, isExact ? RayKind.big : RayKind.tolerant);
  }

  private exactRow(index: number): Vector {
    let row = this.exactRows.get(index);
    if (!row) this.exactRows.set(index, (row = this.rows.integers(index)));
    return row;
  }
}
