import { parse } from 'csv-parse/sync';
import { InputError, counted, quote } from '../../lib/errors.js';
import { isHeaderKeyword } from '../../lib/format/header-reader.js';
import { isAllNumeric, looksNumeric, parseNumber } from '../../lib/format/number-token.js';
import {
  type LineParser,
  type ParseSettings,
  PolyhedraParser,
  type ReadEvent,
} from '../../lib/format/polyhedra-parser.js';
import { splitWords, startsComment } from '../../lib/format/words.js';

/** Rows of coordinates, or rows b, a1, ..., ad of b + a x >= 0. */
export type TableKind = 'points' | 'inequalities';

const MOST_TITLE_LINES = 1000;

/** The first of these that stands outside quotes. Spaces come last, since they also pad the others. */
function findDelimiter(line: string): string | undefined {
  const unquoted = line.replace(/"[^"]*"/g, '');
  return [';', '\t', ',', '|'].find((delimiter) =>
    (delimiter === '\t' ? unquoted.trim() : unquoted).includes(delimiter),
  );
}

/** Reads a plain table or CSV by rewriting each line as a cdd row. A file that has a cdd header is read as cdd. */
export class TableParser implements LineParser {
  private readonly rows: PolyhedraParser;
  /** The lines before the first row, while it is open which kind of file this is. */
  private titles?: string[] = [];
  private layout?: { readonly delimiter?: string; readonly columns: number };

  constructor(
    private readonly file: string,
    private readonly kind: TableKind,
    settings: ParseSettings,
  ) {
    this.rows = new PolyhedraParser(file, settings);
  }

  get lineCount(): number {
    return this.rows.lineCount + (this.titles?.length ?? 0);
  }

  push(line: string): void {
    if (this.titles) this.readTitle(line, this.titles);
    else this.rows.push(this.layout ? this.rewrite(line, this.layout) : line);
  }

  finish(): void {
    if (this.titles) throw this.error('the table has no row of numbers', Math.max(1, this.lineCount));
    this.rows.finish();
  }

  drain(): ReadEvent[] {
    return this.rows.drain();
  }

  private error(reason: string, line = this.lineCount + 1): InputError {
    return new InputError(reason, { file: this.file, line });
  }

  /** None for a comment or an empty row. Empty cells at the end are what a spreadsheet pads with. */
  private cellsOf(line: string, delimiter?: string): string[] {
    if (startsComment(line.trimStart())) return [];
    let cells = delimiter ? line.split(delimiter) : splitWords(line);
    if (line.includes('"')) {
      try {
        [cells] = parse(line.trim(), { delimiter: delimiter ?? ' ', trim: true, relax_quotes: true });
      } catch {
        throw this.error('a quotation mark is not closed');
      }
    }
    cells = cells.map((cell) => cell.trim());
    if (delimiter === undefined || delimiter === '\t')
      cells = cells.filter((cell) => cell !== '' || delimiter);
    const remark = cells.findIndex(startsComment);
    if (remark > 0) cells.length = remark;
    while (cells.at(-1) === '') cells.pop();
    return cells;
  }

  private readTitle(line: string, titles: string[]): void {
    const isCdd = isHeaderKeyword(line);
    const delimiter = findDelimiter(line);
    const cells = isCdd ? [] : this.cellsOf(line, delimiter);
    // Half numbers is a row with a fault, which must not pass for a header.
    const numbers = cells.filter((cell) => splitWords(cell).every(isAllNumeric) && cell !== '').length;
    if (!isCdd && (numbers === 0 || 2 * numbers < cells.length)) {
      if (titles.length === MOST_TITLE_LINES)
        throw this.error(`no row of numbers has come within ${MOST_TITLE_LINES} lines`);
      titles.push(line);
      return;
    }
    if (!isCdd) this.checkHeading(titles, delimiter, cells.length);
    this.titles = undefined;
    for (const title of titles) this.rows.push(isCdd ? title : '');
    if (!isCdd) {
      this.layout = { delimiter, columns: cells.length };
      this.rows.beginBareRows(
        cells.length + Number(this.kind === 'points'),
        this.kind === 'points' ? 'V' : 'H',
      );
    }
    this.push(line);
  }

  private checkHeading(titles: readonly string[], delimiter: string | undefined, columns: number): void {
    const place = titles.findLastIndex(
      (title) => splitWords(title).length > 0 && !startsComment(title.trimStart()),
    );
    if (place < 0 || delimiter === undefined) return;
    const names = this.cellsOf(titles[place], delimiter);
    if (names[0] === '')
      throw this.error(
        'the first column has no name, like a column of row labels; remove it or name it',
        place + 1,
      );
    const isTitle =
      names.length <= 1 && (delimiter !== ',' || /\s/.test(titles[place].trim()) || columns > 2);
    if (names.length !== columns && !isTitle) {
      throw this.error(
        `the row has ${counted(columns, 'cell')} but line ${place + 1} names ${counted(names.length, 'column')}${columns > names.length ? '; is there a decimal comma?' : ''}`,
      );
    }
  }

  private rewrite(line: string, { delimiter, columns }: NonNullable<typeof this.layout>): string {
    const cells = this.cellsOf(line, delimiter);
    if (cells.length === 0) return '';
    for (const [place, cell] of cells.entries()) {
      if (cell === '') throw this.error(`cell ${place + 1} is empty`);
      if (/\s/.test(cell))
        throw this.error(
          `${quote(cell)} is not one number; is there a decimal comma or a thousands separator?`,
        );
      if (!looksNumeric(cell) || cell.includes('#'))
        parseNumber(cell, { file: this.file, line: this.lineCount + 1 });
    }
    if (cells.length !== columns)
      throw this.error(`the row has ${counted(cells.length, 'number')} but the first row has ${columns}`);
    return `${this.kind === 'points' ? '1 ' : ''}${cells.join(' ')}`;
  }
}
