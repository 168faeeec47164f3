import { unitVector } from '../../algebra/linear/vectors.js';
import { looksNumeric } from '../../algebra/numbers/number-token.js';
import type { Representation } from '../../algebra/system.js';
import { DimensionError, InputError, counted, quote, type LineLocation } from '../../runtime/errors.js';
import { LIMITS, LINE_TOO_LONG } from '../../runtime/limits.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { EventQueue } from '../event-queue.js';
import type { LineParser, ParseSettings, ReadEvent } from '../reading.js';
import { isDatum, skippedHeading } from '../tables/headings.js';
import { VariableColumns } from '../tables/variable-columns.js';
import { splitWords, startsComment, wordsBeforeComment } from '../words.js';
import { type Header, HeaderReader } from './header-reader.js';
import { OptionReader } from './option-reader.js';
import { findPlainLines, MOST_PLAIN_BYTES, readPlainLines } from './plain-lines.js';
import { RowScanner } from './row-scanner.js';

const LRS_BANNER = '*lrs:lrslib';
/** Where lrs says, between two rows, which basis it is at or which rows have slack. */
const LRS_REMARK = /^\s*(?:[VF]#\d|slack ineq:)/;
const RELATION = /[<>=\u2264\u2265]/;
/** Under these keywords, PANDA has the constant last and the signs reversed. */
const PANDA_KEYWORD = /^(?:Inequalities|Equations):?$/;

/** The parser of cdd's Polyhedra format. A row starts on a new line and may go on over several. */
export class PolyhedraParser implements LineParser {
  lineCount = 0;
  private headerReader = new HeaderReader();
  private readonly optionReader = new OptionReader();
  private readonly queue: EventQueue;
  private body?: { readonly header: Header; readonly scanner: RowScanner; readonly isBare: boolean };
  /** The last one before the rows. NumPy writes a header as a comment. */
  private comment?: { readonly line: number; readonly text: string };
  private rowLine = 0;
  private firstAfterLinearities = 0;
  private hasEnded = false;

  constructor(
    private readonly file: string,
    private readonly settings: ParseSettings = {},
  ) {
    this.queue = new EventQueue(settings, () => this.at(this.rowLine));
  }

  push(line: string): void {
    this.lineCount++;
    if (line.length > LIMITS.lineLength) throw new InputError(LINE_TOO_LONG, this.at());
    if (this.hasEnded) this.optionReader.read(line, this.at());
    else if (this.body) this.readBody(line, this.body);
    else this.readPreamble(line);
  }

  get takesPlainLines(): boolean {
    return (
      !this.hasEnded && this.body?.scanner.filled === 0 && this.queue.rowCount >= this.firstAfterLinearities
    );
  }

  pushPlain(bytes: Uint8Array): number {
    const { body, file, settings, queue } = this;
    if (!body) return 0;
    const { width, rowCount = LIMITS.rows } = body.header;
    const { count, length } = findPlainLines(bytes, width, rowCount - this.queue.rowCount);
    if (
      count === 0 ||
      (count < THRESHOLDS.fewestPlainLines && bytes.includes(10, length) && length < MOST_PLAIN_BYTES / 2)
    )
      return 0;
    const lines = {
      count,
      width,
      file,
      firstLine: this.lineCount + 1,
      firstRow: this.queue.rowCount + 1,
      bytes: bytes.subarray(0, length),
    };
    if (settings.defersRows) queue.add({ type: 'lines', lines });
    else {
      const { rows, fault, generators } = readPlainLines(lines, settings.base?.representation);
      if (rows.count > 0) queue.add({ type: 'rows', rows, firstRow: lines.firstRow });
      queue.generators.fault ??= generators.fault;
      queue.generators.warning ??= generators.warning;
      if (fault) throw fault;
    }
    this.lineCount += count;
    this.queue.rowCount += count;
    return length;
  }

  /** Declares that rows follow with no header and no `end`, one on each line. */
  beginBareRows(
    width: number,
    representation?: Representation,
    naming?: Pick<Header, 'names' | 'headings' | 'namesRows'>,
  ): void {
    this.headerReader.representation = representation ?? this.headerReader.representation;
    const shape = { width, numberType: 'rational', isBare: true } as const;
    this.begin({ ...this.headerReader.complete(this.at(this.lineCount + 1), shape), ...naming }, true);
  }

  finish(): void {
    const { base, extraOptions } = this.settings;
    if (!this.body) throw this.missingBegin();
    const { header, isBare } = this.body;
    if (!this.hasEnded && !isBare) {
      const read = `${this.queue.rowCount}${header.rowCount === undefined ? '' : ` of ${header.rowCount}`}`;
      throw new InputError(
        `the file stops after ${read} rows with no "end" line; is it cut short?`,
        this.at(),
      );
    }
    if (!this.hasEnded) this.endRows(header);
    const { queue } = this;
    const readers = [this.optionReader, OptionReader.ofFlags(extraOptions)];
    const isHull = readers.some(({ uses }) => uses.some(({ spec }) => spec.name === 'hull'));
    queue.representation = base?.representation ?? (isHull ? 'V' : (header.representation ?? 'H'));
    if (queue.representation === 'V' && queue.generators.fault) throw queue.generators.fault;
    if (header.isNonnegative && queue.representation === 'H')
      for (let column = 1; column < header.width; column++, queue.rowCount++)
        queue.rows.append(unitVector(header.width, column));
    queue.end({}, readers);
  }

  drain(): ReadEvent[] {
    return this.queue.drain();
  }

  private at(line = this.lineCount): LineLocation {
    return { file: this.file, line: Math.max(1, line) };
  }

  private missingBegin(): InputError {
    const { size } = this.headerReader;
    const rowLikeLine = this.headerReader.findFaultyRow();
    if (size) return new InputError('the file stops before the size that must follow "begin"', this.at());
    if (!this.headerReader.hasText)
      return new InputError('the file is empty, or has only comments', this.at());
    const [title, ...below] = this.headerReader.titles;
    if (this.settings.base && below.some(({ text }) => RELATION.test(text)) && !RELATION.test(title.text))
      return new InputError(
        `${quote(title.text)} is not a cut; above cuts, a title must be a comment that starts with #`,
        this.at(title.line),
      );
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
      this.checkOrder(base);
      for (const title of headerReader.titles)
        if (!PANDA_KEYWORD.test(title.text)) this.queue.add(skippedHeading(title.text, this.at(title.line)));
        else
          this.queue.warn(
            `${quote(title.text)} is skipped as a header, and each row is b, a of b + a x >= 0; to read the rows as PANDA's, name the file *.panda`,
            this.at(title.line),
          );
      this.lineCount--;
      this.beginBareRows(base.width);
      return this.push(line);
    }
    if (startsComment(line.trimStart()))
      this.comment = { line: this.lineCount, text: line.replace(/^[\s*#%/]+/, '') };
    const header = headerReader.read(line, this.at());
    if (header) this.begin(header, false);
  }

  /** Bare rows are read in the polyhedron's order, so a line above them must not promise another. */
  private checkOrder(base: NonNullable<ParseSettings['base']>): void {
    const variables = VariableColumns.of(base);
    for (const title of [...this.headerReader.titles, ...(this.comment ? [this.comment] : [])]) {
      const words = title.text.split(/[\s,;|"]+/).filter(Boolean);
      const isHeader = title === this.comment ? variables?.areAllIn(words) : variables?.countIn(words);
      if (!isHeader || words.length !== base.width) continue;
      if (variables?.orderOf(words, true, this.at(title.line))?.some((place, at) => place !== at))
        throw new InputError(
          `the header has the variables in another order than the polyhedron; give --from ${base.representation === 'H' ? 'inequalities' : 'generators'} to match them by name`,
          this.at(title.line),
        );
    }
  }

  private begin(header: Header, isBare: boolean): void {
    for (const message of this.headerReader.warnings) this.queue.add({ type: 'warning', message });
    if (header.rowCount !== undefined) checkLinearity(header, header.rowCount);
    this.body = { header, scanner: new RowScanner(header.width, () => this.at()), isBare };
    for (const row of header.linearity)
      this.firstAfterLinearities = Math.max(this.firstAfterLinearities, row + 1);
    this.queue.begin(header, header);
    this.queue.representation = this.settings.base?.representation;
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
    } else if (!isEnd && (!startsComment(next) || isDatum(next)) && !LRS_REMARK.test(line.slice(stop))) {
      throw new InputError(`${quote(next)} is not a number`, this.at());
    }
    if (!isEnd) return;
    this.endRows(header);
    this.hasEnded = true;
    if (next.length === 'end'.length) this.optionReader.read(rest.join(' '), this.at());
  }

  /** After an overflow lrs prints its banner again, and then the whole result from its first row. */
  private startOver(): void {
    if (this.settings.base && this.queue.rowCount > 0)
      throw new InputError(
        'lrs started again here, after rows that were already checked; delete the lines above',
        this.at(),
      );
    this.headerReader = new HeaderReader();
    this.body = undefined;
  }

  private commitRow(header: Header, scanner: RowScanner): void {
    if (this.queue.rowCount === header.rowCount) {
      throw new InputError(
        `there are more rows than the ${this.queue.rowCount} that line ${header.line} declares; correct the count, or write ***** for it`,
        this.at(this.rowLine),
      );
    }
    scanner.commit(this.queue.rows);
    this.queue.countRow(header.linearity.size > 0 && header.linearity.has(this.queue.rowCount));
  }

  private wrongWidth({ width }: Header, numbers: number): InputError {
    const expected = this.body?.isBare
      ? `where ${width} are needed`
      : `but the header declares ${counted(width, 'column')}`;
    return new DimensionError(
      `row ${this.queue.rowCount + 1} has ${counted(numbers, 'number')} ${expected}`,
      this.at(this.rowLine),
    );
  }

  private endRows(header: Header): void {
    if (header.rowCount !== undefined && this.queue.rowCount < header.rowCount) {
      throw new InputError(
        `there are too few rows: ${this.queue.rowCount}, where line ${header.line} declares ${header.rowCount}; correct the count, or write ***** for it`,
        this.at(),
      );
    }
    checkLinearity(header, this.queue.rowCount);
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
