import { dot } from '../linalg/vectors.js';
import type { Multiplier, Objective, Solution } from '../lp/solution.js';
import { Rational, overCommonDenominator } from '../numbers/rational.js';
import { range } from '../steps.js';
import type { System } from '../system.js';

export interface SolutionCheck {
  readonly system: System;
  /** Missing for `find_interior`. */
  readonly objective?: Objective;
}

const [MINUS_ONE, ZERO, ONE] = [-1n, 0n, 1n].map((value) => new Rational(value));

/** cdd+ numbers the negative halves of the equations after the last row. */
export function rowBehind({ rows, linearity }: System, listed: number): number {
  return listed < rows.count ? listed : [...linearity].sort((a, b) => a - b)[listed - rows.count];
}

class SolutionChecker {
  private readonly cost: readonly Rational[];
  /** 1 when maximizing, -1 when minimizing. */
  private readonly sense: bigint;

  constructor(private readonly check: SolutionCheck) {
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
        (this.sense * this.product(this.cost, direction) > 0n
          ? undefined
          : 'primal_direction does not improve the objective')
      );
    }
    const point = [ONE, ...solution.point];
    const primalFault = this.findPrimalFault(point, 'primal_solution');
    if (primalFault !== undefined) return primalFault;
    if (this.product([...this.cost, MINUS_ONE], [...point, solution.value]) !== 0n)
      return 'optimal_value is not the objective at primal_solution';
    return this.findDualFault(solution.multipliers, this.sense, this.cost, solution.value);
  }

  private product(first: readonly Rational[], second: readonly Rational[]): bigint {
    return dot(overCommonDenominator(first).integers, overCommonDenominator(second).integers);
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
      (linearity.has(row) ? [ONE, MINUS_ONE] : [ONE]).some(
        (factor) => this.product(this.side(row, factor), vector) < 0n,
      );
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
      const row = rowBehind(this.check.system, listed);
      if (!(row >= 0)) return `${name} names row ${listed + 1}, which the input does not have`;
      const isReversed = sense * multiplier.numerator < 0n;
      if (isReversed && !linearity.has(row)) return `the multiplier of row ${row + 1} has the wrong sign`;
      const entries = this.side(row, isReversed === listed < rows.count ? MINUS_ONE : ONE);
      terms.push({ weight: isReversed ? multiplier.multiply(MINUS_ONE) : multiplier, entries });
    }
    if (value) terms.push({ weight: value, entries: cost.map((_, j) => (j === 0 ? MINUS_ONE : ZERO)) });
    const sums = cost.map((_, j) =>
      this.product(
        terms.map(({ weight }) => weight),
        terms.map(({ entries }) => entries[j]),
      ),
    );
    const uncancelled = sums.findIndex((sum, j) => j > 0 && sum !== 0n);
    if (uncancelled >= 0) return `the multipliers of ${name} do not cancel variable ${uncancelled}`;
    if (value) return sums[0] === 0n ? undefined : 'dual_solution does not reach optimal_value';
    return sums[0] < 0n ? undefined : 'dual_direction does not give a negative constant';
  }
}

/** Why the certificates do not prove the solution; undefined if they do. */
export function findSolutionFault(solution: Solution, check: SolutionCheck): string | undefined {
  return new SolutionChecker(check).findFault(solution);
}
