import type { ConeProblem } from './double-description/cone-problem.js';
import { MemoryExceeded } from './double-description/enumeration.js';
import { extremeRays } from './double-description/extreme-rays.js';
import { findHiddenEquations, findOppositeRows } from './hidden-equations.js';
import type { ConeMethod, MethodSettings, Plan } from './method.js';
import { MethodPolicy, plannedCone } from './policy.js';

/** The double description method, which the policy may stop after any iteration. */
export function* byDoubleDescription(
  problem: ConeProblem,
  given: Plan,
  settings: MethodSettings,
): ReturnType<ConeMethod> {
  // A strict row is never added, so the cone of the others is not the polyhedron's and says nothing about it.
  const isFixed = settings.resumeFrom !== undefined || problem.strictRows.length > 0;
  let plan = {
    ...given,
    hiddenEquations: given.hiddenEquations ?? (isFixed ? [] : findOppositeRows(problem)),
  };
  const policy = new MethodPolicy(problem, settings, isFixed || plan.isReviewed);
  const run = extremeRays(plannedCone(problem, plan), { ...settings, mostBytes: policy.mostBytes });
  try {
    for (;;) {
      const { done, value: step } = run.next();
      if (done) return { byRow: step };
      if (step.type !== 'iteration' || !step.state || !step.isResumable) {
        yield step;
        continue;
      }
      plan = { ...plan, work: given.work + step.work };
      const changes = yield* policy.review(step, plan);
      if (changes)
        return {
          changes: { hiddenEquations: plan.hiddenEquations, isReviewed: true, ...changes },
          given: step.state.finalRays(),
        };
      yield step;
      // A resumed run is never reviewed for the first time, so there is no checkpoint before that review.
      if (policy.isReviewed && settings.journal?.isDue(step)) yield* settings.journal.save(step, plan);
    }
  } catch (error) {
    if (!(error instanceof MemoryExceeded)) throw error;
    const hiddenEquations = [
      ...plan.hiddenEquations,
      ...(yield* findHiddenEquations(plannedCone(problem, plan))),
    ];
    return { changes: { method: 'reverse-search', hiddenEquations }, given: error.given };
  } finally {
    run.return(undefined);
  }
}
