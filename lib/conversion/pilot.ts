// Steers an exact conversion. It starts with the double description method, and as the counted work grows it asks, once
// each: are there hidden equations, would reverse search be better, would another order? No clock has a say.
import type { ConeProblem } from '../dd/cone-problem.js';
import type { IterationStep, RaysStep } from '../dd/enumeration.js';
import { type ConeIncidence, type RaySettings, type RaySource, extremeRays } from '../dd/extreme-rays.js';
import { RowTable } from '../numbers/row-table.js';
import { MultipleIndex } from '../redundancy/multiples.js';
import { type TreeSize, sampleTree, withKernel } from '../search/estimate.js';
import { type SearchTree, plantTree } from '../search/tree.js';
import { PAUSE, type Work, range } from '../steps.js';
import { CUTOFF_RULES } from '../structures/ordering.js';
import { findHiddenEquations, findOppositeRows, withEquations } from './hidden-equations.js';
import { screenRays } from './screening.js';

export type ConversionMethod = 'auto' | 'double-description' | 'reverse-search';

/** What has been decided so far. A checkpoint keeps it. */
export interface Course {
  readonly hiddenEquations: readonly number[];
  /** Whether the order has changed to `maxcutoff`. */
  readonly isReordered: boolean;
  /** The rays that abandoned runs have already given, and that later ones must leave out. */
  readonly earlier: RowTable;
  /** The work of the present run, at the last iteration. */
  readonly work: number;
}

/** The rest of the conversion is a search of this tree, which the consumer runs, since that takes threads. */
export interface Handover {
  readonly tree: SearchTree;
  readonly hiddenEquations: readonly number[];
  /** The rays given so far, which the search will find again. */
  readonly earlier: RowTable;
}

export interface PilotSettings extends RaySettings {
  readonly method?: ConversionMethod;
  /** Whether the order is the program's to change. */
  readonly mayReorder?: boolean;
  /** The course at the snapshot to resume from; none for one that was written before there were courses. */
  readonly course?: Course;
  readonly thresholds?: Partial<typeof THRESHOLDS>;
}

/** Work is in units of about a nanosecond. */
const THRESHOLDS = {
  /** The first look for equations and at the search tree costs about this much itself. */
  firstLook: 1e7,
  reorder: 2e8,
  /** The rays may take this many bytes before reverse search takes over, if that looks feasible; or else this many. */
  modestMemory: 3e8,
  mostMemory: 2e9,
};
/** A search that would take longer than a day or so is no way out. */
const FEASIBLE_WORK = 1e14;
/** What the double description method spends on each entry of a row of a simple result, at least. */
const WORK_PER_ENTRY = 700;
/** A smaller result is over before the threads of a search have started. */
const FEWEST_ROWS_TO_SEARCH = 20_000;
const SAMPLE_SIZE = 6;
const ENTRIES_PER_LOOK = 10_000;
/** The tree is sampled again, more closely, each time that the work has grown this many times. */
const GROWTH = 30;

export function bytesPerRay(width: number): number {
  return 100 + 16 * width;
}

export function courseOf(problem: ConeProblem, { hiddenEquations, isReordered }: Course): ConeProblem {
  return {
    ...withEquations(problem, hiddenEquations),
    ...(isReordered && { cutoffRule: CUTOFF_RULES.indexOf('maxcutoff') + 1 }),
  };
}

/** Whether reverse search should be the method from the start. */
export function suitsSearch(
  { rows, work }: Pick<TreeSize, 'rows' | 'work'>,
  width: number,
  mostMemory = THRESHOLDS.mostMemory,
): boolean {
  return (
    work < FEASIBLE_WORK &&
    rows > FEWEST_ROWS_TO_SEARCH &&
    (work < WORK_PER_ENTRY * width * rows || rows * bytesPerRay(width) > mostMemory)
  );
}

export class Pilot {
  handover?: Handover;
  course: Course;
  private readonly limits: typeof THRESHOLDS;
  private tree?: SearchTree;
  private sample?: { readonly size: TreeSize; readonly stage: number };
  private hasLooked: boolean;
  private hasRaced: boolean;

  constructor(
    private readonly problem: ConeProblem,
    private readonly settings: PilotSettings,
  ) {
    const { resumeFrom, course, mayReorder, method } = settings;
    // A strict row is never added, so the cone of the others is not the polyhedron's.
    const isFixed = resumeFrom !== undefined || problem.strictRows.length > 0;
    const hiddenEquations = isFixed || method === 'reverse-search' ? [] : findOppositeRows(problem);
    this.course = course ?? {
      hiddenEquations,
      isReordered: false,
      earlier: new RowTable(problem.rows.width),
      work: 0,
    };
    this.limits = { ...THRESHOLDS, ...settings.thresholds };
    this.hasLooked = isFixed;
    this.hasRaced = isFixed || !mayReorder;
  }

