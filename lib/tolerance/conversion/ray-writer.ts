// Decides which rays of a conversion within a tolerance may be printed at once, and prints them in the file's coordinates.
//
// A ray is clear if each of its residuals is clearly zero or clearly not. It is then in the result however the doubtful
// rays are decided later, and every ray that a later attempt finds on a part of its rows is a piece of it.
import { RowTable } from '../../algebra/numbers/row-table.js';
import { SetFamily } from '../../algebra/sets/set-family.js';
import type { ConversionChecker } from '../../check/conversion.js';
import { type Fault, RELATIVE_ROUNDING } from '../../check/rule.js';
import type { RaysStep } from '../../conversion/double-description/enumeration.js';
import type { MethodSettings, ConeIncidence } from '../../conversion/method.js';
import { range } from '../../runtime/steps.js';
import { reachOf } from '../frame/frame.js';
import type { Linearities } from '../frame/linearities.js';
import { HEURISTICS } from '../heuristics.js';
import { allowedError } from '../print-precision.js';
import { GivenRays } from './given-rays.js';
import type { FittedRay, RayFitter } from './ray-fitting.js';

/** Noise of the size of the tolerance moves a residual by about this many times that, over the least pivot. */
const MAGNIFICATION = 4;
/** Residuals are clearly zero if chance would make all of them so small less often than this. */
const LEAST_CHANCE = 1e-9;
const GAP = 1000;
/** Narrow rows magnify rounding up to this. In a degenerate shape, so small an entry is far likelier a zero than not. */
const NOISY_ENTRY = 2 ** -33;

/** The equations and lines of a result only place it, so they are printed as for a shape whose features are this wide. */
const FEATURE_OF_LINEARITIES = 0.1;

export class RayWriter {
  given: GivenRays;
  /** Why the checker has first refused a ray. */
  fault?: Fault;
  /** Whether the rays are the exact ones of the last resort, which are printed whatever the checker says. */
  isLastResort = false;
  /** The least residual that is not zero, for the rays that do not bring their own. */
  narrowest = 1;
  /** The places among the checker's rays of those that lie on no strict row. */
  private readonly results: number[] = [];
  private readonly narrowestOfRows = new WeakMap<RowTable, number[]>();
  private readonly strict: ReadonlySet<number>;

  constructor(
    readonly fitter: RayFitter,
    private readonly checker: ConversionChecker,
    private readonly linearities: Linearities,
    private readonly settings: MethodSettings,
  ) {
    this.given = new GivenRays(fitter);
    this.strict = new Set(fitter.framed.problem.strictRows);
  }

  /** From now on, only the rays that the checker has admitted count as given. */
  turnToLastResort(): void {
    const { zeros } = this.checker;
    const places = new Map(this.fitter.framed.kept.map((row, place) => [row, place]));
    const { merged } = this.given;
    this.given = Object.assign(new GivenRays(this.fitter), { merged });
    for (let ray = 0; ray < zeros.count; ray++)
      this.given.add({ zeros: Array.from(zeros.at(ray), (row) => places.get(row) ?? -1) });
    this.isLastResort = true;
  }

  /** The narrowest feature around a row that was written, which says how many digits it needs. */
  narrowestAt(rows: RowTable, index: number): number {
    return this.narrowestOfRows.get(rows)?.[index] ?? Math.min(this.narrowest, FEATURE_OF_LINEARITIES);
  }

  /** The ray on its rows, if it is clear and takes no more than `noise` as zero. */
  assess(ray: FittedRay['ray'], noise = Infinity): (FittedRay & { readonly narrowest: number }) | undefined {
    const { fitter } = this;
    const { tolerance } = fitter.chart.frame;
    const { ids, next } = fitter.search.near(ray.direction, tolerance);
    if (ids.length < fitter.rank || next < MAGNIFICATION * tolerance) return undefined;
    const leastPivot = fitter.leastPivot(ids, ray.direction);
    if (leastPivot * next < MAGNIFICATION * tolerance) return undefined;
    const fitted = fitter.fit(ray, ids);
    // If more rows than needed meet far more closely, then the noise ends there, and the others may be real.
    const hasLowerGap =
      fitted.relativeError > GAP * RELATIVE_ROUNDING &&
      fitter.search.near(ray.direction, fitted.relativeError / GAP).ids.length > fitter.rank;
    const isClear =
      !hasLowerGap &&
      fitted.relativeError <= Math.min(tolerance, noise) &&
      (ids.length === fitter.rank ||
        (fitted.relativeError / next) ** (ids.length - fitter.rank) <= LEAST_CHANCE);
    return isClear
      ? {
          ray: fitted.ray,
          zeros: ids,
          relativeError: fitted.relativeError,
          merged: fitted.merged,
          narrowest: Math.min(next, leastPivot),
        }
      : undefined;
  }

  /** The rays that the checker admits, as rows of the result. Those on a strict row are left out. */
  write(rays: readonly (FittedRay & { readonly narrowest?: number })[]): RaysStep {
    const { fitter, checker, linearities, strict } = this;
    const { incidenceRows, wantsIncidence } = this.settings;
    const { tolerance } = fitter.chart.frame;
    const reach = reachOf(fitter.chart.frame);
    const { problem, kept } = fitter.framed;
    const rows = new RowTable(problem.rows.width, rays.length);
    const narrowestOfRows: number[] = [];
    const counts: number[] = [];
    for (const { ray, zeros, narrowest = this.narrowest } of HEURISTICS.rays(rays)) {
      if (ray.source && linearities.rows.length === 0) rows.appendFrom(ray.source.rows, ray.source.index);
      else
        linearities.leave(
          ray.direction,
          rows,
          Math.max(
            zeros.length > fitter.rank || this.given.count > 0 ? NOISY_ENTRY : RELATIVE_ROUNDING,
            allowedError(tolerance, narrowest) / 10,
          ) / reach,
        );
      const own = kept.length === problem.rows.count ? zeros : zeros.map((place) => kept[place]);
      const fault = checker.admit(rows, rows.count - 1, own);
      if (fault && this.isLastResort) checker.zeros.add(own);
      else if (fault) this.fault ??= { ...fault, reason: `a row of the result ${fault.reason}` };
      const on = strict.size > 0 || incidenceRows !== undefined ? [...checker.cone.equations, ...own] : own;
      if ((fault && !this.isLastResort) || (strict.size > 0 && on.some((row) => strict.has(row)))) {
        rows.dropLast();
        continue;
      }
      if (wantsIncidence) this.results.push(checker.zeros.count - 1);
      narrowestOfRows.push(narrowest);
      this.narrowest = Math.min(this.narrowest, narrowest);
      if (incidenceRows !== undefined) counts.push(on.filter((row) => row < incidenceRows).length);
    }
    this.narrowestOfRows.set(rows, narrowestOfRows);
    return { type: 'rays', rows, incidenceCounts: incidenceRows === undefined ? undefined : counts };
  }

  /** The incidence of all rays written, by the rows of the problem. */
  incidence(): ConeIncidence | undefined {
    const { zeros, cone } = this.checker;
    if (!this.settings.wantsIncidence) return undefined;
    const byRow = new SetFamily(zeros.count);
    const isEquation = new Set(cone.equations);
    for (let row = 0; row < zeros.universe; row++)
      byRow.add(isEquation.has(row) ? range(zeros.count) : zeros.transpose().at(row));
    return { byRow, results: this.results };
  }
}
