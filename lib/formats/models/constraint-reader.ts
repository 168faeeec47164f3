// Sums and comparisons in the notation of CPLEX's LP format.
import type { Rational } from '../../algebra/numbers/rational.js';
import { quote } from '../../runtime/errors.js';
import { TextReader } from '../readers.js';
import { negated, parseCoefficient, toRational } from './coefficients.js';
import type { Token } from './lp-tokens.js';
import {
  type Constraint,
  type Interval,
  type Limit,
  type Model,
  type Variable,
  ZERO,
  emptyConstraint,
  parseLimit,
  setEnd,
} from './model.js';
import type { Sum } from './term-store.js';

type Limits = Partial<Record<keyof Interval, Limit>>;

const INFINITY = /^inf(?:inity)?$/i;
const LOWER = ['lower'] as const;
const UPPER = ['upper'] as const;
const ENDS = ['lower', 'upper'] as const;

export abstract class ConstraintReader extends TextReader {
  protected abstract readonly model: Model;
  /** Only those of the lines at hand. */
  protected tokens: Token[] = [];
  protected place = 0;
  /** The variables that have so far stood only on the right of a relation. */
  protected readonly onlyOnRight = new Set<Variable>();
  /** Whether the last constraint had more than a number on its right. */
  protected hasSumOnRight = false;
  private constraintCount = 0;

  /** Fails because the tokens end where `what` must stand. */
  protected abstract failAtEnd(what: string): never;

  protected peek(ahead = 0): Token {
    const place = this.place + ahead;
    return place < this.tokens.length
      ? this.tokens[place]
      : { kind: 'end', text: '', line: this.lineCount, indent: 0 };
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

  protected takeVariable(isOnRight = false): Variable {
    if (this.peek().kind !== 'name') this.expected('a variable');
    const { text, line } = this.take();
    const known = this.model.variables.get(text);
    const variable = known ?? this.model.variable(text, this.at(line));
    if (isOnRight && !known) this.onlyOnRight.add(variable);
    else if (!isOnRight && this.onlyOnRight.size > 0) this.onlyOnRight.delete(variable);
    return variable;
  }

  /** Adds the terms to the sum, and returns their constant. On the right of a relation they are subtracted, and end with their line. */
  protected takeSum(sum: Sum, isOnRight = false): Rational {
    let constant = ZERO;
    for (
      let isFirst = true;
      isFirst
        ? this.peek().kind === 'sign' || this.peek().kind === 'number' || this.isVariableHere()
        : this.peek().kind === 'sign' && (!isOnRight || this.goesOnWithLine());
      isFirst = false
    ) {
      const isNegative = this.takeSigns();
      const number = this.peek().kind === 'number' ? this.take() : undefined;
      const size = number ? parseCoefficient(number.text, this.file, number.line) : 1;
      const isProduct = number !== undefined && this.peek().kind === 'mark' && this.peek().text === '*';
      if (isProduct) this.take();
      if (number && !isProduct && !(this.isVariableHere() && (!isOnRight || this.goesOnWithLine())))
        constant = constant.add(toRational(isNegative ? negated(size) : size));
      else {
        const variable = this.takeVariable(isOnRight).number;
        this.model.terms.add(sum, variable, isNegative === isOnRight ? size : negated(size));
      }
    }
    return constant;
  }

  /** Reads `limit <= middle <= limit`, of which either side may be missing. */
  protected takeComparison<Middle>(
    takeMiddle: () => Middle,
    takeRight = (): Limit => this.takeLimit(),
  ): [Middle, Limits] {
    const limits: Limits = { lower: undefined, upper: undefined };
    const startsWithLimit = this.isLimitHere();
    if (startsWithLimit) {
      const limit = this.takeLimit();
      for (const end of this.takeRelation()) limits[end === 'lower' ? 'upper' : 'lower'] = limit;
    }
    const middle = takeMiddle();
    if (!startsWithLimit || this.peek().kind === 'relation') {
      const ends = this.takeRelation();
      const limit = startsWithLimit ? this.takeLimit() : takeRight();
      for (const end of ends) {
        if (limits[end] !== undefined)
          this.fail('the two relations of a range must point the same way', this.peek(-1).line);
        limits[end] = limit;
      }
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
    this.hasSumOnRight = false;
    const constraint = emptyConstraint(label ?? `c${this.constraintCount}`);
    const [constant, limits] = this.takeComparison(
      () => this.takeSum(constraint),
      () => this.takeRightSide(constraint),
    );
    this.setLimits(constraint, limits, constant);
    return constraint;
  }

  protected failAfterConstraint(): never {
    const { kind, text, line } = this.peek();
    if (kind === 'relation')
      this.fail('a range must have one number at each end; write it as two constraints', line);
    this.fail(`${quote(text)} follows the right-hand side, where the constraint must end`, line);
  }

  private takeRightSide(sum: Sum): Limit {
    const ahead = this.pastSigns();
    const { kind, text } = this.peek(ahead);
    this.hasSumOnRight =
      kind === 'number'
        ? this.goesOnWithLine(ahead + 1)
        : !INFINITY.test(text) && (ahead > 0 || this.isVariableHere()) && this.peek(ahead + 1).text !== ':';
    return this.hasSumOnRight ? this.takeSum(sum, true) : this.takeLimit();
  }

  /** Whether a token is on the line of the one before it, and can be a part of the same sum. */
  private goesOnWithLine(ahead = 0): boolean {
    const { kind, text, line } = this.peek(ahead);
    if (line > this.peek(ahead - 1).line) return false;
    return kind === 'sign' || text === '*' || (kind === 'name' && this.peek(ahead + 1).text !== ':');
  }

  /** Whether they make a minus. */
  private takeSigns(): boolean {
    let isNegative = false;
    while (this.peek().kind === 'sign') isNegative = (this.take().text === '-') !== isNegative;
    return isNegative;
  }

  /** The place of the first token from `start` on that is no sign. */
  private pastSigns(start = 0): number {
    let ahead = start;
    while (this.peek(ahead).kind === 'sign') ahead++;
    return ahead;
  }

  protected isLimitHere(start = 0): boolean {
    const ahead = this.pastSigns(start);
    const { kind, text } = this.peek(ahead);
    return this.peek(ahead + 1).kind === 'relation' && (kind === 'number' || INFINITY.test(text));
  }

  private takeLimit(): Limit {
    const isNegative = this.takeSigns();
    const { kind, text, line } = this.peek();
    if (kind !== 'number' && !INFINITY.test(text)) this.expected('a number');
    this.take();
    return parseLimit(isNegative ? `-${text}` : text, this.file, line);
  }

  /** The ends that it sets, for a limit on its right. */
  private takeRelation(): readonly (keyof Interval)[] {
    if (this.peek().kind !== 'relation') this.expected('a sign, or one of <=, >= and =,');
    const { text } = this.take();
    return /[<\u2264]/.test(text) ? UPPER : /[>\u2265]/.test(text) ? LOWER : ENDS;
  }
}
