// CPLEX's LP format, as glpsol, QSopt_ex, HiGHS and Gurobi write it too.
import { quote } from '../errors.js';
import { parseNumber } from '../numbers/number-token.js';
import type { Rational } from '../numbers/rational.js';
import { TextReader } from './readers.js';
import {
  type Constraint,
  INTEGERS_IGNORED,
  type Interval,
  type Limit,
  Model,
  ONE,
  type Terms,
  type Variable,
  ZERO,
  addTerm,
  parseLimit,
  setEnd,
} from './model.js';

const KINDS = ['number', 'relation', 'sign', 'name', 'mark'] as const;
const NAME_END = String.raw`\s+\-\u2212<>=\u2264\u2265:*^`;
/** One group for each of the kinds. */
const TOKEN = new RegExp(
  String.raw`((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?:/\d+)?)|([<>]=?|=[<>=]?|[\u2264\u2265])|([-+\u2212])|([^${NAME_END}.,;\[][^${NAME_END}]*)|(\S)`,
  'gi',
);

const SECTIONS = {
  problem: /^prob(?:lem)?$/,
  maximize: /^max(?:imi[sz]e|imum)?$/,
  minimize: /^min(?:imi[sz]e|imum)?$/,
  constraints: /^(?:subject to|such that|s\.t\.?|st\.?|lazy constraints|user cuts)$/,
  bounds: /^bounds?$/,
  integers: /^(?:gen(?:erals?)?|int(?:egers?)?)$/,
  binaries: /^bin(?:ary|aries)?$/,
  unsupported: /^(?:semis?|sos|general constraints|pwlobj)$/,
  end: /^end$/,
};

type Section = keyof typeof SECTIONS;

interface Token {
  readonly kind: (typeof KINDS)[number] | 'end';
  readonly text: string;
  readonly line: number;
}

interface Sum {
  readonly terms: Terms;
  readonly constant: Rational;
}

const INFINITY = /^inf(?:inity)?$/i;

export class LpReader extends TextReader {
  private readonly tokens: Token[] = [];
  private place = 0;
  private readonly model = new Model(ZERO);
  private hasIntegers = false;
  private readonly boundedBelow = new Set<Variable>();

  protected read(line: string): void {
    const text = line.replace(/\\\*.*?\*\\|\\.*/g, ' ').replace(/[\u200b\u2060]|\p{Cc}/gu, ' ');
    for (const match of text.matchAll(TOKEN))
      this.tokens.push({
        kind: KINDS[match.findLastIndex(Boolean) - 1],
        text: match[0].replace('\u2212', '-'),
        line: this.lineCount,
      });
  }

  finish(): void {
    for (let section = this.takeSection(); section !== 'end'; section = this.takeSection()) {
      const { line } = this.peek(-1);
      if (section === 'maximize' || section === 'minimize') {
        if (this.model.objective) this.fail('the model has a second objective', line);
        this.takeLabel();
        this.model.objective = { sense: section, ...this.takeSum(), location: this.at(line) };
        continue;
      }
      while (!this.sectionHere() && this.peek().kind !== 'end') this.readStatement(section);
    }
    if (this.peek().kind !== 'end')
      this.fail(`${quote(this.peek().text)} stands after End`, this.peek().line);
    for (const variable of this.model.variables.values())
      if (Number(variable.upper) < 0 && !this.boundedBelow.has(variable))
        this.queue.warn(
          `${quote(variable.name)} has a negative upper bound and keeps its lower bound of 0, so the set is empty`,
          variable.location,
        );
    this.model.emit(this.queue, this.at(1));
  }

  private peek(ahead = 0): Token {
    return this.tokens[this.place + ahead] ?? { kind: 'end', text: '', line: this.lineCount };
  }

  private take(): Token {
    this.place++;
    return this.peek(-1);
  }

