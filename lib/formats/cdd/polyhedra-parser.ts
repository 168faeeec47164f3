import { unitVector } from '../../algebra/linear/vectors.js';
import { looksNumeric } from '../../algebra/numbers/number-token.js';
import type { Representation } from '../../algebra/system.js';
import { DimensionError, InputError, counted, quote } from '../../runtime/errors.js';
import { LIMITS, LINE_TOO_LONG } from '../../runtime/limits.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { EventQueue } from '../event-queue.js';
import { TextReader } from '../readers.js';
import type { ParseSettings } from '../reading.js';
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
export class PolyhedraParser extends TextReader {
  /** It reports a row at the line on which that starts. */
  protected override readonly queue = new EventQueue(this.settings, () => this.at(this.rowLine));
  private headerReader = new HeaderReader();
  private readonly optionReader = new OptionReader();
  private body?: { readonly header: Header; readonly scanner: RowScanner };
  /** The last one before the rows. NumPy writes a header as a comment. */
  private comment?: { readonly line: number; readonly text: string };
  private rowLine = 0;
  private firstAfterLinearities = 0;
  private hasEnded = false;

  protected read(line: string): void {
    if (line.length > LIMITS.lineLength) this.fail(LINE_TOO_LONG);
    if (this.hasEnded) this.optionReader.read(line, this.at());
    else if (this.body) this.readBody(line, this.body);
    else this.readPreamble(line);
  }

  /** Whether a row may start here, and a plain line would be nothing but that. */
  get takesPlainLines(): boolean {
    return (
      !this.hasEnded && this.body?.scanner.filled === 0 && this.queue.rowCount >= this.firstAfterLinearities
    );
  }

