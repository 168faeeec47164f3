// MPS files, in free form and in fixed columns.
import { InputError, type SourceLocation, quote } from '../errors.js';
import { splitWords } from '../format/words.js';
import type { Sense } from '../lp/solution.js';
import { parseNumber } from '../numbers/number-token.js';
import type { Rational } from '../numbers/rational.js';
import { TextReader } from './readers.js';
import {
  type Constraint,
  DEFAULT_LOWER,
  INTEGERS_IGNORED,
  type Limit,
  Model,
  ONE,
  type Variable,
  ZERO,
  parseLimit,
  setEnd,
} from './model.js';

const PLAIN_SECTION = /^(?:ROWS|LAZYCONS|USERCUTS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)$/;
/** These may have a word after them. */
const SECTION_WITH_WORD = /^(?:NAME|OBJSENSE?|OBJNAME)$/;
const NONLINEAR_SECTION = /^(?:Q(?:UADOBJ|C?MATRIX|SECTION)|CSECTION|SOS|INDICATORS|PWLOBJ|GENCONS)$/;
const BOUND_WITH_VALUE = /^(?:UP|LO|FX|LI|UI)$/;
/** The six fields of the fixed form, with the blanks between them. */
const FIXED_FIELDS = /^ (.{2}) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12})/;

interface Row extends Constraint {
  readonly kind: string;
  side?: Limit;
  range?: Limit;
}

/** One attempt to read the file, with one way to cut a line into fields. */
class Sections {
  readonly model = new Model(DEFAULT_LOWER);
  readonly warnings = new Map<string, SourceLocation>();
  private section = '';
  private readonly rows = new Map<string, Row>();
  private objective?: { readonly row: Row; readonly location: SourceLocation };
  private objectiveName?: string;
  private sense: Sense = 'minimize';
  private column?: Variable;
  /** The first name of a vector in each section. The others are alternatives to it. */
  private readonly vectors = new Map<string, string>();
  private readonly negativeUppers = new Map<Variable, SourceLocation>();
  private at: SourceLocation;

  constructor(
    private readonly file: string,
    private readonly isFixed: boolean,
  ) {
    this.at = { file, line: 1 };
  }

