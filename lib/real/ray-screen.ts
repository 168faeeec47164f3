// Decides which rays of a conversion within a tolerance may be printed at once, and prints them in the file's coordinates.
//
// A ray is clear if each of its residuals is clearly zero or clearly not. It is then in the result however the doubtful
// rays are decided later, and every ray that a later attempt finds on a part of its rows is a piece of it.
import type { MethodSettings, ConeIncidence } from '../conversion/method.js';
import type { RaysStep } from '../dd/enumeration.js';
import { RowTable } from '../numbers/row-table.js';
import { range } from '../steps.js';
import { SetFamily } from '../structures/set-family.js';
import { reachOf } from './frame.js';
import { GivenRays } from './given-rays.js';
import type { Linearities } from './linearities.js';
import { allowedError } from './print-precision.js';
import type { FittedRay, RayFitter } from './ray-fitting.js';

/** Noise of the size of the tolerance moves a residual by about this many times that, over the least pivot. */
const MAGNIFICATION = 4;
/** Residuals are clearly zero if chance would make all of them so small less often than this. */
const LEAST_CHANCE = 1e-9;

/** The equations and lines of a result only place it, so they are printed as for a shape whose features are this wide. */
const FEATURE_OF_LINEARITIES = 0.1;

export class RayScreen {
  readonly given: GivenRays;
  /** The least residual that is not zero, for the rays that do not bring their own. */
  narrowest = 1;
  /** For each ray given, in order, the rows of the framed cone on which it lies; kept only on request. */
  readonly zeroSets?: SetFamily;
  /** The places in `zeroSets` of the rays that lie on no strict row. */
  readonly results: number[] = [];
  private readonly narrowestOfRows = new WeakMap<RowTable, number[]>();
  private readonly strict: ReadonlySet<number>;
  /** The rows of the problem that hold every ray. */
  readonly equations: readonly number[];

  constructor(
    readonly fitter: RayFitter,
    private readonly linearities: Linearities,
    private readonly settings: MethodSettings,
  ) {
    const { problem, chart, kept } = fitter.framed;
    this.given = new GivenRays(fitter);
    this.strict = new Set(problem.strictRows);
    this.equations = [...new Set([...problem.equations, ...chart.frame.tightRows])];
    if (settings.wantsIncidence) this.zeroSets = new SetFamily(kept.length);
  }

  /** Whether `write` needs to know the rows on which each ray lies. */
  get needsZeros(): boolean {
    return this.strict.size > 0 || this.zeroSets !== undefined || this.settings.incidenceRows !== undefined;
  }

  /** The narrowest feature around a row that was written, which says how many digits it needs. */
  narrowestAt(rows: RowTable, index: number): number {
    return this.narrowestOfRows.get(rows)?.[index] ?? Math.min(this.narrowest, FEATURE_OF_LINEARITIES);
  }

  /** The ray on its rows, if it is clear. */
  assess(ray: FittedRay['ray']): (FittedRay & { readonly narrowest: number }) | undefined {
    const { fitter } = this;
    const { tolerance } = fitter.chart.frame;
    const { ids, next } = fitter.search.near(ray.direction, tolerance);
    if (ids.length < fitter.rank || next < MAGNIFICATION * tolerance) return undefined;
    const leastPivot = fitter.leastPivot(ids, ray.direction);
    if (leastPivot * next < MAGNIFICATION * tolerance) return undefined;
    const fitted = fitter.fit(ray, ids);
    const isClear =
      fitted.share <= tolerance &&
      (ids.length === fitter.rank || (fitted.share / next) ** (ids.length - fitter.rank) <= LEAST_CHANCE);
    return isClear
      ? {
          ray: fitted.ray,
          zeros: ids,
          share: fitted.share,
          merged: fitted.merged,
          narrowest: Math.min(next, leastPivot),
        }
      : undefined;
  }

  /** The rays as rows of the result. Those on a strict row are left out. */
  write(rays: readonly (FittedRay & { readonly narrowest?: number })[]): RaysStep {
    const { fitter, linearities, settings, strict, zeroSets, equations, needsZeros } = this;
    const [{ tolerance }, reach] = [fitter.chart.frame, reachOf(fitter.chart.frame)];
    const { problem, kept } = fitter.framed;
    const rows = new RowTable(problem.rows.width, rays.length);
    const [narrowestOfRows, counts]: number[][] = [[], []];
    for (const { ray, zeros, narrowest = this.narrowest } of rays) {
      const on = needsZeros ? [...equations, ...zeros.map((place) => kept[place])] : zeros;
      zeroSets?.add(zeros);
      if (needsZeros && on.some((row) => strict.has(row))) continue;
      if (zeroSets) this.results.push(zeroSets.count - 1);
      if (ray.source && linearities.rows.length === 0) rows.appendFrom(ray.source.rows, ray.source.index);
      else linearities.leave(ray.direction, rows, allowedError(tolerance, narrowest) / 10 / reach);
      narrowestOfRows.push(narrowest);
      this.narrowest = Math.min(this.narrowest, narrowest);
      if (settings.incidenceRows !== undefined)
        counts.push(on.filter((row) => row < (settings.incidenceRows ?? 0)).length);
    }
    this.narrowestOfRows.set(rows, narrowestOfRows);
    return { type: 'rays', rows, incidenceCounts: settings.incidenceRows === undefined ? undefined : counts };
  }

  /** The incidence of all rays written, by the rows of the problem. */
  incidence(): ConeIncidence | undefined {
    const { zeroSets, results } = this;
    if (!zeroSets) return undefined;
    const { problem, kept } = this.fitter.framed;
    const [byPlace, byRow] = [zeroSets.transpose(), new SetFamily(zeroSets.count)];
    const isEquation = new Set(this.equations);
    for (let row = 0, place = 0; row < problem.rows.count; row++) {
      const own = kept[place] === row ? byPlace.at(place++) : [];
      byRow.add(isEquation.has(row) ? range(zeroSets.count) : own);
    }
    return { byRow, results };
  }
}
