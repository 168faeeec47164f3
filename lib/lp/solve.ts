import type { Vector } from '../algebra/linear/vectors.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import type { Ordering } from '../algebra/sets/ordering.js';
import { storedRows } from '../algebra/sparse-system.js';
import type { System } from '../algebra/system.js';
import { type Work, finish, quietly, range, disposing } from '../runtime/steps.js';
import { Engine } from './dense/engine.js';
import { ProgramRows } from './dense/program-rows.js';
import type { Minimizer, Proof } from './proof.js';
import { type MethodName, costOf, solutionOf } from './solution.js';
import { modelOf } from './sparse/choice.js';
import { ModelEngine } from './sparse/model-engine.js';
import type { Pivot } from './tableau/dual-simplex.js';
import { TableauProgram } from './tableau/tableau-program.js';

/** Runs a computation with the engine that suits the inequalities. */
export function withEngine<Step, Result>(
  system: System,
  run: (engine: Minimizer) => Generator<Step, Result, void>,
): Generator<Step, Result, void> {
  const model = modelOf(system);
  if (model) return run(new ModelEngine(model));
  return disposing(new Engine(new ProgramRows(system.rows, system.linearity, false)), run);
}

export function noCost(width: number): Vector {
  return new Array<bigint>(width).fill(0n);
}

/** Each starts from the basis where the last one ended. */
export function solvePrograms(
  system: System,
  objectives: readonly Objective[],
): Generator<Pivot, Solution[], void> {
  const rows = storedRows(system);
  function* solveAll(engine: Minimizer): Generator<Pivot, Solution[], void> {
    const solutions: Solution[] = [];
    for (const objective of objectives) {
      const proof = yield* engine.minimize(costOf(objective));
      const check = proof.status === 'ray' ? yield* engine.minimize(noCost(rows.width)) : proof;
      solutions.push(solutionOf(check.status === 'infeasible' ? check : proof, rows, objective));
    }
    return solutions;
  }
  return withEngine(system, solveAll);
}

export function* solveProgram(system: System, objective: Objective): Generator<Pivot, Solution, void> {
  return (yield* solvePrograms(system, [objective]))[0];
}

/** The solver that suits the options. Only criss-cross, or a wish to see the pivots, needs the slow exact tableau. */
export function chooseSolver(
  system: System,
  objective: Objective,
  { method, ordering, showsTableau }: { method: MethodName; ordering?: Ordering; showsTableau: boolean },
): { tableau?: TableauProgram; solve: () => Generator<Pivot, Solution, void> } {
  if (method === 'dual-simplex' && !showsTableau) return { solve: () => solveProgram(system, objective) };
  const tableau = new TableauProgram(system, objective, ordering);
  return { tableau, solve: () => tableau.solve(method) };
}

/** A point of the inequalities, or the proof that there is none. */
export function findPoint(system: System): Work<Proof> {
  return quietly(withEngine(system, (engine) => engine.minimize(noCost(storedRows(system).width))));
}

/** An x, after its denominator, that is zero on the first `equationCount` rows and at least 1 on the others; or the proof that there is none. */
export function findPositiveVector(width: number, rows: readonly Vector[], equationCount = 0): Work<Proof> {
  const table = RowTable.of(
    width + 1,
    rows.map((row, place) => [place < equationCount ? 0n : -1n, ...row]),
  );
  return findPoint({ representation: 'H', rows: table, linearity: new Set(range(equationCount)) });
}

export function isEmpty(system: System): boolean {
  if (system.representation === 'V') return system.rows.count === 0;
  return finish(findPoint(system)).status === 'infeasible';
}
