import { parse } from 'csv-parse/sync';
import { InputError, counted, quote } from '../../lib/errors.js';
import { isHeaderKeyword } from '../../lib/format/header-reader.js';
import { isDatum, isHeading, skippedHeading } from '../../lib/format/headings.js';
import { isAllNumeric, looksNumeric, parseNumber, parseWhole } from '../../lib/numbers/number-token.js';
import {
  type LineParser,
  type ParseSettings,
  PolyhedraParser,
  type ReadEvent,
} from '../../lib/format/polyhedra-parser.js';
import { splitWords, startsComment } from '../../lib/format/words.js';
import type { Warning } from '../../lib/steps.js';
import type { TableKind, TableSettings } from './table-settings.js';

interface Layout {
  readonly delimiter?: string;
  /** How many cells a row has, and the places of those that are read, if they were chosen. */
  readonly columns: number;
  readonly chosen?: readonly number[];
}

const MOST_TITLE_LINES = 1000;

/** The first of these that stands outside quotes. Spaces come last, since they also pad the others. */
function findDelimiter(line: string): string | undefined {
  const unquoted = line.replace(/"[^"]*"/g, '');
  return [';', '\t', ',', '|'].find((delimiter) =>
    (delimiter === '\t' ? unquoted.trim() : unquoted).includes(delimiter),
  );
}

/** A spreadsheet's `#N/A` starts like a comment. */
function isComment(line: string): boolean {
  const text = line.trimStart();
  return startsComment(text) && !isDatum(text.split(/[\s,;|]/, 1)[0]);
}

/** Reads a plain table or CSV by rewriting each line as a cdd row. A file that has a cdd header is read as cdd. */
export class TableParser implements LineParser {
  private readonly rows: PolyhedraParser;
  /** The lines before the first row, while it is open which kind of file this is. */
  private titles?: string[] = [];
  private layout?: Layout;
  private notes: Warning[] = [];
  private nameCount = 0;

  constructor(
    private readonly file: string,
    private readonly kind: TableKind,
    private readonly settings: ParseSettings & TableSettings,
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
    return [...this.notes.splice(0), ...this.rows.drain()];
  }

  private error(reason: string, line = this.lineCount + 1): InputError {
    return new InputError(reason, { file: this.file, line });
  }

  /** None for a comment or an empty row. Empty cells at the end are what a spreadsheet pads with. */
  private cellsOf(line: string, delimiter?: string): string[] {
    if (isComment(line)) return [];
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
    const remark = this.settings.columns
      ? -1
      : cells.findIndex((cell) => startsComment(cell) && !isDatum(cell));
    if (remark > 0) cells.length = remark;
    while (cells.at(-1) === '') cells.pop();
    return cells;
  }

  private readTitle(line: string, titles: string[]): void {
    const isCdd = isHeaderKeyword(line);
    const delimiter = findDelimiter(line);
    const cells = isCdd ? [] : this.cellsOf(line, delimiter);
    if (!isCdd && !this.isRow(cells, delimiter)) {
      if (titles.length === MOST_TITLE_LINES)
        throw this.error(`no row of numbers has come within ${MOST_TITLE_LINES} lines`);
      titles.push(line);
      return;
    }
    const layout = isCdd ? undefined : this.readHeadings(titles, delimiter, cells.length);
    this.titles = undefined;
    for (const title of titles) this.rows.push(isCdd ? title : '');
    if (layout) {
      this.layout = layout;
      const isPoints = this.kind === 'points';
      this.rows.beginBareRows(
        (layout.chosen?.length ?? layout.columns) + Number(isPoints),
        isPoints ? 'V' : 'H',
      );
    }
    this.push(line);
  }

  /** Whether the rows start here. The lines above are judged once the rows have shown their layout. */
  private isRow(cells: readonly string[], delimiter?: string): boolean {
    const numbers = cells.filter((cell) => cell !== '' && splitWords(cell).every(isAllNumeric)).length;
    const { columns } = this.settings;
    if (columns && this.hasNames(cells)) return false;
    return (
      numbers > 0 &&
      (2 * numbers >= cells.length ||
        (columns !== undefined && (delimiter !== undefined || numbers >= columns.length)))
    );
  }

