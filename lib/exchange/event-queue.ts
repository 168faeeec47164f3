// What the readers of other programs' formats share.
import { InputError, type SourceLocation, describeAt } from '../errors.js';
import { GeneratorCheck } from '../format/generator-check.js';
import type { Header } from '../format/header-reader.js';
import { OptionReader, type OptionUse } from '../format/option-reader.js';
import {
  type LineParser,
  type ParseSettings,
  type ReadEvent,
  checkFitsBase,
} from '../format/polyhedra-parser.js';
import { RowScanner } from '../format/row-scanner.js';
import { LIMITS } from '../limits.js';
import { parseNumber } from '../numbers/number-token.js';
import { RowTable } from '../numbers/row-table.js';
import type { Representation } from '../system.js';

type Shape = Omit<Header, 'file' | 'line' | 'linearity' | 'representation'> &
  Pick<Partial<Header>, 'linearity'> & { readonly representation: Representation };

/** Turns a header and rows into the events that a cdd file would give. */
export class EventQueue {
  /** Call `countRow` after appending to it. */
  rows = new RowTable(0);
  rowCount = 0;
  private events: ReadEvent[] = [];
  private representation: Representation = 'H';
  private scanner?: RowScanner;
  private readonly generators: GeneratorCheck;

  constructor(
    readonly settings: ParseSettings,
    private readonly locate: () => SourceLocation,
  ) {
    this.generators = new GeneratorCheck(locate);
  }

  begin(shape: Shape, at = this.locate()): void {
    const header = { linearity: new Set<number>(), ...shape, ...at };
    if (this.settings.base) checkFitsBase(header, this.settings.base);
    this.representation = shape.representation;
    this.rows = new RowTable(shape.width);
    this.events.push({ type: 'header', header });
  }

  /** Adds a row of as many words as there are columns. */
  addWords(words: readonly string[]): void {
    const scanner = (this.scanner ??= new RowScanner(this.rows.width, this.locate));
    const text = words.join(' ');
    if (scanner.scan(text) < text.length) for (const word of words) parseNumber(word, this.locate());
    scanner.commit(this.rows);
    this.countRow();
  }

  countRow(): void {
    const { generators, rows } = this;
    if (this.rowCount === LIMITS.rows)
      throw new InputError(`there are more rows than the limit of ${LIMITS.rows}`, this.locate());
    if (this.representation === 'V') generators.observe(rows, false);
    if (generators.fault) {
      rows.dropLast();
      throw generators.fault;
    }
    this.rowCount++;
  }

  add(event: ReadEvent): void {
    this.events.push(event);
  }

  warn(reason: string, at = this.locate()): void {
    this.events.push({ type: 'warning', message: describeAt(at, reason) });
  }

  end(objective?: OptionUse): void {
    const { uses, warnings } = OptionReader.ofFlags(this.settings.extraOptions);
    this.flush();
    for (const message of [this.generators.warning ?? [], warnings].flat())
      this.events.push({ type: 'warning', message });
    this.events.push({ type: 'end', representation: this.representation, options: uses, objective });
  }

  drain(): ReadEvent[] {
    this.flush();
    return this.events.splice(0);
  }

  private flush(): void {
    const { rows } = this;
    if (rows.count === 0) return;
    this.events.push({ type: 'rows', rows, firstRow: this.rowCount - rows.count + 1 });
    this.rows = new RowTable(rows.width, rows.count);
  }
}

/** The reader of a text format. */
export abstract class TextReader implements LineParser {
  lineCount = 0;
  protected readonly queue: EventQueue;

  constructor(
    protected readonly file: string,
    settings: ParseSettings,
  ) {
    this.queue = new EventQueue(settings, () => this.at());
  }

  protected abstract read(line: string): void;

  abstract finish(): void;

  push(line: string): void {
    this.lineCount++;
    this.read(line);
  }

  drain(): ReadEvent[] {
    return this.queue.drain();
  }

  protected at(line = this.lineCount): SourceLocation {
    return { file: this.file, line: Math.max(1, line) };
  }

  protected fail(reason: string, line?: number): never {
    throw new InputError(reason, this.at(line));
  }
}

/** Takes a binary file in pieces of any length. */
export interface ByteParser {
  push(bytes: Uint8Array): void;
  finish(): void;
  drain(): ReadEvent[];
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
