// Normaliz's input files, of the kinds that state a polyhedron and nothing else.
import { unitVector } from '../../algebra/linear/vectors.js';
import { looksNumeric, parseNumber, parseWhole } from '../../algebra/numbers/number-token.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import type { Representation } from '../../algebra/system.js';
import { type LineLocation, DimensionError, counted, quote } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { range } from '../../runtime/steps.js';
import { ONE, ZERO } from '../models/model.js';
import { TextReader } from '../readers.js';
import { splitWords } from '../words.js';

interface Kind {
  readonly representation: Representation;
  /** How many more entries than `amb_space` a row has. With one more, the last is a constant or a denominator. */
  readonly extra: -1 | 0 | 1;
  readonly isEquation?: boolean;
}

const KINDS = new Map<string, Kind>([
  ['cone', { representation: 'V', extra: 0 }],
  ['vertices', { representation: 'V', extra: 1 }],
  ['polytope', { representation: 'V', extra: -1 }],
  ['inequalities', { representation: 'H', extra: 0 }],
  ['inhom_inequalities', { representation: 'H', extra: 1 }],
  ['equations', { representation: 'H', extra: 0, isEquation: true }],
  ['inhom_equations', { representation: 'H', extra: 1, isEquation: true }],
]);

interface Row {
  readonly entries: Rational[];
  readonly line: number;
}

interface Matrix {
  readonly keyword: string;
  readonly kind: Kind;
  readonly rows: readonly Row[];
}

/** Line breaks mean nothing in this format, so the words are read once they have all come. */
export class NormalizReader extends TextReader {
  private readonly words: string[] = [];
  private readonly lines: number[] = [];
  private place = 0;
  private openComment?: LineLocation;
  /** Missing for `auto`, until a matrix shows it. */
  private space?: number;

  protected read(line: string): void {
    for (const part of line.split(/(\/\*|\*\/)/)) {
      if (part === '/*') this.openComment ??= this.at();
      else if (part === '*/' && this.openComment) this.openComment = undefined;
      else if (!this.openComment)
        for (const word of splitWords(part.replace(/[[\],;:]|\.\./g, ' $& '))) {
          this.words.push(word);
          this.lines.push(this.lineCount);
        }
    }
  }

  finish(): void {
    if (this.openComment) this.fail('this comment is never closed', this.openComment.line);
    if (!this.skip('amb_space')) this.expected('amb_space');
    if (!this.skip('auto')) this.setSpace(this.takeCount('the dimension'));
    const matrices: Matrix[] = [];
    while (this.place < this.words.length) matrices.push(this.takeMatrix(matrices[0]));
    if (matrices.length === 0 || this.space === undefined)
      this.fail('the file has no generators or inequalities');
    this.emit(matrices, this.space + Math.min(0, matrices[0].kind.extra) + 1);
  }

  private get line(): number {
    return this.lines[Math.min(this.place, this.lines.length - 1)];
  }

  private expected(what: string): never {
    const word = this.words.at(this.place);
    if (word === undefined) this.fail(`the file stops where ${what} must stand; is it cut short?`);
    this.fail(`${what} must stand here, and not ${quote(word)}`, this.line);
  }

  private skip(word: string): boolean {
    if (this.words[this.place] !== word) return false;
    this.place++;
    return true;
  }

  private takeCount(what: string): number {
    const count = parseWhole(this.words[this.place] ?? '') ?? this.expected(what);
    this.place++;
    return count;
  }

  private takeNumber(): Rational {
    if (!looksNumeric(this.words[this.place] ?? '')) this.expected('a number');
    const at = this.at(this.line);
    if (/^[-+]?0\d+$/.test(this.words[this.place]))
      this.fail('Normaliz reads a number with a leading 0 as octal; write it without', this.line);
    return parseNumber(this.words[this.place++], at);
  }

  private setSpace(space: number): void {
    if (space < 1 || space >= LIMITS.columns)
      this.fail(`amb_space must be from 1 to ${LIMITS.columns - 1}`, this.lines[this.place - 1]);
    this.space = space;
  }

  private takeMatrix(first?: Matrix): Matrix {
    const { line } = this;
    const keyword = this.words[this.place];
    if (looksNumeric(keyword)) this.fail('there are more numbers than the count of rows allows', line);
    const kind =
      KINDS.get(keyword) ??
      this.fail(
        `Normaliz's keyword ${quote(keyword)} is not supported; only ${[...KINDS.keys()].join(', ')} are read`,
        line,
      );
    if (
      first &&
      (first.kind.representation !== kind.representation || first.kind.extra < 0 !== kind.extra < 0)
    )
      this.fail(`${keyword} is not supported together with ${first.keyword}`, line);
    this.place++;
    const isTransposed = this.skip('transpose');
    const rows = this.skip('[')
      ? this.takeBracketed(kind, isTransposed)
      : this.takeCounted(kind, isTransposed);
    return { keyword, kind, rows };
  }

