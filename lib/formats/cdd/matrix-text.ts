import { DecimalRows, type DecimalStyle, formatExactly } from '../../algebra/numbers/decimals.js';
import { gcdOfDoubles } from '../../algebra/numbers/integers.js';
import { Rational, toFractions } from '../../algebra/numbers/rational.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { TextBuffer } from '../../algebra/numbers/text-buffer.js';
import type { Ordering } from '../../algebra/sets/ordering.js';
import type { Representation, System } from '../../algebra/system.js';
import { printable } from '../../runtime/errors.js';
import { range } from '../../runtime/steps.js';
import type { NumberType } from './header-reader.js';

const NEWLINE = 10;
const SPACE = 32;
const SLASH = 47;

/** The start of every result file. It tells a result, which a later run may replace, from somebody's own work. */
export const BANNER = '* cddstream: exact polyhedral computation';

/** A comment line. Some reader or other takes each control character for the end of a line. */
export function commentLine(text: string): string {
  return `*${printable(text)}\n`;
}

/** A file name for a comment. cdd looks for its keywords word by word, even there, so none may start a word. */
export function inertName(name: string): string {
  const keyword =
    /(?:^|\s)(?=(?:begin|linearity|equality|partial_enum|[hv]-representation|(?:end|hull)(?!\S)))/gi;
  return name.replace(keyword, '_');
}

/** The comment after a line of a result that says whose it is. */
export function nameComment(name?: string): string {
  return name === undefined ? '' : `  * ${printable(inertName(name))}`;
}

/** The order of the coordinates. A name with a blank is in quotation marks. */
export function variablesLine(variables?: readonly string[]): string {
  const words = variables?.map((name) =>
    /[\s"]/.test(name) ? JSON.stringify(inertName(name)) : inertName(name),
  );
  return words ? commentLine(`Variables: ${words.join(' ')}`) : '';
}

const ORDERING_NAMES: Record<Ordering['rule'], string> = {
  lexmin: 'LexMin',
  lexmax: 'LexMax',
  minindex: 'MinIndex',
  maxindex: 'MaxIndex',
  mincutoff: 'MinCutoff',
  maxcutoff: 'MaxCutoff',
  mixcutoff: 'MixCutoff',
  random: 'Random',
};

export function describeOrdering(ordering: Ordering): string {
  return ORDERING_NAMES[ordering.rule] + (ordering.rule === 'random' ? `,  Seed = ${ordering.seed}` : '');
}

export interface MatrixShape {
  readonly representation: Representation;
  readonly width: number;
  readonly numberType: NumberType;
  /** Rows counted from 0. */
  readonly linearity: Iterable<number>;
}

/** From the representation to the size; `*****` where the count is not known. */
export function matrixHead(
  { representation, width, numberType, linearity }: MatrixShape,
  rowCount?: number,
): string {
  const linear = [...linearity].map((row) => row + 1).sort((first, second) => first - second);
  const linearityLine = linear.length > 0 ? `linearity ${linear.length}  ${linear.join(' ')}\n` : '';
  return `${representation}-representation\n${linearityLine}begin\n${rowCount ?? '*****'}  ${width}  ${numberType}\n`;
}

function writeFractions(text: TextBuffer, rows: RowTable, index: number): void {
  const { cells, width } = rows;
  const start = index * rows.stride;
  const denominator = cells[start + width];
  if (denominator <= 0) {
    const integers = rows.integers(index);
    const big = rows.denominator(index);
    const own = `/${big}`;
    const fractionText = ({ numerator, denominator: part }: Rational): string =>
      `${numerator}${part === 1n ? '' : part === big ? own : `/${part}`}`;
    text.ascii(` ${(big === 1n ? integers : toFractions(integers, big).map(fractionText)).join(' ')}`);
    return;
  }
  for (let at = start; at < start + width; at++) {
    const common = denominator === 1 ? 1 : gcdOfDoubles(Math.abs(cells[at]), denominator);
    text.integer(SPACE, cells[at] / common);
    if (common !== denominator) text.integer(SLASH, denominator / common);
  }
}

export interface RowStyle {
  readonly representation: Representation;
  /** Without it, numbers are exact fractions. */
  readonly decimals?: DecimalStyle;
}

/** One line for each row, with ` : count` after it if counts are given. */
export function rowsText(
  rows: RowTable,
  { representation, decimals }: RowStyle,
  counts?: readonly number[],
): TextBuffer {
  const text = new TextBuffer(
    rows.count * ((decimals || rows.bigRows.size > 0 ? 24 : 4) * rows.width + 1) + 32,
  );
  const printer = decimals && new DecimalRows(rows, representation === 'V', decimals);
  for (let index = 0; index < rows.count; index++) {
    if (printer) printer.write(text, index);
    else writeFractions(text, rows, index);
    if (counts) text.ascii(` : ${counts[index]}`);
    text.byte(NEWLINE);
  }
  return text;
}

/** A whole system, exactly; as `real` it shows each number that has a finite decimal as that. */
export function systemText(system: System, numberType: 'rational' | 'real' = 'rational'): string {
  const { rows } = system;
  const decimalRow = (index: number): string => ` ${rows.rationals(index).map(formatExactly).join(' ')}\n`;
  const body =
    numberType === 'real' ? range(rows.count).map(decimalRow).join('') : rowsText(rows, system).toString();
  return `${matrixHead({ ...system, width: rows.width, numberType }, rows.count)}${body}end\n`;
}

/** As `systemText`; with a tolerance, in decimals and with that as its option, so that the next reader has it too. */
export function tolerantText(system: System, tolerance?: number): string {
  return tolerance
    ? `${systemText(system, 'real')}zero_tolerance ${tolerance.toExponential()}\n`
    : systemText(system);
}
