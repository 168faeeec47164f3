// The cone of a conversion as it lies in the frame: pointed, of full dimension, and with rows of length 1.
import type { ConeProblem, FirstCone } from '../dd/cone-problem.js';
import { axesOf, cloudOf, findAxes, reject } from '../linalg/axes.js';
import { addMultiple, normalize, product } from '../linalg/doubles.js';
import { integerMultiple } from '../numbers/approximate.js';
import { RowTable } from '../numbers/row-table.js';
import { hasConsistentGraph } from '../relations/edge-graph.js';
import { PAUSE, type Work } from '../steps.js';
import type { SetFamily } from '../structures/set-family.js';
import type { Chart } from './frame.js';

/** Extreme rays in doubles, with the two ends of the gap between the residuals that were zero and the others. */
export interface FramedRays {
  readonly rays: RowTable;
  /** Where it has been worked out. */
  readonly byRow?: SetFamily;
  readonly largestZero: number;
  readonly leastNonzero: number;
}

/** What rounding in doubles leaves of a zero, in a frame and after many steps. */
export const FLOOR = 2 ** -47;

/** A view of a row of doubles. */
export function doublesAt(table: RowTable, index: number): Float64Array {
  return table.cells.subarray(index * table.stride, index * table.stride + table.width);
}

/** Writes a row's spanned part with length 1; for a tight row, zeros. */
export function enterRow(
  chart: Chart,
  rows: RowTable,
  index: number,
  whole: Float64Array,
  part: Float64Array,
): void {
  chart.enter(rows, index, whole);
  if (chart.frame.tightRows.size > 0 && chart.frame.tightRows.has(index)) part.fill(0);
  else normalize(part);
}

/** The problem with the given rows alone, renumbered in their order. */
export function inFrame(problem: ConeProblem, chart: Chart, kept: readonly number[]): ConeProblem {
  const rows = new RowTable(chart.width, kept.length);
  const whole = new Float64Array(problem.rows.width);
  const part = whole.subarray(0, chart.width);
  const places = new Int32Array(problem.rows.count).fill(-1);
  for (const row of kept) {
    enterRow(chart, problem.rows, row, whole, part);
    places[row] = rows.count;
    rows.appendDoubles(part);
  }
  const renumber = (indices: readonly number[]): number[] =>
    indices.filter((row) => places[row] >= 0).map((row) => places[row]);
  return {
    ...problem,
    rows,
    findsPoints: false,
    equations: renumber(problem.equations),
    basisOrder: renumber(problem.basisOrder),
    order: renumber(problem.order),
    strictRows: [],
  };
}

/** A first cone from the earliest rows that are well apart, since a narrow one would magnify all noise. */
export function firstConeOf(
  { rows, equations, basisOrder }: ConeProblem,
  tolerance: number,
): FirstCone & { equations: number[] } {
  const { axes, pivots } = axesOf(
    rows.width,
    equations.map((row) => doublesAt(rows, row)),
    tolerance,
  );
  const chosen = pivots.map((place) => equations[place]);
  for (let apart = 0.2; apart > FLOOR && axes.length < rows.width; apart /= 4) {
    for (let place = 0; place < basisOrder.length && axes.length < rows.width; place++) {
      const rest = reject(doublesAt(rows, basisOrder[place]).slice(), axes);
      if (normalize(rest) <= apart) continue;
      axes.push(rest);
      chosen.push(basisOrder[place]);
    }
  }
  const rays = chosen.slice(pivots.length).map((_, own) => {
    const ray = new Float64Array(rows.width);
    for (let i = pivots.length + own; i < axes.length; i++) {
      const row = doublesAt(rows, chosen[i]);
      addMultiple(
        ray,
        (Number(i === pivots.length + own) - product(row, ray)) / product(row, axes[i]),
        axes[i],
      );
    }
    return integerMultiple(ray);
  });
  return {
    lines: [],
    rays,
    basisRows: chosen.slice(pivots.length),
    equations: chosen.slice(0, pivots.length),
  };
}

/**
 * Whether rays on these rows can be all the extreme rays of a cone. Each is first moved onto the rows that fix it best,
 * since those that made it may have been nearly dependent.
 */
export function* polishAndCheck(
  problem: ConeProblem,
  rays: RowTable,
  byRow: SetFamily,
  tolerance: number,
): Work<boolean> {
  const { rows, equations, order } = problem;
  const members = [...equations, ...order];
  const byRay = byRow.select(members).transpose();
  for (let index = 0; index < rays.count; index++) {
    if (index % 256 === 0) yield PAUSE;
    if (byRay.size(index) < rows.width - 1) return false;
    if (byRay.size(index) === rows.width - 1) continue;
    const tight = Array.from(byRay.at(index), (place) => doublesAt(rows, members[place]));
    const { axes } = findAxes(cloudOf(rows.width, tight), (extents) =>
      extents.length < rows.width - 1 ? FLOOR : Infinity,
    );
    const ray = reject(doublesAt(rays, index), axes);
    if (
      axes.length < rows.width - 1 ||
      normalize(ray) < 0.5 ||
      tight.some((row) => Math.abs(product(row, ray)) > 4 * tolerance)
    )
      return false;
  }
  return yield* hasConsistentGraph(byRay);
}
