import type { RowTable } from '../../algebra/numbers/row-table.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import { PAUSE, type Work, range, disposing } from '../../runtime/steps.js';
import { Cone } from './cone.js';

/** The places among the cone's rays of those on the row, and whether any lies on its wrong side. */
export function raysOnRow(cone: Cone, row: number): { incident: Int32Array; isViolated: boolean } {
  const isViolated = cone.exports.findRaysOn(cone.exports.rowAt(row)) > 0;
  return { incident: cone.kernel.list(cone.exports.incidentRays.value), isViolated };
}

/** For each row, the live rays on it. The zero lists know the rows that cut; only the others are evaluated. */
export function* incidenceByRow(cone: Cone, equations: readonly number[]): Work<SetFamily> {
  cone.exports.useFlooding(false);
  const rays = cone.liveRays();
  const cutRows = cone.cutRows();
  const zeroSets = new SetFamily(cutRows.length, rays.length * cone.rows.width);
  for (const ray of rays) zeroSets.add(cone.zeros(ray));
  const byCut = zeroSets.transpose();
  const cutOfRow = new Map(Array.from(cutRows, (row, cut) => [row, cut]));
  const isEquation = new Set(equations);
  const byRow = new SetFamily(rays.length, zeroSets.totalSize);
  for (let row = 0; row < cone.rows.count; row++) {
    const cut = cutOfRow.get(row);
    if (cut !== undefined) byRow.add(byCut.at(cut));
    else byRow.add(isEquation.has(row) ? range(rays.length) : raysOnRow(cone, row).incident);
    yield PAUSE;
  }
  return byRow;
}

/** As `incidenceByRow`, for rays that come without their zeros. */
export function incidenceOfRays(rows: RowTable, rays: RowTable): Work<SetFamily> {
  return disposing(new Cone(rows, 0), (cone) => {
    for (let ray = 0; ray < rays.count; ray++) cone.addRay(rays.integers(ray), []);
    return incidenceByRow(cone, []);
  });
}

/** Gives the rows, ascending, on which a live ray lies, where no row has touched a ray without cutting the cone. */
export function zerosOfSimpleRays(cone: Cone): (place: number) => number[] {
  const rays = cone.liveRays();
  const cutRows = cone.cutRows();
  cone.kernel.refreshViews();
  const { int32 } = cone.kernel;
  return (place) => {
    const list = rays[place] >>> 2;
    const rows: number[] = [];
    for (let at = 0; at < int32[list + 1]; at++) {
      const row = cutRows[int32[(int32[list] >>> 2) + at]];
      let own = rows.length;
      for (; own > 0 && rows[own - 1] > row; own--) rows[own] = rows[own - 1];
      rows[own] = row;
    }
    return rows;
  };
}
