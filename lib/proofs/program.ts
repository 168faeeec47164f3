// The proofs of a linear program's outcome, and of an empty polyhedron.
import { Rational, overCommonDenominator } from '../algebra/numbers/rational.js';
import type { Multiplier, Objective, Solution } from '../algebra/program.js';
import { storedRows } from '../algebra/sparse-system.js';
import type { System } from '../algebra/system.js';
import { solveProgram } from '../lp/solve.js';
import { type Work, quietly, range } from '../runtime/steps.js';
import { type Proof, ResultFault } from './proof.js';
import { termsText } from './text.js';

function vectorOf(first: bigint, entries: readonly Rational[]): string {
  return overCommonDenominator([new Rational(first), ...entries]).integers.join(' ');
}

function multipliersOf(multipliers: readonly Multiplier[], factor: Rational): string {
  const sorted = multipliers.toSorted((first, second) => first.row - second.row);
  return termsText(
    sorted.map(({ row }) => row + 1),
    sorted.map(({ value }) => value.multiply(factor)),
  );
}

/** A point of the inequalities, or the multipliers of a contradiction. */
export function solveFeasibility(system: System): Work<Solution> {
  const coefficients = range(storedRows(system).width).map(() => new Rational(0n));
  return quietly(solveProgram(system, { sense: 'maximize', coefficients }));
}

export function* proveEmpty(
  proof: Proof,
  system: System,
  multipliers: readonly Multiplier[],
  names?: readonly string[],
): Work<void> {
  yield* proof.begin(system, names);
  // The solver's multipliers add up to some negative constant, and the checker wants -1.
  const constant = multipliers.reduce((sum, { row, value }) => {
    const { columns, values, denominator } = storedRows(system).sparse(row);
    return columns[0] === 0 ? sum.add(value.multiply(new Rational(values[0], denominator))) : sum;
  }, new Rational(0n));
  proof.add(
    `claim empty ; ${multipliersOf(multipliers, new Rational(-constant.denominator, constant.numerator || 1n))}`,
  );
  proof.end();
}

export function* proveSolution(
  proof: Proof,
  system: System,
  { sense, coefficients }: Objective,
  solution: Solution,
  names?: readonly string[],
): Work<void> {
  if (solution.status === 'infeasible') return yield* proveEmpty(proof, system, solution.multipliers, names);
  const start = solution.status === 'optimal' ? solution : yield* solveFeasibility(system);
  if (start.status !== 'optimal') throw new ResultFault('the LP is called unbounded but is infeasible');
  const claim = `${sense === 'maximize' ? 'maximum' : 'minimum'} ; ${coefficients.join(' ')} ; ${vectorOf(1n, start.point)}`;
  yield* proof.begin(system, names);
  proof.add(
    solution.status === 'optimal'
      ? `claim ${claim} ; ${multipliersOf(solution.multipliers, new Rational(sense === 'maximize' ? 1n : -1n))}`
      : `claim no ${claim} ; ${vectorOf(0n, solution.direction)}`,
  );
  proof.end();
}
