// How far a printed number may be from the true one, so that the rows read back as the same polyhedron.
import { largestSize, lengthOf } from '../algebra/linear/doubles.js';
import { DEFAULT_TOLERANCE, type PrintPrecision, RELATIVE_PRECISION } from '../algebra/numbers/decimals.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import { type System, opposite } from '../algebra/system.js';
import { DOUBLE_NOISE } from '../check/columns.js';
import { reachAround } from '../check/reach.js';
import { finish, range } from '../runtime/steps.js';
import { findFrame } from './frame/find-frame.js';
import { Chart, leastCoordinates, reachOf } from './frame/frame.js';

/** Reading back magnifies an error by about the inverse of the narrowest feature, and must still find a gap below it. */
export function allowedError(tolerance: number, narrowest: number): number {
  return (narrowest * Math.min(tolerance, narrowest / 1000)) / 4;
}

/** @param narrowest the least residual around a row that is not zero */
export function precisionIn(
  chart: Chart,
  narrowest: (rows: RowTable, index: number) => number,
): PrintPrecision {
  const reach = reachOf(chart.frame);
  const nearest = leastCoordinates(chart.frame);
  const { steps, measures, origin, offset, tolerance } = chart.frame;
  // In many dimensions, the cones on the way back are much narrower than any feature of the polyhedron.
  const magnification = 3 ** Math.min(6, Math.max(0, chart.frame.spanned - 6));
  // How far a change of 1 in each entry moves a row in the frame.
  const leverage = Float64Array.from(range(steps.length + 1), (j) => {
    if (j === 0) return 1;
    const column = (chart.kind === 'H' ? steps : measures).map((axis) => axis[j - 1]);
    return Math.hypot(chart.kind === 'H' ? origin[j - 1] + offset[j - 1] : 0, ...column);
  });
  const whole = new Float64Array(leverage.length);
  const part = whole.subarray(0, chart.width);
  const values = whole.slice();
  const [normal, wholeNormal, coordinates] = [part, whole, values].map((row) => row.subarray(1));
  return (rows, index, errors) => {
    chart.enter(rows, index, whole);
    rows.valuesOf(index, values);
    const relativeError = allowedError(tolerance, narrowest(rows, index)) / magnification;
    const isLinearity =
      lengthOf(part) <= tolerance * lengthOf(whole) &&
      !(chart.kind === 'H' && lengthOf(normal) > tolerance * lengthOf(wholeNormal));
    const length =
      chart.kind === 'V' && reach > 1 && part[0] > 0 ? part[0] : lengthOf(isLinearity ? whole : part);
    // The two bounds of the tolerance: beside the frame, and beside the file's own coordinates.
    const inFile = chart.kind === 'H' ? lengthOf(coordinates) : largestSize(values);
    const least = rows.isSplit(index) ? 4 * Number.EPSILON : 0;
    for (let j = 0; j < errors.length; j++) {
      // The error of a normal grows with the distance of the points that it must pass through.
      const inFrame =
        (chart.kind === 'H' && j > 0 && inFile > 0
          ? Math.min(length, lengthOf(wholeNormal)) / reach
          : length) / leverage[j];
      const local =
        chart.kind === 'H' && j === 0 ? Math.max(nearest * inFile, Math.abs(values[0])) : inFile || Infinity;
      errors[j] = Math.max(relativeError * Math.min(inFrame, local), least * Math.abs(values[j]));
    }
  };
}

/** No axis of an exact polyhedron is flat unless doubles cannot see it. */
export const EXACT_FRAME_TOLERANCE = 1e-12;
/** The features of an exact polyhedron are not measured; they are taken to be this wide. */
const ASSUMED_FEATURE = 0.1;

/** For printing the other representation of an exact system in decimals. The frame is found when a row first needs it. */
export function precisionOfExact(system: System): PrintPrecision {
  let precision: PrintPrecision | undefined;
  const find = (): PrintPrecision => {
    const frame = finish(findFrame(system, EXACT_FRAME_TOLERANCE));
    const chart =
      frame && new Chart({ ...frame, tolerance: DEFAULT_TOLERANCE }, opposite(system.representation));
    return chart ? precisionIn(chart, () => ASSUMED_FEATURE) : RELATIVE_PRECISION;
  };
  const values = new Float64Array(system.rows.width);
  return (rows, index, errors) => {
    (precision ??= find())(rows, index, errors);
    // No exact entry is noise. Doubles may take an axis in a tiny unit for a flat one, and would print its entries as 0.
    rows.valuesOf(index, values);
    for (let j = 0; j < values.length; j++)
      if (values[j] !== 0) errors[j] = Math.min(errors[j], DEFAULT_TOLERANCE * Math.abs(values[j]));
  };
}

/** How far the entries of an optimal point, and then its value, may be printed from the truth. */
export function precisionOfOptimum(
  rows: RowTable,
  { coefficients }: Objective,
  solution: Solution,
): number[] | undefined {
  if (solution.status !== 'optimal') return undefined;
  const errors = [...reachAround(rows, solution.point)].map((reach) => (DEFAULT_TOLERANCE / 10) * reach);
  const sizes = errors.map((error, j) => Math.abs(coefficients[j + 1].toNumber()) * error);
  return [
    ...errors.map((error, j) =>
      Math.min(error, DEFAULT_TOLERANCE * (Math.abs(solution.point[j].toNumber()) + DOUBLE_NOISE * error)),
    ),
    Math.min(
      sizes.reduce((sum, size) => sum + size, 0),
      DEFAULT_TOLERANCE * Math.abs(solution.value.toNumber()),
    ),
  ];
}
