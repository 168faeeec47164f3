import { lengthOf } from '../linalg/doubles.js';
import { RowTable } from '../numbers/row-table.js';
import { violation } from '../relations/partner.js';
import { type Work, range } from '../steps.js';
import type { SetFamily } from '../structures/set-family.js';
import { type System, homogenizedRows } from '../system.js';
import { Chart, type FrameData } from './frame.js';
import { Residuals } from './residuals.js';

/** The rows of a table in the frame, with length 1; zeros for those that are equations or lines. */
export function directionsOf(chart: Chart, rows: RowTable, isTight: (row: number) => boolean): RowTable {
  return RowTable.ofDoubles(
    chart.width,
    range(rows.count).map((row) =>
      isTight(row) ? new Float64Array(chart.width) : chart.direction(rows, row),
    ),
  );
}

/** The first row that has a part, beyond the tolerance, where the frame allows none. */
export function findStrayRow(chart: Chart, { rows, linearity }: System, allowed: number): number | undefined {
  return range(rows.count).find((row) => {
    const whole = chart.whole(rows, row);
    const stray = [...chart.nullPlaces, ...(linearity.has(row) ? range(chart.width) : [])];
    return stray.some((place) => Math.abs(whole[place]) > allowed * lengthOf(whole));
  });
}

/** The residuals of an input and its other representation. */
export function measureResiduals(
  frame: FrameData,
  input: System,
  partner: System,
  tolerance: number,
): Work<Residuals> {
  return Residuals.measure(
    directionsOf(new Chart(frame, input.representation), homogenizedRows(input), (row) =>
      frame.tightRows.has(row),
    ),
    directionsOf(new Chart(frame, partner.representation), partner.rows, (row) => partner.linearity.has(row)),
    tolerance,
  );
}

/** As `measureIncidence`, for rounded rows. */
export function* measureWithin(
  frame: FrameData,
  tolerance: number,
  input: System,
  partner: System,
): Work<SetFamily | string> {
  const stray = findStrayRow(new Chart(frame, partner.representation), partner, 2 * tolerance);
  if (stray !== undefined) return `its row ${stray + 1} violates the equations or lines of the input`;
  const residuals = yield* measureResiduals(frame, input, partner, tolerance);
  const { row, ray, value } = residuals.worst;
  if (value < -2 * tolerance) return violation(input, ray, row);
  // A violation is noise for certain, so the gap lies above it.
  return residuals.byRow(
    residuals.gaps().find(({ largestZero }) => largestZero >= -value)?.largestZero ??
      Math.max(tolerance, -value),
  );
}
