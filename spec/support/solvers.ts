import type { Objective } from '../../lib/algebra/program.js';
import type { System } from '../../lib/algebra/system.js';
import { solveProgram } from '../../lib/lp/solve.js';
import { TableauProgram } from '../../lib/lp/tableau/tableau-program.js';
import { finish } from '../../lib/runtime/steps.js';

export const SOLVERS = ['engine', 'dual-simplex', 'criss-cross'] as const;
export type Solver = (typeof SOLVERS)[number];

/** The seed orders the rows of the exact tableau. */
export function solveBy(solver: Solver, system: System, objective: Objective, seed = 1) {
  return finish(
    solver === 'engine'
      ? solveProgram(system, objective)
      : new TableauProgram(system, objective, { rule: 'random', seed }).solve(solver),
  );
}
