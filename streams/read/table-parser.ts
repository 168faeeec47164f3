import {
  isAllNumeric,
  looksNumeric,
  parseNumber,
  parseWhole,
} from '../../lib/algebra/numbers/number-token.js';
import { isHeaderKeyword } from '../../lib/formats/cdd/header-reader.js';
import { PolyhedraParser } from '../../lib/formats/cdd/polyhedra-parser.js';
import { TextReader } from '../../lib/formats/readers.js';
import type { ReadEvent } from '../../lib/formats/reading.js';
import { FIRST_TITLES, isDatum, isHeading, skippedHeading } from '../../lib/formats/tables/headings.js';
import { VariableColumns } from '../../lib/formats/tables/variable-columns.js';
import { splitWords, startsComment } from '../../lib/formats/words.js';
import { counted, quote } from '../../lib/runtime/errors.js';
import { range } from '../../lib/runtime/steps.js';
import { DELIMITERS, findDelimiter, isComment, placesOfName, splitRecord } from './table-cells.js';

import { TotalsWatch } from './table-totals.js';

interface Layout {
  readonly delimiter?: string;
  /** How many cells a row has, and the places of those that are read, if they were chosen. */
  readonly columns: number;
  readonly chosen?: readonly number[];
  readonly unused: readonly number[];
  /** Those of the columns that are read, if each has one. */
  readonly names?: readonly string[];
  /** The place of the cell that names its row. */
  readonly id?: number;
}

/** The cells of a line that names the columns. */
interface Heading {
  readonly names: string[];
  readonly line: number;
}

/** The text of one or more lines, since a quoted cell may hold line breaks. */
interface TableRecord {
  readonly text: string;
  readonly line: number;
}