  readAll(lines: readonly string[]): this {
    for (const [index, line] of lines.entries()) {
      this.at = { file: this.file, line: index + 1 };
      const words = splitWords(line);
      if (words.length === 0 || /^\ufeff?[*#]|^\s+\*\s/.test(line)) continue;
      if (this.section === 'ENDATA') this.fail(`${quote(line.trim())} stands after ENDATA`);
      if (!this.enterSection(words, /^[ \t]/.test(line))) this.readData(this.fieldsOf(line, words));
    }
    if (this.section !== 'ENDATA') this.fail('the file stops with no ENDATA line; is it cut short?');
    this.complete();
    return this;
  }

  private fail(reason: string): never {
    throw new InputError(reason, this.at);
  }

  private warn(reason: string, at = this.at): void {
    if (!this.warnings.has(reason)) this.warnings.set(reason, at);
  }

  private enterSection([first, ...rest]: string[], isIndented: boolean): boolean {
    const keyword = first.toUpperCase();
    const isAmongEntries = isIndented || (this.section === 'COLUMNS' && rest.length > 1);
    if (NONLINEAR_SECTION.test(keyword) && !isAmongEntries)
      this.fail(`the section ${keyword} is not supported: a polyhedron has only linear constraints`);
    const takesWord = SECTION_WITH_WORD.test(keyword) && (!isAmongEntries || this.section === '');
    if (!takesWord && !(PLAIN_SECTION.test(keyword) && rest.length === 0)) return false;
    this.section = keyword;
    if (keyword !== 'NAME' && rest.length > 0) this.readData(rest);
    return true;
  }

  /** A field that starts with a dollar sign, where the name of a row may stand, starts a comment. */
  private fieldsOf(line: string, words: string[]): string[] {
    const columns = this.isFixed
      ? FIXED_FIELDS.exec(line.replace(/(?<=^.{39})\$.*/, '').padEnd(61))
      : undefined;
    const fields =
      columns
        ?.slice(1)
        .map((field) => field.trim())
        .filter(Boolean) ?? words;
    const isName = (word: string): boolean => this.rows.has(word) || this.model.variables.has(word);
    const comment = fields.findIndex((field, place) => place >= 2 && field.startsWith('$') && !isName(field));
    return comment < 0 ? fields : fields.slice(0, comment);
  }

  private readData(fields: string[]): void {
    const { section } = this;
    if (section === 'COLUMNS') this.readColumn(fields);
    else if (section === 'RHS' || section === 'RANGES') this.readSides(fields);
    else if (section === 'BOUNDS') this.readBound(fields);
    else if (['ROWS', 'LAZYCONS', 'USERCUTS'].includes(section)) this.readRow(fields);
    else if (section === 'OBJNAME') this.objectiveName = fields.join(' ');
    else if (!section.startsWith('OBJSENS'))
      this.fail(`${quote(fields.join(' '))} is not a section of an MPS file`);
    else if (/^(?:max|min)(?:imi[sz]e)?$/i.test(fields.join(' ')))
      this.sense = /^max/i.test(fields[0]) ? 'maximize' : 'minimize';
    else this.fail(`OBJSENSE must be MAX or MIN, not ${quote(fields.join(' '))}`);
  }

  private readRow(fields: string[]): void {
    const [kind, name] = [fields[0].toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NLGE]$/.test(kind))
      this.fail(`${quote(fields.join(' '))} is not a row: it must be N, L, G or E, and then a name`);
    if (this.rows.has(name)) this.fail(`two rows are named ${quote(name)}`);
    const row: Row = { kind, name, terms: new Map() };
    this.rows.set(name, row);
    if (kind === 'N' && name === (this.objectiveName ?? name)) this.objective ??= { row, location: this.at };
  }

  private pairsIn(fields: readonly string[], line: readonly string[]): [Row, string][] {
    if (fields.length === 0 || fields.length % 2 !== 0)
      this.fail(
        `${quote(line.join(' '))} is not a line of ${this.section}: each row's name needs a number after it`,
      );
    return fields.flatMap((name, at): [Row, string][] =>
      at % 2 === 0
        ? [[this.rows.get(name) ?? this.fail(`there is no row ${quote(name)} under ROWS`), fields[at + 1]]]
        : [],
    );
  }

  private readColumn(fields: string[]): void {
    if (/^'?MARKER'?$/.test(fields.at(-2) ?? '') && !this.rows.has(fields.at(-2) ?? '')) {
      if (!/^'?INT(?:ORG|END)'?$/.test(fields.at(-1) ?? ''))
        this.fail(`the marker ${quote(fields.at(-1) ?? '')} is not supported`);
      return this.warn(INTEGERS_IGNORED);
    }
    // In fixed columns, a line without a name goes on with the last variable.
    const last = this.isFixed && fields.length % 2 === 0 ? this.column : undefined;
    const variable = (this.column = last ?? this.model.variable(fields[0], this.at));
    for (const [row, word] of this.pairsIn(last ? fields : fields.slice(1), fields)) {
      if (row.terms.has(variable))
        this.fail(`${quote(variable.name)} has a second entry in the row ${quote(row.name)}`);
      row.terms.set(variable, parseNumber(word, this.at));
    }
  }

  private isFirstVector(name?: string): boolean {
    const { vectors, section } = this;
    if (name !== undefined && !vectors.has(section)) vectors.set(section, name);
    if (name === undefined || vectors.get(section) === name) return true;
    this.warn(`${quote(name)} is a further vector of ${section}, and is ignored`);
    return false;
  }

  private readSides(fields: string[]): void {
    const isNamed = fields.length % 2 === 1;
    const pairs = this.pairsIn(fields.slice(Number(isNamed)), fields);
    const part = this.section === 'RHS' ? 'side' : 'range';
    for (const [row, word] of this.isFirstVector(isNamed ? fields[0] : undefined) ? pairs : []) {
      if (row[part] !== undefined)
        this.fail(`the row ${quote(row.name)} has a second entry in ${this.section}`);
      const limit = (row[part] = parseLimit(word, this.at));
      if (part === 'range') continue;
      if (row === this.objective?.row && Number(limit) !== 0)
        this.warn(
          `the objective's right-hand side ${word} is left out of the optimum, since solvers differ on its sign`,
        );
      const ends = { L: ['upper'], G: ['lower'], E: ['lower', 'upper'] } as const;
      for (const end of row.kind === 'N' ? [] : ends[row.kind as keyof typeof ends])
        if (!setEnd(row, end, limit)) this.fail(`no point can meet the right-hand side ${quote(word)}`);
    }
  }

  private readBound(fields: string[]): void {
    const kind = fields[0].toUpperCase();
    const hasValue = BOUND_WITH_VALUE.test(kind);
    if (!hasValue && !/^(?:FR|MI|PL|BV)$/.test(kind))
      this.fail(
        kind === 'SC'
          ? 'a semi-continuous variable is not supported: its values are no convex set'
          : `${quote(fields[0])} is not a kind of bound`,
      );
    const { variables } = this.model;
    // The vector's name may be missing, and a kind that needs no value may have one all the same.
    const isNamed =
      fields.length === 4 ||
      (!hasValue && fields.length === 3 && (variables.has(fields[2]) || !variables.has(fields[1])));
    const [name, word] = fields.slice(isNamed ? 2 : 1);
    if (fields.length > 4 || (hasValue ? word : name) === undefined)
      this.fail(
        `${quote(fields.join(' '))} is not a bound: it must be a kind, a vector's name, a variable and a number`,
      );
    const variable = variables.get(name) ?? this.fail(`there is no variable ${quote(name)} under COLUMNS`);
    if (!this.isFirstVector(isNamed ? fields[1] : undefined)) return;
    if (/^(?:LI|UI|BV)$/.test(kind)) this.warn(INTEGERS_IGNORED);
    const value = hasValue ? parseLimit(word, this.at) : undefined;
    const lower = /^(?:FR|MI)$/.test(kind)
      ? -1
      : kind === 'BV'
        ? ZERO
        : /^(?:L|FX)/.test(kind)
          ? value
          : undefined;
    const upper = /^(?:FR|PL)$/.test(kind)
      ? 1
      : kind === 'BV'
        ? ONE
        : /^(?:U|FX)/.test(kind)
          ? value
          : undefined;
    if ((lower && !setEnd(variable, 'lower', lower)) || (upper && !setEnd(variable, 'upper', upper)))
      this.fail(`no point can meet the bound ${quote(word)}`);
    if (Number(upper) < 0) this.negativeUppers.set(variable, this.at);
  }

  private complete(): void {
    for (const [variable, at] of this.negativeUppers) {
      if (variable.lower !== DEFAULT_LOWER) continue;
      variable.lower = undefined;
      this.warn('a negative upper bound, with no lower one, takes away the lower bound of 0', at);
    }
    for (const row of this.rows.values()) {
      if (row.kind === 'N') continue;
      if (row.side === undefined)
        Object.assign(row, row.kind !== 'L' && { lower: ZERO }, row.kind !== 'G' && { upper: ZERO });
      if (row.range !== undefined) applyRange(row, row.range);
      this.model.constraints.push(row);
    }
    const { objective, objectiveName, sense } = this;
    if (objectiveName !== undefined && !objective)
      this.fail(`OBJNAME names ${quote(objectiveName)}, which is no row of kind N`);
    this.model.objective = objective && {
      sense,
      terms: objective.row.terms,
      constant: ZERO,
      location: objective.location,
    };
  }
}

/** The range's size reaches from the right-hand side to the open end. For an equation, its sign chooses that end. */
function applyRange(row: Row, range: Limit): void {
  const isNegative = typeof range === 'number' ? range < 0 : range.numerator < 0n;
  const size: Rational | undefined =
    typeof range === 'number' ? undefined : isNegative ? ZERO.subtract(range) : range;
  if (row.kind === 'L' || (row.kind === 'E' && isNegative)) row.lower = size && row.upper?.subtract(size);
  else row.upper = size && row.lower?.add(size);
}

export class MpsReader extends TextReader {
  private readonly lines: string[] = [];

  protected read(line: string): void {
    this.lines.push(line);
  }

  finish(): void {
    const { model, warnings } = this.readEitherForm();
    for (const [reason, at] of warnings) this.queue.warn(reason, at);
    model.emit(this.queue, this.at(1));
  }

  /** Only a name with blanks, or a missing one, needs the fixed columns. If neither form fits, the one that got further names the fault. */
  private readEitherForm(): Sections {
    const faults: InputError[] = [];
    for (const isFixed of [false, true]) {
      try {
        return new Sections(this.file, isFixed).readAll(this.lines);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(error);
      }
    }
    throw faults[Number((faults[1].location?.line ?? 0) > (faults[0].location?.line ?? 0))];
  }
}
