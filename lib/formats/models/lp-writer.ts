// Inequalities in CPLEX's LP format, which is also the readable form.
import { largestOf } from '../../algebra/linear/vectors.js';
import { formatReadably } from '../../algebra/numbers/decimals.js';
import { parseNumber } from '../../algebra/numbers/number-token.js';
import { Rational, overCommonDenominator } from '../../algebra/numbers/rational.js';
import { printable } from '../../runtime/errors.js';
import {
  type MatrixLayout,
  type MatrixWriter,
  type RowBatch,
  negatedText,
  sumText,
  variablesOf,
} from '../matrix-writer.js';

/** Solvers limit the length of a line and of a name. */
const LINE_LENGTH = 200;
const NAME_LENGTH = 240;
const KEYWORD =
  /^(?:m(?:ax|in)(?:imi[sz]e|imum)?|s\.?t\.?|subject|such|bounds?|free|gen(?:erals?)?|int(?:egers?)?|bin(?:ary|aries)?|semis?|sos|prob(?:lem)?|pwlobj|end)$/i;

/** HiGHS takes a name with such a start for a number. */
const NUMBER_START = /^(?:[\d.,;]|inf|nan|$)/i;
/** HiGHS refuses a coefficient from the first size on, and drops one up to the second. A larger constant is infinite. */
const TOO_LARGE = 1e15;
const TOO_SMALL = 1e-9;
const INFINITE = 1e20;
/** With free variables, HiGHS and GLPK give wrong optima for rows whose coefficients are not much larger than this. */
const WELL_SCALED = 1e6;

/** Gives names that every reader takes, each once. */
class LegalNames {
  private readonly used = new Set<string>();

  of(name: string): string {
    const plain = name
      .replace(/ \((lower|upper|fixed)(?: bound)?\)$/, '_$1')
      .replaceAll('[', '(')
      .replaceAll(']', ')')
      .replace(/[^\w!#$%&(),.;?@{}~']/g, '_')
      .slice(0, NAME_LENGTH);
    const legal = NUMBER_START.test(plain) || KEYWORD.test(plain) ? `_${plain}` : plain;
    let unique = legal;
    for (let copy = 2; this.used.has(unique); copy++) unique = `${legal}_${copy}`;
    this.used.add(unique);
    return unique;
  }
}

function wrapped(words: readonly string[]): string {
  let text = '';
  let length = 0;
  for (const word of words) {
    if (length > 0 && length + word.length > LINE_LENGTH) [text, length] = [`${text}\n  `, 0];
    text += ` ${word}`;
    length += word.length + 1;
  }
  return text;
}

/** The format has no fractions, and a row may be scaled. */
function withoutFractions(numbers: string[]): string[] {
  if (!numbers.some((number) => number.includes('/'))) return numbers;
  return overCommonDenominator(numbers.map((number) => parseNumber(number))).integers.map(String);
}

function suitsSolvers(numbers: readonly string[]): boolean {
  return numbers.every((number, j) => {
    const size = Math.abs(Number(number));
    return j === 0 ? size < INFINITE : number === '0' || (size > TOO_SMALL && size < TOO_LARGE);
  });
}

/** In 15 digits. The largest coefficient becomes 1, or a power of ten if the others would be too small beside that. */
function scaled(numbers: readonly string[]): string[] {
  const { integers } = overCommonDenominator(numbers.map((number) => parseNumber(number)));
  const largest = largestOf(integers.slice(1));
  const withLargest = (size: bigint): string[] =>
    integers.map((entry) => formatReadably(new Rational(entry * size, largest)));
  return [1n, 10n ** 6n, 10n ** 12n].map(withLargest).find(suitsSolvers) ?? withLargest(1n);
}

export class LpWriter implements MatrixWriter {
  private readonly variables: readonly string[];
  private readonly rowNames = new LegalNames();
  private rowCount = 0;
  /** The first row that solvers would refuse or misread, from 1. */
  private unsuitedRow?: number;

  constructor(private readonly layout: MatrixLayout) {
    const names = new LegalNames();
    this.variables = variablesOf(layout).map((name) => names.of(name));
  }

  /** The objective is zero. It lists the variables, which fixes their order. */
  head(): string {
    const comments = this.layout.comments.map((line) => `\\ ${printable(line)}\n`).join('');
    const terms = this.variables.map((name, j) => `${j > 0 ? '+ ' : ''}0 ${name}`);
    return `${comments}Minimize\n${wrapped([`${this.rowNames.of('objective')}:`, ...terms])}\nSubject To\n`;
  }

  batch({ printed, isLinearity, names, figures = new Map() }: RowBatch): string {
    const lines = printed().map((numbers, index) => {
      // A model's rows are mostly zeros. The first variable stands in for a row without any other.
      const places = [0, 1];
      for (let j = 2; j < numbers.length; j++) if (numbers[j] !== '0') places.push(j);
      const [constant, ...coefficients] = this.forSolvers(
        places.flatMap((j) => numbers[j] ?? []),
        this.rowCount + index + 1,
      );
      const variables = places.slice(1).flatMap((j) => this.variables[j - 1] ?? []);
      // The first variable reads best with a plus sign.
      const isUpper = coefficients.find((number) => number !== '0')?.startsWith('-') ?? true;
      const relation = isLinearity(index) ? '=' : isUpper ? '<=' : '>=';
      const words = [
        ...(names ? [`${this.rowNames.of(names[index])}:`] : []),
        ...sumText(isUpper ? coefficients.map(negatedText) : coefficients, variables, ' '),
        `${relation} ${isUpper ? constant : negatedText(constant)}`,
      ];
      const remarks = [...figures].flatMap(([title, values]) =>
        values[index] ? `${title} ${values[index]}` : [],
      );
      return `${wrapped(words)}${remarks.length > 0 ? ` \\ ${remarks.join(', ')}` : ''}\n`;
    });
    this.rowCount += lines.length;
    return lines.join('');
  }

  /** Solvers demand a constraint, and would take each variable as at least 0. */
  tail(): string {
    const empty = this.rowCount === 0 ? ` 0 ${this.variables[0]} <= 1\n` : '';
    return `${empty}Bounds\n${this.variables.map((name) => ` ${name} free\n`).join('')}End\n`;
  }

  warnings(): string[] {
    if (this.unsuitedRow === undefined) return [];
    const advice = this.layout.mayRound
      ? 'rescale the variables'
      : '--decimal gives scaled rows that they read';
    return [
      `row ${this.unsuitedRow} of the result has numbers that solvers such as HiGHS and Clp may refuse or misread for their size; ${advice}`,
    ];
  }

  private forSolvers(numbers: string[], row: number): string[] {
    const whole = withoutFractions(numbers);
    const isWellScaled = whole.every((number, j) => j === 0 || Math.abs(Number(number)) <= WELL_SCALED);
    if (isWellScaled && suitsSolvers(whole)) return whole;
    const written = this.layout.mayRound ? scaled(whole) : whole;
    if (!this.layout.mayRound || !suitsSolvers(written)) this.unsuitedRow ??= row;
    return written;
  }
}
