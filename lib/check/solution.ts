import { dot } from '../algebra/linear/vectors.js';
import { quotient, abs, sign } from '../algebra/numbers/integers.js';
import { Rational, overCommonDenominator } from '../algebra/numbers/rational.js';
import type { Multiplier, Objective, Solution } from '../algebra/program.js';
import type { System } from '../algebra/system.js';
import { range } from '../runtime/steps.js';

export interface SolutionCheck {
  readonly system: System;
  /** Missing for `find_interior`. */
  readonly objective?: Objective;
}

const [MINUS_ONE, ZERO, ONE] = [-1n, 0n, 1n].map((value) => new Rational(value));

/** By how much rounded certificates may miss. */
export interface Leniency {
  /** For the product of a row with the point or the direction. */
  primal(row: readonly Rational[]): number;
  /** For the sum in each column, given the sum of its terms' sizes. */
  dual(sizes: readonly number[]): number[];
}

/** The sign of the product, or 0 if its size is below what is allowed. */
function signOf(first: readonly Rational[], second: readonly Rational[], allowed = 0): number {
  const a = overCommonDenominator(first);
  const b = overCommonDenominator(second);
  const product = dot(a.integers, b.integers);
  return allowed > 0 && quotient(abs(product), a.denominator * b.denominator) <= allowed ? 0 : sign(product);
}

class SolutionChecker {
  private readonly cost: readonly Rational[];
  /** 1 when maximizing, -1 when minimizing. */
  private readonly sense: bigint;

  constructor(
    private readonly check: SolutionCheck,
    private readonly leniency?: Leniency,
  ) {
    const { objective, system } = check;
    this.cost = objective?.coefficients ?? [...range(system.rows.width).map(() => ZERO), ONE];
    this.sense = objective?.sense === 'minimize' ? -1n : 1n;
  }

  findFault(solution: Solution): string | undefined {
    if (solution.status === 'infeasible')
      return this.findDualFault(
        solution.multipliers,
        1n,
        this.cost.map(() => ZERO),
      );
    if (solution.status === 'unbounded') {
      const direction = [ZERO, ...solution.direction];
      return (
        this.findPrimalFault(direction, 'primal_direction') ??
        (signOf(this.cost, direction) === Number(this.sense)
          ? undefined
          : 'primal_direction does not improve the objective')
      );
    }
    const point = [ONE, ...solution.point];
    const primalFault = this.findPrimalFault(point, 'primal_solution');
    if (primalFault !== undefined) return primalFault;
    if (signOf([...this.cost, MINUS_ONE], [...point, solution.value], this.leniency?.primal(this.cost)) !== 0)
      return 'optimal_value is not the objective at primal_solution';
    return this.findDualFault(solution.multipliers, this.sense, this.cost, solution.value);
  }

  /** The row, or its negative, with the column that `find_interior` adds. */
  private side(row: number, factor: Rational): Rational[] {
    const entries = this.check.system.rows.rationals(row).map((entry) => entry.multiply(factor));
    return this.check.objective ? entries : [...entries, MINUS_ONE];
  }

  private findPrimalFault(vector: readonly Rational[], name: string): string | undefined {
    const { rows, linearity } = this.check.system;
    if (vector.length !== this.cost.length)
      return `${name} has ${vector.length - 1} entries instead of ${this.cost.length - 1}`;
    const isViolated = (row: number): boolean =>
      (linearity.has(row) ? [ONE, MINUS_ONE] : [ONE])
        .map((factor) => this.side(row, factor))
        .some((side) => signOf(side, vector, this.leniency?.primal(side)) < 0);
    const violated = range(rows.count).find(isViolated);
    return violated === undefined ? undefined : `${name} violates row ${violated + 1} of the input`;
  }

  /** The rows times their multipliers, plus `cost`, must be the constant `value`, or without one a negative constant. */
  private findDualFault(
    multipliers: readonly Multiplier[],
    sense: bigint,
    cost: readonly Rational[],
    value?: Rational,
  ): string | undefined {
    const { rows, linearity } = this.check.system;
    const name = value ? 'dual_solution' : 'dual_direction';
    const terms = [{ weight: ONE, entries: cost }];
    for (const { row: listed, value: multiplier } of multipliers) {
      // cdd+ numbers the negative halves of the equations after the last row.
      const row = listed < rows.count ? listed : [...linearity].sort((a, b) => a - b)[listed - rows.count];
      if (!(row >= 0)) return `${name} names row ${listed + 1}, which the input does not have`;
      const isReversed = sense * multiplier.numerator < 0n;
      if (isReversed && !linearity.has(row)) return `the multiplier of row ${row + 1} has the wrong sign`;
      const entries = this.side(row, isReversed === listed < rows.count ? MINUS_ONE : ONE);
      terms.push({ weight: isReversed ? multiplier.multiply(MINUS_ONE) : multiplier, entries });
    }
    if (value) terms.push({ weight: value, entries: cost.map((_, j) => (j === 0 ? MINUS_ONE : ZERO)) });
    const weights = terms.map(({ weight }) => weight);
    const columns = cost.map((_, j) => terms.map(({ entries }) => entries[j]));
    const allowed = this.leniency?.dual(
      columns.map((column) =>
        column.reduce((sum, entry, at) => sum + Math.abs(Number(entry) * Number(weights[at])), 0),
      ),
    );
    const signs = columns.map((column, j) => signOf(weights, column, allowed?.[j]));
    const uncancelled = signs.findIndex((side, j) => j > 0 && side !== 0);
    if (uncancelled >= 0) return `the multipliers of ${name} do not cancel variable ${uncancelled}`;
    if (value) return signs[0] === 0 ? undefined : 'dual_solution does not reach optimal_value';
    // Rounding may hide a tiny constant, but then the caller has found the program infeasible itself.
    const isNegative = signs[0] < 0 || (signs[0] === 0 && (allowed?.[0] ?? 0) > 0);
    return isNegative ? undefined : 'dual_direction does not give a negative constant';
  }
}

/** Why the certificates do not prove the solution; undefined if they do. */
export function findSolutionFault(
  solution: Solution,
  check: SolutionCheck,
  leniency?: Leniency,
): string | undefined {
  return new SolutionChecker(check, leniency).findFault(solution);
}
