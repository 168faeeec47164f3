import { largestSize } from '../linalg/doubles.js';
import type { RowTable } from '../numbers/row-table.js';
import type { Warning, Work } from '../steps.js';
import type { System } from '../system.js';
import { frameOfGenerators } from './frame-of-generators.js';
import { frameOfInequalities } from './frame-of-inequalities.js';
import type { FrameData } from './frame.js';

/** Doubles cannot honour a smaller tolerance, which therefore means exact arithmetic. */
export const LEAST_TOLERANCE = 1e-14;
/** Products of numbers within this range stay within that of doubles. */
const WIDEST_NUMBER = 1e70;

export function fitsDoubles(rows: RowTable): boolean {
  const values = new Float64Array(rows.width);
  return [...rows.bigRows.keys()].every((index) => {
    rows.valuesInto(index, values);
    const largest = largestSize(values);
    return largest < WIDEST_NUMBER && largest > 1 / WIDEST_NUMBER;
  });
}

/** Undefined where the exact answer is the tolerant one too: for the empty set, and where doubles can add nothing. */
export function* findFrame(system: System, tolerance?: number): Work<FrameData | undefined> {
  if (!tolerance || tolerance < LEAST_TOLERANCE || system.rows.width < 2 || !fitsDoubles(system.rows))
    return undefined;
  return yield* (system.representation === 'H' ? frameOfInequalities : frameOfGenerators)(system, tolerance);
}

export function warningsOf(frame?: FrameData): Warning[] {
  return (frame?.warnings ?? []).map((message) => ({ type: 'warning', message }));
}
