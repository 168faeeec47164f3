// The exact rays of the decimals, with one ray for each cluster into which noise has split a degenerate one. An exact
// ray satisfies all rows, and each cluster has a well-shaped piece whose residuals are about as small as the noise.
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { findNoiseLimit, octaveOf } from '../../check/margins.js';
import { ALLOWANCES, RELATIVE_ROUNDING } from '../../check/rule.js';
import { RAYS_PER_BATCH, type RaysStep } from '../../conversion/double-description/enumeration.js';
import { PAUSE, type Pause, type Warning } from '../../runtime/steps.js';
import {
  type FramedRow,
  exactResidual,
  frameDirection,
  frameRow,
  frameVector,
  relativeErrorOf,
} from '../frame/allowance.js';
import { NARROWEST_GAP } from '../gap.js';
import type { FittedRay, RayFitter } from './ray-fitting.js';
import type { RayWriter } from './ray-writer.js';

const DOUBT_IN_SHARD =
  'some rows differ only within the tolerance, and a shard cannot merge them with those of other shards, so the rows that follow take the decimals exactly';

/** Residuals up to this many tolerances are looked at, to see where the noise ends. */
const HORIZON = 1000;
/** Before it is fitted, a piece may miss the other rows of its cluster by this many tolerances. */
const MISFIT = 8;

/** An exact ray that is in doubt. */
interface Piece {
  readonly ray: FramedRow;
  /** The rows on which it lies exactly. */
  readonly zeros: number[];
  /** The others near it, the nearest first. */
  readonly near: { readonly id: number; readonly relativeError: number }[];
}

export class RayMerger {
  private readonly fitter: RayFitter;
  private readonly tolerance: number;
  private readonly pieces: Piece[] = [];
  private hasWarned = false;

  /** @param isShard whether other runs have the other rays, so that no cluster is known to be whole */
  constructor(
    private readonly writer: RayWriter,
    private readonly isShard: boolean,
  ) {
    this.fitter = writer.fitter;
    this.tolerance = this.fitter.chart.frame.tolerance;
  }

  /** Gives the rays that are clear, and keeps the others for `finish`. */
  *pass(rows: RowTable): Generator<RaysStep | Warning | Pause, void, void> {
    const { writer, fitter, isShard } = this;
    const fresh: FittedRay[] = [];
    for (let index = 0; index < rows.count; index++) {
      if (index % 256 === 255) yield PAUSE;
      const ray = frameVector(fitter.chart, rows.integers(index));
      const clear = writer.isLastResort || this.directionOf(ray) ? undefined : writer.assess(ray);
      if (clear && !(isShard && clear.merged)) {
        if (writer.given.has(clear.zeros)) continue;
        if (clear.zeros.length > fitter.rank) writer.given.add(clear);
        fresh.push(clear);
        continue;
      }
      const piece = this.pieceOf(ray);
      if (!isShard || writer.isLastResort) {
        if (!writer.given.covers(piece.zeros)) this.pieces.push(piece);
        continue;
      }
      if (!this.hasWarned && (piece.near[0]?.relativeError <= this.tolerance || this.directionOf(ray))) {
        this.hasWarned = true;
        yield* [writer.write(fresh.splice(0)), { type: 'warning', message: DOUBT_IN_SHARD }];
      }
      fresh.push(this.asItIs(piece));
    }
    yield writer.write(fresh);
  }

