// Where noise defeats doubles: the exact rays of the framed rows, and then one ray for each cluster into which the
// noise has split a degenerate one. Exact rays satisfy all rows, so their residuals stay as small as the noise.
import type { ConeProblem } from '../dd/cone-problem.js';
import type { IterationStep } from '../dd/enumeration.js';
import { type RaySettings, extremeRays } from '../dd/extreme-rays.js';
import { normalize } from '../linalg/doubles.js';
import { RowTable } from '../numbers/row-table.js';
import { findDominated } from '../relations/dominance.js';
import { PAUSE, type Pause, type Work, range, relay } from '../steps.js';
import { FLOOR, type FramedRays, doublesAt, firstConeOf, polishAndCheck } from './framed-cone.js';
import { Residuals } from './residuals.js';

const MOST_GAPS_TRIED = 4;
const BITS = 2 ** 52;

export function* exactRaysInFrame(
  problem: ConeProblem,
  { recruit }: RaySettings,
  tolerance: number,
): Generator<Pause | IterationStep, FramedRays, void> {
  const { rows: doubles } = problem;
  const rows = RowTable.of(
    doubles.width,
    range(doubles.count).map((row) =>
      Array.from(doublesAt(doubles, row), (entry) => BigInt(Math.round(entry * BITS))),
    ),
  );
  const { equations } = firstConeOf(problem, tolerance);
  const rays = new RowTable(rows.width);
  const ray = new Float64Array(rows.width);
  const incidence = yield* relay(
    extremeRays({ ...problem, rows, equations }, { recruit, wantsIncidence: true }),
    (step): (Pause | IterationStep)[] => {
      if (step.type === 'iteration') return [{ ...step, state: undefined, isResumable: false }];
      for (let index = 0; step.type === 'rays' && index < step.rows.count; index++) {
        step.rows.approximateInto(index, ray);
        normalize(ray);
        rays.appendDoubles(ray);
      }
      return [PAUSE];
    },
  );
  return { rays, byRow: incidence?.byRow, largestZero: FLOOR, leastNonzero: FLOOR };
}

/** Undefined if no gap within the tolerance makes the clusters the rays of a cone. */
export function* mergeRays(
  problem: ConeProblem,
  split: RowTable,
  tolerance: number,
): Work<FramedRays | undefined> {
  const residuals = yield* Residuals.measure(problem.rows, split, tolerance);
  for (const gap of residuals.gaps().slice(0, MOST_GAPS_TRIED)) {
    const byRow = residuals.byRow(gap.largestZero);
    const dominated = new Set(
      (yield* findDominated(byRow.select(problem.order).transpose())).map(({ row }) => row),
    );
    const kept = range(split.count).filter((ray) => split.count === 1 || !dominated.has(ray));
    const merged = { rays: split.select(kept), byRow: byRow.selectMembers(kept), ...gap };
    if (yield* polishAndCheck(problem, merged.rays, merged.byRow, tolerance)) return merged;
  }
  return undefined;
}
