// How far a printed number may be from the true one, so that the rows read back as the same polyhedron.
import { lengthOf } from '../linalg/doubles.js';
import { DEFAULT_TOLERANCE, type Leeway } from '../numbers/decimals.js';
import { type Work, range } from '../steps.js';
import { type System, opposite } from '../system.js';
import { findFrame } from './find-frame.js';
import { Chart } from './frame.js';

/** Reading back magnifies an error by about the inverse of the narrowest feature, and must still find a gap below it. */
export function allowedError(tolerance: number, narrowest: number): number {
  return (narrowest * Math.min(tolerance, narrowest / 1000)) / 4;
}

/** @param narrowest the least residual that is not zero */
export function leewayIn(chart: Chart, narrowest: () => number): Leeway {
  const { steps, measures, origin, offset, tolerance } = chart.frame;
  // How far a change of 1 in each entry moves a row in the frame.
  const leverage = Float64Array.from(range(steps.length + 1), (j) => {
    if (j === 0) return 1;
    const column = (chart.kind === 'H' ? steps : measures).map((axis) => axis[j - 1]);
    return Math.hypot(chart.kind === 'H' ? origin[j - 1] + offset[j - 1] : 0, ...column);
  });
  const whole = new Float64Array(leverage.length);
  const part = whole.subarray(0, chart.width);
  return (rows, index, errors) => {
    chart.enter(rows, index, whole);
    const length = lengthOf(part) > tolerance * lengthOf(whole) ? lengthOf(part) : lengthOf(whole);
    const error = allowedError(tolerance, narrowest()) * length;
    for (let j = 0; j < errors.length; j++) errors[j] = error / leverage[j];
  };
}

/** No axis of an exact polyhedron is flat unless doubles cannot see it. */
export const EXACT_FRAME_TOLERANCE = 1e-12;
/** The features of an exact polyhedron are not measured; they are taken to be this wide. */
const ASSUMED_FEATURE = 0.1;

/** For printing the other representation of an exact system in decimals. */
export function* leewayOfExact(system: System): Work<Leeway | undefined> {
  const frame = yield* findFrame(system, EXACT_FRAME_TOLERANCE);
  return (
    frame &&
    leewayIn(
      new Chart({ ...frame, tolerance: DEFAULT_TOLERANCE }, opposite(system.representation)),
      () => ASSUMED_FEATURE,
    )
  );
}
