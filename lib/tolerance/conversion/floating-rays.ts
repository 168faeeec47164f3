// The double description method in doubles, with the gap as its test for zero. An attempt is only a guess until every
// ray that it has merged is found to keep the rule of the tolerance. Clear rays are given while it runs.
import { unitDoubles } from '../../algebra/linear/doubles.js';
import { shuffle } from '../../algebra/numbers/random.js';
import { digitNoiseOf } from '../../algebra/numbers/rounding.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { chooseOrdering } from '../../algebra/sets/ordering.js';
import { findNoiseLimit, octaveOf } from '../../check/margins.js';
import { ALLOWANCES } from '../../check/rule.js';
import { firstPlan } from '../../conversion/entries.js';
import { incidenceByRow, zerosOfSimpleRays } from '../../conversion/double-description/cone-incidence.js';
import {
  Enumeration,
  RAYS_PER_BATCH,
  type RaysStep,
} from '../../conversion/double-description/enumeration.js';
import type { Snapshot } from '../../conversion/double-description/snapshot.js';
import type { FloatingState, MethodSettings, MethodStep } from '../../conversion/method.js';
import { hasConsistentGraph } from '../../geometry/relations/edge-graph.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { type FrameData, remotenessOf } from '../frame/frame.js';
import { Gap, SURELY_NOISE } from '../gap.js';
import { HEURISTICS } from '../heuristics.js';
import { looksTurned, orderByFacets } from './facet-order.js';
import { FLOOR, appendDirection, doublesAt, firstConeOf } from './framed-cone.js';
import type { FittedRay, RayFitter } from './ray-fitting.js';
import type { RayWriter } from './ray-writer.js';

/** Chance makes a few tiny residuals; more are those of a degenerate shape. */
const MOST_ZEROS_BY_CHANCE = 8;
/** How far noise is magnified depends on the order of the rows, and each further attempt costs far less than exact arithmetic. */
const OTHER_ORDERS = 8;
/** Rays made from noisy rays miss their rows by up to this many times the noise of the input, until they are fitted. */
const DRIFT = 300;
/** With a gap this wide, no two decisions can contradict each other, and the edge graph needs no check. */
const SAFE_GAP = 1e6;
/** The products that may be spent on each final ray to see whether it is clear. With more rows, only some rays are tried. */
const PRODUCTS_PER_RAY = 1500;
/** The rows are ordered by the facets known once this many rays are final, if the run is degenerate and has done this much work... */
const FEWEST_TO_REORDER = 100;
const WORK_BEFORE_REORDER = 2e8;
/** ...or once there is one for each column, and this many times as many are not final. */
const MOST_RAYS_PER_FINAL = 300;
/** The first rays are all tried, for up to so many products. */
const RAYS_ALWAYS_TRIED = 256;
const PRODUCTS_FOR_FIRST_RAYS = 3e7;

type Attempt = NonNullable<FloatingState['attempt']>;

function directionsIn(rays: RowTable): Float64Array[] {
  return range(rays.count).map((index) => doublesAt(rays, index));
}

export class FloatingRays {
  /** The rays that failed attempts have given, and whether they failed for noise in a degenerate shape. */
  state: FloatingState;
  /** The tolerance under which the first consistent attempt would have been an answer. */
  neededTolerance?: number;
  private readonly fitter: RayFitter;
  private readonly frame: FrameData;
  /** The noise that the digits of the input explain, in the frame. */
  private readonly noise: number;

