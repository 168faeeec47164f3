import { largestSize, lengthOf } from '../../algebra/linear/doubles.js';
import { factorize } from '../../algebra/linear/factorization.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { type System, homogenizedRows, withApex } from '../../algebra/system.js';
import { type Merge, largerMerge, mergeAt } from '../../check/merge.js';
import { RELATIVE_ROUNDING } from '../../check/rule.js';
import { type Work, range } from '../../runtime/steps.js';
import { frameOfGenerators } from './frame-of-generators.js';
import { frameOfInequalities } from './frame-of-inequalities.js';
import { Chart, type FrameData } from './frame.js';

/** Doubles cannot honour a smaller tolerance, which therefore means exact arithmetic. */
const LEAST_TOLERANCE = 1e-14;
/** Products of numbers within this range stay within that of doubles. */
const WIDEST_NUMBER = 1e70;

/** Whether the tolerance can be applied to these rows at all. */
export function fitsDoubles(rows: RowTable, tolerance: number): boolean {
  if (tolerance < LEAST_TOLERANCE || rows.width < 2) return false;
  return [...rows.bigRows.keys()].every((index) => {
    const largest = largestSize(rows.valuesOf(index));
    return largest < WIDEST_NUMBER && largest > 1 / WIDEST_NUMBER;
  });
}

/** What the frame drops of the rows to make the polyhedron flat or give it lines, unless the exact rows do that too. */
function* measureFlattening(system: System, frame: FrameData): Work<Merge | undefined> {
  const { rows } = withApex(system);
  const chart = new Chart(frame, system.representation);
  const tight = [...frame.tightRows];
  const exceeds = function* (ids: readonly number[], rank: number): Work<boolean> {
    return (yield* factorize(rows, ids)).independent.length > rank;
  };
  const hasNoisyTight = yield* exceeds(tight, chart.tightPlaces.length);
  // The constants of inequalities may add one to the rank whatever their lines are, and the unwritten row always does.
  const hasNoisyNull =
    chart.nullPlaces.length > 0 &&
    (yield* factorize(homogenizedRows(system))).lines.length < chart.nullPlaces.length;
  if (!hasNoisyTight && !hasNoisyNull) return undefined;
  let merged = mergeAt(tight[0] ?? 0, 0, true);
  for (let id = 0; id < system.rows.count; id++) {
    const places = [
      ...(hasNoisyNull ? chart.nullPlaces : []),
      ...(hasNoisyTight && frame.tightRows.has(id) ? range(chart.width) : []),
    ];
    if (places.length > 0) merged = largerMerge(merged, droppedPart(chart, rows, id, places)) ?? merged;
  }
  return merged;
}

/** What it means to take these coordinates of a row in the frame as zero. */
export function droppedPart(chart: Chart, rows: RowTable, id: number, places: readonly number[]): Merge {
  const whole = chart.whole(rows, id);
  const values = rows.valuesOf(id);
  const part = new Float64Array(whole.length);
  for (const place of places) part[place] = whole[place];
  const inFile = lengthOf(values.subarray(1));
  const distance =
    chart.kind === 'H'
      ? lengthOf(part) / (inFile || 1)
      : lengthOf(chart.turnBack(part)) / (Math.abs(values[0]) || inFile || 1);
  const { origin, offset } = chart.frame;
  const size = Math.max(
    largestSize(origin.map((entry, j) => entry + offset[j])),
    chart.kind === 'V' ? inFile : 0,
  );
  return mergeAt(
    id,
    distance,
    distance <= RELATIVE_ROUNDING * size || lengthOf(part) <= RELATIVE_ROUNDING * lengthOf(whole),
  );
}

/**
 * Undefined where the exact answer is the tolerant one too: for the empty set, and where doubles can add nothing. It is only a proposal.
 * @param seen the rows from which it is made
 */
export function* findFrame(system: System, tolerance: number, seen = system): Work<FrameData | undefined> {
  if (!fitsDoubles(system.rows, tolerance)) return undefined;
  const frame = yield* (system.representation === 'H' ? frameOfInequalities : frameOfGenerators)(
    seen,
    tolerance,
  );
  return frame && { ...frame, merged: yield* measureFlattening(system, frame) };
}
