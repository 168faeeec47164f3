// Puts a ray on the rows that it nearly lies on, and measures by the rule of the tolerance whether it may count as on them.
import type { ConeProblem } from '../dd/cone-problem.js';
import { fit } from '../linalg/axes.js';
import { largestSize, normalize, product } from '../linalg/doubles.js';
import { findSpan } from '../linalg/span.js';
import { negate } from '../linalg/vectors.js';
import type { Merge } from '../merge.js';
import { RowTable } from '../numbers/row-table.js';
import { finish, range } from '../steps.js';
import { opposite } from '../system.js';
import {
  type FramedRow,
  allowanceOf,
  errorOf,
  exactResidual,
  frameDirection,
  frameRow,
  frameVector,
  mergeOf,
  shareOf,
} from './allowance.js';
import { nullRows, withExactEquations } from './exact-equations.js';
import { Chart, spreadOf } from './frame.js';
import { FLOOR, type FramedCone, firstConeOf } from './framed-cone.js';
import { RowSearch } from './row-search.js';

/** A ray of the result. */
export interface FittedRay {
  /** Its direction in the frame, and its exact row if it has one. */
  readonly ray: Pick<FramedRow, 'direction' | 'source'>;
  /** The rows of the framed cone on which it counts as lying, without the equations; ascending. */
  readonly zeros: readonly number[];
  /** The least tolerance under which it may. */
  readonly share: number;
  readonly merged?: Merge;
}

/** Below this share, a better fit would gain nothing. */
const GOOD_FIT = 2 ** -42;
/** Where the rounding in the frame is a larger share than this, a ray is worked out again in the file's numbers. */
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
  private exact?: ConeProblem;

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

  /** The same cone for the exact methods. */
  get exactCone(): ConeProblem {
    return (this.exact ??= withExactEquations(this.framed));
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

  /** The ray that lies best on these rows: the given one, one from least squares, or one from an exact basis. */
  fit(given: FittedRay['ray'], zeros: readonly number[]): FittedRay {
    if (zeros.length === this.rank && !given.source && !this.mayBeCoarse)
      return { ray: given, zeros, share: 0 };
    const ray = given.source
      ? frameRow(this.chart, given.source.rows, given.source.index)
      : frameDirection(this.chart, given.direction);
    const own = this.measure(ray, zeros);
    const fits = [own];
    if (own.misfit > GOOD_FIT && zeros.length > this.rank)
      fits.push(this.measure(this.byLeastSquares(ray, zeros), zeros));
    const exact = own.rounding > COARSEST_ROUNDING ? this.fromExactBasis(ray, zeros) : undefined;
    if (exact) fits.push(this.measure(exact, zeros));
    return fits.reduce((best, other) => (other.share < best.share ? other : best));
  }

  /** The share has two parts: that of the residuals, and that of the rounding that they may hide. */
  private measure(
    ray: FramedRow,
    zeros: readonly number[],
  ): FittedRay & { misfit: number; rounding: number } {
    let [misfit, rounding, worst, worstResidual] = [0, 0, -1, 0];
    for (const place of zeros) {
      const row = this.rowAt(place);
      const residual = Math.abs(exactResidual(row, ray));
      if (!ray.source) rounding = Math.max(rounding, shareOf(row.inFrame && errorOf(row, ray), row, ray));
      misfit = Math.max(misfit, shareOf(residual, row, ray));
      if (residual > worstResidual) [worst, worstResidual] = [place, residual];
    }
    const isMerged = worst >= 0 && zeros.length > this.rank;
    const merged = isMerged
      ? mergeOf(this.framed.kept[worst], worstResidual, this.rowAt(worst), ray)
      : undefined;
    return { ray, zeros, share: misfit + rounding, merged, misfit, rounding };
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
    const residuals = Float64Array.from(rows, (row, at) => -weights[at] * product(row.direction, direction));
    const better = direction.slice();
    fit(columns, residuals, FLOOR).forEach((step, at) => (better[free[at]] += step && step / lengths[at]));
    normalize(better);
    return frameDirection(this.chart, better);
  }

  private fromExactBasis({ direction }: FramedRow, zeros: readonly number[]): FramedRow | undefined {
    const { rows, equations } = this.exactCone;
    const first = rows.count - this.framed.kept.length;
    const basis = this.search.basis([...this.equations, ...zeros], direction);
    // Exactly flat points leave the equations of their hull free, and these rows fix them.
    const table = RowTable.joined(rows.width, [
      rows.select([...equations, ...basis.map((place) => first + place)]),
      ...(first === 0 ? [nullRows(this.framed.chart)] : []),
    ]);
    const { lines } = finish(findSpan(table));
    if (lines.length !== 1) return undefined;
    const [one, other] = [lines[0], negate(lines[0])].map((line) => frameVector(this.chart, line));
    return product(one.direction, direction) > 0 ? one : other;
  }
}
