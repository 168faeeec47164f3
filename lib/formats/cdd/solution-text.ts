// The layout of an .lps file, which is that of cdd+.
import { type DecimalStyle, formatNumber } from '../../algebra/numbers/decimals.js';
import type { Multiplier, Objective, Solution } from '../../algebra/program.js';
import type { MethodName } from '../../lp/solution.js';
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

/** The vectors of a solution under cdd's titles. Each entry has the number of its variable or its row, from 0. */
export function sectionsOf(
  solution: Solution,
): { title: string; isDual: boolean; entries: readonly Multiplier[] }[] {
  const kind = solution.status === 'optimal' ? 'solution' : 'direction';
  const vector = 'point' in solution ? solution.point : 'direction' in solution && solution.direction;
  const primal = vector && {
    title: `primal_${kind}`,
    isDual: false,
    entries: vector.map((value, row) => ({ row, value })),
  };
  const dual = 'multipliers' in solution && {
    title: `dual_${kind}`,
    isDual: true,
    entries: solution.multipliers,
  };
  return [primal, dual].filter((section) => section !== false);
}

/** The file from the solver's name on. */
export function solutionText(
  { solution, method, pivots, objective, precision }: SolvedProgram,
  style?: DecimalStyle,
  names?: Names,
): string {
  const lines = sectionsOf(solution).flatMap(({ title, isDual, entries }) => [
    title,
    ...entries.map(
      ({ row, value }) =>
        `${row + 1} :  ${formatNumber(value, style, isDual ? undefined : precision?.[row])}${nameComment((isDual ? names?.rows : names?.variables)?.[row])}`,
    ),
  ]);
  if (solution.status === 'optimal')
    lines.push(`optimal_value : ${formatNumber(solution.value, style, precision?.at(-1))}`);
  return [
    `*LP solver: ${method === 'dual-simplex' ? 'Dual Simplex' : 'Criss-Cross Method'}\n`,
    objective ? objectiveLines(objective, style) : INTERIOR_COMMENTS.map(commentLine).join(''),
    ...STATUS_COMMENTS[solution.status].map(commentLine),
    `begin\n${lines.map((line) => `  ${line}\n`).join('')}end\n*number of pivot operations = ${pivots}\n`,
  ].join('');
}
