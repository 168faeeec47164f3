import { isAllNumeric, looksNumeric, parseWhole } from '../../algebra/numbers/number-token.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import type { Representation } from '../../algebra/system.js';
import {
  InputError,
  type SourceLocation,
  counted,
  describeAt,
  quote,
  type LineLocation,
} from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { isDatum, isHeading } from '../tables/headings.js';
import { splitWords, startsComment, wordsBeforeComment } from '../words.js';
import { findOption } from './option-table.js';

export type NumberType = 'integer' | 'rational' | 'real';

/** What a model calls its coordinates and its rows. */
export interface Names {
  readonly variables?: readonly string[];
  readonly rows?: readonly string[];
  /** Whether the rows are named by a table's own key. */
  readonly hasKeys?: boolean;
}

/** What a file says before its first row. */
export interface Header {
  readonly file: string;
  /** The line of the size, or of the first row where there is no header. A binary file has none. */
  readonly line?: number;
  /** Missing where the file does not say. */
  readonly representation?: Representation;
  /** Missing for `*****`. */
  readonly rowCount?: number;
  readonly width: number;
  readonly numberType: NumberType;
  /** The rows, counted from 0, that are equations or lines. */
  readonly linearity: ReadonlySet<number>;
  readonly linearityLine?: number;
  /** lrs's word for the unwritten rows x >= 0. */
  readonly isNonnegative?: boolean;
  /** Whether the file states no number type, as a table or a model does not. */
  readonly isBare?: boolean;
  readonly names?: Names;
  /** Whether each batch comes with the names of its rows. */
  readonly namesRows?: boolean;
  /** What the header of a table calls the coordinates. */
  readonly headings?: readonly string[];
  /** For a format that stores fewer digits than a double has: the relative error of its numbers. */
  readonly noiseOf?: (rows: RowTable) => number;
}

const REPRESENTATION = /^([hv])[-_\u2010-\u2013\u2212 ]?representation\b/i;
const LINEARITY = /^(?:linearity|equality|partial_enum(?:eration)?)$/i;

export function isHeaderKeyword(line: string): boolean {
  const words = splitWords(line);
  return REPRESENTATION.test(words.join(' ')) || isBegin(words);
}

/** A title may start with the word too. */
function isBegin([first, second]: readonly string[]): boolean {
  return (
    first?.toLowerCase() === 'begin' &&
    (second === undefined || startsComment(second) || /^\d+$/.test(second))
  );
}

const MOST_TITLES = 1000;

/** Reads the lines up to `begin` and the size. Any line that it does not know is a title. */
export class HeaderReader {
  readonly warnings: string[] = [];
  representation?: Representation;
  /** The first lines that it did not know. */
  readonly titles: { readonly line: number; readonly text: string }[] = [];
  /** Whether there has been more than comments. */
  hasText = false;
  /** The words after `begin`, once that is read. */
  size?: string[];
  private linearity?: { readonly line: number; readonly numbers: number[] };
  private isNonnegative = false;

  /** Whether this line is a row of a file without a header: nothing but numbers, or enough of them before a remark. */
  isBareRow(line: string, width: number): boolean {
    if (this.size || this.needsLinearity()) return false;
    const words = wordsBeforeComment(line);
    return words.length > 1 && words.slice(0, Math.max(2, width)).every(isAllNumeric);
  }

  /** In a file without a header, the first line above the rows that is a row itself. */
  findFaultyRow(width = 0): HeaderReader['titles'][number] | undefined {
    return this.titles.find(
      ({ text }) => !isHeading(text.split(/[\s,;|]+/).filter(Boolean), width, !/[;|]|,\S/.test(text)),
    );
  }

  /** Returns the header when this line completes it. */
  read(line: string, at: LineLocation): Header | undefined {
    const words = splitWords(line);
    if (words.length === 0) return undefined;
    if (this.size) return this.readSize(this.size, words, at);
    if (startsComment(words[0]) && !isDatum(words[0])) return undefined;
    if (startsComment(words[0])) return void this.titles.push({ line: at.line, text: words.join(' ') });
    this.hasText = true;
    if (this.needsLinearity()) this.readLinearity(wordsBeforeComment(line), at);
    else if (isBegin(words)) return this.readSize((this.size = []), words.slice(1), at);
    else this.readDeclaration(wordsBeforeComment(line), at);
    return undefined;
  }

