import { type Observable, identity } from 'rxjs';

import { formatNumber } from '../../lib/algebra/numbers/decimals.js';
import { parseWhole } from '../../lib/algebra/numbers/number-token.js';
import type { Rational } from '../../lib/algebra/numbers/rational.js';
import type { Objective, Solution } from '../../lib/algebra/program.js';
import type { System } from '../../lib/algebra/system.js';
import type { Problem } from '../../lib/formats/problem.js';
import { splitWords } from '../../lib/formats/words.js';
import { inRelativeInterior } from '../../lib/geometry/affine-hull.js';
import { interiorProgram } from '../../lib/lp/interior.js';
import { chooseSolver } from '../../lib/lp/solve.js';
import type { Pivot } from '../../lib/lp/tableau/dual-simplex.js';
import type { TableauProgram } from '../../lib/lp/tableau/tableau-program.js';
import { signTableau } from '../../lib/lp/tableau/tableau.js';
import { relay } from '../../lib/runtime/steps.js';
import { precisionOfOptimum } from '../../lib/tolerance/print-precision.js';
import type { JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { type JobContext, decimalStyleOf, originOf, runSteps, tooFewDigits } from './job.js';
import { mayBeRounded, nearMissWarnings } from './near-miss.js';

const PROMPT = 'pivot on ROW COLUMN: ';

/** One run of a solver, as events. */
class PivotRun {
  pivots = 0;
  private readonly showsTableau: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly settings: JobSettings,
  ) {
    const { inForce } = problem.options;
    this.showsTableau = inForce.has('show_tableau') || inForce.has('manual_pivot');
  }

  async *solve(system: System, objective: Objective): AsyncGenerator<JobEvent, Solution, void> {
    const { method, ordering, inForce } = this.problem.options;
    const { tableau, solve } = chooseSolver(system, objective, {
      method,
      ordering,
      showsTableau: this.showsTableau,
    });
    yield* this.tableau(tableau);
    if (tableau && inForce.has('manual_pivot')) yield* this.pivotByHand(tableau);
    return yield* relay(solve(), (pivot) => this.report(pivot, tableau));
  }

  private tableau(program?: TableauProgram): JobEvent[] {
    return program && this.showsTableau ? [{ type: 'tableau', tableau: signTableau(program) }] : [];
  }

  /** Follows the user until the tableau is optimal or the input ends; the solver then does what is left. */
  private async *pivotByHand(program: TableauProgram): AsyncGenerator<JobEvent, void, void> {
    while (!program.isOptimal()) {
      const answer = await this.settings.ask?.(PROMPT);
      if (answer === undefined) return;
      const numbers = splitWords(answer.replace(',', ' ')).map(parseWhole);
      const [row, column] = numbers;
      if (numbers.length === 0) continue;
      const isPair = numbers.length === 2 && row !== undefined && column !== undefined;
      const outcome = isPair ? program.tryPivot(row - 1, column) : 'give a row number and a column number';
      if (typeof outcome === 'string')
        yield { type: 'warning', message: `illegal pivot: ${outcome}; try again` };
      else yield* this.report(outcome, program);
    }
  }

  private report(pivot: Pivot, program?: TableauProgram): JobEvent[] {
    return [{ ...pivot, count: ++this.pivots }, ...this.tableau(program)];
  }
}

function hasOwnObjective({ objective, options }: Problem): boolean {
  return objective !== undefined && options.jobLocation === objective.location;
}

export function linearProgramJob(
  problem: Problem,
  settings: JobSettings,
  { arithmetic }: JobContext,
): Observable<JobEvent> {
  const { job, method, objective: coefficients } = problem.options;
  return runSteps(async function* () {
    const stated = job === 'maximize' || job === 'minimize' ? { sense: job, coefficients } : undefined;
    const { system, objective, restate } = stated
      ? { system: problem.system, objective: stated, restate: identity }
      : interiorProgram(problem.system);
    const run = new PivotRun(problem, settings);
    const found = restate(yield* arithmetic.review(system, objective, yield* run.solve(system, objective)));
    const solution = stated ? found : yield* inRelativeInterior(found, problem.system, arithmetic);
    if (stated && mayBeRounded(problem, settings)) yield* nearMissWarnings(problem, solution);
    yield* problem.remarks?.(solution, stated !== undefined && hasOwnObjective(problem)) ?? [];
    const decimals = decimalStyleOf(problem, settings);
    const precision = decimals && precisionOfOptimum(system.rows, objective, solution);
    const program = { solution, method, pivots: run.pivots, objective: stated, precision };
    const isBlurred = (entry: Rational, j: number): boolean =>
      formatNumber(entry, decimals, precision?.[j]) !==
      formatNumber(entry, decimals && { ...decimals, isFixed: false }, precision?.[j]);
    if (decimals?.isFixed && solution.status === 'optimal' && solution.point.some(isBlurred))
      yield tooFewDigits(decimals);
    yield { type: 'summary', result: 'solution', input: originOf(problem), program, decimals };
  });
}
