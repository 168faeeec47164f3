import { DimensionError, InputError, counted, quote, type LineLocation } from '../errors.js';
import { unitVector } from '../linalg/vectors.js';
import { RowTable } from '../numbers/row-table.js';
import type { Warning } from '../steps.js';
import type { Representation, System } from '../system.js';
import { GeneratorCheck } from './generator-check.js';
import { type Header, HeaderReader, type Names } from './header-reader.js';
import { isDatum, skippedHeading } from './headings.js';
import { LIMITS, LINE_TOO_LONG } from '../limits.js';
import { looksNumeric } from '../numbers/number-token.js';
import { OptionReader, type OptionUse } from './option-reader.js';
import { RowScanner } from './row-scanner.js';
import { splitWords, startsComment, wordsBeforeComment } from './words.js';
import { THRESHOLDS } from '../thresholds.js';
import { type PlainLines, findPlainLines, MOST_PLAIN_BYTES, readPlainLines } from './plain-lines.js';

/** `header` comes first and `end` last; a second `header` voids the rows before it. `firstRow` counts from 1. */
export type ReadEvent =
  | Warning
  | { readonly type: 'header'; readonly header: Header }
  | { readonly type: 'rows'; readonly rows: RowTable; readonly firstRow: number }
  /** In place of `rows`, where the settings ask for it. */
  | { readonly type: 'lines'; readonly lines: PlainLines }
  /** In place of `rows`, from a reader that holds them all in a form of its own. An external file never has it. */
  | { readonly type: 'system'; readonly system: System }
  | {
      readonly type: 'end';
      readonly representation: Representation;
      readonly options: readonly OptionUse[];
      /** That of a model. It is the job unless another is asked for. */
      readonly objective?: OptionUse;
    };

/** Rows of coordinates; rows 1, x1, ..., xd of points and 0, x1, ..., xd of rays; or rows b, a1, ..., ad of b + a x >= 0. */
export type TableKind = 'points' | 'generators' | 'inequalities';

export interface TableSettings {
  /** Accepts a plain table, CSV or NumPy array of these. */
  readonly from?: TableKind;
  /** The table's columns to read, in this order: by their names in its header, or by numbers from 1. */
  readonly columns?: readonly (string | number)[];
}

/** The coordinates of a polyhedron. */
export interface Space {
  readonly width: number;
  readonly variables?: readonly string[];
}

export interface ParseSettings extends TableSettings {
  /** For an external file: what its rows must match. Such a file may do without a header. */
  readonly base?: Space & { readonly representation: Representation };
  /** For the second file of a tool: the first. A model takes its order of variables from this or from `base`. */
  readonly partner?: Space;
  /** Whether the rows of an external file may come as text, for another thread to read. */
  readonly defersRows?: boolean;
  /** Whether the header of a table names the variables. */
  readonly keepsHeadings?: boolean;
  /** Lines to read after the file's own options. */
  readonly extraOptions?: readonly string[];
}

/** Takes a file line by line. What it has read can be drained at any time, also after an error. */
export interface LineParser {
  readonly lineCount: number;
  push(line: string): void;
  /** Whether a row may start here, and a plain line would be nothing but that. */
  readonly takesPlainLines?: boolean;
  /** Takes the plain lines at the start of the bytes, unless they are a few before another line. Returns their length. */
  pushPlain?(bytes: Uint8Array): number;
  finish(): void;
  drain(): ReadEvent[];
}

const LRS_BANNER = '*lrs:lrslib';
/** Where lrs says, between two rows, which basis it is at. */
const LRS_BASIS = /^[VF]#\d/;

/** The parser of cdd's Polyhedra format. A row starts on a new line and may go on over several. */
export class PolyhedraParser implements LineParser {
  lineCount = 0;
  private headerReader = new HeaderReader();
  private readonly optionReader = new OptionReader();
  private readonly generators = new GeneratorCheck(() => this.at(this.rowLine));
  private body?: { readonly header: Header; readonly scanner: RowScanner; readonly isBare: boolean };
  private rows = new RowTable(0);
  private rowCount = 0;
  private rowLine = 0;
  private firstAfterLinearities = 0;
  private hasEnded = false;
  private events: ReadEvent[] = [];
  private hasWarned = false;

  constructor(
    private readonly file: string,
    private readonly settings: ParseSettings = {},
  ) {}

  push(line: string): void {
    this.lineCount++;
    if (line.length > LIMITS.lineLength) throw new InputError(LINE_TOO_LONG, this.at());
    if (this.hasEnded) this.optionReader.read(line, this.at());
    else if (this.body) this.readBody(line, this.body);
    else this.readPreamble(line);
  }

  get takesPlainLines(): boolean {
    return !this.hasEnded && this.body?.scanner.filled === 0 && this.rowCount >= this.firstAfterLinearities;
  }

