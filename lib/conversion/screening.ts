// Rays that come without their incidence, as those of reverse search do.
import { raysOnRow } from '../dd/cone-incidence.js';
import type { ConeProblem } from '../dd/cone-problem.js';
import { Cone } from '../dd/cone.js';
import type { RaysStep } from '../dd/enumeration.js';
import type { ConeIncidence } from '../dd/extreme-rays.js';
import type { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Work, finish, range } from '../steps.js';
import { SetFamily } from '../structures/set-family.js';

function* raysByRow(problem: ConeProblem, rays: RowTable, rows: readonly number[]): Work<SetFamily> {
  const cone = new Cone(problem.rows, 0);
  try {
    for (let ray = 0; ray < rays.count; ray++) cone.addRay(rays.integers(ray), []);
    const byRow = new SetFamily(rays.count);
    for (const row of rows) {
      byRow.add(raysOnRow(cone, row).incident);
      yield PAUSE;
    }
    return byRow;
  } finally {
    cone.dispose();
  }
}

function* offStrictRows(problem: ConeProblem, rays: RowTable): Work<number[]> {
  const byRay = (yield* raysByRow(problem, rays, problem.strictRows)).transpose();
  return range(rays.count).filter((ray) => byRay.size(ray) === 0);
}

/** The rays that are results, each with the number of rows below `incidenceRows` on which it lies. */
export function screenRays(all: RowTable, problem: ConeProblem, incidenceRows?: number): RaysStep {
  const rows =
    problem.strictRows.length > 0 && all.count > 0 ? all.select(finish(offStrictRows(problem, all))) : all;
  if (incidenceRows === undefined || rows.count === 0) return { type: 'rays', rows };
  const byRay = finish(raysByRow(problem, rows, range(incidenceRows))).transpose();
  return { type: 'rays', rows, incidenceCounts: range(rows.count).map((ray) => byRay.size(ray)) };
}

/** The incidence of all the cone's rays. */
export function* incidenceOfRays(problem: ConeProblem, rays: RowTable): Work<ConeIncidence> {
  return {
    byRow: yield* raysByRow(problem, rays, range(problem.rows.count)),
    results: yield* offStrictRows(problem, rays),
  };
}
