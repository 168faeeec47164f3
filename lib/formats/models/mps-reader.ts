// MPS files, in free form and in fixed columns.
import type { Rational } from '../../algebra/numbers/rational.js';
import type { Sense } from '../../algebra/program.js';
import { InputError, type SourceLocation, quote } from '../../runtime/errors.js';
import { TextReader } from '../readers.js';
import { splitWords } from '../words.js';
import { parseCoefficient } from './coefficients.js';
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
import { fixedFields } from './mps-fields.js';
import type { ObjectiveSide } from './solver-readings.js';
import { NO_TERM } from './term-store.js';

const PLAIN_SECTION = /^(?:ROWS|LAZYCONS|USERCUTS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)$/;
/** These may have a word after them. */
const SECTION_WITH_WORD = /^(?:NAME|OBJSENSE?|OBJNAME)$/;
const NONLINEAR_SECTION = /^(?:Q(?:UADOBJ|C?MATRIX|SECTION)|CSECTION|SOS|INDICATORS|PWLOBJ|GENCONS)$/;
const BOUND_WITH_VALUE = /^(?:UP|LO|FX|LI|UI)$/;
const COMMENT = /^\ufeff?[*#]|^\s+\*\s/;
/** PuLP writes the sense only in this comment. */
const MAXIMIZE_COMMENT = /^\ufeff?\*\s*SENSE:\s*Max/i;
const ENDS = { N: [], L: ['upper'], G: ['lower'], E: ['lower', 'upper'] } as const;

interface Row extends Constraint {
  readonly kind: keyof typeof ENDS;
  hasSide: boolean;
  /** The one below it under ROWS. */
  next?: Row;
}

/** The fields do not make a line of their section. Nothing has been changed, so another way to cut the line may do. */
class Misfit extends InputError {}

export class MpsReader extends TextReader {
  private readonly model = new Model(DEFAULT_LOWER);
  private section = '';
  /** Whether some line has needed the fixed columns, for a name that has blanks or is missing. */
  private isFixed = false;
  private readonly rows = new Map<string, Row>();
  private newestRow?: Row;
  private lastNamedRow?: Row;
  private readonly ranges = new Map<Row, Limit>();
  private objective?: { readonly sum: Row; readonly location: SourceLocation };
  private objectiveName?: string;
  private objectiveSide?: ObjectiveSide;
  private sense?: Sense;
  private maximizeComment?: SourceLocation;
  private column?: Variable;
  /** Whether the entries of some variable do not stand together. */
  private isScattered = false;
  private isAmongIntegers = false;
  /** The variables between integer markers that have no upper bound so far, and whether they have a lower one. */
  private readonly openIntegers = new Map<Variable, boolean>();
  /** The first name of a vector in each section. The others are alternatives to it. */
  private readonly vectors = new Map<string, string>();
  private readonly negativeUppers = new Map<Variable, SourceLocation>();

  protected read(line: string): void {
    const words = splitWords(line);
    if (words.length === 0) return;
    if ((words[0][0] === '*' || words[0][0] === '#') && COMMENT.test(line)) {
      if (MAXIMIZE_COMMENT.test(line)) this.maximizeComment = this.at();
    } else if (this.section === 'ENDATA') this.skipAfterEnd(words);
    else if (!this.enterSection(words, line[0] === ' ' || line[0] === '\t')) this.readEitherForm(line, words);
  }

  finish(): void {
    if (this.section !== 'ENDATA') this.fail('the file stops with no ENDATA line; is it cut short?');
    this.completeBounds();
    this.completeRows();
    this.completeObjective();
    this.model.emit(this.queue, this.at(1));
  }

  private misfit(reason: string): never {
    throw new Misfit(reason, this.at());
  }

  /** A quadratic objective may stand there, as a model of its own. */
  private skipAfterEnd(words: readonly string[]): void {
    if (words.length === 1) this.refuseNonlinear(words[0].toUpperCase());
    const reason = `${quote(words.join(' '))} and all that follows it stand after ENDATA, and are ignored`;
    this.warnOnce(reason, this.at(), 'end');
  }

  private refuseNonlinear(keyword: string): void {
    if (NONLINEAR_SECTION.test(keyword))
      this.fail(`the section ${keyword} is not supported: a polyhedron has only linear constraints`);
  }

  private enterSection(words: string[], isIndented: boolean): boolean {
    const isAmongEntries = isIndented || (this.section === 'COLUMNS' && words.length > 2);
    if (isAmongEntries && words.length > 1 && this.section !== '') return false;
    const keyword = words[0].toUpperCase();
    if (!isAmongEntries) this.refuseNonlinear(keyword);
    const takesWord = SECTION_WITH_WORD.test(keyword) && (!isAmongEntries || this.section === '');
    if (!takesWord && !(PLAIN_SECTION.test(keyword) && words.length === 1)) return false;
    this.section = keyword;
    if (keyword !== 'NAME' && words.length > 1) this.readData(words.slice(1));
    return true;
  }

  private readEitherForm(line: string, words: string[]): void {
    if (this.isFixed) return this.readData(this.beforeComment(fixedFields(line) ?? words));
    try {
      this.readData(this.beforeComment(words));
    } catch (freeFault) {
      const fields = freeFault instanceof Misfit && fixedFields(line);
      if (!fields) throw freeFault;
      this.isFixed = true;
      try {
        this.readData(this.beforeComment(fields));
      } catch (fixedFault) {
        throw fixedFault instanceof Misfit ? freeFault : fixedFault;
      }
    }
  }

  /** A field that starts with a dollar sign, where the name of a row may stand, starts a comment. */
  private beforeComment(fields: string[]): string[] {
    for (let place = 2; place < fields.length; place++) {
      const field = fields[place];
      if (field[0] === '$' && !this.rows.has(field) && !this.model.variables.has(field))
        return fields.slice(0, place);
    }
    return fields;
  }

  private readData(fields: string[]): void {
    const { section } = this;
    if (section === 'COLUMNS') this.readColumn(fields);
    else if (section === 'RHS' || section === 'RANGES') this.readSides(fields);
    else if (section === 'BOUNDS') this.readBound(fields);
    else if (section === 'ROWS' || section === 'LAZYCONS' || section === 'USERCUTS') this.readRow(fields);
    else if (section === 'OBJNAME') this.objectiveName = fields.join(' ');
    else if (!section.startsWith('OBJSENS'))
      this.fail(`${quote(fields.join(' '))} is not a section of an MPS file`);
    else if (/^(?:max|min)(?:imi[sz]e)?$/i.test(fields.join(' ')))
      this.sense = /^max/i.test(fields[0]) ? 'maximize' : 'minimize';
    else this.fail(`OBJSENSE must be MAX or MIN, not ${quote(fields.join(' '))}`);
  }

  private readRow(fields: string[]): void {
    const kind = fields[0].toUpperCase();
    const name = fields[1];
    if (fields.length !== 2 || (kind !== 'N' && kind !== 'L' && kind !== 'G' && kind !== 'E'))
      this.misfit(`${quote(fields.join(' '))} is not a row: it must be N, L, G or E, and then a name`);
    const row: Row = {
      name,
      lastTerm: NO_TERM,
      lower: undefined,
      upper: undefined,
      kind,
      hasSide: false,
      next: undefined,
    };
    const count = this.rows.size;
    if (this.rows.set(name, row).size === count) this.fail(`two rows are named ${quote(name)}`);
    if (this.newestRow) this.newestRow.next = row;
    this.newestRow = row;
    for (const end of ENDS[kind]) row[end] = ZERO;
    if (kind === 'N' && name === (this.objectiveName ?? name))
      this.objective ??= { sum: row, location: this.at() };
  }

  /** The rows that every second field names, from `start` on. Each has its number in the next field. */
  private rowsIn(fields: readonly string[], start: number): Row[] {
    if (fields.length === start || (fields.length - start) % 2 !== 0)
      this.misfit(
        `${quote(fields.join(' '))} is not a line of ${this.section}: each row's name needs a number after it`,
      );
    const rows = new Array<Row>((fields.length - start) / 2);
    for (let place = 0; place < rows.length; place++) {
      const name = fields[start + 2 * place];
      // Entries mostly follow the order of the rows, and a look-up among many rows is slow.
      const next = this.lastNamedRow?.next;
      this.lastNamedRow = next?.name === name ? next : this.rows.get(name);
      rows[place] = this.lastNamedRow ?? this.misfit(`there is no row ${quote(name)} under ROWS`);
    }
    return rows;
  }

  private readColumn(fields: string[]): void {
    const marker = fields[fields.length - 2];
    if ((marker === "'MARKER'" || marker === 'MARKER') && !this.rows.has(marker))
      return this.readMarker(fields[fields.length - 1]);
    // In fixed columns, a line without a name goes on with the last variable.
    const last = this.isFixed && fields.length % 2 === 0 ? this.column : undefined;
    const start = last ? 0 : 1;
    const rows = this.rowsIn(fields, start);
    const variable = last ?? this.enterColumn(fields[0]);
    for (let place = 0; place < rows.length; place++) {
      const row = rows[place];
      if (this.hasEntry(row, variable))
        this.fail(`${quote(variable.name)} has a second entry in the row ${quote(row.name)}`);
      const value = parseCoefficient(fields[start + 2 * place + 1], this.file, this.lineCount);
      this.model.terms.add(row, variable.number, value);
    }
  }

  private readMarker(kind: string): void {
    if (!/^'?INT(?:ORG|END)'?$/.test(kind)) this.fail(`the marker ${quote(kind)} is not supported`);
    this.isAmongIntegers = kind.includes('ORG');
    this.warnOnce(INTEGERS_IGNORED);
  }

  private enterColumn(name: string): Variable {
    if (this.column?.name === name) return this.column;
    this.isScattered ||= this.model.variables.has(name);
    this.column = this.model.variable(name, this.at());
    if (this.isAmongIntegers) this.openIntegers.set(this.column, false);
    return this.column;
  }

  private hasEntry({ lastTerm }: Row, { number }: Variable): boolean {
    const { terms } = this.model;
    for (let term = lastTerm; term !== NO_TERM; term = this.isScattered ? terms.before(term) : NO_TERM)
      if (terms.variableOf(term) === number) return true;
    return false;
  }

  private isFirstVector(name?: string): boolean {
    const { vectors, section } = this;
    if (name !== undefined && !vectors.has(section)) vectors.set(section, name);
    if (name === undefined || vectors.get(section) === name) return true;
    this.warnOnce(`${quote(name)} is a further vector of ${section}, and is ignored`);
    return false;
  }

  private readSides(fields: string[]): void {
    const start = fields.length % 2;
    const rows = this.rowsIn(fields, start);
    if (!this.isFirstVector(start > 0 ? fields[0] : undefined)) return;
    const isRange = this.section === 'RANGES';
    rows.forEach((row, place) => {
      if (isRange ? this.ranges.has(row) : row.hasSide)
        this.fail(`the row ${quote(row.name)} has a second entry in ${this.section}`);
      const word = fields[start + 2 * place + 1];
      const limit = parseLimit(word, this.file, this.lineCount);
      if (isRange) return void this.ranges.set(row, limit);
      row.hasSide = true;
      if (row === this.objective?.sum && typeof limit !== 'number' && limit.numerator !== 0n)
        this.objectiveSide = { value: limit, location: this.at() };
      for (const end of ENDS[row.kind])
        if (!setEnd(row, end, limit)) this.fail(`no point can meet the right-hand side ${quote(word)}`);
    });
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
      this.misfit(
        `${quote(fields.join(' '))} is not a bound: it must be a kind, a vector's name, a variable and a number`,
      );
    const variable = variables.get(name) ?? this.misfit(`there is no variable ${quote(name)} under COLUMNS`);
    if (!this.isFirstVector(isNamed ? fields[1] : undefined)) return;
    if (/^(?:LI|UI|BV)$/.test(kind)) this.warnOnce(INTEGERS_IGNORED);
    const value = hasValue ? parseLimit(word, this.file, this.lineCount) : undefined;
    const lower = ({ LO: value, LI: value, FX: value, BV: ZERO, FR: -1, MI: -1 } as const)[kind];
    const upper = ({ UP: value, UI: value, FX: value, BV: ONE, FR: 1, PL: 1 } as const)[kind];
    const changes = (old?: Rational, limit?: Limit): boolean =>
      Boolean(
        old && old !== DEFAULT_LOWER && limit && (typeof limit === 'number' || limit.compare(old) !== 0),
      );
    if (changes(variable.lower, lower) || changes(variable.upper, upper))
      this.warnOnce(
        'a second bound on the same side replaces the first; HiGHS keeps the first, and GLPK refuses the file',
      );
    if ((lower && !setEnd(variable, 'lower', lower)) || (upper && !setEnd(variable, 'upper', upper)))
      this.fail(`no point can meet the bound ${quote(word)}`);
    if (Number(upper) < 0) this.negativeUppers.set(variable, this.at());
    if (upper) this.openIntegers.delete(variable);
    else if (this.openIntegers.has(variable)) this.openIntegers.set(variable, true);
  }

  private completeBounds(): void {
    for (const [variable, at] of this.negativeUppers) {
      if (variable.lower !== DEFAULT_LOWER) continue;
      variable.lower = undefined;
      this.warnOnce('a negative upper bound, with no lower one, takes away the lower bound of 0', at);
    }
    // Among external rows, a bound that nobody wrote is none.
    for (const [variable, hasLower] of this.settings.base ? [] : this.openIntegers) {
      if (!hasLower) variable.upper = ONE;
      this.warnOnce(
        hasLower
          ? 'an integer variable with only a lower bound has no upper one, as in Clp and HiGHS; GLPK gives it 1'
          : 'an integer variable without bounds lies between 0 and 1, as in GLPK, Clp and HiGHS',
        variable.location,
      );
    }
  }

  private completeRows(): void {
    for (const [row, range] of this.ranges) if (row.kind !== 'N') applyRange(row, range);
    for (const row of this.rows.values()) if (row.kind !== 'N') this.model.constraints.push(row);
    this.rows.clear();
  }

  private completeObjective(): void {
    const { objective, objectiveName, objectiveSide, sense, maximizeComment } = this;
    if (objectiveName !== undefined && !objective)
      this.fail(`OBJNAME names ${quote(objectiveName)}, which is no row of kind N`);
    if (!objective) return;
    if (maximizeComment && !sense && !this.settings.base)
      this.warnOnce(
        'by this comment PuLP means a maximum, but the objective is minimized, as by other solvers; for the maximum, write the line "OBJSENSE MAX" above ROWS',
        maximizeComment,
      );
    this.model.objective = { ...objective, sense: sense ?? 'minimize', constant: ZERO, side: objectiveSide };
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
