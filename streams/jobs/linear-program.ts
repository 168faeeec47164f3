import type { Observable } from 'rxjs';
import { parseWhole } from '../../lib/format/number-token.js';
import type { Problem } from '../../lib/format/problem.js';
import { splitWords } from '../../lib/format/words.js';
import type { Pivot } from '../../lib/lp/dual-simplex.js';
import type { Inequalities } from '../../lib/lp/inequalities.js';
import { interiorProgram } from '../../lib/lp/interior.js';
import {
  LinearProgram,
  type Objective,
  type Solution,
  orderedInequalities,
} from '../../lib/lp/linear-program.js';
import { signTableau } from '../../lib/lp/tableau.js';
import { relaxations } from '../../lib/real/relaxation.js';
import { relay } from '../../lib/steps.js';
import type { JobEvent } from './events.js';
import { type JobSettings, decimalStyleOf, originOf, runSteps, toleranceOf } from './job.js';

const PROMPT = 'pivot on ROW COLUMN: ';

/** One run of a solver, as events. */
class PivotRun {
  pivots = 0;
  private readonly showsTableau: boolean;

  constructor(private readonly problem: Problem) {
    const { uses } = problem.options;
    this.showsTableau = uses.has('show_tableau') || uses.has('manual_pivot');
  }

  start(inequalities: Inequalities, objective: Objective): LinearProgram {
    const program = new LinearProgram(inequalities);
    program.setObjective(objective);
    return program;
  }

  tableau(program: LinearProgram): JobEvent[] {
    return this.showsTableau ? [{ type: 'tableau', tableau: signTableau(program) }] : [];
  }

  solve(program: LinearProgram): Generator<JobEvent, Solution, void> {
    return relay(program.solve(this.problem.options.method), (pivot) => this.report(program, pivot));
  }

  /** Follows the user until the tableau is optimal or the input ends; the solver then does what is left. */
  async *pivotByHand(program: LinearProgram, ask: JobSettings['ask']): AsyncGenerator<JobEvent, void, void> {
    while (!program.isOptimal()) {
      const answer = await ask?.(PROMPT);
      if (answer === undefined) return;
      const numbers = splitWords(answer.replace(',', ' ')).map(parseWhole);
      const [row, column] = numbers;
      if (numbers.length === 0) continue;
      const isPair = numbers.length === 2 && row !== undefined && column !== undefined;
      const outcome = isPair ? program.tryPivot(row - 1, column) : 'give a row number and a column number';
      if (typeof outcome === 'string')
        yield { type: 'warning', message: `illegal pivot: ${outcome}; try again` };
      else yield* this.report(program, outcome);
    }
  }

  private report(program: LinearProgram, { entered, left }: Pivot): JobEvent[] {
    const rowOf = (id: number): number => program.inequalities.sources[id] ?? -1;
    return [
      { type: 'pivot', count: ++this.pivots, entered: rowOf(entered), left: rowOf(left) },
      ...this.tableau(program),
    ];
  }
}

export function linearProgramJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  const { job, ordering, method, uses, objective: coefficients } = problem.options;
  return runSteps(async function* () {
    const rows = orderedInequalities(problem.system, ordering);
    const stated = job === 'maximize' || job === 'minimize' ? { sense: job, coefficients } : undefined;
    const { inequalities, objective } = stated
      ? { inequalities: rows, objective: stated }
      : interiorProgram(rows);
    const run = new PivotRun(problem);
    const program = run.start(inequalities, objective);
    yield* run.tableau(program);
    if (uses.has('manual_pivot')) yield* run.pivotByHand(program, settings.ask);
    let solution = yield* run.solve(program);
    const tolerance = toleranceOf(problem, settings);
    for (const relaxed of tolerance && solution.status === 'infeasible'
      ? relaxations(inequalities, tolerance)
      : []) {
      const second = yield* run.solve(run.start(relaxed, objective));
      if (second.status === 'infeasible') continue;
      solution = second;
      yield {
        type: 'warning',
        message:
          'the rows contradict each other only within zero_tolerance, so they were relaxed by no more than that',
      };
      break;
    }
    const solved = { solution, method, pivots: run.pivots, objective: stated };
    yield {
      type: 'summary',
      result: 'solution',
      input: originOf(problem),
      program: solved,
      decimals: decimalStyleOf(problem, settings),
    };
  });
}
