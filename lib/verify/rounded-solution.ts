// A solution in rounded decimals. Certificates whose huge terms cancel prove nothing once they are rounded, so the
// outcome must also be that of the program solved afresh.
import { addMultiple, largestSize, product } from '../linalg/doubles.js';
import { dot, exactProduct } from '../linalg/vectors.js';
import { interiorProgram } from '../lp/interior.js';
import type { Multiplier, Solution } from '../lp/solution.js';
import { quotient } from '../numbers/integers.js';
import { Rational, overCommonDenominator } from '../numbers/rational.js';
import { arithmeticWithin } from '../real/choose-arithmetic.js';
import { reachAround, toDoubles, variableScales } from '../real/reach.js';
import { DOUBLE_NOISE } from '../real/units.js';
import { type Work, range } from '../steps.js';
import type { System } from '../system.js';
import { type SolutionCheck, rowBehind } from './solution.js';

/** A rounded certificate may miss by this many tolerances. */
const ALLOWANCE = 2;

function findPrimalFault(
  { rows, linearity }: System,
  vector: readonly Rational[],
  reach: Float64Array,
  tolerance: number,
  name: string,
): string | undefined {
  if (vector.length !== rows.width)
    return `${name} has ${vector.length - 1} entries instead of ${rows.width - 1}`;
  const { integers, denominator } = overCommonDenominator(vector);
  const row = new Float64Array(rows.width);
  const violated = range(rows.count).find((id) => {
    const slack = quotient(dot(rows.integers(id), integers), rows.denominator(id) * denominator);
    rows.valuesOf(id, row);
    return (
      (linearity.has(id) ? Math.abs(slack) : -slack) >
      tolerance * reach.reduce((sum, size, j) => sum + size * Math.abs(row[j + 1]), 0)
    );
  });
  return violated === undefined ? undefined : `${name} violates row ${violated + 1} of the input`;
}

/** The rows times their multipliers, plus the cost, must be the constant `value`, or without one a negative constant. */
function findDualFault(
  system: System,
  multipliers: readonly Multiplier[],
  side: number,
  cost: Float64Array,
  tolerance: number,
  value?: number,
): string | undefined {
  const { rows, linearity } = system;
  const name = value === undefined ? 'dual_direction' : 'dual_solution';
  const [sums, sizes, row] = [cost.slice(), cost.map(Math.abs), new Float64Array(rows.width)];
  for (const { row: listed, value: multiplier } of multipliers) {
    const id = rowBehind(system, listed);
    if (!(id >= 0)) return `${name} names row ${listed + 1}, which the input does not have`;
    if (side * multiplier.toNumber() < 0 && !linearity.has(id))
      return `the multiplier of row ${id + 1} has the wrong sign`;
    rows.valuesOf(id, row);
    addMultiple(sums, (listed < rows.count ? 1 : -1) * multiplier.toNumber(), row);
    addMultiple(sizes, Math.abs(multiplier.toNumber()), row.map(Math.abs));
  }
  const scales = variableScales(rows, tolerance);
  const size = largestSize(scales.map((scale, j) => scale * sizes[j + 1]));
  const uncancelled = scales.findIndex((scale, j) => scale * Math.abs(sums[j + 1]) > tolerance * size);
  if (uncancelled >= 0) return `the multipliers of ${name} do not cancel variable ${uncancelled + 1}`;
  if (value === undefined)
    return sums[0] < tolerance * sizes[0] && multipliers.length > 0
      ? undefined
      : 'dual_direction does not give a negative constant';
  return Math.abs(sums[0] - value) <= tolerance * (sizes[0] + Math.abs(value)) + DOUBLE_NOISE * size
    ? undefined
    : 'dual_solution does not reach optimal_value';
}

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
  const [cost, side] = [toDoubles(objective.coefficients), objective.sense === 'maximize' ? 1 : -1];
  if (solution.status === 'unbounded') {
    const [direction, scales] = [toDoubles(solution.direction), variableScales(system.rows, given)];
    const length = largestSize(direction.map((entry, j) => entry / scales[j]));
    return (
      findPrimalFault(
        system,
        [new Rational(0n), ...solution.direction],
        scales.map((scale) => scale * length),
        tolerance,
        'primal_direction',
      ) ??
      (side * product(cost.subarray(1), direction) > 0
        ? undefined
        : 'primal_direction does not improve the objective')
    );
  }
  // For `find_interior`, a negative multiplier belongs to the other half of an equation.
  const halves = [...check.system.linearity].sort((a, b) => a - b);
  const multipliers = solution.multipliers.map(({ row, value }) =>
    !check.objective && value.numerator < 0n && halves.includes(row)
      ? {
          row: check.system.rows.count + halves.indexOf(row),
          value: new Rational(-value.numerator, value.denominator),
        }
      : { row, value },
  );
  if (solution.status === 'infeasible' || truth.status !== 'optimal')
    return findDualFault(system, multipliers, 1, cost.fill(0), tolerance);
  const reach = reachAround(system.rows, truth.point);
  const point = [new Rational(1n), ...solution.point];
  const primalFault = findPrimalFault(system, point, reach, tolerance, 'primal_solution');
  if (primalFault !== undefined) return primalFault;
  const allowed = tolerance * reach.reduce((sum, size, j) => sum + size * Math.abs(cost[j + 1]), 0);
  const misses = (value: Rational): boolean => Math.abs(value.subtract(truth.value).toNumber()) > allowed;
  if (misses(solution.value)) return 'optimal_value is not the optimum';
  if (misses(exactProduct(objective.coefficients, point)))
    return 'optimal_value is not the objective at primal_solution';
  return findDualFault(system, multipliers, side, cost, tolerance, solution.value.toNumber());
}
