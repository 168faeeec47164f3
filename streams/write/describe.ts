// Events in words, for the progress report and the log.
import { counted } from '../../lib/runtime/errors.js';
import type { HeaderEvent, SummaryEvent } from '../model/events.js';

export function describeSummary(summary: SummaryEvent, header?: HeaderEvent): string {
  if (summary.result === 'listing')
    return `${counted(summary.rowCount, 'row')} checked, ${summary.essentialCount} essential`;
  if (summary.result === 'topes') return counted(summary.rowCount, 'tope');
  if (summary.result === 'solution')
    return `${summary.program.solution.status} after ${counted(summary.program.pivots, 'pivot')}`;
  if (summary.isEmpty || header?.result !== 'matrix') return 'the polyhedron is empty';
  if (summary.orbits)
    return `${counted(summary.orbits.count, 'orbit')}, ${summary.orbits.rowsInAll} rows in all`;
  const { representation, linearityCount } = header;
  const others = summary.rowCount - summary.pointCount - linearityCount;
  const parts =
    representation === 'V'
      ? [counted(summary.pointCount, 'vertex', 'vertices'), counted(others, 'ray')]
      : [counted(others, 'inequality', 'inequalities')];
  if (linearityCount > 0) parts.push(counted(linearityCount, representation === 'V' ? 'line' : 'equation'));
  return parts.join(', ');
}

/** Rows count from 0; a negative one is none of the file's. */
export function describePivot(count: number, entered: number, left: number): string {
  const name = (row: number): string => (row < 0 ? 'an auxiliary row' : `row ${row + 1}`);
  return `pivot ${count}: ${name(entered)} becomes tight in place of ${name(left)}`;
}