  /** Yields each line and ray once, up to the end or the handover. */
  *run(): RaySource {
    const { settings } = this;
    if (settings.method === 'reverse-search') return yield* this.searchAtOnce();
    for (let isFirst = true; !this.handover; isFirst = false) {
      const { earlier, work: workBefore } = this.course;
      const isNew = rowFilter(earlier);
      const run = extremeRays(
        courseOf(this.problem, this.course),
        isFirst ? settings : { ...settings, resumeFrom: undefined },
      );
      const workAt: number[] = [];
      const found = new RowTable(earlier.width);
      try {
        for (;;) {
          const { done, value: step } = run.next();
          if (done) return step && earlier.count > 0 ? inOrderGiven(step, earlier, found) : step;
          if (step.type === 'rays' && settings.wantsIncidence && earlier.count > 0)
            found.appendAll(step.rows);
          if (step.type === 'lines')
            yield* isFirst ? [step, screenRays(earlier, this.problem, settings.incidenceRows)] : [];
          else if (step.type === 'rays') yield isNew(step);
          else if (step.type !== 'iteration' || !step.state || !step.isResumable) yield step;
          else {
            this.course = { ...this.course, work: workBefore + step.work };
            if (!this.hasRaced) workAt[step.iteration] = this.course.work;
            const changes = yield* this.reconsider(step, workAt);
            if (changes) {
              const given = isNew({ type: 'rays', rows: step.state.rays(true) }).rows;
              this.course = {
                ...this.course,
                ...changes,
                earlier: RowTable.joined(earlier.width, [earlier, given]),
                work: 0,
              };
              break;
            }
            yield this.hasLooked && this.hasRaced ? step : { ...step, isResumable: false };
          }
        }
      } finally {
        run.return(undefined);
      }
    }
    this.handover = { ...this.handover, earlier: this.course.earlier };
    return undefined;
  }

  private *searchAtOnce(): RaySource {
    const whole = { ...this.problem, order: this.problem.basisOrder };
    const hiddenEquations = this.settings.course?.hiddenEquations ?? (yield* findHiddenEquations(whole));
    const { lines, tree } = yield* plantTree(withEquations(whole, hiddenEquations));
    const { earlier } = this.course;
    yield { type: 'lines', lines };
    yield screenRays(earlier, this.problem, this.settings.incidenceRows);
    this.handover = tree && { tree, hiddenEquations, earlier };
    return undefined;
  }

  /** The changes to start again with, if any. */
  private *reconsider(step: IterationStep, workAt: readonly number[]): Work<Partial<Course> | undefined> {
    const { work, hiddenEquations, earlier } = this.course;
    const { rows } = this.problem;
    if (!this.hasLooked) {
      // A linear program reads every entry some hundred times.
      if (work < this.limits.firstLook * (1 + (rows.count * rows.width) / ENTRIES_PER_LOOK)) return undefined;
      this.hasLooked = true;
      const more = yield* findHiddenEquations(courseOf(this.problem, this.course));
      if (more.length > 0) return { hiddenEquations: [...hiddenEquations, ...more] };
    }
    const size =
      this.settings.method === 'auto' && this.problem.strictRows.length === 0
        ? yield* this.sizeOfSearch()
        : undefined;
    if (size && this.tree && this.prefersSearch(size, step)) {
      this.handover = { tree: this.tree, hiddenEquations, earlier };
      return {};
    }
    if (this.hasRaced || work < this.limits.reorder) return undefined;
    this.hasRaced = true;
    const rival = courseOf(this.problem, { ...this.course, isReordered: true });
    return (yield* isFaster(rival, workAt, work / 4)) ? { isReordered: true } : undefined;
  }

  /** It depends on the work so far alone, so a resumed run finds the same. */
  private *sizeOfSearch(): Work<TreeSize | undefined> {
    const { firstLook } = this.limits;
    const stage = Math.max(0, Math.floor(Math.log(this.course.work / firstLook) / Math.log(GROWTH)));
    if (this.sample?.stage === stage) return this.sample.size;
    const tree = (this.tree ??= (yield* plantTree(courseOf(this.problem, this.course))).tree);
    const budget = firstLook * Math.max(1, GROWTH ** stage / 10);
    const size =
      tree &&
      (yield* withKernel(tree, (kernel) =>
        sampleTree(kernel, SAMPLE_SIZE * 2 ** Math.min(stage, 5), stage, budget),
      ));
    this.sample = size && { size, stage };
    return size;
  }

  private prefersSearch(size: TreeSize, { raysNow }: IterationStep): boolean {
    const { width } = this.problem.rows;
    const { modestMemory, mostMemory, reorder } = this.limits;
    if (raysNow * bytesPerRay(width) > (size.work < FEASIBLE_WORK ? modestMemory : mostMemory)) return true;
    return (
      suitsSearch(size, width, mostMemory) ||
      (size.isComplete && this.course.work > 2 * size.work + 10 * reorder)
    );
  }
}

/** Whether another order, given a part of the work so far, gets through its rows much more cheaply. */
function* isFaster(rival: ConeProblem, workAt: readonly number[], budget: number): Work<boolean> {
  for (const step of extremeRays(rival, {})) {
    yield PAUSE;
    if (step.type !== 'iteration' || !step.state) continue;
    if (step.iteration >= workAt.length) return true;
    if (step.work > budget) return 2 * step.work < workAt[step.iteration];
  }
  return true;
}

/** The incidence of a run that found the `earlier` rays again, with those first among its results. */
function inOrderGiven({ byRow, results }: ConeIncidence, earlier: RowTable, found: RowTable): ConeIncidence {
  const index = new MultipleIndex(found);
  for (let row = 0; row < found.count; row++) index.add(row);
  const first = new Set(range(earlier.count).map((row) => results[index.find(earlier, row)]));
  return { byRow, results: [...first, ...results.filter((ray) => !first.has(ray))] };
}

/** Leaves out the rows that the table has. */
export function rowFilter(known: RowTable): (step: RaysStep) => RaysStep {
  if (known.count === 0) return (step) => step;
  const index = new MultipleIndex(known);
  for (let row = 0; row < known.count; row++) index.add(row);
  return (step) => {
    const places = range(step.rows.count).filter((row) => index.find(step.rows, row) < 0);
    return places.length === step.rows.count
      ? step
      : {
          type: 'rays',
          rows: step.rows.select(places),
          incidenceCounts: step.incidenceCounts && places.map((row) => step.incidenceCounts?.[row] ?? 0),
        };
  };
}
