// CPLEX's LP format, as glpsol, QSopt_ex, HiGHS and Gurobi write it too.
import { quote } from '../errors.js';
import type { Rational } from '../numbers/rational.js';
import { ConstraintReader } from './constraint-reader.js';
import { type Token, tokensOf } from './lp-tokens.js';
import { DEFAULT_LOWER, INTEGERS_IGNORED, Model, ONE, ZERO, holdsCuts } from './model.js';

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

/** Spares most names the search among the sections. */
const KEYWORD_START = /^(?:prob|max|min|su[bc]|s\.?t|lazy|user|bound|gen|int|bin|semi|sos|pwl|end)/i;
/** Those of a range. So with one more, the tokens hold the next statement and show where it ends. */
const MOST_RELATIONS_IN_STATEMENT = 2;

export class LpReader extends ConstraintReader {
  protected readonly model = new Model(DEFAULT_LOWER);
  /** Missing where a keyword must come next. */
  private section?: Section;
  private relationsAhead = 0;
  private hasIntegers = false;

  protected read(line: string): void {
    for (const token of tokensOf(line, this.lineCount)) {
      this.tokens.push(token);
      if (token.kind === 'relation') this.relationsAhead++;
    }
    while (this.relationsAhead > MOST_RELATIONS_IN_STATEMENT) this.readNext();
    if (this.place <= 1) return;
    // The last token that was read shows whether the next starts a line.
    this.tokens = this.tokens.slice(this.place - 1);
    this.place = 1;
  }

  finish(): void {
    while (this.peek().kind !== 'end') this.readNext();
    if (this.section !== 'end') this.failAtEnd();
    for (const variable of holdsCuts(this.queue) ? [] : this.model.variables.values())
      if (Number(variable.upper) < 0 && variable.lower === DEFAULT_LOWER)
        this.queue.warn(
          `${quote(variable.name)} has a negative upper bound and keeps its lower bound of 0, so the set is empty`,
          variable.location,
        );
    this.model.emit(this.queue, this.at(1));
  }

  protected failAtEnd(): never {
    this.fail('the file stops with no End line; is it cut short?');
  }

  protected override take(): Token {
    const token = super.take();
    if (token.kind === 'relation') this.relationsAhead--;
    return token;
  }

  protected override isVariableHere(): boolean {
    return super.isVariableHere() && !this.sectionHere();
  }

  private readNext(): void {
    if (this.section === 'end') this.fail(`${quote(this.peek().text)} stands after End`, this.peek().line);
    if (this.section && !this.sectionHere()) return this.readStatement(this.section);
    const section = (this.section = this.takeSection());
    if (section !== 'maximize' && section !== 'minimize') return;
    const { line } = this.peek(-1);
    if (this.model.objective) this.fail('the model has a second objective', line);
    this.takeLabel();
    this.model.objective = { sense: section, ...this.takeSum(), location: this.at(line) };
    this.section = undefined;
  }

  private startsLine(): boolean {
    return this.place === 0 || this.peek(-1).line < this.peek().line;
  }

  /** A keyword starts its line. What follows it tells it from a variable or a label of the same name. */
  private sectionHere(): { section: Section; length: number } | undefined {
    if (this.peek().kind !== 'name' || !this.startsLine() || !KEYWORD_START.test(this.peek().text))
      return undefined;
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

  private readConstraint(): void {
    const constraint = this.takeConstraint(this.takeLabel());
    // The file may have been cut within this number.
    if (this.peek().kind === 'end') this.failAtEnd();
    // Nothing marks the end of a constraint, so a term after the number would pass for the start of the next.
    if (!this.startsLine() && this.peek(1).text !== ':') this.failAfterConstraint();
    this.model.constraints.push(constraint);
    this.model.passCuts(this.queue, this.at(1));
  }

  private readBound(): void {
    if (/^free$/i.test(this.peek(1).text)) {
      Object.assign(this.takeVariable(), { lower: undefined, upper: undefined });
      return void this.take();
    }
    this.setLimits(...this.takeComparison(() => this.takeVariable()));
  }
}

function larger(bound: Rational | undefined, other: Rational): Rational {
  return bound && bound.compare(other) > 0 ? bound : other;
}

function smaller(bound: Rational | undefined, other: Rational): Rational {
  return bound && bound.compare(other) < 0 ? bound : other;
}