  private hasNames(cells: readonly string[]): boolean {
    const names = (this.settings.columns ?? []).filter(
      (name) => typeof name === 'string' && parseWhole(name) === undefined,
    );
    return names.length > 0 && names.every((name) => cells.includes(String(name)));
  }

  private readHeadings(titles: readonly string[], delimiter: string | undefined, columns: number): Layout {
    let names: string[] = [];
    let namesLine = 0;
    titles.forEach((title, place) => {
      const own = findDelimiter(title);
      const cells = this.cellsOf(title, delimiter ?? own);
      if (cells.length === 0) return;
      const parts = own === delimiter ? cells : this.cellsOf(title, own);
      const datum =
        this.hasNames(cells) || isHeading(parts, columns, own === undefined)
          ? undefined
          : parts.find(isDatum);
      if (datum !== undefined)
        throw this.error(
          `${quote(title.trim())} is not a row of numbers, and with ${quote(datum)} in it is no header either; mend it, or start it with #`,
          place + 1,
        );
      this.notes.push(skippedHeading(title, { file: this.file, line: place + 1 }));
      if (!this.hasNames(names)) [names, namesLine] = [cells, place + 1];
    });
    this.nameCount = names.length;
    const wanted = this.settings.columns;
    if (wanted)
      return { delimiter, columns, chosen: wanted.map((column) => this.findColumn(column, names, columns)) };
    if (namesLine > 0 && delimiter !== undefined) this.checkNames(names, namesLine - 1, delimiter, columns);
    return { delimiter, columns };
  }

  private findColumn(column: string | number, names: readonly string[], columns: number): number {
    const name = String(column);
    if (typeof column === 'string' && names.includes(name)) {
      if (names.indexOf(name) !== names.lastIndexOf(name))
        throw this.error(`two columns are named ${quote(name)}; choose by number`);
      // R leaves the column of row labels out of the header.
      return names.indexOf(name) + Number(columns === names.length + 1 && names[0] !== '');
    }
    const number = parseWhole(name);
    if (number !== undefined && number >= 1 && number <= columns) return number - 1;
    throw this.error(
      `there is no column ${quote(name)}: the columns are 1 to ${columns}${names.length > 0 ? `, named ${quote(names.join(', '))}` : ', and have no names'}`,
    );
  }

  private checkNames(names: readonly string[], place: number, delimiter: string, columns: number): void {
    if (names[0] === '')
      throw this.error(
        'the first column has no name, like a column of row labels; remove it, name it, or choose the others with --columns',
        place + 1,
      );
    const isTitle = names.length <= 1 && (delimiter !== ',' || /\s/.test(names[0]) || columns > 2);
    if (names.length !== columns && !isTitle) {
      throw this.error(
        `the row has ${counted(columns, 'cell')} but line ${place + 1} names ${counted(names.length, 'column')}${columns > names.length ? '; is there a decimal comma?' : ''}`,
      );
    }
  }

  private rewrite(line: string, { delimiter, columns, chosen }: Layout): string {
    const all = this.cellsOf(line, delimiter);
    if (all.length === 0) return '';
    const cells = chosen?.map((place) => all[place] ?? '') ?? all;
    for (const [place, cell] of cells.entries()) {
      if (cell === '') throw this.error(`cell ${(chosen?.[place] ?? place) + 1} is empty`);
      if (/\s/.test(cell))
        throw this.error(
          `${quote(cell)} is not one number; is there a decimal comma or a thousands separator?`,
        );
      if (!looksNumeric(cell) || cell.includes('#'))
        parseNumber(cell, { file: this.file, line: this.lineCount + 1 });
    }
    // Between blanks a missing cell shifts the others; between delimiters only the last ones can go unwritten.
    if (chosen && delimiter ? all.length > Math.max(columns, this.nameCount) : all.length !== columns)
      throw this.error(
        `the row has ${counted(all.length, chosen ? 'cell' : 'number')} but the first row has ${columns}`,
      );
    return `${this.kind === 'points' ? '1 ' : ''}${cells.join(' ')}`;
  }
}
