// The double description method in doubles, with the gap as its test for zero.
import { incidenceByRow } from '../dd/cone-incidence.js';
import type { ConeProblem } from '../dd/cone-problem.js';
import { Enumeration, type IterationStep } from '../dd/enumeration.js';
import type { RaySettings } from '../dd/extreme-rays.js';
import { shuffle } from '../numbers/random.js';
import { RowTable } from '../numbers/row-table.js';
import type { Pause } from '../steps.js';
import { FLOOR, type FramedRays, firstConeOf, polishAndCheck } from './framed-cone.js';
import { Gap, ceilingsFrom } from './gap.js';

/** Chance makes a few tiny residuals; more are those of a degenerate shape. */
const MOST_ZEROS_BY_CHANCE = 8;

/** How far noise is magnified depends on the order of the rows, and each further attempt costs far less than exact arithmetic. */
const OTHER_ORDERS = 8;

type Steps<Result> = Generator<Pause | IterationStep, Result, void>;

function* attempt(
  problem: ConeProblem,
  settings: RaySettings,
  gap: Gap,
  tolerance: number,
): Steps<FramedRays | { readonly isNoisy: boolean }> {
  const { recruit, assumesNondegenerate, gathering } = settings;
  const enumeration = new Enumeration(
    problem,
    firstConeOf(problem, tolerance),
    { recruit, assumesNondegenerate, gathering },
    gap,
  );
  try {
    const { cone } = enumeration;
    const failure = (): { isNoisy: boolean } => ({
      isNoisy: cone.exports.noisyZerosMet.value > MOST_ZEROS_BY_CHANCE,
    });
    const found: RowTable[] = [];
    for (const step of enumeration.run()) {
      if (gap.isClosed) return failure();
      if (step.type === 'rays') found.push(step.rows);
      else yield step.type === 'iteration' ? { ...step, state: undefined } : step;
    }
    const rays = RowTable.joined(problem.rows.width, found);
    // Where no residual was zero, every ray is simple, and the method has kept them consistent itself.
    const isSimple = cone.exports.zerosMet.value === 0;
    const byRow =
      isSimple && !settings.wantsIncidence ? undefined : yield* incidenceByRow(cone, problem.equations);
    if (gap.isClosed || (byRow && !isSimple && !(yield* polishAndCheck(problem, rays, byRow, tolerance))))
      return failure();
    return { rays, byRow, largestZero: gap.largestZero, leastNonzero: gap.leastNonzero };
  } finally {
    enumeration.dispose();
  }
}

/** The rays; or, if no ceiling gives a consistent answer, whether that is due to noise in a degenerate shape. */
export function* floatingRays(
  problem: ConeProblem,
  settings: RaySettings,
  tolerance: number,
): Steps<FramedRays | { readonly isNoisy: boolean }> {
  for (const ceiling of ceilingsFrom(tolerance, FLOOR)) {
    let outcome = yield* attempt(problem, settings, new Gap(ceiling, FLOOR), tolerance);
    if (!('rays' in outcome) && !outcome.isNoisy) continue;
    for (let seed = 1; !('rays' in outcome) && seed <= OTHER_ORDERS; seed++) {
      const order = shuffle([...problem.order], seed);
      const shuffled = { ...problem, order, basisOrder: order, cutoffRule: 0 };
      outcome = yield* attempt(shuffled, settings, new Gap(ceiling, FLOOR), tolerance);
    }
    return 'rays' in outcome ? outcome : { isNoisy: true };
  }
  return { isNoisy: false };
}
