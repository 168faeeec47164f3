import type { ConeProblem } from '../dd/cone-problem.js';
import { type IterationStep, RAYS_PER_BATCH } from '../dd/enumeration.js';
import type { RaySettings, RaySource } from '../dd/extreme-rays.js';
import { largestSize, normalize, product } from '../linalg/doubles.js';
import type { Leeway } from '../numbers/decimals.js';
import { RowTable } from '../numbers/row-table.js';
import { type Pause, type Warning, range, relay } from '../steps.js';
import { type Representation, opposite } from '../system.js';
import { floatingRays } from './floating-rays.js';
import { Chart, type FrameData } from './frame.js';
import { FLOOR, type FramedRays, doublesAt, inFrame } from './framed-cone.js';
import { allowedError, leewayIn } from './leeway.js';
import { Linearities } from './linearities.js';
import { exactRaysInFrame, mergeRays } from './merged-rays.js';
import { findOuterRows } from './outer-rows.js';

const SPLIT =
  'the noise in the input is too near the tolerance, so none was applied, and a degenerate row may appear as several nearly equal ones; try a larger tolerance';

/** A conversion within a tolerance: `findRays` stands in for the exact method, and `leeway` says how to print its rows. */
export class TolerantConversion {
  readonly leeway: Leeway;
  private readonly input: Chart;
  private readonly output: Chart;
  private leastNonzero = 1;

  constructor(
    private readonly frame: FrameData,
    representation: Representation,
    private readonly startsInDoubles = true,
  ) {
    this.input = new Chart(frame, representation);
    this.output = new Chart(frame, opposite(representation));
    this.leeway = leewayIn(this.output, () => this.leastNonzero);
  }

  readonly findRays = (problem: ConeProblem, settings: RaySettings): RaySource => this.run(problem, settings);

  private *run(problem: ConeProblem, settings: RaySettings): RaySource {
    const kept = yield* findOuterRows(problem, this.input);
    const cone = inFrame(problem, this.input, kept);
    const wantsIncidence = settings.wantsIncidence || settings.incidenceRows !== undefined;
    const linearities = new Linearities(this.output);
    const found = yield* relay(this.solve(cone, { ...settings, wantsIncidence }), (step) => [
      step.type === 'iteration' ? this.inFile(step, kept, linearities) : step,
    ]);
    this.leastNonzero = found.leastNonzero;
    const { rays, largestZero } = found;
    const strict = problem.strictRows.map((row) => doublesAt(cone.rows, row));
    const results = range(rays.count).filter((ray) =>
      strict.every((row) => product(row, doublesAt(rays, ray)) > Math.sqrt(largestZero * found.leastNonzero)),
    );
    const places = new Map(wantsIncidence ? kept.map((row, place) => [row, place]) : []);
    const byRow = wantsIncidence
      ? found.byRow?.select(range(problem.rows.count).map((row) => places.get(row) ?? -1))
      : undefined;
    const counted =
      settings.incidenceRows === undefined
        ? undefined
        : byRow?.select(range(settings.incidenceRows)).transpose();

    yield { type: 'lines', lines: linearities.toTable().toIntegerRows() };
    for (let first = 0; first < results.length; first += RAYS_PER_BATCH) {
      const batch = results.slice(first, first + RAYS_PER_BATCH);
      const rows = new RowTable(problem.rows.width, batch.length);
      const zero = Math.min(4 * largestZero, found.leastNonzero / 2) + FLOOR;
      const negligible = allowedError(this.frame.tolerance, found.leastNonzero) / 10;
      for (const index of batch)
        linearities.leave(this.withZeros(doublesAt(rays, index), zero), rows, negligible);
      yield { type: 'rays', rows, incidenceCounts: counted && batch.map((ray) => counted.size(ray)) };
    }
    return byRow && { byRow, results };
  }

  /** A ray, and the inequality 1 >= 0, must have their zeros exactly. */
  private withZeros(ray: Float64Array, zero: number): Float64Array {
    const vanishing = this.output.kind === 'V' ? ray.subarray(0, 1) : ray.subarray(1);
    if (largestSize(vanishing) <= zero) vanishing.fill(0);
    return ray;
  }

  private inFile(step: IterationStep, kept: readonly number[], linearities: Linearities): IterationStep {
    const leave = (rays: RowTable): RowTable => {
      const [rows, ray] = [new RowTable(this.frame.steps.length + 1), new Float64Array(rays.width)];
      for (let index = 0; index < rays.count; index++) {
        rays.approximateInto(index, ray);
        normalize(ray);
        linearities.leave(this.withZeros(ray, this.frame.tolerance), rows);
      }
      return rows;
    };
    const { currentRays } = step;
    return { ...step, row: kept[step.row], currentRays: currentRays && (() => leave(currentRays())) };
  }

  private *solve(
    cone: ConeProblem,
    settings: RaySettings,
  ): Generator<Pause | IterationStep | Warning, FramedRays, void> {
    const { tolerance } = this.frame;
    const outcome = this.startsInDoubles ? yield* floatingRays(cone, settings, tolerance) : { isNoisy: true };
    if ('rays' in outcome) return outcome;
    const exact = yield* exactRaysInFrame(cone, settings, tolerance);
    const merged = yield* mergeRays(cone, exact.rays, tolerance);
    if (!merged && outcome.isNoisy) yield { type: 'warning', message: SPLIT };
    return merged ?? exact;
  }
}
