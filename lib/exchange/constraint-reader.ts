// Sums and comparisons in the notation of CPLEX's LP format.
import { quote } from '../errors.js';
import { parseNumber } from '../numbers/number-token.js';
import { type Rational, inLowestTerms } from '../numbers/rational.js';
import type { Token } from './lp-tokens.js';
import {
  type Constraint,
  type Interval,
  type Limit,
  type Model,
  ONE,
  type Terms,
  type Variable,
  ZERO,
  addTerm,
  parseLimit,
  setEnd,
} from './model.js';
import { TextReader } from './readers.js';

interface Sum {
  readonly terms: Terms;
  readonly constant: Rational;
}

type Limits = Partial<Record<keyof Interval, Limit>>;

const INFINITY = /^inf(?:inity)?$/i;
const ENDS = ['lower', 'upper'] as const;
const MOST_DIGITS_IN_DOUBLE = 15;

/** A decimal without an exponent whose digits fit a double. Only 2 and 5 can cancel, so it needs no gcd. */
function shortDecimal(text: string): Rational | undefined {
  if (text.length > MOST_DIGITS_IN_DOUBLE) return undefined;
  let digits = 0;
  let scale = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (text[at] === '.') scale = 1;
    else if (digit < 0 || digit > 9) return undefined;
    else {
      digits = 10 * digits + digit;
      scale *= 10;
    }
  }
  if (scale === 0) return inLowestTerms(BigInt(digits), 1n);
  let common = 1;
  while (scale % (2 * common) === 0 && digits % (2 * common) === 0) common *= 2;
  while (scale % (5 * common) === 0 && digits % (5 * common) === 0) common *= 5;
  return inLowestTerms(BigInt(digits / common), BigInt(scale / common));
}

function withSign(size: Rational, isNegative: boolean): Rational {
  return isNegative ? inLowestTerms(-size.numerator, size.denominator) : size;
}

export abstract class ConstraintReader extends TextReader {
  protected abstract readonly model: Model;
  /** Only those of the lines at hand. */
  protected tokens: Token[] = [];
  protected place = 0;
  private constraintCount = 0;

  /** Fails because the tokens end where `what` must stand. */
  protected abstract failAtEnd(what: string): never;

  protected peek(ahead = 0): Token {
    const place = this.place + ahead;
    return place < this.tokens.length ? this.tokens[place] : { kind: 'end', text: '', line: this.lineCount };
  }

  protected take(): Token {
    this.place++;
    return this.peek(-1);
  }

  protected expected(what: string): never {
    const { kind, text, line } = this.peek();
    if (kind === 'end') this.failAtEnd(what);
    if (/^[[^]$/.test(text))
      this.fail('a quadratic term is not supported: a polyhedron has only linear constraints', line);
    this.fail(`${what} must stand here, and not ${quote(text)}`, line);
  }

  protected isVariableHere(): boolean {
    return this.peek().kind === 'name';
  }

  protected takeVariable(): Variable {
    if (this.peek().kind !== 'name') this.expected('a variable');
    const { text, line } = this.take();
    return this.model.variables.get(text) ?? this.model.variable(text, this.at(line));
  }

  protected takeSum(): Sum {
    const terms: Terms = new Map();
    let constant = ZERO;
    for (
      let isFirst = true;
      this.peek().kind === 'sign' || (isFirst && (this.peek().kind === 'number' || this.isVariableHere()));
      isFirst = false
    ) {
      const isNegative = this.takeSigns();
      const number = this.peek().kind === 'number' ? this.take() : undefined;
      const size = number
        ? (shortDecimal(number.text) ?? parseNumber(number.text, this.at(number.line)))
        : ONE;
      const value = withSign(size, isNegative);
      const isProduct = number !== undefined && this.peek().text === '*';
      if (isProduct) this.take();
      if (number && !isProduct && !this.isVariableHere()) constant = constant.add(value);
      else addTerm(terms, this.takeVariable(), value);
    }
    return { terms, constant };
  }

  /** Reads `limit <= middle <= limit`, of which either side may be missing. */
  protected takeComparison<Middle>(takeMiddle: () => Middle): [Middle, Limits] {
    const limits: Limits = { lower: undefined, upper: undefined };
    const startsWithLimit = this.isLimitHere();
    if (startsWithLimit) {
      const limit = this.takeLimit();
      for (const end of this.takeRelation()) limits[end === 'lower' ? 'upper' : 'lower'] = limit;
    }
    const middle = takeMiddle();
    if (!startsWithLimit || this.peek().kind === 'relation') {
      const ends = this.takeRelation();
      const limit = this.takeLimit();
      if (ends.some((end) => limits[end] !== undefined))
        this.fail('the two relations of a range must point the same way', this.peek(-1).line);
      for (const end of ends) limits[end] = limit;
    }
    return [middle, limits];
  }

  protected setLimits(interval: Interval, limits: Limits, constant = ZERO): void {
    for (const end of ENDS) {
      const limit = limits[end];
      if (limit === undefined) continue;
      const moved = typeof limit === 'number' || constant === ZERO ? limit : limit.subtract(constant);
      if (!setEnd(interval, end, moved))
        this.fail('no point can meet this infinite limit', this.peek(-1).line);
    }
  }

  /** One without a label is named by its number. */
  protected takeConstraint(label?: string): Constraint {
    this.constraintCount++;
    const [{ terms, constant }, limits] = this.takeComparison(() => this.takeSum());
    const constraint: Constraint = { name: label ?? `c${this.constraintCount}`, terms };
    this.setLimits(constraint, limits, constant);
    return constraint;
  }

  protected failAfterConstraint(): never {
    const { text, line } = this.peek();
    this.fail(`${quote(text)} follows the right-hand side, which must be one number`, line);
  }

  /** Whether they make a minus. */
  private takeSigns(): boolean {
    let isNegative = false;
    while (this.peek().kind === 'sign') isNegative = (this.take().text === '-') !== isNegative;
    return isNegative;
  }

  private isLimitHere(): boolean {
    let ahead = 0;
    while (this.peek(ahead).kind === 'sign') ahead++;
    const { kind, text } = this.peek(ahead);
    return this.peek(ahead + 1).kind === 'relation' && (kind === 'number' || INFINITY.test(text));
  }

  private takeLimit(): Limit {
    const isNegative = this.takeSigns();
    const { kind, text, line } = this.peek();
    if (kind !== 'number' && !INFINITY.test(text)) this.expected('a number');
    this.take();
    const size = shortDecimal(text);
    return size ? withSign(size, isNegative) : parseLimit(`${isNegative ? '-' : ''}${text}`, this.at(line));
  }

  /** The ends that it sets, for a limit on its right. */
  private takeRelation(): readonly (keyof Interval)[] {
    if (this.peek().kind !== 'relation') this.expected('a sign, or one of <=, >= and =,');
    const { text } = this.take();
    return /[<\u2264]/.test(text) ? ['upper'] : /[>\u2265]/.test(text) ? ['lower'] : ENDS;
  }
}
