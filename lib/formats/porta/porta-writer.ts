// PORTA's .ieq and .poi files. They have only integers and fractions, and only the variables x1 to xd.
import { parseNumber } from '../../algebra/numbers/number-token.js';
import { toFractions } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { findPoint } from '../../lp/solve.js';
import { printable, quote } from '../../runtime/errors.js';
import { finish } from '../../runtime/steps.js';
import {
  type MatrixLayout,
  type MatrixWriter,
  type RowBatch,
  negatedText,
  sumText,
  variablesOf,
} from '../matrix-writer.js';

/** PORTA's integers have 32 bits. */
const LARGEST = 2 ** 31 - 1;

/** A decimal with fewer places is most likely exact. */
const ROUNDED_DENOMINATOR = 10n ** 6n;

export class PortaWriter implements MatrixWriter {
  private readonly variables: readonly string[];
  private rowCount = 0;
  /** Rays wait for a section of their own. */
  private readonly rays: string[][] = [];
  private readonly inequalities: RowTable;
  private readonly equations = new Set<number>();
  private holdsOrigin = true;
  private isEmpty = false;
  private isRounded = false;
  /** The first number that PORTA cannot hold. */
  private tooLong?: string;

  constructor(private readonly layout: MatrixLayout) {
    this.variables = variablesOf({ width: layout.width });
    this.inequalities = new RowTable(layout.width);
  }

  head(): string {
    const { width, representation } = this.layout;
    return `DIM = ${width - 1}\n\n${representation === 'H' ? 'INEQUALITIES' : 'CONV'}_SECTION\n`;
  }

  batch({ printed, isLinearity }: RowBatch): string {
    const lines = printed().map((numbers, index) => {
      const fractions = numbers.map((number) => this.asFraction(number));
      return this.layout.representation === 'H'
        ? this.inequalityLine(fractions, isLinearity(index))
        : this.pointLine(fractions, isLinearity(index));
    });
    return lines.join('');
  }

  /** PORTA ignores the text after END, so the comments stand there. */
  tail(): string {
    const { representation, comments, variables } = this.layout;
    const names = variables?.map((name, j) => `x${j + 1} is ${name}`) ?? [];
    const remarks = [...names, ...comments.toReversed()].map((line) => `${printable(line)}\n`).join('');
    return `${representation === 'H' ? this.validSection() : this.coneSection()}\nEND\n\n${remarks}`;
  }

  warnings(): string[] {
    const { tooLong, isRounded, isEmpty, layout } = this;
    const asEmpty =
      layout.representation === 'V' ? 'reads a file without points as the origin' : 'needs a point of it';
    const warnings: string[] = [];
    if (tooLong)
      warnings.push(`PORTA has integers of 32 bits, and would misread ${quote(tooLong)} without a word`);
    if (isRounded)
      warnings.push(
        'PORTA takes rounded decimals as exact fractions, which make a slightly different set; an exact run, as with --exact, gives the true ones',
      );
    if (isEmpty) warnings.push(`the polyhedron is empty, and PORTA ${asEmpty}`);
    return warnings;
  }

  private asFraction(number: string): string {
    if (!/[.e]/.test(number)) return number;
    const fraction = parseNumber(number);
    this.isRounded ||= fraction.denominator > ROUNDED_DENOMINATOR;
    return fraction.toString();
  }

  private checked(text: string): string {
    this.tooLong ??= text.match(/\d{10,}/g)?.find((digits) => Number(digits) > LARGEST);
    return text;
  }

  private numbered(text: string): string {
    return `(${String(++this.rowCount).padStart(3)}) ${this.checked(text)}\n`;
  }

  private inequalityLine(numbers: string[], isEquation: boolean): string {
    const [constant, ...coefficients] = numbers;
    this.holdsOrigin &&= isEquation ? constant === '0' : !constant.startsWith('-');
    if (isEquation) this.equations.add(this.rowCount);
    if (numbers.every((number) => /^-?\d{1,15}$/.test(number)))
      this.inequalities.appendNumbers(numbers.map(Number));
    else this.inequalities.appendRationals(numbers.map((number) => parseNumber(number)));
    const sum = sumText(coefficients.map(negatedText), this.variables, '').join(' ');
    return this.numbered(`${sum} ${isEquation ? '==' : '<='} ${constant}`);
  }

  private pointLine([lead, ...rest]: string[], isLine: boolean): string {
    if (lead === '1') return this.numbered(rest.join(' '));
    if (lead !== '0')
      return this.numbered(rest.map((number) => parseNumber(number).divide(parseNumber(lead))).join(' '));
    this.rays.push(rest, ...(isLine ? [rest.map(negatedText)] : []));
    return '';
  }

  /** Rays without a point start at the origin. */
  private coneSection(): string {
    this.isEmpty = this.rays.length + this.rowCount === 0;
    if (this.rays.length === 0) return '';
    const apex = this.rowCount === 0 ? this.numbered(this.variables.map(() => '0').join(' ')) : '';
    this.rowCount = 0;
    return `${apex}\nCONE_SECTION\n${this.rays.map((ray) => this.numbered(ray.join(' '))).join('')}`;
  }

  /** PORTA needs a point of the polyhedron. An empty one has none. */
  private validSection(): string {
    const section = (point: readonly unknown[]): string => `\nVALID\n${this.checked(point.join(' '))}\n`;
    if (this.holdsOrigin) return section(this.variables.map(() => 0));
    const proof = finish(
      findPoint({ representation: 'H', rows: this.inequalities, linearity: this.equations }),
    );
    this.isEmpty = proof.status !== 'optimal';
    return proof.status === 'optimal' ? section(toFractions(proof.point.slice(1), proof.point[0])) : '';
  }
}
