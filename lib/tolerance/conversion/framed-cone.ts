// The cone of a conversion as it lies in the frame: pointed, of full dimension, and with rows of length 1.
import { axesOf, reject } from '../../algebra/linear/axes.js';
import { addMultiple, lengthOf, normalize, product } from '../../algebra/linear/doubles.js';
import { integerMultiple } from '../../algebra/numbers/approximate.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { ConeProblem, FirstCone } from '../../conversion/double-description/cone-problem.js';
import type { Chart } from '../frame/frame.js';

export interface FramedCone {
  /** In the file's numbers. */
  readonly problem: ConeProblem;
  readonly chart: Chart;
  /** The problem's row behind each row of `cone`. */
  readonly kept: readonly number[];
  readonly cone: ConeProblem;
}

/** What rounding in doubles leaves of a zero, in a frame and after many steps. */
export const FLOOR = 2 ** -47;

/** A table keeps a row with a far smaller entry as fractions, and `doublesAt` could not view it. */
const LEAST_ENTRY = 2 ** -200;

/** For a vector of length 1. */
export function appendDirection(table: RowTable, direction: Float64Array): void {
  for (let j = 0; j < direction.length; j++) if (Math.abs(direction[j]) < LEAST_ENTRY) direction[j] = 0;
  table.appendDoubles(direction);
}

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
export function inFrame(problem: ConeProblem, chart: Chart, kept: readonly number[]): FramedCone {
  const rows = new RowTable(chart.width, kept.length);
  const whole = new Float64Array(problem.rows.width);
  const part = whole.subarray(0, chart.width);
  const places = new Int32Array(problem.rows.count).fill(-1);
  for (const row of kept) {
    enterRow(chart, problem.rows, row, whole, part);
    places[row] = rows.count;
    appendDirection(rows, part);
  }
  const renumber = (indices: readonly number[]): number[] =>
    indices.filter((row) => places[row] >= 0).map((row) => places[row]);
  // With 1 >= 0 in the first cone, every ray has a first entry of exactly 0.
  const infinity = chart.kind === 'H' ? places[problem.rows.count - 1] : -1;
  const [basisOrder, order] = [problem.basisOrder, problem.order].map(renumber);
  if (basisOrder.includes(infinity))
    basisOrder.unshift(...basisOrder.splice(basisOrder.indexOf(infinity), 1));
  const cone = {
    ...problem,
    rows,
    findsPoints: false,
    equations: renumber(problem.equations),
    basisOrder,
    // Only the rows on which a ray lies tell whether it is wanted, so strict rows are added like all others.
    order: order.length < basisOrder.length ? [...new Set([...order, ...basisOrder])] : order,
    strictRows: [],
  };
  return { problem, chart, kept, cone };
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
    if (Math.abs(ray[0]) < FLOOR * lengthOf(ray)) ray[0] = 0;
    return integerMultiple(ray);
  });
  return {
    lines: [],
    rays,
    basisRows: chosen.slice(pivots.length),
    equations: chosen.slice(0, pivots.length),
  };
}
