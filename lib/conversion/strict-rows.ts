// What the options ask of each ray, whichever method has found it: strict rows, and incidence.

import type { RowTable } from '../algebra/numbers/row-table.js';
import { range } from '../runtime/steps.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import { Cone } from './double-description/cone.js';
import { RAYS_PER_BATCH, type RaysStep } from './double-description/enumeration.js';

/** Call `dispose` when done. */
export class StrictRowFilter {
  private cone?: Cone;

  /** @param incidenceRows counts, for each result, the rows below this number on which it lies */
  constructor(
    private readonly problem: ConeProblem,
    private readonly incidenceRows?: number,
  ) {}

  dispose(): void {
    this.cone?.dispose();
    this.cone = undefined;
  }

  /** The rays that are results. */
  pass(step: RaysStep): RaysStep {
    const { incidenceRows } = this;
    const rows = this.problem.strictRows.length > 0 ? step.rows.select(this.resultsIn(step.rows)) : step.rows;
    if (incidenceRows === undefined) return { ...step, rows };
    const incidenceCounts = range(rows.count).map((index) => {
      const sideOf = this.sidesOf(rows, index);
      let count = 0;
      for (let row = 0; row < incidenceRows; row++) if (sideOf(row) === 0) count++;
      return count;
    });
    return { ...step, rows, incidenceCounts };
  }

  /** The places of the rays that lie strictly inside every strict row. */
  resultsIn(rays: RowTable): number[] {
    const { strictRows } = this.problem;
    return range(rays.count).filter(
      (index) =>
        strictRows.length === 0 || strictRows.map(this.sidesOf(rays, index)).every((side) => side > 0),
    );
  }

  private sidesOf(rays: RowTable, index: number): (row: number) => number {
    // A cone keeps its rays, so a new one now and then keeps the memory flat.
    if (this.cone?.exports.liveRays.value === RAYS_PER_BATCH) this.dispose();
    const cone = (this.cone ??= new Cone(this.problem.rows, 0));
    const ray = cone.addRay(rays.integers(index), []);
    return (row) => cone.side(ray, row);
  }
}