  constructor(
    private readonly writer: RayWriter,
    private readonly settings: MethodSettings,
    triesDoubles: boolean,
    hasOtherFrame?: boolean,
  ) {
    this.fitter = writer.fitter;
    const { problem, chart, cone } = this.fitter.framed;
    this.frame = chart.frame;
    const { spanned, tolerance } = this.frame;
    const place = remotenessOf(this.frame);
    this.noise = Math.min(tolerance, digitNoiseOf(problem.rows) * (1 + place));
    // A facet through far points alone comes from two nearly opposite planes, whose difference doubles lose.
    const farRows =
      chart.kind === 'V' && this.frame.farChords.length > 0
        ? range(cone.rows.count).filter((row) => doublesAt(cone.rows, row)[0] < 2 ** -8).length
        : 0;
    const first = {
      noiseBound: Math.max(tolerance, Math.min(DRIFT * this.noise, Math.sqrt(tolerance) / 4)),
      seed: 0,
      residuals: [],
    };
    const fresh = { given: new RowTable(chart.width), isNoisy: false, hasOtherFrame };
    const saved = settings.journal?.saved;
    this.state = saved
      ? (saved.plan.floating ?? fresh)
      : { ...fresh, attempt: triesDoubles && (farRows === 0 || farRows < spanned) ? first : undefined };
  }

  /** Returns whether an attempt has given all rays, or one that the checker refuses. */
  *run(): Generator<MethodStep, boolean, void> {
    const { given } = this.state;
    yield this.giveClear(directionsIn(given)).step;
    for (
      let resumeFrom = this.settings.journal?.saved?.snapshot;
      this.state.attempt;
      resumeFrom = undefined
    ) {
      const { attempt } = this.state;
      const gave = new RowTable(given.width);
      // Only a later attempt can find a simple ray again, so those are remembered only now.
      for (const direction of directionsIn(this.state.given)) this.remember(direction);
      const outcome = yield* this.attempt(attempt, gave, resumeFrom);
      if (outcome === 'done' || this.writer.fault) return true;
      const isNoisy = this.state.isNoisy || outcome === 'noisy';
      const noiseBound = Math.max(FLOOR, Math.min(this.frame.tolerance, attempt.noiseBound / 1000));
      const next =
        outcome === 'slow'
          ? { ...attempt, followsFacets: true }
          : isNoisy
            ? attempt.seed < OTHER_ORDERS && { noiseBound: attempt.noiseBound, seed: attempt.seed + 1 }
            : attempt.noiseBound > FLOOR && { ...attempt, noiseBound };
      this.state = {
        ...this.state,
        given: RowTable.joined(given.width, [this.state.given, gave]),
        attempt: next && outcome !== 'split' ? { ...next, residuals: [] } : undefined,
        isNoisy: isNoisy || outcome === 'split',
      };
    }
    for (const direction of directionsIn(this.state.given)) this.remember(direction);
    return false;
  }

  private remember(direction: Float64Array): void {
    this.writer.given.add({ zeros: this.zerosOf(direction) });
  }

  private zerosOf(direction: Float64Array): number[] {
    return this.fitter.search.near(this.withZeros(direction, FLOOR), this.frame.tolerance).ids;
  }

  /** Gives those that are clear and new. Returns for each direction whether it needs no more thought. */
  private giveClear(
    directions: readonly Float64Array[],
    gave?: RowTable,
    noise?: number,
  ): { step: RaysStep; isDecided: boolean[] } {
    const { writer } = this;
    const fresh: FittedRay[] = [];
    const isDecided = directions.map((direction) => {
      const clear = writer.assess({ direction: this.withZeros(direction, FLOOR) }, noise);
      if (!clear || writer.given.has(clear.zeros)) return clear !== undefined;
      if (clear.zeros.length > this.fitter.rank) writer.given.add(clear);
      if (gave) appendDirection(gave, direction);
      return fresh.push(clear) > 0;
    });
    return { step: writer.write(fresh), isDecided };
  }

  /** The inequality 1 >= 0 must have its zeros exactly. */
  private withZeros(direction: Float64Array, zero: number): Float64Array {
    if (this.fitter.chart.kind !== 'H') return direction;
    for (let j = 1; j < direction.length; j++) if (!(Math.abs(direction[j]) <= zero)) return direction;
    return unitDoubles(direction.length, 0);
  }