  pushPlain(bytes: Uint8Array): number {
    const { body, file, settings } = this;
    if (!body) return 0;
    const { width, rowCount = LIMITS.rows } = body.header;
    const { count, length } = findPlainLines(bytes, width, rowCount - this.rowCount);
    if (
      count === 0 ||
      (count < THRESHOLDS.fewestPlainLines && bytes.includes(10, length) && length < MOST_PLAIN_BYTES / 2)
    )
      return 0;
    this.flush(settings.base?.representation);
    const lines = {
      count,
      width,
      file,
      firstLine: this.lineCount + 1,
      firstRow: this.rowCount + 1,
      bytes: bytes.subarray(0, length),
    };
    if (settings.defersRows) this.events.push({ type: 'lines', lines });
    else {
      const { rows, fault, generators } = readPlainLines(lines, settings.base?.representation);
      if (rows.count > 0) this.events.push({ type: 'rows', rows, firstRow: lines.firstRow });
      this.generators.fault ??= generators.fault;
      this.generators.warning ??= generators.warning;
      if (fault) throw fault;
    }
    this.lineCount += count;
    this.rowCount += count;
    return length;
  }

  /** Declares that rows follow with no header and no `end`, one on each line. */
  beginBareRows(width: number, representation?: Representation, names?: Names): void {
    this.headerReader.representation = representation ?? this.headerReader.representation;
    const shape = { width, numberType: 'rational', isBare: true } as const;
    this.begin({ ...this.headerReader.complete(this.at(this.lineCount + 1), shape), names }, true);
  }

  finish(): void {
    const { base, extraOptions } = this.settings;
    if (!this.body) throw this.missingBegin();
    const { header, isBare } = this.body;
    if (!this.hasEnded && !isBare) {
      const read = `${this.rowCount}${header.rowCount === undefined ? '' : ` of ${header.rowCount}`}`;
      throw new InputError(
        `the file stops after ${read} rows with no "end" line; is it cut short?`,
        this.at(),
      );
    }
    if (!this.hasEnded) this.endRows(header);
    const extraReader = OptionReader.ofFlags(extraOptions);
    const options = [...this.optionReader.uses, ...extraReader.uses];
    const isHull = options.some(({ spec }) => spec.name === 'hull');
    const representation = base?.representation ?? (isHull ? 'V' : (header.representation ?? 'H'));
    if (representation === 'V' && this.generators.fault) throw this.generators.fault;
    if (header.isNonnegative && representation === 'H') {
      for (let column = 1; column < header.width; column++, this.rowCount++)
        this.rows.append(unitVector(header.width, column));
    }
    this.flush(representation);
    for (const message of [...this.optionReader.warnings, ...extraReader.warnings])
      this.events.push({ type: 'warning', message });
    this.events.push({ type: 'end', representation, options });
  }

  drain(): ReadEvent[] {
    this.flush(this.settings.base?.representation);
    return this.events.splice(0);
  }

  private at(line = this.lineCount): LineLocation {
    return { file: this.file, line: Math.max(1, line) };
  }

  private flush(representation?: Representation): void {
    const { rows, generators } = this;
    if (representation === 'V' && generators.warning && !this.hasWarned) {
      this.events.push({ type: 'warning', message: generators.warning });
      this.hasWarned = true;
    }
    if (rows.count === 0) return;
    this.events.push({ type: 'rows', rows, firstRow: this.rowCount - rows.count + 1 });
    this.rows = new RowTable(rows.width, rows.count);
  }

  private missingBegin(): InputError {
    const { size } = this.headerReader;
    const rowLikeLine = this.headerReader.findFaultyRow();
    if (size) return new InputError('the file stops before the size that must follow "begin"', this.at());
    if (!this.headerReader.hasText)
      return new InputError('the file is empty, or has only comments', this.at());
    if (!rowLikeLine) return new InputError('there is no "begin" line; this is not a cdd file', this.at());
    const hint = this.settings.base
      ? 'and this is not a row of numbers'
      : 'before the rows; for a plain table, give --from points or --from inequalities';
    return new InputError(`there is no "begin" line ${hint}`, this.at(rowLikeLine.line));
  }

  private readPreamble(line: string): void {
    const { headerReader } = this;
    const { base } = this.settings;
    if (base && headerReader.isBareRow(line, base.width)) {
      const faulty = headerReader.findFaultyRow(base.width);
      if (faulty) throw new InputError(`${quote(faulty.text)} is not a row of numbers`, this.at(faulty.line));
      this.events.push(
        ...headerReader.titles.map((title) => skippedHeading(title.text, this.at(title.line))),
      );
      this.lineCount--;
      this.beginBareRows(base.width);
      return this.push(line);
    }
    const header = headerReader.read(line, this.at());
    if (header) this.begin(header, false);
  }

