// A solution in rounded decimals. Certificates whose huge terms cancel prove nothing once they are rounded, so the
// outcome must also be that of the program solved afresh.
import { largestSize, product } from '../linalg/doubles.js';
import { interiorProgram } from '../lp/interior.js';
import type { Solution } from '../lp/solution.js';
import { arithmeticWithin } from '../real/choose-arithmetic.js';
import { reachAround, toDoubles, variableScales } from '../real/reach.js';
import { DOUBLE_NOISE } from '../real/units.js';
import type { Work } from '../steps.js';
import { type Leniency, type SolutionCheck, findSolutionFault } from './solution.js';

/** A rounded certificate may miss by this many tolerances. */
const ALLOWANCE = 2;

/** Why the solution is wrong by more than the tolerance; undefined if it is not. `isNoisy`: the input is taken within it too. */
export function* findRoundedSolutionFault(
  solution: Solution,
  check: SolutionCheck,
  given: number,
  isNoisy: boolean,
): Work<string | undefined> {
  const { system, objective } = check.objective
    ? { system: check.system, objective: check.objective }
    : interiorProgram(check.system);
  const [truth] = yield* arithmeticWithin(isNoisy ? given : undefined).solve(system, [objective]);
  if (truth.status !== solution.status)
    return `the LP is called ${solution.status} but is ${truth.status === 'optimal' ? 'solvable' : truth.status}`;
  const tolerance = ALLOWANCE * given;
  const scales = variableScales(system.rows, given);
  const direction = toDoubles(solution.status === 'unbounded' ? solution.direction : []);
  const length = largestSize(direction.map((entry, j) => entry / scales[j]));
  const reach =
    truth.status === 'optimal'
      ? reachAround(system.rows, truth.point)
      : scales.map((scale) => scale * length);
  const leniency: Leniency = {
    primal: (row) => tolerance * product(reach, toDoubles(row.slice(1)).map(Math.abs)),
    dual([constant, ...sizes]) {
      const size = largestSize(scales.map((scale, j) => scale * sizes[j]));
      return [
        tolerance * constant + DOUBLE_NOISE * size,
        ...scales.map((scale) => (tolerance * size) / scale),
      ];
    },
  };
  const miss = 'value' in truth && 'value' in solution ? Number(solution.value.subtract(truth.value)) : 0;
  return Math.abs(miss) > leniency.primal(objective.coefficients)
    ? 'optimal_value is not the optimum'
    : findSolutionFault(solution, check, leniency);
}
