import type { PrintPrecision } from '../../algebra/numbers/decimals.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { chooseOrdering } from '../../algebra/sets/ordering.js';
import { type System, opposite } from '../../algebra/system.js';
import { ConversionChecker } from '../../check/conversion.js';
import type { Merge } from '../../check/merge.js';
import type { Fault } from '../../check/rule.js';
import { ruleFor } from '../../check/shape.js';
import { findExactRays } from '../../conversion/convert.js';
import type { ConeProblem } from '../../conversion/double-description/cone-problem.js';
import type { IterationStep } from '../../conversion/double-description/enumeration.js';
import type { FindRays, FloatingState, MethodSettings, MethodStep, Plan } from '../../conversion/method.js';
import type { TaskResult } from '../../conversion/reverse-search/search-kernel.js';
import { type Warning, range, relay, disposing } from '../../runtime/steps.js';
import { doubtWarning } from '../doubts.js';
import type { CheckedFrame } from '../frame/checked-frame.js';
import { withExactEquations } from '../frame/exact-equations.js';
import { Chart } from '../frame/frame.js';
import { Linearities } from '../frame/linearities.js';
import { precisionIn } from '../print-precision.js';
import { FloatingRays } from './floating-rays.js';
import { doublesAt, inFrame } from './framed-cone.js';
import { orderLocally } from './local-order.js';
import { RayMerger } from './merged-rays.js';
import { findOuterRows } from './outer-rows.js';
import { RayFitter } from './ray-fitting.js';
import { RayWriter } from './ray-writer.js';

/** A merge that needs more than this many tolerances would be of real features, such as those beside something far. */
const NEAR_MISS = 100;
const STALE =
  'an earlier release took other entries of this input for noise, so the run starts from the beginning';
const SLOW = 'the other rows take the decimals exactly, which may be slow';

/** What the checker may spend on comparing all pairs of rows. A small conversion is proven whole, and a large one slowed little. */
const BUDGET = { first: 3e5, forEachRow: 10 };

/**
 * A conversion within a tolerance: in doubles if they get through, and otherwise exactly, with the split rays merged.
 * If the checker refuses a row or misses one, the exact rays of the decimals make up the rest.
 */
export class TolerantConversion {
  readonly precision: PrintPrecision;
  private readonly input: Chart;
  private readonly output: Chart;
  private writer?: RayWriter;

  /** @param report takes the warnings, and at the end what was merged */
  constructor(
    private readonly system: System,
    private readonly frame: CheckedFrame,
    private readonly report: (notice?: Warning | Merge) => void = () => undefined,
    private readonly triesDoubles = true,
  ) {
    const { representation } = system;
    this.input = new Chart(frame, representation);
    this.output = new Chart(frame, opposite(representation));
    this.precision = precisionIn(this.output, this.narrowestAt);
  }

  readonly narrowestAt = (rows: RowTable, index: number): number =>
    this.writer?.narrowestAt(rows, index) ?? 1;

  /** If so, the rows given describe the set, but need not be those of one polyhedron's faces. */
  readonly isPatched = (): boolean => this.writer?.isLastResort === true;

  readonly findRays: FindRays = (problem, settings) => this.run(problem, settings);

  private *run(problem: ConeProblem, given: MethodSettings): ReturnType<FindRays> {
    const saved = given.journal?.saved?.plan.floating;
    const isStale = saved !== undefined && Boolean(saved.hasOtherFrame) === this.frame.isPlain;
    if (isStale) yield { type: 'warning', message: STALE };
    const settings = isStale ? { ...given, journal: undefined } : given;
    const searches = settings.method === 'reverse-search' || settings.shard !== undefined;
    const kept = searches ? range(problem.rows.count) : yield* findOuterRows(problem, this.input);
    const framed = inFrame(problem, this.input, kept);
    const { cone } = framed;
    const isShuffled =
      !searches && !settings.keepsOrder && !cone.cutoffRule && chooseOrdering(problem.rows).rule === 'random';
    const fitter = new RayFitter(
      isShuffled ? { ...framed, cone: { ...cone, order: orderLocally(cone.rows, cone.order) } } : framed,
    );
    return yield* disposing(fitter, () => this.runWith(fitter, settings, searches));
  }

