import { findExactRays } from '../conversion/convert.js';
import type { FindRays, FloatingState, MethodSettings, MethodStep, Plan } from '../conversion/method.js';
import type { ConeProblem } from '../dd/cone-problem.js';
import type { IterationStep } from '../dd/enumeration.js';
import type { Merge } from '../merge.js';
import type { PrintPrecision } from '../numbers/decimals.js';
import { RowTable } from '../numbers/row-table.js';
import type { TaskResult } from '../search/search-kernel.js';
import { type Warning, range, relay, disposing } from '../steps.js';
import { chooseOrdering } from '../structures/ordering.js';
import { type Representation, opposite } from '../system.js';
import { withExactEquations } from './exact-equations.js';
import { FloatingRays } from './floating-rays.js';
import { Chart, type FrameData } from './frame.js';
import { doublesAt, inFrame } from './framed-cone.js';
import { Linearities } from './linearities.js';
import { orderLocally } from './local-order.js';
import { RayMerger } from './merged-rays.js';
import { findOuterRows } from './outer-rows.js';
import { precisionIn } from './print-precision.js';
import { RayFitter } from './ray-fitting.js';
import { RayScreen } from './ray-screen.js';

/** A merge that needs more than this many tolerances would be of real features, such as those beside something far. */
const NEAR_MISS = 100;

/** A conversion within a tolerance: in doubles if they get through, and otherwise exactly, with the split rays merged. */
export class TolerantConversion {
  readonly precision: PrintPrecision;
  private readonly input: Chart;
  private readonly output: Chart;
  private screen?: RayScreen;

  /** @param report takes the warnings, and at the end what was merged */
  constructor(
    private readonly frame: FrameData,
    representation: Representation,
    private readonly report: (notice?: Warning | Merge) => void = () => undefined,
    private readonly triesDoubles = true,
  ) {
    this.input = new Chart(frame, representation);
    this.output = new Chart(frame, opposite(representation));
    this.precision = precisionIn(this.output, this.narrowestAt);
  }

  readonly narrowestAt = (rows: RowTable, index: number): number =>
    this.screen?.narrowestAt(rows, index) ?? 1;

  readonly findRays: FindRays = (problem, settings) => this.run(problem, settings);

  private *run(problem: ConeProblem, settings: MethodSettings): ReturnType<FindRays> {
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
    const { kept } = fitter.framed;
    const linearities = new Linearities(this.output);
    const screen = (this.screen = new RayScreen(fitter, linearities, settings));
    const floating = new FloatingRays(screen, settings, this.triesDoubles && !searches);
    // A shard says in its header which tree it cuts, so the lines, which start the result, wait for that tree.
    const lines = { type: 'lines', lines: linearities.toTable().toIntegerRows() } as const;
    if (!searches) yield lines;
    const isDone = yield* relay(floating.run(), (step) => [
      step.type === 'iteration' ? this.inFile(step, kept, linearities) : step,
    ]);
    // Exact arithmetic on a noisy shape can take very long, so the way out is named before it starts.
    const needed = isDone ? undefined : floating.neededTolerance;
    if (needed !== undefined && needed < NEAR_MISS * this.frame.tolerance)
      yield {
        type: 'warning',
        message: `the noise in the input passes the tolerance, so the decimals are taken exactly, which may be slow; --tolerance ${(2 * needed).toExponential(0)} would merge it`,
      };
    const found = isDone
      ? {}
      : yield* this.mergeExactRays(screen, floating.state, settings, searches ? [lines] : []);
    this.report(screen.given.merged);
    return { isPart: found.isPart, incidence: screen.incidence() };
  }

  private *mergeExactRays(
    screen: RayScreen,
    floating: FloatingState,
    { journal, ...settings }: MethodSettings,
    inPlaceOfLines: MethodStep[],
  ): ReturnType<FindRays> {
    const { framed } = screen.fitter;
    const exactCone = withExactEquations(framed);
    const first = exactCone.rows.count - framed.kept.length;
    const merger = new RayMerger(screen, settings.shard !== undefined);
    const exactJournal = journal && {
      saved: journal.saved?.plan.floating?.attempt ? undefined : journal.saved,
      isDue: (step: IterationStep) => journal.isDue(step),
      save: (step: IterationStep, plan: Plan) => journal.save(step, { ...plan, floating }),
      savedResults: () => journal.savedResults(),
      record: (result: TaskResult, plan: Plan) => journal.record(result, { ...plan, floating }),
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
    yield* relay(merger.finish(floating.isNoisy), (step) =>
      step.type === 'warning' ? (this.report(step), []) : [step],
    );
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