  /** Takes the plain lines at the start of the bytes, unless they are a few before another line. Returns their length. */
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
    this.begin({ ...this.headerReader.complete(this.at(this.lineCount + 1), shape), ...naming });
  }

  finish(): void {
    const { base, extraOptions } = this.settings;
    if (!this.body) this.failWithoutBegin();
    const { header } = this.body;
    if (!this.hasEnded && !header.isBare) {
      const read = `${this.queue.rowCount}${header.rowCount === undefined ? '' : ` of ${header.rowCount}`}`;
      this.fail(`the file stops after ${read} rows with no "end" line; is it cut short?`);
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

  private failWithoutBegin(): never {
    const { size } = this.headerReader;
    const rowLikeLine = this.headerReader.findFaultyRow();
    if (size) this.fail('the file stops before the size that must follow "begin"');
    if (!this.headerReader.hasText) this.fail('the file is empty, or has only comments');
    const [title, ...below] = this.headerReader.titles;
    if (this.settings.base && below.some(({ text }) => RELATION.test(text)) && !RELATION.test(title.text))
      this.fail(
        `${quote(title.text)} is not a cut; above cuts, a title must be a comment that starts with #`,
        title.line,
      );
    if (!rowLikeLine) this.fail('there is no "begin" line; this is not a cdd file');
    const hint = this.settings.base
      ? 'and this is not a row of numbers'
      : 'before the rows; for a plain table, give --from points or --from inequalities';
    this.fail(`there is no "begin" line ${hint}`, rowLikeLine.line);
  }

  private readPreamble(line: string): void {
    const { headerReader } = this;
    const { base } = this.settings;
    if (base && headerReader.isBareRow(line, base.width)) {
      const faulty = headerReader.findFaultyRow(base.width);
      if (faulty) this.fail(`${quote(faulty.text)} is not a row of numbers`, faulty.line);
      this.checkOrder(base);
      for (const title of headerReader.titles)
        if (!PANDA_KEYWORD.test(title.text)) this.queue.note(skippedHeading(title.text), this.at(title.line));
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
    if (header) this.begin(header);
  }

  /** Bare rows are read in the polyhedron's order, so a line above them must not promise another. */
  private checkOrder(base: NonNullable<ParseSettings['base']>): void {
    const variables = VariableColumns.of(base);
    for (const title of [...this.headerReader.titles, ...(this.comment ? [this.comment] : [])]) {
      const words = title.text.split(/[\s,;|"]+/).filter(Boolean);
      const isHeader = title === this.comment ? variables?.areAllIn(words) : variables?.countIn(words);
      if (!isHeader || words.length !== base.width) continue;
      if (variables?.orderOf(words, true, this.at(title.line))?.some((place, at) => place !== at))
        this.fail(
          `the header has the variables in another order than the polyhedron; give --from ${base.representation === 'H' ? 'inequalities' : 'generators'} to match them by name`,
          title.line,
        );
    }
  }

  private begin(header: Header): void {
    for (const message of this.headerReader.warnings) this.queue.add({ type: 'warning', message });
    if (header.rowCount !== undefined) checkLinearity(header, header.rowCount);
    this.body = { header, scanner: new RowScanner(header.width, () => this.at()) };
    for (const row of header.linearity)
      this.firstAfterLinearities = Math.max(this.firstAfterLinearities, row + 1);
    this.queue.begin(header, header);
    this.queue.representation = this.settings.base?.representation;
  }

  private readBody(line: string, { header, scanner }: NonNullable<typeof this.body>): void {
    const before = scanner.filled;
    if (before === 0) this.rowLine = this.lineCount;
    const stop = scanner.scan(line);
    const isFull = scanner.filled === header.width;
    if (isFull && stop === line.length) return this.commitRow(header, scanner);

    // After a full row any text is a remark. Elsewhere only a marked comment is, for the text may be a mistyped number.
    const [next = '#', ...rest] = splitWords(line.slice(stop));
    if (next.startsWith(LRS_BANNER) && header.rowCount === undefined && !header.isBare)
      return this.startOver();
    // cddlib's lcdd writes "size = ..." straight after its "end".
    const isEnd = /^end(?:size)?$/i.test(next) && (!isFull || rest.length === 0);
    if (isFull) {
      if (looksNumeric(next))
        throw this.wrongWidth(header, before || wordsBeforeComment(line).filter(looksNumeric).length);
      this.commitRow(header, scanner);
    } else if (scanner.filled > 0 && (isEnd || next === ':' || (header.isBare && startsComment(next)))) {
      throw this.wrongWidth(header, scanner.filled);
    } else if (next.toLowerCase() === 'begin') {
      this.fail('a "begin" stands among the rows; is an "end" missing before it?');
    } else if (!isEnd && (!startsComment(next) || isDatum(next)) && !LRS_REMARK.test(line.slice(stop))) {
      this.fail(`${quote(next)} is not a number`);
    }
    if (!isEnd) return;
    this.endRows(header);
    this.hasEnded = true;
    if (next.length === 'end'.length) this.optionReader.read(rest.join(' '), this.at());
  }

  /** After an overflow lrs prints its banner again, and then the whole result from its first row. */
  private startOver(): void {
    if (this.settings.base && this.queue.rowCount > 0)
      this.fail('lrs started again here, after rows that were already checked; delete the lines above');
    this.headerReader = new HeaderReader();
    this.body = undefined;
  }

  private commitRow(header: Header, scanner: RowScanner): void {
    if (this.queue.rowCount === header.rowCount) {
      this.fail(
        `there are more rows than the ${this.queue.rowCount} that line ${header.line} declares; correct the count, or write ***** for it`,
        this.rowLine,
      );
    }
    scanner.commit(this.queue.rows);
    this.queue.countRow(header.linearity.size > 0 && header.linearity.has(this.queue.rowCount));
  }

  private wrongWidth({ width, isBare }: Header, numbers: number): InputError {
    const expected = isBare
      ? `where ${width} are needed`
      : `but the header declares ${counted(width, 'column')}`;
    return new DimensionError(
      `row ${this.queue.rowCount + 1} has ${counted(numbers, 'number')} ${expected}`,
      this.at(this.rowLine),
    );
  }

  private endRows(header: Header): void {
    if (header.rowCount !== undefined && this.queue.rowCount < header.rowCount) {
      this.fail(
        `there are too few rows: ${this.queue.rowCount}, where line ${header.line} declares ${header.rowCount}; correct the count, or write ***** for it`,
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
