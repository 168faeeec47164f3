// Steers an exact conversion. It starts with the double description method, and as the counted work grows it asks, once
// each: are there hidden equations, would reverse search be better, would another order? No clock has a say.
import type { ConeProblem } from '../dd/cone-problem.js';
import { type IterationStep, Outgrown, bytesPerRay } from '../dd/enumeration.js';
import { type RaySettings, type RaySource, extremeRays } from '../dd/extreme-rays.js';
import { RowTable } from '../numbers/row-table.js';
import { type TreeSize, sampleTree, withKernel } from '../search/estimate.js';
import { type SearchTree, plantTree } from '../search/tree.js';
import { PAUSE, type Work } from '../steps.js';
import { CUTOFF_RULES } from '../structures/ordering.js';
import { findHiddenEquations, findOppositeRows, withEquations } from './hidden-equations.js';
import type { ConversionMethod } from './method.js';
import { inOrderGiven, rowFilter } from './repeats.js';
import { screenRays } from './screening.js';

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
  /** When to look for a better course: soon if the run struggles or heads for a large result, and otherwise once a look costs little beside the work. */
  firstLook: 1e7,
  lateLook: 1e9,
  /** The bytes of rays at which reverse search takes over: from a run that struggles, if the search looks feasible; from any. */
  modestMemory: 3e8,
  mostMemory: 2e9,
};
/** A search that would take longer than a day or so is no way out. */
const FEASIBLE_WORK = 1e14;
/** What the double description method spends on each entry of a row of a simple result, at least. */
const WORK_PER_ENTRY = 1500;
/** A smaller result is over before the threads of a search have started. */
const FEWEST_ROWS_TO_SEARCH = 20_000;
const SAMPLE_SIZE = 6;
const FEWEST_FINAL = 32;
const LARGE_RESULT = 200_000;
/** A look costs about half of `firstLook` for each this many entries of the input. */
const ENTRIES_PER_LOOK = 1200;
/** A run of whose rays fewer than this share are final is mostly making rays that it will throw away. */
const HEALTHY_SHARE = 0.02;
/** The tree is sampled again, more closely, each time that the work has grown this many times. */
const GROWTH = 30;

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
  const isCheaper = rows > FEWEST_ROWS_TO_SEARCH && work < WORK_PER_ENTRY * width * rows;
  return work < FEASIBLE_WORK && (isCheaper || rows * bytesPerRay(width) > mostMemory / 2);
}

function struggles({ raysFinal, raysNow }: IterationStep): boolean {
  return raysFinal < HEALTHY_SHARE * raysNow;
}

/** The rays at the end, if they go on growing as a power of the rows. */
function extrapolate(early: IterationStep, { iteration, lastIteration, raysNow }: IterationStep): number {
  return (
    raysNow *
    (lastIteration / iteration) ** (Math.log(raysNow / early.raysNow) / Math.log(iteration / early.iteration))
  );
}

export class Pilot {
  handover?: Handover;
  course: Course;
  private readonly limits: typeof THRESHOLDS;
  private tree?: SearchTree;
  private sample?: { readonly size: TreeSize; readonly stage: number };
  private hasLooked: boolean;
  private early?: IterationStep;

  constructor(
    private readonly problem: ConeProblem,
    private readonly settings: PilotSettings,
  ) {
    const { resumeFrom, course, method } = settings;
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
  }