  /** Ends as `noisy` where a degenerate shape has defeated it, as `split` where it has taken noise for real, and as `slow` for a better order. */
  private *attempt(
    attempt: Attempt,
    gave: RowTable,
    resumeFrom?: Snapshot,
  ): Generator<MethodStep, 'done' | 'noisy' | 'split' | 'slow' | 'failed', void> {
    const { noiseBound, seed, followsFacets, residuals } = attempt;
    const { fitter, settings } = this;
    const { chart, cone: framed } = fitter.framed;
    const shuffled = seed > 0 ? shuffle([...framed.order], seed) : undefined;
    const order = followsFacets
      ? orderByFacets(
          shuffled ?? framed.order,
          directionsIn(this.state.given).map((direction) => this.zerosOf(direction)),
        )
      : shuffled;
    const problem = !order
      ? framed
      : {
          ...framed,
          order,
          basisOrder: [...framed.basisOrder.slice(0, Number(chart.kind === 'H')), ...order],
          cutoffRule: 0,
        };
    const gap = new Gap(HEURISTICS.noiseBound(noiseBound), FLOOR, chart.kind === 'H');
    const { workers, assumesNondegenerate, gathering, skipsIterations } = settings;
    const enumeration = new Enumeration(
      problem,
      firstConeOf(problem, this.frame.tolerance),
      { workers, assumesNondegenerate, gathering, skipsIterations, resumeFrom },
      gap,
    );
    try {
      const counts = enumeration.cone.residualCounts();
      [gap.largestZero = FLOOR, gap.leastNonzero = 1] = residuals;
      counts.set(residuals.slice(2));
      const failure = (): 'noisy' | 'failed' =>
        counts.slice(octaveOf(gap.largestZero)).reduce((sum, count) => sum + count, 0) >
          MOST_ZEROS_BY_CHANCE && findNoiseLimit(counts, noiseBound) !== undefined
          ? 'noisy'
          : 'failed';
      const earlierCount = this.writer.given.count;
      let mayReorder =
        !followsFacets &&
        !resumeFrom &&
        !settings.keepsOrder &&
        chooseOrdering(fitter.framed.problem.rows).rule === 'lexmin' &&
        looksTurned(fitter.framed.problem.rows);
      const rays = new RowTable(chart.width);
      const decided = new Set<number>();
      const stride = Math.ceil((framed.rows.count * chart.width) / PRODUCTS_PER_RAY);
      const alwaysTried = Math.min(RAYS_ALWAYS_TRIED, PRODUCTS_FOR_FIRST_RAYS / (stride * PRODUCTS_PER_RAY));
      const plan = firstPlan(fitter.framed.problem.rows.width, {});
      let isLastStep = false;
      for (const step of enumeration.run()) {
        if (gap.isClosed || this.writer.fault) return failure();
        if (step.type === 'rays') {
          const first = rays.count;
          // Their tails are all zero, and need no room.
          rays.appendAll(RowTable.from({ ...step.rows, tails: undefined }));
          const places = isLastStep ? [] : range(step.rows.count).map((index) => first + index);
          const tried = places.filter((place) => place < alwaysTried || place % stride === 0);
          const { step: clear, isDecided } = this.giveClear(
            tried.map((place) => doublesAt(rays, place)),
            gave,
            Math.max(DRIFT * gap.largestZero, DRIFT * this.noise, SURELY_NOISE * this.frame.tolerance),
          );
          tried.forEach((place, at) => isDecided[at] && decided.add(place));
          yield clear;
        } else yield step;
        if (step.type !== 'iteration') continue;
        isLastStep = step.iteration >= step.lastIteration - 1;
        const isDegenerate = this.writer.given.count > gave.count / 8;
        const known = this.state.given.count + gave.count;
        const knowsEnough =
          known >= FEWEST_TO_REORDER || (known >= chart.width && step.raysNow > MOST_RAYS_PER_FINAL * known);
        if (mayReorder && step.work > WORK_BEFORE_REORDER && knowsEnough) {
          if (isDegenerate && step.raysFinal < step.raysNow / 4) return 'slow';
          mayReorder = false;
        }
        // A resumed run never changes its order, so there is no checkpoint while that is open.
        if ((mayReorder && isDegenerate) || !settings.journal?.isDue(step)) continue;
        const floating = {
          ...this.state,
          attempt: { ...attempt, residuals: [gap.largestZero, gap.leastNonzero, ...counts] },
        };
        yield* settings.journal.save(step, { ...plan, floating });
      }
      const rest = yield* this.fitRest(
        enumeration,
        gap,
        rays,
        decided,
        this.state.given.count > 0 ? earlierCount : 0,
      );
      if (!rest) return failure();
      if (
        gap.leastNonzero < this.frame.tolerance &&
        (findNoiseLimit(counts, DRIFT * this.noise) ?? 0) > gap.leastNonzero
      )
        return 'split';
      // A power of two, since a resumed run may have met other residuals on its way.
      this.writer.narrowest = Math.min(this.writer.narrowest, 2 ** Math.floor(Math.log2(gap.leastNonzero)));
      for (const batch of rest) {
        for (const ray of batch) this.writer.given.noteMerge(ray);
        yield this.writer.write(batch);
      }
      return 'done';
    } finally {
      enumeration.dispose();
    }
  }