  complete(at: LineLocation, size: Pick<Header, 'rowCount' | 'width' | 'numberType' | 'isBare'>): Header {
    if (size.width > LIMITS.columns)
      throw new InputError(`${size.width} columns are more than the limit of ${LIMITS.columns}`, at);
    const linearity = new Set(this.linearity?.numbers.slice(1).map((row) => row - 1));
    const { representation, isNonnegative } = this;
    return { ...at, ...size, representation, linearity, linearityLine: this.linearity?.line, isNonnegative };
  }

  private needsLinearity(): boolean {
    const numbers = this.linearity?.numbers;
    return numbers !== undefined && (numbers.length === 0 || numbers.length <= numbers[0]);
  }

  private readDeclaration(words: string[], at: LineLocation): void {
    const [first, second] = words;
    const isAlone = second === undefined;
    const letter =
      REPRESENTATION.exec(words.slice(0, 2).join(' '))?.[1] ??
      (isAlone && first === 'hull' ? 'V' : undefined);
    if (letter) this.representation = letter.toUpperCase() as Representation;
    else if (LINEARITY.test(first) && (isAlone || looksNumeric(second))) {
      if (this.linearity)
        throw new InputError('there is a second linearity line; list all its rows in one', at);
      this.linearity = { line: at.line, numbers: [] };
      this.readLinearity(words.slice(1), at);
    } else if (isAlone && first.toLowerCase() === 'nonnegative') this.isNonnegative = true;
    else if (findOption(first) && words.slice(1).every(looksNumeric)) {
      if (this.warnings.length < 20)
        this.warnings.push(
          describeAt(at, `${quote(first)} is ignored before "begin"; options go after "end"`),
        );
    } else if (this.titles.length < MOST_TITLES) this.titles.push({ line: at.line, text: words.join(' ') });
  }

  private readLinearity(words: string[], at: SourceLocation): void {
    const numbers = this.linearity?.numbers ?? [];
    for (const word of words) {
      const number = parseWhole(word);
      if (!this.needsLinearity()) {
        if (!looksNumeric(word)) return;
        throw new InputError(`linearity announces ${counted(numbers[0], 'row')} but lists more`, at);
      }
      if (number === undefined || (number === 0 && numbers.length > 0)) {
        throw new InputError(
          `linearity needs a count and then that many row numbers from 1, but has ${quote(word)}`,
          at,
        );
      }
      if (numbers.length === 0 && number > LIMITS.listLength)
        throw new InputError(`linearity is past the limit of ${LIMITS.listLength} rows`, at);
      numbers.push(number);
    }
  }

  private readSize(size: string[], words: string[], at: LineLocation): Header | undefined {
    // `*****` stands for the row count, and any other star starts a comment.
    const isUncounted =
      size.length === 0 &&
      /^\*+$/.test(words[0] ?? '') &&
      /^\d+$/.test(words[1] ?? '') &&
      /^(?:integer|rational|real|tope)$/i.test(words[2] ?? 'real');
    for (const [place, word] of words.entries()) {
      if (startsComment(word) && !(isUncounted && place === 0)) break;
      if (size.length < 3) size.push(word);
      else if (looksNumeric(word)) throw new InputError('the first row must start on a new line', at);
      else break;
    }
    const [rows, columns, type] = size;
    const fail = (reason: string): never => {
      throw new InputError(
        `${reason}; after "begin" come the rows, the columns and the number type, as in "6 4 integer"`,
        at,
      );
    };
    if (rows === undefined) return undefined;
    const rowCount = rows.startsWith('*')
      ? undefined
      : (parseWhole(rows) ?? fail(`${quote(rows)} is not a row count`));
    if (rowCount !== undefined && rowCount > LIMITS.rows)
      throw new InputError(`${quote(rows)} rows are more than the limit of ${LIMITS.rows}`, at);
    if (columns === undefined) return undefined;
    const width = parseWhole(columns) || fail(`${quote(columns)} is not a column count`);
    if (type === undefined) return undefined;
    if (!/^(?:integer|rational|real)$/i.test(type)) fail(`${quote(type)} is not integer, rational or real`);
    return this.complete(at, { rowCount, width, numberType: type.toLowerCase() as NumberType });
  }
}
