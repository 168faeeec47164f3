// Most points of a large cloud lie well inside the hull of a few. They can be left out before the conversion starts.
import { lengthOf } from '../../algebra/linear/doubles.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { RELATIVE_ROUNDING } from '../../check/rule.js';
import type { ConeProblem } from '../../conversion/double-description/cone-problem.js';
import { Enumeration } from '../../conversion/double-description/enumeration.js';
import { PAUSE, type Work, range, spread, disposing } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { Chart } from '../frame/frame.js';
import { Gap } from '../gap.js';
import { FLOOR, firstConeOf, inFrame } from './framed-cone.js';

const SAMPLE_ROWS = 4000;
const ROWS_BETWEEN_PAUSES = 500;
/** Testing a row against more rays would cost more than adding it. */
const MOST_RAYS = 600;
export const MOST_COLUMNS = 6;
const MARGIN = 100;

/** Whether a row is positive, by a margin, on each of some rays. */
function innerTest(rays: RowTable, margin: number): (row: Float64Array) => boolean {
  const { cells, stride, count, width } = rays;
  // A row this near to the first axis is positive on them all, by the angles alone.
  const widestAngle = Math.acos(Math.min(...range(count).map((ray) => cells[ray * stride])) - margin);
  const sureCosine = widestAngle < Math.PI / 2 ? Math.sin(widestAngle) + margin : Infinity;
  return (row) => {
    const length = lengthOf(row);
    if (row[0] > sureCosine * length) return true;
    for (let at = 0; at < count * stride; at += stride) {
      let value = 0;
      for (let j = 0; j < width; j++) value += row[j] * cells[at + j];
      if (!(value > margin * length)) return false;
    }
    return true;
  };
}

/** Undefined if the doubles do not get through, or if the rays are too many. */
function raysInDoubles(cone: ConeProblem, chart: Chart): Work<RowTable | undefined> {
  const gap = new Gap(RELATIVE_ROUNDING, FLOOR, chart.kind === 'H');
  const first = firstConeOf(cone, chart.frame.tolerance);
  const rays = new RowTable(cone.rows.width);
  return disposing(new Enumeration(cone, first, {}, gap), function* (enumeration) {
    for (const step of enumeration.run()) {
      if (step.type === 'rays') rays.appendAll(step.rows);
      if (gap.isClosed || (step.type === 'iteration' && step.raysNow > MOST_RAYS)) return undefined;
      yield PAUSE;
    }
    return rays;
  });
}

export type InnerTest = (rows: RowTable, index: number) => boolean;

/** Tells the rows that lie well inside the cone of a sample of the problem's. Undefined if that cone is flat or has too many rays. */
export function* findInnerTest(problem: ConeProblem, chart: Chart): Work<InnerTest | undefined> {
  const { rows, order } = problem;
  const { tolerance, tightRows } = chart.frame;
  const sample = spread(order.length, SAMPLE_ROWS).map((place) => order[place]);
  const { cone } = inFrame({ ...problem, order: sample, basisOrder: sample }, chart, sample);
  if (firstConeOf(cone, tolerance).rays.length < chart.width) return undefined;
  const inner = yield* raysInDoubles(cone, chart);
  if (!inner || inner.count < chart.width) return undefined;
  const isInner = innerTest(inner, MARGIN * tolerance);
  const whole = new Float64Array(rows.width);
  const part = whole.subarray(0, chart.width);
  return (table, index) => {
    chart.enter(table, index, whole);
    return isInner(part) && (tightRows.size === 0 || !tightRows.has(index));
  };
}

/** The rows of the problem, less any that clearly can touch no ray of the result. */
export function* findOuterRows(problem: ConeProblem, chart: Chart): Work<number[]> {
  const { rows, equations, strictRows } = problem;
  const isSuited =
    rows.count >= THRESHOLDS.fewestRowsToPrefilter &&
    chart.width <= MOST_COLUMNS &&
    equations.length + strictRows.length === 0;
  const isInner = isSuited ? yield* findInnerTest(problem, chart) : undefined;
  if (!isInner) return range(rows.count);
  const kept: number[] = [];
  for (let first = 0; first < rows.count; first += ROWS_BETWEEN_PAUSES) {
    for (let row = first; row < Math.min(rows.count, first + ROWS_BETWEEN_PAUSES); row++) {
      // The last row is the unwritten one, on which the later steps rely even where it touches no ray.
      if (row === rows.count - 1 || !isInner(rows, row)) kept.push(row);
    }
    yield PAUSE;
  }
  return kept;
}
