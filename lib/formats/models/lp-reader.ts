// CPLEX's LP format, as glpsol, QSopt_ex, HiGHS and Gurobi write it too.
import { quote } from '../../runtime/errors.js';
import { ConstraintReader } from './constraint-reader.js';
import { type Token, addTokens } from './lp-tokens.js';
import { DEFAULT_LOWER, INTEGERS_IGNORED, Model, ONE, type Variable, ZERO, holdsCuts } from './model.js';
import { NO_TERM } from './term-store.js';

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
const TOKENS_BEFORE_TRIMMING = 256;

interface Keyword {
  readonly section: Section;
  /** In tokens. */
  readonly length: number;
}

export class LpReader extends ConstraintReader {
  protected readonly model = new Model(DEFAULT_LOWER);
  /** Missing where a keyword must come next. */
  private section?: Section;
  private sectionIndent = 0;
  /** Whether the first constraint stands further right than its keyword. */
  private isIndented?: boolean;
  private relationsAhead = 0;

  protected read(line: string): void {
    this.relationsAhead += addTokens(this.tokens, line, this.lineCount);
    while (this.relationsAhead > MOST_RELATIONS_IN_STATEMENT) this.readNext();
    if (this.place < TOKENS_BEFORE_TRIMMING) return;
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
    this.warnOfOddNames();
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

  /** Either may come from a slip that still parses, such as a unit after a number. */
  private warnOfOddNames(): void {
    const [stray] = holdsCuts(this.queue) ? [] : this.onlyOnRight;
    if (stray)
      this.queue.warn(
        `${quote(stray.name)} is taken for a variable, though it stands only on right-hand sides`,
        stray.location,
      );
    const open = [...this.model.variables.values()].find(({ name }) => /[[(][^\])]*$/.test(name));
    if (open)
      this.queue.warn(`the name ${quote(open.name)} ends here, with its bracket still open`, open.location);
  }

  private readNext(): void {
    if (this.section === 'end') return this.skipAfterEnd();
    if (this.section && !this.sectionHere()) return this.readStatement(this.section);
    const section = (this.section = this.takeSection());
    if (section !== 'maximize' && section !== 'minimize') return;
    const { line } = this.peek(-1);
    if (this.model.objective) this.fail('the model has a second objective', line);
    this.takeLabel();
    const sum = { lastTerm: NO_TERM };
    this.model.objective = { sense: section, sum, constant: this.takeSum(sum), location: this.at(line) };
    this.section = undefined;
  }

  private skipAfterEnd(): void {
    const { text, line } = this.take();
    this.warnOnce(
      `${quote(text)} and all that follows it stand after End, and are ignored`,
      this.at(line),
      'end',
    );
  }

  private startsLine(): boolean {
    return this.place === 0 || this.peek(-1).line < this.peek().line;
  }

  /** The words that spell a keyword, whether or not they are one. */
  private spelling(ahead = 0): Keyword | undefined {
    if (!KEYWORD_START.test(this.peek(ahead).text)) return undefined;
    const start = this.place + ahead;
    for (const length of [2, 1]) {
      const words = this.tokens.slice(start, start + length).map(({ text }) => text.toLowerCase());
      const section = (Object.keys(SECTIONS) as Section[]).find(
        (name) => words.length === length && SECTIONS[name].test(words.join(' ')),
      );
      if (section) return { section, length };
    }
    return undefined;
  }

  /** A keyword starts its line. Its surroundings tell it from a variable or a label of the same name. */
  private sectionHere(): Keyword | undefined {
    if (this.peek().kind !== 'name' || !this.startsLine() || this.peek(1).text === ':') return undefined;
    const keyword = this.spelling();
    return keyword?.length === 1 && this.isName(keyword.section) ? undefined : keyword;
  }

  private isName(spelt: Section): boolean {
    const next = this.peek(1);
    const isAlone = next.line > this.peek().line;
    const isInObjective = this.section === 'maximize' || this.section === 'minimize';
    if (next.kind === 'relation' || (!isAlone && /^free$/i.test(next.text))) return true;
    if (next.kind === 'sign') {
      if (/^-continuous$/i.test(next.text + this.peek(2).text)) return false;
      if (spelt === 'constraints') return this.section === 'constraints' && !isAlone;
      if (spelt === 'maximize' || spelt === 'minimize')
        return this.model.objective !== undefined || isInObjective;
      return (
        spelt !== 'bounds' ||
        !(isAlone || (this.isLimitHere(1) && !this.model.variables.has(this.peek().text)))
      );
    }
    // The constraints are the first section after the objective.
    if (isInObjective)
      return this.spelling(1)?.section === 'constraints' && !/^(?:lazy|user)/i.test(next.text);
    return this.isListedVariable() && (this.peek().indent > this.sectionIndent || !this.isIndented);
  }

  /** Whether a list of variables could go on here. Only the layout can then tell a keyword from a name. */
  private isListedVariable(): boolean {
    const isList = this.section === 'integers' || this.section === 'binaries';
    return isList && this.model.variables.has(this.peek().text) && this.peek(1).kind !== 'end';
  }

  /** Call it before the word is taken. */
  private warnIfInDoubt(reading: string): void {
    const { text, line, indent } = this.peek();
    if (indent <= this.sectionIndent && this.startsLine() && this.isListedVariable() && this.spelling())
      this.queue.warn(
        `${quote(text)} is both a variable and a keyword, and is taken for the ${reading} here; rename the variable`,
        this.at(line),
      );
  }

  private takeSection(): Section {
    const here = this.sectionHere();
    if (!here && /^m(?:ax|in)\w*:$/i.test(this.peek().text + this.peek(1).text))
      this.fail(
        "this is lp_solve's format, which is not supported; convert it to CPLEX LP or MPS",
        this.peek().line,
      );
    if (!here) this.expected('a sign, or a keyword such as Minimize, Subject To or End,');
    this.warnIfInDoubt('keyword');
    this.sectionIndent = this.peek().indent;
    this.place += here.length;
    // "semi-continuous" is three tokens.
    if (here.section === 'unsupported' && this.peek().text === '-') this.place += 2;
    if (here.section === 'problem' && !this.sectionHere()) this.skipLine(this.peek().line);
    if (here.length === 2 && this.peek().text === ':') this.take();
    return here.section;
  }

  private skipLine(line: number): void {
    while (this.peek().kind !== 'end' && this.peek().line === line) this.take();
  }

  private readStatement(section: Section): void {
    const { text, line } = this.peek();
    if (section === 'unsupported')
      this.fail(
        `${quote(text)} is semi-continuous or in a constraint that is not linear, which is not supported`,
        line,
      );
    if (section === 'problem') this.expected('Minimize or Maximize');
    if (section === 'constraints') return this.readConstraint();
    if (section === 'bounds') return this.readBound();
    this.warnIfInDoubt('variable');
    const variable = this.takeVariable();
    if (section === 'binaries') this.makeBinary(variable, line);
    this.warnOnce(INTEGERS_IGNORED, this.at(line));
  }

  private makeBinary(variable: Variable, line: number): void {
    const { name, lower, upper } = variable;
    variable.lower = lower && lower.compare(ZERO) > 0 ? lower : ZERO;
    variable.upper = upper && upper.compare(ONE) < 0 ? upper : ONE;
    if (!lower || lower.compare(ZERO) < 0 || (upper && upper.compare(ONE) > 0))
      this.warnOnce(
        `${quote(name)} is binary and has wider bounds; it lies between 0 and 1, as in Clp, while the relaxations of HiGHS and GLPK keep the bounds`,
        this.at(line),
        'binary',
      );
  }

  private takeLabel(): string | undefined {
    const length = this.peek().kind === 'number' && this.peek(1).kind === 'name' ? 2 : 1;
    if (this.peek(length).text !== ':' || this.peek(length).line > this.peek().line) return undefined;
    const name = length === 2 ? this.take().text + this.take().text : this.take().text;
    this.take();
    return name;
  }

  private readConstraint(): void {
    this.isIndented ??= this.peek().indent > this.sectionIndent;
    const constraint = this.takeConstraint(this.takeLabel());
    // The file may have been cut within this number.
    if (this.peek().kind === 'end') this.failAtEnd();
    // Nothing marks the end of a constraint, so a term after the number would pass for the start of the next.
    if (!this.startsLine() && this.peek(1).text !== ':') this.failAfterConstraint();
    if (this.hasSumOnRight && this.peek().kind === 'sign')
      this.fail(
        'this line may go on with the right-hand side above it, or start a constraint; join the lines, or give this one a label',
        this.peek().line,
      );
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
