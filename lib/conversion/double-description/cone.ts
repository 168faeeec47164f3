import type { Vector } from '../../algebra/linear/vectors.js';
import { approximateInto } from '../../algebra/numbers/approximate.js';
import { isSafe } from '../../algebra/numbers/integers.js';
import { entryAt, readLong, writeLongVector } from '../../algebra/numbers/long-vectors.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { KernelHost } from '../../runtime/kernel-host.js';
import { type ConeKernel, RayField, RayFlag, RayKind, RowField, coneKernels } from './cone-kernel.js';

/** For a cone in doubles, whose rows and rays have length 1: which residuals count as zero. */
export interface ZeroTest {
  /** A residual up to this is zero without asking. */
  readonly floor: number;
  /** Whether the rays are points, whose residuals are then judged at their own distance: see `tolerance.ts`. */
  readonly findsPoints: boolean;
  /** Asked only between the largest zero and the least nonzero so far. */
  isZero(residual: number): boolean;
}

/** The length of the kernel's count of residuals by size. */
const RESIDUAL_BINS = 64;
const WORK_PER_ENTRY = 60;
const WORK_PER_LIMB = 70;
const WORK_PER_LIMB_PRODUCT = 4;

/** A cone in the kernel's memory. */
export class Cone extends KernelHost<ConeKernel> {
  private readonly addedRows: Vector[] = [];

  /** With a `zeroTest`, rays are doubles. The rows lie in memory in the `order` of their use. */
  constructor(
    readonly rows: RowTable,
    dimension: number,
    private readonly zeroTest?: ZeroTest,
    order: readonly number[] = [],
  ) {
    super(coneKernels);
    const { kernel, exports } = this;
    kernel.host = {
      loadLongRow: (index) =>
        writeLongVector(
          kernel,
          index < rows.count ? rows.integers(index) : this.addedRows[index - rows.count],
        ),
      decideZero: (residual) => Number(zeroTest?.isZero(residual)),
    };
    exports.init(rows.width, rows.count, dimension, zeroTest?.floor ?? 0);
    kernel.refreshViews();
    for (const index of order) exports.rowAt(index);
    for (let index = 0; index < rows.count; index++) {
      const row = exports.rowAt(index);
      exports.sealRow(row, !rows.approximateInto(index, kernel.float64, (row + RowField.doubles) >>> 3));
      if (zeroTest) exports.scaleResiduals(row, zeroTest.findsPoints);
    }
  }

  /** In doubles: a view of how many residuals were at most the floor, and then how many were about 2^-1, 2^-2, and so on. */
  residualCounts(): Float64Array {
    return this.doublesAt(this.exports.residualCounts, RESIDUAL_BINS);
  }

  /** Adds a ray that `appendTo` has saved. */
  restoreRay(rays: RowTable, index: number, zeros: ArrayLike<number>): number {
    const ray = this.addRay(rays.integers(index), zeros);
    // Scaling it to length 1 again may have changed its last bits.
    if (this.zeroTest) rays.approximateInto(index, this.kernel.float64, (ray + RayField.coordinates) >>> 3);
    return ray;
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

  /** Whether doubles do not hold it. */
  isLong(ray: number): boolean {
    if (this.zeroTest) return false;
    return (
      this.hasFlag(ray, RayFlag.kind) ||
      this.kernel.float64[(ray + RayField.magnitude) >>> 3] > Number.MAX_SAFE_INTEGER
    );
  }

  /** The work of making a ray like the newest. Long integers cost a gcd, which grows as the square of their length. */
  workPerRay(): number {
    const newest = this.newestRay();
    const { int32 } = this.kernel;
    const isLong = newest !== 0 && !this.zeroTest && this.hasFlag(newest, RayFlag.kind);
    // A long vector starts with the bytes from one entry to the next.
    const limbs = isLong ? int32[int32[(newest + RayField.limbs) >>> 2] >>> 2] / 4 - 2 : 0;
    return this.rows.width * (WORK_PER_ENTRY + WORK_PER_LIMB * limbs + WORK_PER_LIMB_PRODUCT * limbs ** 2);
  }

  /** It may be dead. 0 if there is none. */
  newestRay(): number {
    return this.kernel.list(this.exports.rays.value).at(-1) ?? 0;
  }

  /** Appends the ray to a table; over its first entry if `asPoint` and that is positive. */
  appendTo(table: RowTable, ray: number, asPoint: boolean): void {
    const { int32, float64 } = this.kernel;
    if (this.zeroTest) {
      for (let j = 0, offset = table.extendSplit(); j < table.width; j++)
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

  /** Adds a row beside those of the table, and returns its address. */
  addRow(entries: Vector): number {
    const row = this.exports.newRow(this.rows.count + this.addedRows.push(entries) - 1);
    this.kernel.refreshViews();
    approximateInto(entries, this.kernel.float64, (row + RowField.doubles) >>> 3);
    this.exports.sealRow(row, !entries.every(isSafe));
    return row;
  }

  integers(ray: number): Vector {
    const { kernel } = this;
    kernel.refreshViews();
    const { width } = this.rows;
    const start = (ray + RayField.coordinates) >>> 3;

    const vector = new Array<bigint>(width);
    const limbs = this.hasFlag(ray, RayFlag.kind) ? kernel.int32[(ray + RayField.limbs) >>> 2] : 0;
    for (let j = 0; j < width; j++)
      vector[j] = limbs ? readLong(kernel, entryAt(kernel.int32, limbs, j)) : kernel.int64[start + j];
    return vector;
  }

  private store(ray: number, vector: Vector): void {
    const { kernel, exports } = this;
    if (this.zeroTest) {
      kernel.refreshViews();
      approximateInto(vector, kernel.float64, (ray + RayField.coordinates) >>> 3);
      return exports.sealRay(ray, RayKind.tolerant);
    }
    const long = writeLongVector(kernel, vector);
    exports.storeRay(ray, long);
    exports.releaseLongVector(long);
  }
}