  private expected(what: string): never {
    const { kind, text, line } = this.peek();
    if (kind === 'end') this.fail('the file stops with no End line; is it cut short?');
    if (/^[[^]$/.test(text))
      this.fail('a quadratic term is not supported: a polyhedron has only linear constraints', line);
    this.fail(`${what} must stand here, and not ${quote(text)}`, line);
  }

  private startsLine(): boolean {
    return this.place === 0 || this.peek(-1).line < this.peek().line;
  }

  /** A keyword starts its line. What follows it tells it from a variable or a label of the same name. */
  private sectionHere(): { section: Section; length: number } | undefined {
    if (this.peek().kind !== 'name' || !this.startsLine()) return undefined;
    for (const length of [2, 1]) {
      const words = this.tokens.slice(this.place, this.place + length).map(({ text }) => text.toLowerCase());
      const section = (Object.keys(SECTIONS) as Section[]).find(
        (name) => words.length === length && SECTIONS[name].test(words.join(' ')),
      );
      if (!section) continue;
      const next = this.peek(length);
      if (next.line > this.peek().line || length === 2) return { section, length };
      const maySign =
        /ize$|constraints/.test(section) || /^-continuous$/i.test(next.text + this.peek(2).text);
      const isName =
        next.kind === 'relation' || /^(?::|free)$/i.test(next.text) || (next.kind === 'sign' && !maySign);
      return isName ? undefined : { section, length };
    }
    return undefined;
  }

  private takeSection(): Section {
    const here = this.sectionHere();
    if (!here && /^m(?:ax|in)\w*:$/i.test(this.peek().text + this.peek(1).text))
      this.fail(
        "this is lp_solve's format, which is not supported; convert it to CPLEX LP or MPS",
        this.peek().line,
      );
    if (!here) this.expected('a sign, or a keyword such as Minimize, Subject To or End,');
    const { line } = this.peek();
    this.place += here.length;
    // "semi-continuous" is three tokens.
    while (here.section === 'unsupported' && this.peek().kind !== 'end' && this.peek().line === line)
      this.take();
    if (here.length === 2 && this.peek().text === ':') this.take();
    return here.section;
  }

  private readStatement(section: Section): void {
    const { text, line } = this.peek();
    if (section === 'unsupported')
      this.fail(
        `${quote(text)} is semi-continuous or in a constraint that is not linear, which is not supported`,
        line,
      );
    if (section === 'problem') return void this.take();
    if (section === 'constraints') return this.readConstraint();
    if (section === 'bounds') return this.readBound();
    const variable = this.takeVariable();
    if (section === 'binaries')
      Object.assign(variable, { lower: larger(variable.lower, ZERO), upper: smaller(variable.upper, ONE) });
    if (!this.hasIntegers) this.queue.warn(INTEGERS_IGNORED, this.at(line));
    this.hasIntegers = true;
  }

  private takeLabel(): string | undefined {
    const length = this.peek().kind === 'number' && this.peek(1).kind === 'name' ? 2 : 1;
    if (this.peek(length).text !== ':' || this.peek(length).line > this.peek().line) return undefined;
    const name = length === 2 ? this.take().text + this.take().text : this.take().text;
    this.take();
    return name;
  }

  private takeVariable(): Variable {
    if (this.peek().kind !== 'name') this.expected('a variable');
    const { text, line } = this.take();
    return this.model.variable(text, this.at(line));
  }

  /** Whether they make a minus. */
  private takeSigns(): boolean {
    let isNegative = false;
    while (this.peek().kind === 'sign') isNegative = (this.take().text === '-') !== isNegative;
    return isNegative;
  }

  private takeSum(): Sum {
    const terms: Terms = new Map();
    let constant = ZERO;
    const startsTerm = (): boolean => this.peek().kind === 'name' && !this.sectionHere();
    for (
      let isFirst = true;
      this.peek().kind === 'sign' || (isFirst && (this.peek().kind === 'number' || startsTerm()));
      isFirst = false
    ) {
      const isNegative = this.takeSigns();
      const number = this.peek().kind === 'number' ? this.take() : undefined;
      const size = number ? parseNumber(number.text, this.at(number.line)) : ONE;
      const value = isNegative ? ZERO.subtract(size) : size;
      const isProduct = number !== undefined && this.peek().text === '*';
      if (isProduct) this.take();
      if (number && !isProduct && !startsTerm()) constant = constant.add(value);
      else addTerm(terms, this.takeVariable(), value);
    }
    return { terms, constant };
  }

  private isLimitHere(): boolean {
    let ahead = 0;
    while (this.peek(ahead).kind === 'sign') ahead++;
    const { kind, text } = this.peek(ahead);
    return (kind === 'number' || INFINITY.test(text)) && this.peek(ahead + 1).kind === 'relation';
  }

  private takeLimit(): Limit {
    const isNegative = this.takeSigns();
    const { kind, text, line } = this.peek();
    if (kind !== 'number' && !INFINITY.test(text)) this.expected('a number');
    return parseLimit(`${isNegative ? '-' : ''}${this.take().text}`, this.at(line));
  }

  /** The ends that it sets, for a limit on its right. */
  private takeRelation(): (keyof Interval)[] {
    if (this.peek().kind !== 'relation') this.expected('a sign, or one of <=, >= and =,');
    const { text } = this.take();
    return /[<\u2264]/.test(text) ? ['upper'] : /[>\u2265]/.test(text) ? ['lower'] : ['lower', 'upper'];
  }

  /** Reads `limit <= middle <= limit`, of which either side may be missing. */
  private takeComparison<Middle>(takeMiddle: () => Middle): [Middle, Map<keyof Interval, Limit>] {
    const limits = new Map<keyof Interval, Limit>();
    if (this.isLimitHere()) {
      const limit = this.takeLimit();
      for (const end of this.takeRelation()) limits.set(end === 'lower' ? 'upper' : 'lower', limit);
    }
    const middle = takeMiddle();
    if (limits.size === 0 || this.peek().kind === 'relation') {
      const [ends, limit] = [this.takeRelation(), this.takeLimit()];
      if (ends.some((end) => limits.has(end)))
        this.fail('the two relations of a range must point the same way', this.peek(-1).line);
      for (const end of ends) limits.set(end, limit);
    }
    return [middle, limits];
  }

  private setLimits(interval: Interval, limits: Map<keyof Interval, Limit>, constant: Rational): void {
    for (const [end, limit] of limits)
      if (!setEnd(interval, end, typeof limit === 'number' ? limit : limit.subtract(constant)))
        this.fail('no point can meet this infinite limit', this.peek(-1).line);
  }

  private readConstraint(): void {
    const { constraints } = this.model;
    const name = this.takeLabel() ?? `c${constraints.length + 1}`;
    const [{ terms, constant }, limits] = this.takeComparison(() => this.takeSum());
    const constraint: Constraint = { name, terms };
    this.setLimits(constraint, limits, constant);
    constraints.push(constraint);
    // Nothing marks the end of a constraint, so a term after the number would pass for the start of the next.
    if (!this.startsLine() && this.peek().kind !== 'end' && this.peek(1).text !== ':')
      this.fail(
        `${quote(this.peek().text)} follows the right-hand side, which must be one number`,
        this.peek().line,
      );
  }

  private readBound(): void {
    if (/^free$/i.test(this.peek(1).text)) {
      this.boundedBelow.add(Object.assign(this.takeVariable(), { lower: undefined, upper: undefined }));
      return void this.take();
    }
    const [variable, limits] = this.takeComparison(() => this.takeVariable());
    this.setLimits(variable, limits, ZERO);
    if (limits.has('lower')) this.boundedBelow.add(variable);
  }
}

function larger(bound: Rational | undefined, other: Rational): Rational {
  return bound && bound.compare(other) > 0 ? bound : other;
}

function smaller(bound: Rational | undefined, other: Rational): Rational {
  return bound && bound.compare(other) < 0 ? bound : other;
}
