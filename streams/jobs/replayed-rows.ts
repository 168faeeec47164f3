import type { RaysStep } from '../../lib/conversion/double-description/enumeration.js';
import type { RaysEvent } from '../model/events.js';

function partOf({ rows, incidenceCounts, orbitSizes }: RaysStep, start: number, end: number): RaysStep {
  return {
    type: 'rays',
    rows: rows.slice(start, end),
    incidenceCounts: incidenceCounts?.slice(start, end),
    orbitSizes: orbitSizes?.slice(start, end),
  };
}

/** Marks the first `count` rows of a batch as given by an earlier run. The count may be negative, or past the end. */
export function withReplayedRows(step: RaysStep, count: number): RaysEvent[] {
  if (count <= 0) return [step];
  if (count >= step.rows.count) return [{ ...step, isReplayed: true }];
  return [{ ...partOf(step, 0, count), isReplayed: true }, partOf(step, count, step.rows.count)];
}
