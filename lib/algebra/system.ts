import { unitVector } from './linear/vectors.js';
import { RowTable } from './numbers/row-table.js';

/** `H`: inequalities b + a x >= 0, as rows (b, a). `V`: points (1, x) and rays (0, x). */
export type Representation = 'H' | 'V';

/** A polyhedron as a file states it. */
export interface System {
  readonly representation: Representation;
  readonly rows: RowTable;
  /** The rows, counted from 0, that are equations (H) or lines (V). */
  readonly linearity: ReadonlySet<number>;
}

export function opposite(representation: Representation): Representation {
  return representation === 'H' ? 'V' : 'H';
}

/** Appends a row that is known up to scale: a point is divided by its first entry. */
export function appendIntegers(rows: RowTable, representation: Representation, row: readonly bigint[]): void {
  rows.append(row, representation === 'V' && row[0] > 0n ? row[0] : 1n);
}

/** The system whose first rows are the `linear` ones. */
export function systemOf(
  representation: Representation,
  width: number,
  ordinary: readonly (readonly bigint[])[],
  linear: readonly (readonly bigint[])[] = [],
): System {
  const rows = new RowTable(width);
  for (const row of [...linear, ...ordinary]) appendIntegers(rows, representation, row);
  return { representation, rows, linearity: new Set(linear.keys()) };
}

export function splitRows({ rows, linearity }: System): { ordinary: bigint[][]; linear: bigint[][] } {
  const split = { ordinary: [] as bigint[][], linear: [] as bigint[][] };
  for (let i = 0; i < rows.count; i++)
    (linearity.has(i) ? split.linear : split.ordinary).push(rows.integers(i));
  return split;
}

/** Whether there are rows and each starts with 0: the polyhedron is then a cone whose apex is the origin. */
export function isCone({ rows }: System): boolean {
  for (let i = 0; i < rows.count; i++) if (rows.leadingSign(i) !== 0) return false;
  return rows.count > 0;
}

/** Whether the row (1, 0, ..., 0) belongs to the system unwritten: as `1 >= 0`, or as the apex of a cone of rays. */
export function hasImplicitRow(system: System): boolean {
  return system.representation === 'H' || isCone(system);
}

/** The rows followed by the implicit one, if there is one. */
export function homogenizedRows(system: System): RowTable {
  if (!hasImplicitRow(system)) return system.rows;
  const rows = new RowTable(system.rows.width, system.rows.count + 1);
  rows.appendAll(system.rows);
  rows.append(unitVector(rows.width, 0));
  return rows;
}

/** The same polyhedron, with the origin written out if it is the unwritten apex of rays. */
export function withApex(system: System): System {
  return system.representation === 'V' ? { ...system, rows: homogenizedRows(system) } : system;
}

/** The rows that incidence counts: those written, and the row at infinity of inequalities that are no cone. */
export function incidenceRowCount(system: System): number {
  return system.rows.count + Number(system.representation === 'H' && !isCone(system));
}
