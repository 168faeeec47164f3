import { Rational } from '../numbers/rational.js';
import { RowTable } from '../numbers/row-table.js';
import { range } from '../steps.js';
import type { Inequalities } from './inequalities.js';
import type { Objective } from './linear-program.js';

/** The program: maximize t with b + a x - t >= 0 on every inequality, both halves of an equation included. */
export function interiorProgram(inequalities: Inequalities): {
  inequalities: Inequalities;
  objective: Objective;
} {
  const { width, count } = inequalities.rows;
  const rows = new RowTable(width + 1, count);
  for (let id = 0; id < count; id++) {
    const denominator = inequalities.rows.denominator(id);
    rows.append([...inequalities.rows.integers(id), -denominator], denominator);
  }
  const coefficients = range(width + 1).map((column) => new Rational(column === width ? 1n : 0n));
  return { inequalities: { ...inequalities, rows }, objective: { sense: 'maximize', coefficients } };
}
