// The layout of an .lps file, which is that of cdd+.
import type { MethodName, Multiplier, Objective, Solution } from '../lp/solution.js';
import { type DecimalStyle, formatNumber } from '../numbers/decimals.js';
import type { Rational } from '../numbers/rational.js';
import type { Names } from './header-reader.js';
import { commentLine, nameComment } from './matrix-text.js';

export interface SolvedProgram {
  readonly solution: Solution;
  readonly method: MethodName;
  readonly pivots: number;
  /** Missing for `find_interior`. */
  readonly objective?: Objective;
  /** How far each entry of an optimal point, and then the value, may be printed from the truth. */
  readonly precision?: readonly number[];
}

const STATUS_COMMENTS: Record<Solution['status'], string[]> = {
  optimal: ['LP status: a dual pair (x, y) of optimal solutions found.'],
  infeasible: [
    'LP status: LP is inconsistent.',
    'With these multipliers the rows add up to a negative constant.',
  ],
  unbounded: [
    'LP status: LP is dual inconsistent.',
    'The LP is feasible, and its objective improves without bound in this direction.',
  ],
};

const INTERIOR_COMMENTS = [
  'interior point computation is chosen: maximize x_{d+1} subject to A x + x_{d+1} <= b.',
  'At an optimum of zero there is no interior point, and below zero no point at all.',
];

function objectiveLines({ sense, coefficients }: Objective, style?: DecimalStyle): string {
  const [constant, ...rest] = coefficients.map((entry) => formatNumber(entry, style));
  const terms = rest.map((entry, j) => ` ${entry.startsWith('-') ? '' : '+ '}${entry} X[${j + 1}]`);
  return `*${sense === 'maximize' ? 'maximization' : 'minimization'} is chosen.\n*Objective function is\n ${constant}${terms.join('')}\n`;
}

/** The file from the solver's name on. */
export function solutionText(
  { solution, method, pivots, objective, precision }: SolvedProgram,
  style?: DecimalStyle,
  names?: Names,
): string {
  const vector = (title: string, entries: readonly Rational[]): string =>
    `  ${title}\n${entries.map((entry, j) => `  ${j + 1} :  ${formatNumber(entry, style, precision?.[j])}${nameComment(names?.variables?.[j])}\n`).join('')}`;
  const weights = (title: string, multipliers: readonly Multiplier[]): string =>
    `  ${title}\n${multipliers.map(({ row, value }) => `  ${row + 1} :  ${formatNumber(value, style)}${nameComment(names?.rows?.[row])}\n`).join('')}`;
  const body =
    solution.status === 'infeasible'
      ? weights('dual_direction', solution.multipliers)
      : solution.status === 'unbounded'
        ? vector('primal_direction', solution.direction)
        : vector('primal_solution', solution.point) +
          weights('dual_solution', solution.multipliers) +
          `  optimal_value : ${formatNumber(solution.value, style, precision?.at(-1))}\n`;
  return [
    `*LP solver: ${method === 'dual-simplex' ? 'Dual Simplex' : 'Criss-Cross Method'}\n`,
    objective ? objectiveLines(objective, style) : INTERIOR_COMMENTS.map(commentLine).join(''),
    ...STATUS_COMMENTS[solution.status].map(commentLine),
    `begin\n${body}end\n*number of pivot operations = ${pivots}\n`,
  ].join('');
}