  private begin(header: Header, isBare: boolean): void {
    const { base } = this.settings;
    if (base) checkFitsBase(header, base);
    if (header.rowCount !== undefined) checkLinearity(header, header.rowCount);
    this.body = { header, scanner: new RowScanner(header.width, () => this.at()), isBare };
    this.rows = new RowTable(header.width);
    for (const row of header.linearity)
      this.firstAfterLinearities = Math.max(this.firstAfterLinearities, row + 1);
    this.events.push(
      ...this.headerReader.warnings.map((message) => ({ type: 'warning', message }) as const),
      { type: 'header', header },
    );
  }

  private readBody(line: string, { header, scanner, isBare }: NonNullable<typeof this.body>): void {
    const before = scanner.filled;
    if (before === 0) this.rowLine = this.lineCount;
    const stop = scanner.scan(line);
    const isFull = scanner.filled === header.width;
    if (isFull && stop === line.length) return this.commitRow(header, scanner);

    // After a full row any text is a remark. Elsewhere only a marked comment is, for the text may be a mistyped number.
    const [next = '#', ...rest] = splitWords(line.slice(stop));
    if (next.startsWith(LRS_BANNER) && header.rowCount === undefined && !isBare) return this.startOver();
    // cddlib's lcdd writes "size = ..." straight after its "end".
    const isEnd = /^end(?:size)?$/i.test(next) && (!isFull || rest.length === 0);
    if (isFull) {
      if (looksNumeric(next))
        throw this.wrongWidth(header, before || wordsBeforeComment(line).filter(looksNumeric).length);
      this.commitRow(header, scanner);
    } else if (scanner.filled > 0 && (isEnd || next === ':' || (isBare && startsComment(next)))) {
      throw this.wrongWidth(header, scanner.filled);
    } else if (next.toLowerCase() === 'begin') {
      throw new InputError('a "begin" stands among the rows; is an "end" missing before it?', this.at());
    } else if (!isEnd && (!startsComment(next) || isDatum(next)) && !LRS_BASIS.test(next)) {
      throw new InputError(`${quote(next)} is not a number`, this.at());
    }
    if (!isEnd) return;
    this.endRows(header);
    this.hasEnded = true;
    if (next.length === 'end'.length) this.optionReader.read(rest.join(' '), this.at());
  }

  /** After an overflow lrs prints its banner again, and then the whole result from its first row. */
  private startOver(): void {
    if (this.settings.base && this.rowCount > 0)
      throw new InputError(
        'lrs started again here, after rows that were already checked; delete the lines above',
        this.at(),
      );
    this.headerReader = new HeaderReader();
    this.body = undefined;
    this.rows = new RowTable(0);
    this.rowCount = 0;
  }

  private commitRow(header: Header, scanner: RowScanner): void {
    if (this.rowCount === (header.rowCount ?? LIMITS.rows)) {
      throw new InputError(
        `there are more rows than the ${this.rowCount} that line ${header.line} declares; correct the count, or write ***** for it`,
        this.at(this.rowLine),
      );
    }
    scanner.commit(this.rows);
    const { base } = this.settings;
    if (base?.representation !== 'H')
      this.generators.observe(this.rows, header.linearity.size > 0 && header.linearity.has(this.rowCount));
    if (base && this.generators.fault) {
      this.rows.dropLast();
      throw this.generators.fault;
    }
    this.rowCount++;
  }

  private wrongWidth({ width }: Header, numbers: number): InputError {
    const expected = this.body?.isBare
      ? `where ${width} are needed`
      : `but the header declares ${counted(width, 'column')}`;
    return new DimensionError(
      `row ${this.rowCount + 1} has ${counted(numbers, 'number')} ${expected}`,
      this.at(this.rowLine),
    );
  }

  private endRows(header: Header): void {
    if (header.rowCount !== undefined && this.rowCount < header.rowCount) {
      throw new InputError(
        `there are too few rows: ${this.rowCount}, where line ${header.line} declares ${header.rowCount}; correct the count, or write ***** for it`,
        this.at(),
      );
    }
    checkLinearity(header, this.rowCount);
  }
}

function checkLinearity({ file, linearity, linearityLine }: Header, rowCount: number): void {
  const outside = [...linearity].find((row) => row >= rowCount);
  if (outside !== undefined) {
    throw new InputError(
      `linearity names row ${outside + 1}, which is out of range: there are ${counted(rowCount, 'row')}`,
      { file, line: linearityLine },
    );
  }
}

export function checkFitsBase(header: Header, base: NonNullable<ParseSettings['base']>): void {
  const at = { file: header.file, line: header.line };
  if (header.width !== base.width) {
    throw new DimensionError(
      `the external file has ${counted(header.width, 'column')} but the polyhedron has ${base.width}`,
      at,
    );
  }
  if (header.representation && header.representation !== base.representation) {
    throw new InputError(
      `the external file says ${header.representation}-representation but the polyhedron's is ${base.representation}`,
      at,
    );
  }
}