  /** Merges the pieces, the largest clusters first. `isNoisy` says that the input is already known to be noisy. */
  *finish(isNoisy: boolean): Generator<RaysStep | Pause, void, void> {
    const { writer, tolerance } = this;
    const pieces = this.pieces.filter(({ zeros }) => !writer.given.covers(zeros));
    const counts = new Float64Array(64);
    for (const { near } of pieces) for (const { relativeError } of near) counts[octaveOf(relativeError)]++;
    const limit =
      findNoiseLimit(counts, 100 * tolerance) ??
      (isNoisy || writer.given.merged ? MISFIT * tolerance : RELATIVE_ROUNDING);
    const bound = Math.min(MISFIT * tolerance, limit);
    const clusters = pieces
      .flatMap((piece) => [
        piece,
        ...[this.directionOf(piece.ray) ?? []].flat().map((ray) => this.pieceOf(ray, piece.zeros)),
      ])
      .map((piece) => ({
        piece,
        taken: piece.near.filter(({ relativeError }) => Math.abs(relativeError) <= bound),
      }))
      .filter(({ taken }) => taken.length > 0)
      .map(({ piece, taken }) => ({
        piece,
        zeros: [...piece.zeros, ...taken.map(({ id }) => id)].sort((a, b) => a - b),
        misfit: Math.abs(taken[taken.length - 1].relativeError),
      }))
      .sort((first, second) => second.zeros.length - first.zeros.length || first.misfit - second.misfit);
    const rays: FittedRay[] = [];
    for (const { piece, zeros } of writer.isLastResort ? [] : clusters) {
      const merged = writer.given.covers(zeros) ? undefined : this.grow(piece.ray, zeros, bound);
      if (merged && !writer.given.covers(merged.zeros)) writer.given.add(rays[rays.push(merged) - 1]);
      yield PAUSE;
    }
    for (const piece of pieces) if (!writer.given.covers(piece.zeros)) rays.push(this.asItIs(piece));
    for (let first = 0; first < rays.length; first += RAYS_PER_BATCH)
      yield writer.write(rays.slice(first, first + RAYS_PER_BATCH));
  }

  private asItIs({ ray, zeros, near }: Piece): FittedRay & { narrowest: number } {
    return {
      ray,
      zeros,
      relativeError: 0,
      narrowest: Math.min(HORIZON * this.tolerance, near[0]?.relativeError ?? 1),
    };
  }

  /** The rows of `known` count as near even where the ray misses them. */
  private pieceOf(ray: FramedRow, known: readonly number[] = []): Piece {
    const { fitter } = this;
    const horizon = HORIZON * this.tolerance;
    const relativeErrors = [...new Set([...fitter.search.near(ray.direction, 2 * horizon).ids, ...known])]
      .map((id) => ({
        id,
        relativeError: relativeErrorOf(exactResidual(fitter.rowAt(id), ray), fitter.rowAt(id), ray),
      }))
      .filter(({ relativeError }) => relativeError <= horizon);
    return {
      ray,
      zeros: relativeErrors
        .flatMap(({ id, relativeError }) => (relativeError === 0 ? id : []))
        .sort((a, b) => a - b),
      near: relativeErrors
        .filter(({ relativeError }) => relativeError !== 0)
        .sort((first, second) => Math.abs(first.relativeError) - Math.abs(second.relativeError)),
    };
  }

  /** For a point that only rows parallel within the tolerance have made, far out: the ray that it stands for. */
  private directionOf(point: FramedRow): FramedRow | undefined {
    const { fitter, tolerance } = this;
    const { kind, direction, source } = point;
    if (kind !== 'V' || !source || direction[0] === 0 || direction[0] > MISFIT * tolerance) return undefined;
    const ray = frameVector(fitter.chart, source.rows.integers(source.index).with(0, 0n));
    return this.pieceOf(ray).near.every(({ relativeError }) => relativeError >= -MISFIT * tolerance)
      ? ray
      : undefined;
  }

  /** Fits the ray to its rows and takes in those that it then lies on. Undefined unless they stand apart from all others. */
  private grow(ray: FramedRow, zeros: readonly number[], bound: number): FittedRay | undefined {
    const { fitter, tolerance } = this;
    for (let fitted = fitter.fit(ray, zeros); fitted.relativeError <= ALLOWANCES * tolerance;) {
      const { direction, source } = fitted.ray;
      const own = new Set(fitted.zeros);
      const { near, zeros: on } = this.pieceOf(
        source ? frameRow(fitter.chart, source.rows, source.index) : frameDirection(fitter.chart, direction),
      );
      const others = [...on.map((id) => ({ id, relativeError: 0 })), ...near].filter(
        ({ id }) => !own.has(id),
      );
      const more = others.filter(
        ({ relativeError }) => Math.abs(relativeError) <= Math.min(bound, ALLOWANCES * tolerance),
      );
      if (more.length === 0)
        return others.every(({ relativeError }) => relativeError > NARROWEST_GAP * fitted.relativeError)
          ? fitted
          : undefined;
      fitted = fitter.fit(
        ray,
        [...own, ...more.map(({ id }) => id)].sort((a, b) => a - b),
      );
    }
    return undefined;
  }
}
