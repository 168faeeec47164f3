import { Rational } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Multiplier, Objective, Solution } from '../algebra/program.js';
import type { System } from '../algebra/system.js';
import { range } from '../runtime/steps.js';
import { toInequalities } from './inequalities.js';

/** The program: maximize t with b + a x - t >= 0 on every inequality, both halves of an equation included. */
export function interiorProgram(given: System): {
  system: System;
  objective: Objective;
  restate: (solution: Solution) => Solution;
} {
  const { rows: halves, sources, firstNegated } = toInequalities(given, false);
  const { width, count } = halves;
  const rows = new RowTable(width + 1, count);
  for (let id = 0; id < count; id++) {
    const denominator = halves.denominator(id);
    rows.append([...halves.integers(id), -denominator], denominator);
  }
  const coefficients = range(width + 1).map((column) => new Rational(column === width ? 1n : 0n));
  const inSource = ({ row, value }: Multiplier): Multiplier => ({
    row: sources[row],
    value: row < firstNegated ? value : new Rational(-value.numerator, value.denominator),
  });
  return {
    system: { representation: 'H', rows, linearity: new Set() },
    objective: { sense: 'maximize', coefficients },
    restate: (solution) =>
      solution.status === 'unbounded'
        ? solution
        : {
            ...solution,
            multipliers: solution.multipliers.map(inSource).sort((first, second) => first.row - second.row),
          },
  };
}
