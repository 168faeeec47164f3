// When a conversion by the double description method changes its plan. `docs/long-runs.md` has the same rules as a
// table. They judge by counted work and never by the clock, so the output is the same on every machine.
import { shuffle } from '../algebra/numbers/random.js';
import { CUTOFF_RULES } from '../algebra/sets/ordering.js';
import { toInequalities } from '../lp/inequalities.js';
import { dropImplied } from '../lp/redundancy/listing.js';
import { disposing, PAUSE, type Work } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';
import { symmetricConeOf } from './by-symmetry.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import { type IterationStep, MemoryExceeded, bytesPerRay } from './double-description/enumeration.js';
import { extremeRays } from './double-description/extreme-rays.js';
import { findHiddenEquations, withEquations, withoutRows } from './hidden-equations.js';
import type { MethodSettings, Plan } from './method.js';
import { type TreeSize, sampleTree } from './reverse-search/estimate.js';
import { SearchKernel } from './reverse-search/search-kernel.js';
import { type SearchTree, buildSearchTree } from './reverse-search/tree.js';
import { MOST_POINTS } from './symmetry/permutations.js';

/** A run goes badly if a smaller share of its rays is final, for it then mostly makes rays that it will throw away. */
const HEALTHY_SHARE = 0.02;
/** A run that heads for more rays than this is reviewed early, since reverse search may suit it. */
const LARGE_RESULT = 200_000;
/** A review solves linear programs on the whole input, which adds `earlyReviewWork` for each this many entries. */
const ENTRIES_PER_REVIEW = 1200;
/** Finding the group compares all pairs of rows, which adds `symmetryReviewWork` for each this many products. */
const PRODUCTS_PER_SYMMETRY_REVIEW = 1e6;
/** A run with many rays that reverse search cannot help looks for symmetry after this many times less work. */
const SOONER_FOR_MANY_RAYS = 5;
/** `maxcutoff` must prove this many times as many rays final, and this many more, to be worth a new start. */
const REORDER_FACTOR = 4;
const REORDER_LEAD = 32;
const SAMPLE_ROWS = 8;
/** The least work that the double description method spends on each entry of a result. */
const WORK_PER_ENTRY = 1500;
/** A reverse search that would take longer than about a day is no way out. */
const FEASIBLE_WORK = 1e14;
/** The tree is sampled again, with this many times the nodes, each time that the work has grown this many times. */
const GROWTH_BETWEEN_SAMPLES = 5;
const FIRST_SAMPLE_SIZE = 6;
const LARGEST_SAMPLE_SIZE = 150;

/** The cone with the equations and the order that the plan has found. */
export function plannedCone(
  problem: ConeProblem,
  { hiddenEquations = [], redundantRows = [], isReordered }: Plan,
): ConeProblem {
  return {
    ...withoutRows(withEquations(problem, hiddenEquations), redundantRows),
    ...(isReordered && { cutoffRule: CUTOFF_RULES.indexOf('maxcutoff') + 1 }),
  };
}

/** Whether reverse search is the cheaper method for a tree of this size, or the only one that fits the memory. */
export function suitsSearch({ rows, work }: Pick<TreeSize, 'rows' | 'work'>, width: number): boolean {
  const isCheaper = rows > THRESHOLDS.fewestRowsToSearch && work < WORK_PER_ENTRY * width * rows;
  return work < FEASIBLE_WORK && (isCheaper || rows * bytesPerRay(width) > THRESHOLDS.mostMemory / 2);
}

/** Added early, a redundant row makes rays that a later row throws away. Finding them takes a linear program a row, so a sample must show that most rows are. */
function* findManyRedundantRows({ rows, equations, order }: ConeProblem): Work<number[]> {
  if (order.length < THRESHOLDS.fewestRowsPerColumnToPrune * rows.width) return [];
  const halves = toInequalities({ representation: 'V', rows, linearity: new Set(equations) }, false).rows;
  return yield* dropImplied(
    halves,
    shuffle([...order], 1),
    (tested, dropped) => tested === SAMPLE_ROWS && 2 * dropped < tested,
  );
}

function goesBadly({ raysFinal, raysNow }: IterationStep): boolean {
  return raysFinal < HEALTHY_SHARE * raysNow;
}

/** The rays at the end, if they go on growing as a power of the rows. */
function extrapolate(early: IterationStep, { iteration, lastIteration, raysNow }: IterationStep): number {
  const power = Math.log(raysNow / early.raysNow) / Math.log(iteration / early.iteration);
  return raysNow * (lastIteration / iteration) ** power;
}

export class MethodPolicy {
  private readonly maySearch: boolean;
  private hasSoughtSymmetry = false;
  private tree?: SearchTree;
  private sample?: { readonly size?: TreeSize; readonly stage: number };
  private early?: IterationStep;

  constructor(
    private readonly problem: ConeProblem,
    private readonly settings: MethodSettings,
    public isReviewed = false,
  ) {
    // Incidence needs the whole result in memory by either method.
    this.maySearch =
      (settings.method ?? 'auto') === 'auto' && !settings.wantsIncidence && problem.strictRows.length === 0;
  }

  /** The memory for rays, past which reverse search takes over even within an iteration. */
  get mostBytes(): number | undefined {
    return this.maySearch ? THRESHOLDS.mostMemory : undefined;
  }