  /** The rays that have not been given, in batches; undefined if they cannot be those of the cone within the tolerance. */
  private *fitRest(
    { cone, problem }: Enumeration,
    gap: Gap,
    rays: RowTable,
    decided: ReadonlySet<number>,
    earlierCount: number,
  ): Work<Iterable<FittedRay[]> | undefined> {
    const { fitter, writer } = this;
    const { tolerance } = this.frame;
    const counts = cone.residualCounts();
    // Where no residual was zero, every ray is simple, and the method has kept them consistent itself.
    const isSimple = counts[0] === 0 && gap.largestZero === FLOOR;
    // A ray may be a piece of one that an earlier attempt gave, or of any if this attempt has taken noise for real.
    const suspects = writer.given.merged && gap.leastNonzero < 100 * tolerance ? Infinity : earlierCount;
    const mayRepeat = suspects > 0;
    const byRay = isSimple
      ? undefined
      : (yield* incidenceByRow(cone, problem.equations)).select(fitter.inequalities).transpose();
    const zerosOf = byRay
      ? (place: number): number[] => Array.from(byRay.at(place), (at) => fitter.inequalities[at])
      : zerosOfSimpleRays(cone);
    const zero = Math.min(4 * gap.largestZero, gap.leastNonzero / 2) + FLOOR;
    const rayAt = (place: number): FittedRay['ray'] => ({
      direction: this.withZeros(doublesAt(rays, place), zero),
    });
    const places = range(rays.count).filter(
      (place) => !decided.has(place) && !(mayRepeat && writer.given.covers(zerosOf(place), suspects)),
    );
    let worstError = 0;
    const fitted = new Map<number, FittedRay>();
    for (const place of places) {
      if ((byRay?.size(place) ?? fitter.rank) === fitter.rank && !fitter.mayBeCoarse) continue;
      if (fitted.size % 256 === 0) yield PAUSE;
      const zeros = zerosOf(place);
      const ray = fitter.fit(rayAt(place), zeros);
      if (zeros.length < fitter.rank) return undefined;
      worstError = Math.max(worstError, ray.relativeError);
      fitted.set(place, ray);
    }
    const isNarrow = gap.leastNonzero < SAFE_GAP * gap.largestZero;
    if (gap.isClosed || (byRay && isNarrow && !(yield* hasConsistentGraph(byRay)))) return undefined;
    if (worstError > ALLOWANCES * tolerance) {
      this.neededTolerance ??= worstError;
      return undefined;
    }
    return (function* () {
      for (let first = 0; first < places.length; first += RAYS_PER_BATCH)
        yield places
          .slice(first, first + RAYS_PER_BATCH)
          .map(
            (place) => fitted.get(place) ?? { ray: rayAt(place), zeros: zerosOf(place), relativeError: 0 },
          );
    })();
  }
}
