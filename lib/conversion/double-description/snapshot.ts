// The state of the method between two iterations, free of the kernel's layout.
import { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';
import { RayFlag } from './cone-kernel.js';
import type { Cone } from './cone.js';

/** One line of the log. Rows count from 0. */
export interface Iteration {
  readonly row: number;
  readonly raysMade: number;
  readonly raysNow: number;
  readonly raysFinal: number;
}

export interface Snapshot {
  readonly history: readonly Iteration[];
  /** The products that the test for finality may still spend. */
  readonly budget: number;
  /** The rows that changed the cone, in order. */
  readonly cuts: Int32Array;
  /** The live rays, oldest first. */
  readonly rays: RowTable;
  /** For each ray: its state (0 untested, 1 not final, 2 final), the number of its zeros, and those places in `cuts`. */
  readonly records: Int32Array;
}

/** Access to the state, good only until the next step is asked for. */
export interface SnapshotSource {
  /** The work of taking it, in short numbers; a long one counts for many. */
  size(): number;
  take(): Snapshot;
  /** Each as the result would have it. */
  finalRays(): RowTable;
}

const LONG_NUMBER_WEIGHT = 10;
const SAMPLE_RAYS = 32;

export function snapshotSize(cone: Cone, iterations: number): number {
  const listed = cone.kernel.list(cone.exports.rays.value);
  const sample =
    listed.length > 0
      ? range(SAMPLE_RAYS).map((place) => listed[Math.floor((place * listed.length) / SAMPLE_RAYS)])
      : [];
  const weight = 1 + (LONG_NUMBER_WEIGHT * sample.filter((ray) => cone.isLong(ray)).length) / SAMPLE_RAYS;
  return 2 * weight * cone.exports.liveRays.value * cone.rows.width + 16 * iterations;
}

export function takeSnapshot(cone: Cone, history: readonly Iteration[], budget: number): Snapshot {
  const listed = cone.kernel.list(cone.exports.rays.value);
  const { int32 } = cone.kernel;
  const tested = cone.exports.testedRays.value;
  const rays = new RowTable(cone.rows.width, cone.exports.liveRays.value);
  let size = 0;
  for (const ray of listed) size += 2 + int32[(ray >>> 2) + 1];
  const records = new Int32Array(size);
  let at = 0;
  listed.forEach((ray, place) => {
    if (cone.hasFlag(ray, RayFlag.dead)) return;
    cone.appendTo(rays, ray, false);
    const start = int32[ray >>> 2] >>> 2;
    const count = int32[(ray >>> 2) + 1];
    records[at++] = cone.hasFlag(ray, RayFlag.final) ? 2 : Number(place < tested);
    records[at++] = count;
    for (let i = 0; i < count; i++) records[at++] = int32[start + i];
  });
  return { history: [...history], budget, cuts: cone.cutRows(), rays, records: records.subarray(0, at) };
}

/** Fills an empty cone, and returns the rays that were known to be final. */
export function restoreSnapshot(cone: Cone, { history, cuts, rays, records }: Snapshot): number[] {
  const finalRays: number[] = [];
  let tested = 0;
  for (const row of cuts) cone.exports.recordCut(cone.exports.rowAt(row));
  for (let index = 0, at = 0; index < rays.count; index++, at += 2 + records[at + 1]) {
    const ray = cone.restoreRay(rays, index, records.subarray(at + 2, at + 2 + records[at + 1]));
    if (records[at] > 0) tested++;
    if (records[at] < 2) continue;
    cone.markFinal(ray);
    finalRays.push(ray);
  }
  cone.exports.restoreCounts(history[history.length - 1].raysMade, tested);
  return finalRays;
}