  /** The changes to start again with, if any. */
  *review(step: IterationStep, plan: Plan): Work<Partial<Plan> | undefined> {
    const bySymmetry = yield* this.seekSymmetry(plan, THRESHOLDS.symmetryReviewWork);
    if (bySymmetry) return bySymmetry;
    if (!this.isReviewed) {
      if (!this.isFirstReviewDue(step, plan.work)) return undefined;
      this.isReviewed = true;
      const mayReorder = !this.settings.keepsOrder && goesBadly(step);
      const redundantRows =
        mayReorder && !plan.redundantRows
          ? yield* findManyRedundantRows(plannedCone(this.problem, plan))
          : [];
      // What is left is another problem, which gets a first review of its own.
      if (redundantRows.length > 0) return { redundantRows, isReviewed: false };
      if (mayReorder && (yield* this.isMaxcutoffBetter(step, plan))) return { isReordered: true };
      const more = yield* findHiddenEquations(plannedCone(this.problem, plan));
      if (more.length > 0) return { hiddenEquations: [...(plan.hiddenEquations ?? []), ...more] };
    } else if (plan.work <= THRESHOLDS.lateReviewWork && step.raysNow < THRESHOLDS.fewestRowsToSearch)
      return undefined;
    if (this.maySearch && (yield* this.isSearchBetter(step, plan))) return { method: 'reverse-search' };
    if (step.raysNow < THRESHOLDS.fewestRowsToSearch) return undefined;
    // With so many rays and no other way out, the run will be long.
    return yield* this.seekSymmetry(plan, THRESHOLDS.symmetryReviewWork / SOONER_FOR_MANY_RAYS);
  }

  /** Looks once, when the run has taken several times as long as looking will. A resumed run looks again, and finds the same. */
  private *seekSymmetry({ work }: Plan, leastWork: number): Work<Partial<Plan> | undefined> {
    const { count, width } = this.problem.rows;
    const isDue = work >= leastWork * (1 + (count * count * width) / PRODUCTS_PER_SYMMETRY_REVIEW);
    if (this.hasSoughtSymmetry || !this.maySearch || !isDue || count > MOST_POINTS) return undefined;
    this.hasSoughtSymmetry = true;
    const symmetricCone = yield* symmetricConeOf(this.problem);
    const isLarge = symmetricCone.group.order >= THRESHOLDS.leastOrderPerColumn * width;
    return isLarge ? { method: 'symmetry', symmetricCone } : undefined;
  }

  private isFirstReviewDue(step: IterationStep, work: number): boolean {
    const { earlyReviewWork, lateReviewWork } = THRESHOLDS;
    const { count, width } = this.problem.rows;
    if (work < earlyReviewWork / 4) this.early = step;
    const isUrgent = goesBadly(step) || extrapolate(this.early ?? step, step) > LARGE_RESULT;
    return (
      work >=
      (isUrgent ? earlyReviewWork : lateReviewWork) + (earlyReviewWork * count * width) / ENTRIES_PER_REVIEW
    );
  }

  /** Tries that order for as much work as the run has taken so far. */
  private *isMaxcutoffBetter({ raysFinal }: IterationStep, plan: Plan): Work<boolean> {
    const reordered = plannedCone(this.problem, { ...plan, isReordered: true });
    try {
      for (const step of extremeRays(reordered, { mostBytes: THRESHOLDS.modestMemory })) {
        yield PAUSE;
        if (step.type === 'iteration' && step.work > plan.work)
          return !goesBadly(step) && step.raysFinal > REORDER_FACTOR * raysFinal + REORDER_LEAD;
      }
      return true;
    } catch (error) {
      if (error instanceof MemoryExceeded) return false;
      throw error;
    }
  }

  private *isSearchBetter(step: IterationStep, plan: Plan): Work<boolean> {
    const size = yield* this.sizeOfSearch(plan);
    if (!size) return false;
    const { width } = this.problem.rows;
    const isShortOfMemory = goesBadly(step) && step.raysNow * bytesPerRay(width) > THRESHOLDS.modestMemory;
    const isOvertaken = size.isComplete && plan.work > 2 * size.work + 3 * THRESHOLDS.lateReviewWork;
    return suitsSearch(size, width) || (isShortOfMemory && size.work < FEASIBLE_WORK) || isOvertaken;
  }

  /** It depends on the work so far alone, so a resumed run finds the same. */
  private *sizeOfSearch(plan: Plan): Work<TreeSize | undefined> {
    const { earlyReviewWork } = THRESHOLDS;
    const stage = Math.max(
      0,
      Math.floor(Math.log(plan.work / earlyReviewWork) / Math.log(GROWTH_BETWEEN_SAMPLES)),
    );
    if (this.sample?.stage === stage) return this.sample.size;
    const tree = (this.tree ??= (yield* buildSearchTree(plannedCone(this.problem, plan))).tree);
    const budget = earlyReviewWork * Math.max(1, GROWTH_BETWEEN_SAMPLES ** stage / 10);
    const nodes = Math.min(LARGEST_SAMPLE_SIZE, FIRST_SAMPLE_SIZE * GROWTH_BETWEEN_SAMPLES ** stage);
    const size =
      tree &&
      (yield* disposing(new SearchKernel(tree), (kernel) => sampleTree(kernel, nodes, stage, budget)));
    this.sample = { size, stage };
    return size;
  }
}
