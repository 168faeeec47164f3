import { CUTOFF_RULES } from '../algebra/sets/ordering.js';
import type { Pause } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';
import { Bidding } from './bids.js';
import { type ConeProblem, FEWEST_PAIRS } from './double-description/cone-problem.js';
import { MemoryExceeded } from './double-description/enumeration.js';
import { extremeRays } from './double-description/extreme-rays.js';
import { findOppositeRows, withEquations, withoutRows } from './hidden-equations.js';
import type { EntrantSettings, MethodRun, Plan } from './method.js';
import { type Presolve, findManyRedundantRows } from './presolve.js';

/** The code of linear programs has yet to be compiled. */
const WORK_TO_START_PROGRAMS = 3e7;

/** The cone with the equations and the order that the plan has found. */
function plannedCone(
  problem: ConeProblem,
  { hiddenEquations = [], redundantRows = [], order }: Plan,
): ConeProblem {
  const cone = withoutRows(withEquations(problem, hiddenEquations), redundantRows);
  if (order === 'maxcutoff') return { ...cone, cutoffRule: CUTOFF_RULES.indexOf(order) + 1 };
  if (order === 'fewest-pairs') return { ...cone, cutoffRule: FEWEST_PAIRS };
  if (order !== 'minindex') return cone;
  const ascending = cone.order.toSorted((first, second) => first - second);
  return { ...cone, order: ascending, basisOrder: ascending };
}

/** Completes the plan of a new run. Undefined if that would only repeat the first entrant's. */
function* prepare(
  problem: ConeProblem,
  given: Plan,
  presolve: Presolve,
  bidding: Bidding,
  keepsOrder = false,
): Generator<Pause, Plan | undefined, void> {
  const opposite = problem.strictRows.length > 0 ? [] : findOppositeRows(problem);
  if (!given.presolves && !given.order) return { ...given, hiddenEquations: opposite };
  const { count, width } = problem.rows;
  // A cutoff rule starts by testing each ray of the first cone against each row.
  const workToStart = given.presolves
    ? WORK_TO_START_PROGRAMS
    : given.order === 'maxcutoff'
      ? count * width * (10 + width)
      : 0;
  yield* bidding.spend(presolve.workOfEquations + workToStart);
  const hiddenEquations = yield* presolve.hiddenEquations();
  if (!given.presolves) return { ...given, hiddenEquations };
  const flat = withEquations(problem, hiddenEquations);
  const redundantRows = keepsOrder ? [] : yield* findManyRedundantRows(flat, bidding);
  // In the null space of many equations, as for flux modes, most rays lie on most rows, and some rows cut few edges.
  const order = !keepsOrder && flat.equations.length > 1 ? 'fewest-pairs' : undefined;
  const isNew = hiddenEquations.length > opposite.length || redundantRows.length > 0 || order;
  return isNew ? { ...given, hiddenEquations, redundantRows, order } : undefined;
}

/**
 * The double description method.
 * @param mayWithdraw whether another method can finish if the rays would not fit the memory
 */
export function* byDoubleDescription(
  problem: ConeProblem,
  given: Plan,
  settings: EntrantSettings,
  presolve: Presolve,
  mayWithdraw: boolean,
): MethodRun {
  const { journal, turn, resumeFrom, keepsOrder } = settings;
  const bidding = new Bidding(given.work, turn.lastBid);
  const plan = resumeFrom ? given : yield* prepare(problem, given, presolve, bidding, keepsOrder);
  if (!plan) return { withdraws: true };
  const preparation = (bidding.preparation = resumeFrom ? (given.preparation ?? 0) : bidding.work);
  const run = extremeRays(plannedCone(problem, plan), {
    ...settings,
    bidding,
    get mostBytes() {
      if (!turn.isLeading()) return THRESHOLDS.modestMemory;
      return mayWithdraw ? THRESHOLDS.mostMemory : undefined;
    },
  });
  try {
    for (;;) {
      const { done, value: step } = run.next();
      if (done) return { byRow: step };
      yield step;
      if (step.type === 'iteration' && step.state && step.isResumable && journal?.isDue(step))
        yield* journal.save(step, { ...plan, work: bidding.work, preparation });
    }
  } catch (error) {
    if (error instanceof MemoryExceeded) return { withdraws: true, given: error.given };
    throw error;
  } finally {
    run.return(undefined);
  }
}
