import { longestBits } from '../../algebra/numbers/long-vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { CddError } from '../../runtime/errors.js';
import { PAUSE, type Pause, type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { Workers } from '../../runtime/workers.js';
import type { Bid, Bidding } from '../bids.js';
import { RayFlag } from './cone-kernel.js';
import type { ConeProblem, FirstCone } from './cone-problem.js';
import { Cone, type ZeroTest } from './cone.js';
import { type Gathering, GatheringChooser } from './gathering.js';
import { expectedGrowth } from './outlook.js';
import { PairSearch } from './pair-search.js';
import {
  type Iteration,
  type Snapshot,
  type SnapshotSource,
  restoreSnapshot,
  snapshotSize,
  takeSnapshot,
} from './snapshot.js';

export interface EnumerationSettings {
  /** Pair simple rays by hashing without weighing the cost, as suits input in general position. */
  readonly assumesNondegenerate?: boolean;
  readonly workers?: Workers;
  readonly resumeFrom?: Snapshot;
  /** A step whose rays would take more than this throws `MemoryExceeded` as soon as that shows. */
  readonly mostBytes?: number;
  /** Counts the work, in a race. */
  readonly bidding?: Bidding;
  /** Whether to report only some of the iterations while very many are still to come. */
  readonly skipsIterations?: boolean;
  /** Overrides the choice by cost. */
  readonly gathering?: Gathering;
}

export interface RaysStep {
  readonly type: 'rays';
  readonly rows: RowTable;
  readonly incidenceCounts?: number[];
  /** Where each ray stands for an orbit. */
  readonly orbitSizes?: readonly bigint[];
  /** The rows' lines, if another thread has printed them. */
  readonly text?: Uint8Array;
}

export interface IterationStep extends Iteration {
  readonly type: 'iteration';
  /** Counts the rows of the first cone too. */
  readonly iteration: number;
  readonly lastIteration: number;
  /** The arithmetic since the start or the resumption, in units of about a nanosecond. */
  readonly work: number;
  /** Missing for the rows of the first cone, and for those before a resumption. */
  readonly state?: SnapshotSource;
  /** The rays now; missing for the steps before a resumption. It works only until the run goes on. */
  readonly currentRays?: () => RowTable;
  /** Whether a snapshot of the state would let the run go on from here. */
  readonly isResumable?: boolean;
}

export type EnumerationStep = Pause | RaysStep | IterationStep;

export class MemoryExceeded extends Error {
  /** @param given the rays that the run has yielded */
  constructor(readonly given: RowTable) {
    super('the rays would not fit the memory');
  }
}

/** Without the limbs of long integers. */
export function bytesPerRay(width: number): number {
  return 100 + 16 * width;
}

export const RAYS_PER_BATCH = 4096;
/** Testing for finality may take this many products for each ray made or removed, each far dearer than one. */
const BUDGET_PER_RAY = 4;
const BUDGET_PER_STEP = 16;
/** Past this many rows to come, few rays pass them all and each product misses the cache, so the test gets less. */
const MANY_PENDING_ROWS = 4096;
/** Among so many rows an iteration may cost less than its report. */
const ITERATIONS_PER_REPORT = 16;
/** A guess before the search, which then counts its own work. */
const WORK_PER_PAIR = 0.3;

/**
 * The double description method. It yields each extreme ray once, as soon as it has found the time to prove it
 * final. Rays are made and yielded in an order that depends on the problem alone. Call `dispose` when done.
 */
export class Enumeration {
  readonly cone: Cone;
  private readonly pairSearch: PairSearch;
  private readonly chooser: GatheringChooser;
  private history: Iteration[] = [];
  private budget = 0;
  private raysFinal = 0;
  private pendingRows = 0;
  /** The iteration whose rays the cone holds; -1 while it changes. */
  private shown = -1;

  constructor(
    readonly problem: ConeProblem,
    readonly first: FirstCone,
    private readonly settings: EnumerationSettings = {},
    zeroTest?: ZeroTest,
  ) {
    this.cone = new Cone(problem.rows, first.rays.length, zeroTest, problem.order);
    this.chooser = new GatheringChooser(this.cone.exports);
    this.pairSearch = new PairSearch(this.cone, settings.workers);
  }

  dispose(): void {
    this.shown = -1;
    this.cone.dispose();
  }

  *run(): Generator<EnumerationStep, void, void> {
    const { exports } = this.cone;
    const { resumeFrom, gathering, bidding } = this.settings;
    if (resumeFrom) yield* this.resume(resumeFrom);
    else this.start();
    this.queueRows();
    const lastIteration = this.history.length + this.pendingRows;
    const snapshot: SnapshotSource = {
      size: () => snapshotSize(this.cone, this.history.length),
      take: () => takeSnapshot(this.cone, this.history, this.budget),
      finalRays: () => this.finalRays(),
    };
    for (const [index, past] of this.history.entries()) {
      const currentRays = resumeFrom ? undefined : this.show(past.raysNow);
      yield { type: 'iteration', iteration: index + 1, lastIteration, work: 0, currentRays, ...past };
    }
    if (gathering === 'flood') exports.useFlooding(true);
    const { width } = this.problem.rows;
    for (let work = 0; this.pendingRows > 0;) {
      const raysBefore = exports.liveRays.value;
      this.shown = -1;
      const cutOff = exports.beginCut(THRESHOLDS.fewestCutsForBits);
      // A cutoff rule tests each ray that comes or goes against all the rows to come.
      const workPerRay =
        (cutOff > 0 ? this.cone.workPerRay() : 0) +
        (this.problem.cutoffRule ? this.pendingRows * (10 + width) : 0);
      const gathered = exports.floodWork.value;
      const guess = exports.pairWork.value * WORK_PER_PAIR;
      const searched = this.pairSearch.workDone;
      const foreseen = THRESHOLDS.workPerIteration + gathered * (10 + width) + cutOff * workPerRay + guess;
      if (bidding?.add(foreseen)) yield this.bid(bidding, foreseen, lastIteration);
      const made = cutOff > 0 ? yield* this.cut() : 0;
      this.pendingRows--;
      const rest =
        (exports.floodWork.value - gathered) * (10 + width) +
        made * workPerRay +
        (this.pairSearch.workDone - searched - guess);
      work += foreseen + rest;
      if (bidding) bidding.work += rest;
      this.budget +=
        (this.pendingRows > MANY_PENDING_ROWS ? 1 : BUDGET_PER_RAY) * (made + cutOff) + BUDGET_PER_STEP;
      if (this.pendingRows === 0) this.budget = Infinity;
      if (this.budget > 0) yield* this.yieldFinalRays();
      if (!gathering && this.chooser.observe(raysBefore, exports.floodWork.value, this.pendingRows)) {
        exports.useFlooding(this.chooser.current === 'flood');
      }
      const { row, raysMade, raysNow, raysFinal } = this.record(exports.currentRow());
      const iteration = this.history.length;
      if (
        this.settings.skipsIterations &&
        this.pendingRows > MANY_PENDING_ROWS &&
        iteration % ITERATIONS_PER_REPORT !== 0
      )
        continue;

      yield {
        type: 'iteration',
        iteration,
        lastIteration,
        row,
        raysMade,
        raysNow,
        raysFinal,
        work,
        state: snapshot,
        currentRays: this.show(raysNow),
        isResumable: this.pendingRows > 0,
      };
    }
    this.budget = Infinity;
    yield* this.yieldFinalRays();
  }

  private bid({ work, preparation }: Bidding, foreseen: number, lastIteration: number): Bid {
    const rank = this.first.rays.length;
    const isMeasured = work - preparation > THRESHOLDS.leastWorkForOutlook;
    const outlook = isMeasured
      ? foreseen + (work - preparation) * (expectedGrowth(this.history, rank, lastIteration) - 1)
      : undefined;
    return {
      type: 'pause',
      work,
      preparation,
      outlook,
      rowCount: this.raysFinal,
      finalRays: () => this.finalRays(),
    };
  }

  private show(count: number): () => RowTable {
    const iteration = (this.shown = this.history.length);
    return () => {
      if (this.shown !== iteration)
        throw new CddError('the rays of an iteration are gone once the run has gone on');
      return this.tableOf(this.cone.liveRays().subarray(0, count));
    };
  }

  private start(): void {
    const { exports } = this.cone;
    const { rays, basisRows } = this.first;
    const cuts = range(rays.length);
    rays.forEach((ray, own) => {
      exports.recordCut(exports.rowAt(basisRows[own]));
      this.cone.addRay(ray, cuts.toSpliced(own, 1));
      this.record(basisRows[own]);
    });
  }

  private *resume(snapshot: Snapshot): Generator<RaysStep, void, void> {
    const finalRays = Int32Array.from(restoreSnapshot(this.cone, snapshot));
    this.history = [...snapshot.history];
    this.budget = snapshot.budget;
    for (let start = 0; start < finalRays.length; start += RAYS_PER_BATCH) {
      yield this.exportRays(finalRays.subarray(start, start + RAYS_PER_BATCH));
    }
  }

  private queueRows(): void {
    const { exports } = this.cone;
    const added = new Set(this.history.map(({ row }) => row));
    for (const row of this.problem.order) {
      if (added.has(row)) continue;
      exports.queueRow(exports.rowAt(row));
      this.pendingRows++;
    }
    exports.useCutoffRule(this.problem.cutoffRule);
  }

  private record(row: number): Iteration {
    const { raysMade, liveRays } = this.cone.exports;
    const iteration = {
      row,
      raysMade: raysMade.value >>> 0,
      raysNow: liveRays.value,
      raysFinal: this.raysFinal,
    };
    this.history.push(iteration);
    return iteration;
  }

  /** Returns the number of new rays. */
  private *cut(): Work<number> {
    const { exports } = this.cone;
    const known = exports.knownPairs();
    const pairs = known >= 0 ? known : yield* this.pairSearch.run(this.settings.assumesNondegenerate);
    const rayCount = exports.liveRays.value + pairs;
    for (let start = 0; start < pairs; start += RAYS_PER_BATCH / 4) {
      if (this.wouldExceedMemory(rayCount)) throw new MemoryExceeded(this.finalRays());
      if (start > 0) yield PAUSE;
      const end = Math.min(pairs, start + RAYS_PER_BATCH / 4);
      const chunks = exports.openCrossings(start, end);
      if (chunks > 0) yield* this.pairSearch.finish(chunks);
      exports.addCrossings(start, end);
    }
    exports.endCut();
    return pairs;
  }

  /** Estimates the memory of all rays from the newest one. Skipped while the cone is too small to reach the limit. */
  private wouldExceedMemory(rayCount: number): boolean {
    const { cone } = this;
    const { mostBytes = Infinity } = this.settings;
    if (rayCount * 2 ** 20 < mostBytes) return false;
    const youngest = cone.newestRay();
    const bits =
      cone.hasFlag(youngest, RayFlag.dead) || !cone.hasFlag(youngest, RayFlag.kind)
        ? 0
        : longestBits(cone.integers(youngest));
    return rayCount * (bytesPerRay(cone.rows.width) + (cone.rows.width * bits) / 8) > mostBytes;
  }

  private finalRays(): RowTable {
    return this.tableOf(this.cone.liveRays().filter((ray) => this.cone.hasFlag(ray, RayFlag.final)));
  }

  private *yieldFinalRays(): Generator<RaysStep, void, void> {
    const { kernel, exports } = this.cone;
    for (let found = RAYS_PER_BATCH; found === RAYS_PER_BATCH;) {
      this.budget = exports.testFinality(this.budget, RAYS_PER_BATCH);
      const rays = kernel.list(exports.finalRays.value);
      found = rays.length;
      if (found > 0) yield this.exportRays(rays);
    }
  }

  private tableOf(rays: Int32Array): RowTable {
    const rows = new RowTable(this.problem.rows.width, rays.length);
    for (const ray of rays) this.cone.appendTo(rows, ray, this.problem.findsPoints);
    return rows;
  }

  private exportRays(rays: Int32Array): RaysStep {
    this.raysFinal += rays.length;
    return { type: 'rays', rows: this.tableOf(rays) };
  }
}