/** It ends a table that was copied from Markdown. */
const CODE_FENCE = /^\s*```\s*$/;
const MOST_TITLE_LINES = 1000;
const MOST_LINES_IN_RECORD = 1000;
const MOST_TOTALS_NAMED = 20;
/** With a decimal comma, perhaps after thousands that points set apart. */
const DECIMAL_COMMA = /^[-+\u2212]?(?:\d*|\d{1,3}(?:\.\d{3})+),\d+(?:e[-+]?\d+)?$/i;
const THOUSANDS_OR_DECIMAL = /^[-+\u2212]?[1-9]\d{0,2}\.\d{3}$/;

/** Reads a plain table or CSV by rewriting each record as a cdd row. A file that has a cdd header is read as cdd. */
export class TableParser extends TextReader {
  private readonly rows = new PolyhedraParser(this.file, this.settings);
  /** The records before the first row, while it is open which kind of file this is. */
  private titles?: TableRecord[] = [];
  /** The record that has the names of the chosen columns, with its delimiter. */
  private header?: Heading & { readonly delimiter?: string };
  private layout?: Layout;
  /** A record whose quoted cell has not ended. */
  private open?: TableRecord;
  /** Those of the rows that have not been drained. */
  private readonly ids: string[] = [];
  /** Those of the polyhedron beside the table, if it has names. */
  private readonly variables = VariableColumns.of(this.settings.base ?? this.settings.partner);
  private readonly totals = new TotalsWatch();
  private totalsNamed = 0;
  private hasDecimalComma = false;
  private doubtfulPoint?: TableRecord;

  protected read(line: string): void {
    if (!this.titles && !this.layout) return this.rows.push(line);
    const { open } = this;
    if (this.layout && !open && CODE_FENCE.test(line)) return;
    const record = open ? { ...open, text: `${open.text}\n${line}` } : { text: line, line: this.lineCount };
    if (this.lineCount - record.line > MOST_LINES_IN_RECORD)
      this.fail('a quotation mark is not closed', record.line);
    const known = this.layout ?? this.header;
    const delimiter = known ? known.delimiter : this.delimiterOf(record.text);
    const cells = open && !line.includes('"') ? undefined : splitRecord(record.text, delimiter);
    this.open = cells || isComment(record.text) ? undefined : record;
    if (this.open) return;
    if (this.layout) this.readRow(record, cells ?? [], this.layout);
    else this.readTitle(record, cells ?? [], delimiter);
  }

  finish(): void {
    if (this.open) this.fail('a quotation mark is not closed', this.open.line);
    if (this.titles) this.fail('the table has no row of numbers');
    this.rows.finish();
  }

  override drain(): ReadEvent[] {
    const named = (event: ReadEvent): ReadEvent =>
      event.type === 'rows' && this.layout?.id !== undefined
        ? { ...event, names: this.ids.splice(0, event.rows.count) }
        : event;
    return [...super.drain(), ...this.rows.drain().map(named)];
  }

  /** One that gives the wanted names; or that of the line above, if it cuts both alike; or else the first that the record has. */
  private delimiterOf(text: string): string | undefined {
    const above =
      this.titles?.findLast((title) => title.text.trim() !== '' && !isComment(title.text))?.text ?? '';
    const cutsAlike = (delimiter: string): boolean =>
      findDelimiter(above) === delimiter &&
      splitRecord(above, delimiter)?.length === splitRecord(text, delimiter)?.length;
    return (
      DELIMITERS.find(
        (delimiter) => text.includes(delimiter) && (this.namesIn(text, delimiter) ?? cutsAlike(delimiter)),
      ) ?? findDelimiter(text)
    );
  }

  /** The cells, if they have all the names that were asked for. NumPy writes its header as a comment. */
  private namesIn(text: string, delimiter?: string): string[] | undefined {
    const wanted = (this.settings.columns ?? []).filter(
      (name) => typeof name === 'string' && parseWhole(name) === undefined,
    );
    return [text.replace(/^\s*# +/, ''), text.replace(/^\s*#/, '')]
      .map((own) => splitRecord(own, delimiter) ?? [])
      .find(
        (cells) => wanted.length > 0 && wanted.every((name) => placesOfName(String(name), cells).length > 0),
      );
  }

  /** Without chosen columns or a key, every cell must be a number, so a cell that starts a comment ends the row. */
  private withoutRemark(cells: string[]): string[] {
    const remark =
      this.settings.columns || this.settings.id !== undefined
        ? -1
        : cells.findIndex((cell) => startsComment(cell) && !isDatum(cell));
    return remark < 0 ? cells : cells.slice(0, remark);
  }

  private readTitle(record: TableRecord, all: string[], delimiter?: string): void {
    const { titles = [], header } = this;
    if (isHeaderKeyword(record.text) && !header) {
      this.titles = undefined;
      for (const { text } of [...titles, record]) for (const line of text.split('\n')) this.rows.push(line);
      return;
    }
    const names = header ? undefined : this.namesIn(record.text, delimiter);
    if (names) this.header = { names, delimiter, line: record.line };
    const cells = this.withoutRemark(all);
    if (names || !this.isRow(record, cells, delimiter)) {
      if (titles.push(record) > MOST_TITLE_LINES)
        this.fail(`no row of numbers has come within ${MOST_TITLE_LINES} lines`, record.line);
      return;
    }
    const layout = (this.layout = this.readHeadings(titles, record, delimiter, cells.length));
    this.titles = undefined;
    this.rows.lineCount = record.line - 1;
    const isPoints = this.settings.from === 'points';
    const headings = layout.names?.slice(Number(!isPoints));
    const variables = this.settings.keepsHeadings ? headings : undefined;
    const hasKeys = layout.id !== undefined;
    this.rows.beginBareRows(
      (layout.chosen?.length ?? layout.columns) + Number(isPoints),
      this.settings.from === 'inequalities' ? 'H' : 'V',
      { names: variables || hasKeys ? { variables, hasKeys } : undefined, headings, namesRows: hasKeys },
    );
    this.readRow(record, all, layout);
  }

  /** Whether the rows start here. The lines above are judged once the rows have shown their layout. */
  private isRow({ text }: TableRecord, cells: readonly string[], delimiter?: string): boolean {
    const numbers = cells.filter((cell) => cell !== '' && splitWords(cell).every(isAllNumeric)).length;
    const { columns, id } = this.settings;
    const wanted = columns?.length ?? (id === undefined ? undefined : Math.max(1, cells.length - 1));
    if (isComment(text))
      return (
        wanted !== undefined &&
        delimiter !== undefined &&
        !columns?.includes('1') &&
        numbers >= wanted &&
        !isAllNumeric(cells[0].replace(/^\W+\s/, ''))
      );
    return (
      numbers > 0 &&
      (2 * numbers >= cells.length ||
        (columns !== undefined && (delimiter !== undefined || numbers >= columns.length)))
    );
  }

  /** The lines above the rows, apart from comments. */
  private headingsIn(
    titles: readonly TableRecord[],
    delimiter: string | undefined,
    columns: number,
  ): (Heading & TableRecord)[] {
    return titles.flatMap(({ text, line }) => {
      const own = findDelimiter(text);
      const [cells, parts] = [delimiter ?? own, own].map((used) =>
        this.withoutRemark(splitRecord(text, used) ?? []),
      );
      if (isComment(text) || cells.length === 0) return [];
      const datum =
        this.namesIn(text, delimiter) ||
        Object.values(FIRST_TITLES).includes(cells[0]) ||
        isHeading(parts, columns, own === undefined)
          ? undefined
          : parts.find(isDatum);
      if (datum !== undefined)
        this.fail(
          `${quote(text.trim())} is not a row of numbers, and with ${quote(datum)} in it is no header either; mend it, or start it with #`,
          line,
        );
      return { names: cells, text, line };
    });
  }

  /** The last line that has variables as its cells. Units may follow it, and NumPy writes it as a comment. */
  private lineOfVariables(titles: readonly TableRecord[], columns: number): Heading | undefined {
    const { variables } = this;
    return titles
      .map(({ text, line }) => {
        const own = findDelimiter(text);
        const names = this.withoutRemark(splitRecord(text.replace(/^\s*[#%]\s*/, ''), own) ?? []);
        const count = variables?.countIn(names) ?? 0;
        const fits =
          names.length === columns && (own !== undefined || !isComment(text) || variables?.areAllIn(names));
        return count > 0 && (fits || (count === names.length && !isComment(text)))
          ? { names, line }
          : undefined;
      })
      .findLast((heading) => heading !== undefined);
  }

  private readHeadings(
    titles: readonly TableRecord[],
    row: TableRecord,
    delimiter: string | undefined,
    columns: number,
  ): Layout {
    const headings = this.headingsIn(titles, delimiter, columns);
    const header = this.header ?? this.lineOfVariables(titles, columns) ?? headings.at(-1);
    const given = header?.names ?? [];
    const isPicked = this.settings.columns !== undefined || this.hasId(given);
    // R leaves the column of row labels out of the header.
    const names =
      isPicked && columns === given.length + 1 && given.length > 0 && given[0] !== ''
        ? ['', ...given]
        : given;
    const width = isPicked && delimiter ? Math.max(columns, names.length) : columns;
    const find = (column: string | number): number => this.findColumn(column, names, width, row.line);
    const id = this.hasId(given) ? find(this.settings.id ?? '') : undefined;
    const picked = this.settings.columns?.map(find) ?? range(width).filter((place) => place !== id);
    if (!isPicked && header && (delimiter !== undefined || this.variables?.countIn(names) === names.length))
      this.checkNames(header, row.line, delimiter, columns);
    const isNamed = header !== undefined && names.length === width;
    const order = isNamed
      ? this.variables?.orderOf(
          picked.map((place) => names[place]),
          this.settings.from !== 'points',
          this.at(header.line),
        )
      : undefined;
    for (const { text, line } of headings) {
      if (line !== header?.line || !isNamed || !this.variables)
        this.queue.note(skippedHeading(text), this.at(line));
      else if (!order)
        this.queue.warn(
          `${quote(text.trim())} names none of the polyhedron's variables, so the columns are read in their order`,
          this.at(line),
        );
    }
    const read = order?.map((place) => picked[place]) ?? picked;
    const isRead = new Set(read);
    return {
      delimiter,
      columns: width,
      chosen:
        read.length === width && read.every((place, at) => place === at) && !isPicked ? undefined : read,
      names: isNamed ? read.map((place) => names[place]) : undefined,
      unused: range(width).filter((place) => !isRead.has(place)),
      id,
    };
  }

  /** A polyhedron may lack the column, since one flag serves it and its external file. */
  private hasId(names: readonly string[]): boolean {
    const { id, base } = this.settings;
    return (
      id !== undefined &&
      (base !== undefined ||
        parseWhole(String(id)) !== undefined ||
        placesOfName(String(id), names).length > 0)
    );
  }

  private findColumn(
    column: string | number,
    names: readonly string[],
    columns: number,
    line: number,
  ): number {
    const name = String(column);
    const places = typeof column === 'string' ? placesOfName(name, names) : [];
    if (places.length > 1) this.fail(`two columns are named ${quote(name)}; choose by number`, line);
    if (places.length === 1) return places[0];
    const number = parseWhole(name);
    if (number !== undefined && number >= 1 && number <= columns) return number - 1;
    this.fail(
      `there is no column ${quote(name)}: the columns are 1 to ${columns}${names.length > 0 ? `, named ${quote(names.join(', '))}` : ', and have no names'}`,
      line,
    );
  }

  private checkNames(
    { names, line }: Heading,
    rowLine: number,
    delimiter: string | undefined,
    columns: number,
  ): void {
    if (names[0] === '')
      this.fail(
        'the first column has no name, like a column of row labels; remove it, name it, or choose the others with --columns',
        line,
      );
    if (this.settings.from === 'points' && names[0] === FIRST_TITLES.V)
      this.fail(`the column ${FIRST_TITLES.V} is no coordinate; give --from generators`, line);
    const isTitle =
      names.length <= 1 &&
      !this.variables?.countIn(names) &&
      (delimiter !== ',' || /\s/.test(names[0]) || columns > 2);
    if (names.length !== columns && !isTitle)
      this.fail(
        `the row has ${counted(columns, 'cell')} but line ${line} names ${counted(names.length, 'column')}${columns > names.length && delimiter === ',' ? '; is there a decimal comma?' : ''}`,
        rowLine,
      );
  }

  private readRow(
    { text, line }: TableRecord,
    given: string[],
    { delimiter, columns, chosen, unused, id }: Layout,
  ): void {
    const all = this.withoutRemark(given);
    const cells = chosen?.map((place) => all[place] ?? '') ?? all;
    // The text of an unused cell never matters, even if it starts like a comment.
    const isRowAnyway =
      chosen &&
      !chosen.includes(0) &&
      (delimiter ? cells.some(isDatum) : all.length === columns && cells.every(isDatum));
    if (all.length === 0 || (isComment(text) && !isRowAnyway)) return;
    const numbers = cells.map((cell, place) =>
      this.numberIn(cell, (chosen?.[place] ?? place) + 1, delimiter, line),
    );
    // Between blanks a missing cell shifts the others; between delimiters only the last ones can go unwritten.
    if (chosen && delimiter ? all.length > columns : all.length !== columns)
      this.fail(
        `the row has ${counted(all.length, chosen ? 'cell' : 'number')} but the first row has ${columns}`,
        line,
      );
    const totals =
      unused.length > 0
        ? this.totals.judge(
            numbers,
            unused.map((place) => all[place] ?? ''),
          )
        : undefined;
    if (totals === 'sure')
      this.fail(
        `${quote(text.trim())} holds the totals of the rows above, and is not one of them; remove it`,
        line,
      );
    if (totals && this.totalsNamed++ < MOST_TOTALS_NAMED)
      this.queue.warn(
        `${quote(text.trim())} looks like a row of totals, but is read like any other`,
        this.at(line),
      );
    if (id !== undefined) this.ids.push(all[id] ?? '');
    this.rows.lineCount = line - 1;
    this.rows.push(`${this.settings.from === 'points' ? '1 ' : ''}${numbers.join(' ')}`);
  }

  /** The cell as a number of a cdd file. */
  private numberIn(cell: string, column: number, delimiter: string | undefined, line: number): string {
    if (cell === '') this.fail(`cell ${column} is empty`, line);
    if (/\s/.test(cell))
      this.fail(`${quote(cell)} is not one number; is there a decimal comma or a thousands separator?`, line);
    if (!looksNumeric(cell) || cell.includes('#')) parseNumber(cell, this.at(line));
    if (delimiter !== ';') return cell;
    const hasComma = DECIMAL_COMMA.test(cell);
    this.hasDecimalComma ||= hasComma;
    if (THOUSANDS_OR_DECIMAL.test(cell)) this.doubtfulPoint ??= { text: cell, line };
    if (this.hasDecimalComma && this.doubtfulPoint)
      this.fail(
        `${quote(this.doubtfulPoint.text)} may be thousands or a decimal, in a table that has decimal commas; write it without the point`,
        this.doubtfulPoint.line,
      );
    return hasComma ? cell.replaceAll('.', '').replace(',', '.') : cell;
  }
}
