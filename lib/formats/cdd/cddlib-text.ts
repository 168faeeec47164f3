// The layouts in which cddlib's programs print.
import {
  DEFAULT_STYLE,
  DecimalRows,
  type DecimalStyle,
  type PrintPrecision,
  formatNumber,
} from '../../algebra/numbers/decimals.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import type { Objective, Solution } from '../../algebra/program.js';
import type { SetFamily } from '../../algebra/sets/set-family.js';
import type { Representation, System } from '../../algebra/system.js';
import { range } from '../../runtime/steps.js';
import { matrixHead } from './matrix-text.js';
import { sectionsOf } from './solution-text.js';

/** Programs whose name ends in `_gmp` print fractions, and the others decimals. */
export type Flavour = 'rational' | 'real';

const STYLE: DecimalStyle = { ...DEFAULT_STYLE, digits: 9 };
/** Where cddlib's ten digits would lose a part of a number, it gets up to those of a double. */
const KEPT_PRECISION = 1e-17;

/** A decimal leaves room for its sign. */
function padded(word: string): string {
  return ` ${word.startsWith('-') ? '' : ' '}${word.toUpperCase()}`;
}

function numberText(value: Rational, flavour: Flavour): string {
  if (flavour === 'rational') return ` ${value.toString()}`;
  return padded(formatNumber(value, STYLE, KEPT_PRECISION * Math.abs(value.toNumber())));
}

/** With a precision, the rows are a result, and are scaled and rounded. Otherwise they keep their values. */
export function matrixText(
  { representation, rows, linearity }: System,
  flavour: Flavour,
  precision?: PrintPrecision,
): string {
  const printer =
    flavour === 'real' && precision && new DecimalRows(rows, representation === 'V', { ...STYLE, precision });
  const lines = range(rows.count).map((index) =>
    (printer
      ? printer.wordsOf(index).map(padded)
      : rows.rationals(index).map((value) => numberText(value, flavour))
    ).join(''),
  );
  const head = matrixHead({ representation, linearity, width: rows.width, numberType: flavour }).replace(
    /.*\n$/,
    '',
  );
  return [`${head} ${rows.count} ${rows.width} ${flavour}`, ...lines, 'end\n'].join('\n');
}

export function objectiveText({ sense, coefficients }: Objective, flavour: Flavour): string {
  return `${sense}\n${coefficients.map((value) => numberText(value, flavour)).join('')}\n`;
}

/** Rows counted from 0, each with a blank after it. */
function membersText(members: Iterable<number>): string {
  return Array.from(members, (member) => `${member + 1} `).join('');
}

/** If it abbreviates, a set with more than half of all the members has a negative count, and lists the others. */
export function familyText(family: SetFamily, abbreviates = true): string {
  const lines = family.toArrays().map((set, index) => {
    if (!abbreviates || 2 * set.length <= family.universe)
      return ` ${index + 1} ${set.length} : ${membersText(set)}\n`;
    const members = new Set(set);
    return ` ${index + 1} ${-set.length} : ${membersText(range(family.universe).filter((member) => !members.has(member)))}\n`;
  });
  return `begin\n  ${family.count}    ${family.universe}\n${lines.join('')}end\n`;
}

/** The words for the rows of each representation, and the names of their files. */
export const ROW_KINDS: Record<
  Representation,
  Record<'face' | 'matrix' | 'incidence' | 'adjacency', string>
> = {
  H: {
    face: 'Facet',
    matrix: 'ine_file: Inequalities',
    incidence: 'icd_file: Incidence of inequalities and generators',
    adjacency: 'iad_file: Adjacency of inequalities',
  },
  V: {
    face: 'Vertex',
    matrix: 'ext_file: Generators',
    incidence: 'ecd_file: Incidence of generators and inequalities',
    adjacency: 'ead_file: Adjacency of generators',
  },
};

export interface MinimalForm {
  readonly system: System;
  readonly hiddenLinearities: readonly number[];
  readonly redundant: readonly number[];
  /** For each row, its new number from 1; 0 if it is dropped; or minus the number of a row that it repeats. */
  readonly positions: readonly number[];
}

export function minimalFormText(
  { system, hiddenLinearities, redundant, positions }: MinimalForm,
  flavour: Flavour,
): string {
  return [
    'Canonicalize the matrix.',
    `Implicit linearity rows are: ${membersText(hiddenLinearities)}\n`,
    `Redundant rows are: ${membersText(redundant)}\n`,
    'Nonredundant representation:',
    'The new row positions are as follows (orig:new).',
    'Each redundant row has the new number 0.',
    'A row that repeats another has minus the number of that row,',
    'which stands for both.',
    positions.map((position, row) => ` ${row + 1}:${position}`).join(''),
    matrixText(system, flavour),
  ].join('\n');
}

const STATUS_LINES: Record<Solution['status'], string> = {
  optimal: 'a dual pair (x,y) of optimal solutions found.',
  infeasible: 'LP is inconsistent.',
  unbounded: 'LP is dual inconsistent.',
};

export function solutionText(
  solution: Solution,
  { sense, coefficients }: Objective,
  rowCount: number,
  flavour: Flavour,
): string {
  const lines = sectionsOf(solution).flatMap(({ title, entries }) => [
    title,
    ...entries.map(({ row, value }) => `${String(row + 1).padStart(3)} : ${numberText(value, flavour)}`),
  ]);
  if (solution.status === 'optimal') lines.push(`optimal_value : ${numberText(solution.value, flavour)}`);
  const terms = coefficients.map((value, j) =>
    j === 0
      ? numberText(value, flavour)
      : `${value.numerator < 0n ? '' : ' +'}${numberText(value, flavour)} X[${String(j).padStart(3)}]`,
  );
  return [
    `* #constraints = ${rowCount}`,
    `* #variables   = ${coefficients.length - 1}`,
    '* Algorithm: dual simplex algorithm',
    `* ${sense === 'maximize' ? 'maximization' : 'minimization'} is chosen`,
    '* Objective function is',
    terms.join(''),
    `* LP status: ${STATUS_LINES[solution.status]}`,
    `begin\n${lines.map((line) => `  ${line}\n`).join('')}end\n`,
  ].join('\n');
}
