// Rows that follow from the others. Added early, each of them makes rays that a later row throws away.
import type { ConeProblem } from '../dd/cone-problem.js';
import { shuffle } from '../numbers/random.js';
import { Judge } from '../redundancy/judge.js';
import { PAUSE, type Work } from '../steps.js';
import type { System } from '../system.js';
import { THRESHOLDS } from '../thresholds.js';

const SAMPLE_ROWS = 8;

/** All of them, if a sample shows that most rows are; otherwise none, since finding them takes a linear program a row. */
export function* findManyRedundantRows({ rows, equations, order }: ConeProblem): Work<number[]> {
  if (order.length < THRESHOLDS.fewestRowsPerColumnToPrune * rows.width) return [];
  // As generators of a cone, the rows need no unwritten one, and cannot contradict each other.
  const system: System = { representation: 'V', rows, linearity: new Set(equations) };
  const judge = new Judge(system, {});
  try {
    const { tester, inequalities } = judge;
    inequalities.sources.forEach((_, id) => tester.activate(id, false));
    const drops = (row: number): boolean => {
      tester.deactivate(row);
      const isImplied = tester.implies(rows, row);
      if (!isImplied) tester.activate(row);
      return isImplied;
    };
    const redundant: number[] = [];
    for (const [place, row] of shuffle([...order], 1).entries()) {
      if (place === SAMPLE_ROWS && 2 * redundant.length < SAMPLE_ROWS) return [];
      if (drops(row)) redundant.push(row);
      yield PAUSE;
    }
    return redundant;
  } finally {
    judge.dispose();
  }
}
