import { factorize } from '../../algebra/linear/factorization.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { RayFlag } from './cone-kernel.js';
import { Cone } from './cone.js';
import { PairSearch } from './pair-search.js';

/** Making a ray costs about as much as reading this many. */
const RAYS_READ_PER_RAY_MADE = 100;

/** A cone to which rows are added as they become known. Call `dispose` when done. */
export class GrowingCone {
  private readonly search: PairSearch;
  /** Of all cuts so far. */
  work = 0;
  private candidate = 0;
  private confirmedCount = 0;

  private constructor(private readonly cone: Cone) {
    this.search = new PairSearch(cone);
  }

  /** Later rows must lie in the span of these. */
  static *of(width: number, rows: readonly Vector[]): Work<GrowingCone> {
    const span = yield* factorize(RowTable.of(width, rows));
    const growing = new GrowingCone(new Cone(new RowTable(width), span.independent.length));
    const { cone } = growing;
    const cuts = range(span.independent.length);
    span.independent.forEach((row, own) => {
      cone.exports.recordCut(cone.addRow(rows[row]));
      cone.addRay(span.edgeOf(row), cuts.toSpliced(own, 1));
    });
    for (const [row, entries] of rows.entries())
      if (!span.independent.includes(row)) yield* growing.cut(entries);
    return growing;
  }

  private get rayCount(): number {
    return this.cone.exports.liveRays.value;
  }

  get unconfirmedCount(): number {
    return this.rayCount - this.confirmedCount;
  }

  dispose(): void {
    this.cone.dispose();
  }

  *cut(row: Vector): Work<void> {
    const { exports } = this.cone;
    exports.queueRow(this.cone.addRow(row));
    if (exports.beginCut(THRESHOLDS.fewestCutsForBits) === 0) return;
    const pairs = yield* this.search.run();
    this.work += this.cone.workPerRay() * (pairs + this.rayCount / RAYS_READ_PER_RAY_MADE);
    exports.addCrossings(0, pairs);
    exports.endCut();
  }

  /** The newest ray that has not been confirmed. It is likely to be near the last one. */
  nextUnconfirmed(): Vector | undefined {
    const { cone } = this;
    this.candidate =
      cone.kernel
        .list(cone.exports.rays.value)
        .findLast((ray) => !cone.hasFlag(ray, RayFlag.final | RayFlag.dead)) ?? 0;
    return this.candidate ? cone.integers(this.candidate) : undefined;
  }

  /** Says that no row will cut off the ray last offered. */
  confirm(): void {
    this.cone.markFinal(this.candidate);
    this.confirmedCount++;
  }

  rays(): Vector[] {
    return Array.from(this.cone.liveRays(), (ray) => this.cone.integers(ray));
  }
}