  /** Yields each line and ray once, up to the end or the handover. */
  *run(): RaySource {
    const { settings } = this;
    if (settings.method === 'reverse-search') return yield* this.searchAtOnce();
    for (let isFirst = true; !this.handover; isFirst = false) {
      const { earlier, work: workBefore } = this.course;
      const isNew = rowFilter(earlier);
      const run = extremeRays(courseOf(this.problem, this.course), {
        ...settings,
        resumeFrom: isFirst ? settings.resumeFrom : undefined,
        mostBytes: this.maySearch ? this.limits.mostMemory : undefined,
      });
      const startAgain = (changes: Partial<Course>, given: RowTable): void => {
        const { rows } = isNew({ type: 'rays', rows: given });
        this.course = {
          ...this.course,
          ...changes,
          earlier: RowTable.joined(earlier.width, [earlier, rows]),
          work: 0,
        };
      };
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

            const changes = yield* this.reconsider(step);
            if (changes) {
              startAgain(changes, step.state.finalRays());
              break;
            }
            yield this.hasLooked ? step : { ...step, isResumable: false };
          }
        }
      } catch (error) {
        if (!(error instanceof Outgrown)) throw error;
        startAgain({}, error.given);
        this.handover = yield* this.wayOut();
        if (!this.handover) return undefined;
      } finally {
        run.return(undefined);
      }
    }
    this.handover = { ...this.handover, earlier: this.course.earlier };
    return undefined;
  }

  private get maySearch(): boolean {
    return this.settings.method === 'auto' && this.problem.strictRows.length === 0;
  }

  /** Undefined if the cone turns out to have no ray. */
  private *wayOut(): Work<Handover | undefined> {
    const more = yield* findHiddenEquations(courseOf(this.problem, this.course));
    const hiddenEquations = [...this.course.hiddenEquations, ...more];
    const { tree } = yield* plantTree(withEquations(this.problem, hiddenEquations));
    return tree && { tree, hiddenEquations, earlier: this.course.earlier };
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
  private *reconsider(step: IterationStep): Work<Partial<Course> | undefined> {
    const { work, hiddenEquations, earlier } = this.course;
    const { rows } = this.problem;
    const isFirstLook = !this.hasLooked;
    if (isFirstLook) {
      if (work < this.limits.firstLook / 4) this.early = step;
      const due =
        (struggles(step) || extrapolate(this.early ?? step, step) > LARGE_RESULT
          ? this.limits.firstLook
          : this.limits.lateLook) +
        (this.limits.firstLook * rows.count * rows.width) / ENTRIES_PER_LOOK;
      if (work < due) return undefined;
      this.hasLooked = true;
      if (this.settings.mayReorder && struggles(step) && (yield* this.findsMoreByCutoffs(step)))
        return { isReordered: true };
      const more = yield* findHiddenEquations(courseOf(this.problem, this.course));
      if (more.length > 0) return { hiddenEquations: [...hiddenEquations, ...more] };
    }
    // After a change of course, the new one gets its chance first.
    const size =
      this.maySearch && (isFirstLook || work > this.limits.lateLook) ? yield* this.sizeOfSearch() : undefined;
    if (!size || !this.tree || !this.prefersSearch(size, step)) return undefined;
    this.handover = { tree: this.tree, hiddenEquations, earlier };
    return {};
  }

  /** Whether `maxcutoff`, with the same work, proves many more rays final. */
  private *findsMoreByCutoffs({ raysFinal }: IterationStep): Work<boolean> {
    const reordered = courseOf(this.problem, { ...this.course, isReordered: true });
    try {
      for (const step of extremeRays(reordered, { mostBytes: this.limits.modestMemory })) {
        yield PAUSE;
        if (step.type === 'iteration' && step.work > this.course.work)
          return !struggles(step) && step.raysFinal > 4 * raysFinal + FEWEST_FINAL;
      }
      return true;
    } catch (error) {
      if (error instanceof Outgrown) return false;
      throw error;
    }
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

  private prefersSearch(size: TreeSize, step: IterationStep): boolean {
    const { width } = this.problem.rows;
    const { modestMemory, mostMemory, lateLook } = this.limits;
    if (size.work < FEASIBLE_WORK && struggles(step) && step.raysNow * bytesPerRay(width) > modestMemory)
      return true;
    return (
      suitsSearch(size, width, mostMemory) ||
      (size.isComplete && this.course.work > 2 * size.work + 3 * lateLook)
    );
  }
}