  private takeCounted({ extra }: Kind, isTransposed: boolean): Row[] {
    if (this.space === undefined) this.expected('a matrix in brackets, after amb_space auto,');
    const length = this.space + extra;
    if (this.skip('unit_matrix'))
      return range(length).map((row) => ({
        line: this.line,
        entries: range(length).map((j) => (j === row ? ONE : ZERO)),
      }));
    const count = this.takeCount('the count of rows');
    if (count > this.words.length) this.fail(`the file is too short for ${counted(count, 'row')}`, this.line);
    const isSparse = this.skip('sparse');
    const rows = range(isTransposed ? length : count).map(() => {
      const { line } = this;
      const size = isTransposed ? count : length;
      return { line, entries: isSparse ? this.takeSparse(size) : range(size).map(() => this.takeNumber()) };
    });
    return isTransposed ? transposed(rows) : rows;
  }

  /** As `1:2 4..6:-1;`. */
  private takeSparse(length: number): Rational[] {
    const entries = range(length).map(() => ZERO);
    while (!this.skip(';')) {
      const { line } = this;
      const column = this.takeCount('a column or a semicolon');
      const last = this.skip('..') ? this.takeCount('a column') : column;
      if (column < 1 || last < column || last > length)
        this.fail(`the column must be from 1 to ${length}`, line);
      if (!this.skip(':')) this.expected('a colon');
      entries.fill(this.takeNumber(), column - 1, last);
    }
    return entries;
  }

  /** As `[[1, 0], [0, 1]]`, after the first bracket. */
  private takeBracketed({ extra }: Kind, isTransposed: boolean): Row[] {
    const written = this.takeList(() => {
      const { line } = this;
      if (!this.skip('[')) this.expected('a row in brackets');
      return { line, entries: this.takeList(() => this.takeNumber()) };
    });
    if (written.length === 0) return [];
    this.checkLengths(written, written[0].entries.length);
    const rows = isTransposed ? transposed(written) : written;
    const space = this.space ?? (rows.at(0)?.entries.length ?? 0) - extra;
    this.setSpace(space);
    this.checkLengths(rows, space + extra);
    return rows;
  }

  private takeList<Item>(takeItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skip(']')) {
      items.push(takeItem());
      if (!this.skip(',')) this.skip(';');
    }
    return items;
  }

  private checkLengths(rows: readonly Row[], length: number): void {
    const odd = rows.find(({ entries }) => entries.length !== length);
    if (odd)
      throw new DimensionError(
        `the row has ${counted(odd.entries.length, 'number')} where ${length} are needed`,
        this.at(odd.line),
      );
  }

  /** As a row of a cdd file. */
  private entriesOf({ entries, line }: Row, { representation, extra }: Kind): Rational[] {
    if (extra < 1) return [extra < 0 ? ONE : ZERO, ...entries];
    const last = entries[entries.length - 1];
    const row = [last, ...entries.slice(0, -1)];
    if (representation === 'H') return row;
    if (last.numerator <= 0n) this.fail('a vertex ends with its denominator, which must be positive', line);
    return row.map((entry) => entry.divide(last));
  }

  private emit(matrices: readonly Matrix[], width: number): void {
    const { queue } = this;
    const { representation, extra } = matrices[0].kind;
    const kinds = matrices.flatMap(({ kind, rows }) => rows.map(() => kind));
    const linearity = new Set(kinds.flatMap(({ isEquation }, row) => (isEquation ? row : [])));
    queue.begin({ representation, width, numberType: 'rational', isBare: true, linearity }, this.at(1));
    for (const { kind, rows } of matrices)
      for (const row of rows) {
        queue.rows.appendRationals(this.entriesOf(row, kind));
        queue.countRow();
      }
    const isOrthant = matrices.every(({ kind }) => kind.isEquation);
    if (isOrthant)
      queue.note('without inequalities, every coordinate is at least 0, as in Normaliz', this.at(1));
    const isOrigin = representation === 'V' && extra >= 0 && kinds.length === 0;
    for (const column of isOrigin ? [0] : isOrthant ? range(width).slice(1) : []) {
      queue.rows.append(unitVector(width, column));
      queue.countRow();
    }
    queue.end();
  }
}

function transposed(rows: readonly Row[]): Row[] {
  return range(rows.at(0)?.entries.length ?? 0).map((column) => ({
    line: rows[0].line,
    entries: rows.map(({ entries }) => entries[column]),
  }));
}