  private *runWith(fitter: RayFitter, settings: MethodSettings, searches: boolean): ReturnType<FindRays> {
    const { frame, system } = this;
    const { kept, problem } = fitter.framed;
    const linearities = new Linearities(this.output);
    const equations = [...new Set([...problem.equations, ...frame.tightRows])];
    const checker = new ConversionChecker(
      ruleFor(system, frame.tolerance, frame.claim),
      { rows: problem.rows, equations, rank: fitter.rank },
      BUDGET,
      frame.relativeError,
    );
    const writer = (this.writer = new RayWriter(fitter, checker, linearities, settings));
    const floating = new FloatingRays(
      writer,
      settings,
      this.triesDoubles && !searches,
      !frame.isPlain || undefined,
    );
    // A shard says in its header which tree it cuts, so the lines, which start the result, wait for that tree.
    const lines = { type: 'lines', lines: linearities.toTable().toIntegerRows() } as const;
    if (!searches) yield lines;
    const isDone = yield* relay(floating.run(), (step) => [
      step.type === 'iteration' ? this.inFile(step, kept, linearities) : step,
    ]);
    // Exact arithmetic on a noisy shape can take very long, so the way out is named before it starts.
    const needed = isDone ? Infinity : (floating.neededTolerance ?? Infinity);
    const isForetold = needed < NEAR_MISS * frame.tolerance;
    if (isForetold)
      yield this.warning({ reason: 'some rows miss each other by more than the tolerance', needed }, SLOW);
    const found = isDone
      ? {}
      : yield* this.mergeExactRays(writer, floating.state, settings, searches ? [lines] : []);
    // The rows that the user makes tight may leave a face of any dimension.
    const isWhole =
      !found.isPart && problem.equations.every((row) => row >= system.rows.count || frame.tightRows.has(row));
    const opening = isWhole && !writer.fault ? yield* checker.findOpening() : undefined;
    const fault =
      writer.fault ?? (opening && { ...opening, reason: `a row of the result ${opening.reason}` });
    if (fault) {
      if (!isForetold) yield this.warning(fault, SLOW);
      writer.turnToLastResort();
      yield* this.mergeExactRays(
        writer,
        floating.state,
        { ...settings, journal: undefined, onTree: undefined },
        [],
      );
    }
    const unmerged = fault || isForetold || settings.shard ? undefined : checker.findUnmerged(true);
    if (unmerged) this.report(this.warning(unmerged));
    this.report(writer.given.merged);
    return { isPart: found.isPart, incidence: writer.incidence() };
  }

  private warning(fault: Fault, outcome?: string): Warning {
    return { type: 'warning', message: doubtWarning(fault, this.frame.tolerance, outcome) };
  }

  private *mergeExactRays(
    writer: RayWriter,
    floating: FloatingState,
    { journal, ...settings }: MethodSettings,
    inPlaceOfLines: MethodStep[],
  ): ReturnType<FindRays> {
    const { framed } = writer.fitter;
    const exactCone = withExactEquations(framed);
    const first = exactCone.rows.count - framed.kept.length;
    const merger = new RayMerger(writer, settings.shard !== undefined);
    const exactJournal = journal && {
      saved: journal.saved?.plan.floating?.attempt ? undefined : journal.saved,
      isDue: (step: IterationStep) => journal.isDue(step),
      save: (step: IterationStep, plan: Plan) => journal.save(step, { ...plan, floating }),
      savedResults: () => journal.savedResults(),
      record: (result: TaskResult, plan: Plan) => journal.record(result, { ...plan, floating }),
      restart: () => journal.restart(),
    };
    const found = yield* relay(
      findExactRays(exactCone, {
        ...settings,
        wantsIncidence: false,
        incidenceRows: undefined,
        journal: exactJournal,
      }),
      (step): Iterable<MethodStep> => {
        if (step.type === 'rays') return merger.pass(step.rows);
        if (step.type === 'iteration') return [{ ...step, row: framed.kept[step.row - first] }];
        return step.type === 'lines' ? inPlaceOfLines : [step];
      },
    );
    yield* merger.finish(floating.isNoisy);
    return found;
  }

  private inFile(step: IterationStep, kept: readonly number[], linearities: Linearities): IterationStep {
    const leave = (rays: RowTable): RowTable => {
      const rows = new RowTable(this.frame.steps.length + 1);
      for (let index = 0; index < rays.count; index++) linearities.leave(doublesAt(rays, index), rows);
      return rows;
    };
    const { currentRays } = step;
    return { ...step, row: kept[step.row], currentRays: currentRays && (() => leave(currentRays())) };
  }
}
