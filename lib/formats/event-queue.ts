import { parseNumber } from '../algebra/numbers/number-token.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Representation } from '../algebra/system.js';
import { type SourceLocation, InputError, describeAt } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import type { Header } from './cdd/header-reader.js';
import { OptionReader } from './cdd/option-reader.js';
import { RowScanner } from './cdd/row-scanner.js';
import { GeneratorCheck } from './generator-check.js';
import { type Extras, type ReadEvent, type ParseSettings, checkFitsBase } from './reading.js';
import type { SparseCut } from './sparse-rows.js';

type Shape = Omit<Header, 'file' | 'line' | 'linearity'> & Pick<Partial<Header>, 'linearity'>;

/** Turns a header and rows, from any source, into events. */
export class EventQueue {
  /** Call `countRow` after appending to it. */
  rows = new RowTable(0);
  rowCount = 0;
  /** Missing while a last line may still decide it. A fault among generators is reported only once it is known. */
  representation?: Representation;
  readonly generators: GeneratorCheck;
  private events: ReadEvent[] = [];
  private scanner?: RowScanner;
  private hasWarned = false;

  constructor(
    readonly settings: ParseSettings,
    private readonly locate: () => SourceLocation,
  ) {
    this.generators = new GeneratorCheck(locate);
  }

  begin(shape: Shape, at = this.locate()): void {
    const header = { linearity: new Set<number>(), ...shape, ...at };
    if (this.settings.base) checkFitsBase(header, this.settings.base);
    [this.representation, this.rows, this.rowCount] = [shape.representation, new RowTable(shape.width), 0];
    this.events.push({ type: 'header', header });
  }

  /** Adds a row of as many words as there are columns. */
  addWords(words: readonly (string | number)[]): void {
    const scanner = (this.scanner ??= new RowScanner(this.rows.width, this.locate));
    const text = words.join(' ');
    if (scanner.scan(text) < text.length) for (const word of words) parseNumber(`${word}`, this.locate());
    scanner.commit(this.rows);
    this.countRow();
  }

  /** Adds an inequality or equation of an external file. */
  addSparse(cut: SparseCut): void {
    const last = this.events.at(-1);
    this.countRow();
    if (last?.type === 'sparse') last.cuts.push(cut);
    else this.add({ type: 'sparse', width: this.rows.width, firstRow: this.rowCount, cuts: [cut] });
  }

  countRow(isLinearity = false): void {
    const { generators, rows, representation } = this;
    if (this.rowCount === LIMITS.rows)
      throw new InputError(`there are more rows than the limit of ${LIMITS.rows}`, this.locate());
    if (representation !== 'H') generators.observe(rows, isLinearity);
    if (representation === 'V' && generators.fault) {
      rows.dropLast();
      throw generators.fault;
    }
    this.rowCount++;
  }

  /** After the rows so far. */
  add(event: ReadEvent): void {
    this.flush();
    this.events.push(event);
  }

  warn(reason: string, at = this.locate()): void {
    this.events.push({ type: 'warning', message: describeAt(at, reason) });
  }

  /** Reports a choice that is most likely right. */
  note(reason: string, at = this.locate()): void {
    this.events.push({ type: 'warning', message: describeAt(at, reason), isNote: true });
  }

  /** @param readers of the options, by default only those of the flags */
  end(extras: Extras = {}, readers = [OptionReader.ofFlags(this.settings.extraOptions)]): void {
    const { representation = 'H' } = this;
    for (const message of readers.flatMap(({ warnings }) => warnings)) this.add({ type: 'warning', message });
    this.add({ type: 'end', representation, options: readers.flatMap(({ uses }) => uses), extras });
  }

  drain(): ReadEvent[] {
    this.flush();
    return this.events.splice(0);
  }

  private flush(): void {
    const { rows, generators } = this;
    if (this.representation === 'V' && generators.warning && !this.hasWarned) {
      this.events.push(generators.warning);
      this.hasWarned = true;
    }
    if (rows.count === 0) return;
    this.events.push({ type: 'rows', rows, firstRow: this.rowCount - rows.count + 1 });
    this.rows = new RowTable(rows.width, rows.count);
  }
}
