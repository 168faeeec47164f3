// Puts a ray on the rows that it nearly lies on, and measures by the rule of the tolerance whether it may count as on them.
import { fit } from '../../algebra/linear/axes.js';
import { addMultiple, largestSize, normalize, unitOf } from '../../algebra/linear/doubles.js';
import { combine } from '../../algebra/linear/vectors.js';
import { overCommonDenominator } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { opposite } from '../../algebra/system.js';
import type { Merge } from '../../check/merge.js';
import { range } from '../../runtime/steps.js';
import {
  type FramedRow,
  allowanceOf,
  errorOf,
  exactResidual,
  exactRowOf,
  frameDirection,
  frameRow,
  frameVector,
  mergeOf,
  relativeErrorOf,
} from '../frame/allowance.js';
import { Chart, spreadOf, toExact } from '../frame/frame.js';
import { FLOOR, type FramedCone, firstConeOf } from './framed-cone.js';
import { RowSearch } from './row-search.js';

/** A ray of the result. */
export interface FittedRay {
  /** Its direction in the frame, and its exact row if it has one. */
  readonly ray: Pick<FramedRow, 'direction' | 'source'>;
  /** The rows of the framed cone on which it counts as lying, without the equations; ascending. */
  readonly zeros: readonly number[];
  /** The least tolerance under which it may. */
  readonly relativeError: number;
  readonly merged?: Merge;
}

/** Below this relative error, a better fit would gain nothing. */
const GOOD_FIT = 2 ** -42;
/** Each step gains nearly all the digits of a double, and a far part may be 1e70 times as far as the near one. */
const MOST_STEPS = 6;
/** Where the rounding in the frame is a larger relative error than this, a ray is fitted in the file's own numbers. */
const COARSEST_ROUNDING = 1e-10;

/** Call `dispose` when done. */
export class RayFitter {
  /** Of the rays. */
  readonly chart: Chart;
  readonly search: RowSearch;
  /** The rows that are neither equations nor lines. */
  readonly inequalities: readonly number[];
  /** The number of independent inequalities on which an extreme ray lies. */
  readonly rank: number;
  /** Whether the polyhedron is so large beside its nearest place, or has such a far part, that the frame may round too coarsely. */
  readonly mayBeCoarse: boolean;
  private readonly equations: readonly number[];
  private readonly framedRows = new Map<number, FramedRow>();

  constructor(readonly framed: FramedCone) {
    const { chart, cone, kept } = framed;
    const { frame } = chart;
    this.chart = new Chart(frame, opposite(chart.kind));
    const isInequality = new Uint8Array(kept.length);
    for (const place of cone.order) isInequality[place] = Number(!frame.tightRows.has(kept[place]));
    this.inequalities = range(kept.length).filter((place) => isInequality[place]);
    this.search = new RowSearch(cone.rows, this.inequalities, chart.kind === 'H');
    this.equations = firstConeOf(cone, frame.tolerance).equations;
    this.rank = chart.width - 1 - this.equations.length;
    this.mayBeCoarse =
      frame.farChords.length > 0 || 64 * Number.EPSILON * spreadOf(frame) > COARSEST_ROUNDING;
  }

  rowAt(place: number): FramedRow {
    const { chart, problem, kept } = this.framed;
    const row = this.framedRows.get(place) ?? frameRow(chart, problem.rows, kept[place]);
    this.framedRows.set(place, row);
    return row;
  }

  dispose(): void {
    this.search.dispose();
  }

  leastPivot(zeros: readonly number[], direction: Float64Array): number {
    return this.search.leastPivot(
      this.equations.length > 0 ? [...this.equations, ...zeros] : zeros,
      direction,
    );
  }

  /** Moves the ray by least squares while that brings it nearer to the rows. Where doubles are too coarse, it does so exactly. */
  fit(given: FittedRay['ray'], zeros: readonly number[]): FittedRay {
    if (zeros.length === this.rank && (given.source || !this.mayBeCoarse))
      return { ray: given, zeros, relativeError: 0 };
    const { chart } = this;
    let best = this.measure(
      given.source
        ? frameRow(chart, given.source.rows, given.source.index)
        : frameDirection(chart, given.direction),
      zeros,
    );
    if (best.rounding > COARSEST_ROUNDING) {
      const table = new RowTable(chart.frame.steps.length + 1);
      chart.leave(chart.turnBack(given.direction), table);
      best = this.measure(frameVector(chart, table.integers(0)), zeros);
    }
    for (let step = 0; best.misfit > GOOD_FIT && step < (best.ray.source ? MOST_STEPS : 1); step++) {
      const moved = this.measure(this.byLeastSquares(best.ray, zeros), zeros);
      const hasGained = moved.relativeError < best.relativeError / 4;
      if (moved.relativeError < best.relativeError) best = moved;
      if (!hasGained) break;
    }
    return best;
  }

  /** The relative error has two parts: that of the residuals, and that of the rounding that they may hide. */
  private measure(
    ray: FramedRow,
    zeros: readonly number[],
  ): FittedRay & { ray: FramedRow; misfit: number; rounding: number } {
    let misfit = 0;
    let rounding = 0;
    let worst = -1;
    let worstResidual = 0;
    for (const place of zeros) {
      const row = this.rowAt(place);
      const residual = Math.abs(exactResidual(row, ray));
      if (!ray.source)
        rounding = Math.max(rounding, relativeErrorOf(row.shapeScale && errorOf(row, ray), row, ray));
      misfit = Math.max(misfit, relativeErrorOf(residual, row, ray));
      if (residual > worstResidual) [worst, worstResidual] = [place, residual];
    }
    const isMerged = worst >= 0 && zeros.length > this.rank;
    const merged = isMerged
      ? mergeOf(this.framed.kept[worst], worstResidual, this.rowAt(worst), ray)
      : undefined;
    return { ray, zeros, relativeError: misfit + rounding, merged, misfit, rounding };
  }

  /** Each row weighs by the inverse of its allowance. The ray's largest entry stays, and so does a first entry of 0. */
  private byLeastSquares(ray: FramedRow, zeros: readonly number[]): FramedRow {
    const { direction } = ray;
    const rows = [...this.equations, ...zeros]
      .map((place) => this.rowAt(place))
      .filter((row) => allowanceOf(row, ray) > 0);
    const weights = rows.map((row) => 1 / allowanceOf(row, ray));
    const fixed = direction.findIndex((entry) => Math.abs(entry) === largestSize(direction));
    const free = range(direction.length).filter(
      (j) => j !== fixed && !(j === 0 && ray.kind === 'V' && direction[0] === 0),
    );
    const columns = free.map((j) => Float64Array.from(rows, (row, at) => weights[at] * row.direction[j]));
    const lengths = columns.map(normalize);
    const residuals = Float64Array.from(rows, (row, at) => -weights[at] * exactResidual(row, ray));
    const change = new Float64Array(direction.length);
    fit(columns, residuals, FLOOR).forEach((step, at) => (change[free[at]] = step && step / lengths[at]));
    const { source } = ray;
    if (!source) {
      addMultiple(change, 1, direction);
      return frameDirection(this.chart, unitOf(change));
    }
    const own = exactRowOf(source);
    const { integers, denominator } = overCommonDenominator(
      toExact(this.chart.toFile(change).map((entry) => entry * source.length)),
    );
    return frameVector(this.chart, combine(denominator, own.integers, own.denominator, integers));
  }
}
