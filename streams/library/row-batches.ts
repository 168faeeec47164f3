// Plain rows, gathered into the events that a file would give.
import { Observable, type OperatorFunction, takeWhile } from 'rxjs';

import { type Entries, type Numeric, isEntries, toRationals } from '../../lib/descriptions.js';
import { InputError, type SourceLocation, quote } from '../../lib/errors.js';
import { GeneratorCheck } from '../../lib/format/generator-check.js';
import type { Header } from '../../lib/format/header-reader.js';
import type { ReadEvent } from '../../lib/format/polyhedra-parser.js';
import { RowScanner } from '../../lib/format/row-scanner.js';
import { RowTable } from '../../lib/numbers/row-table.js';
import type { System } from '../../lib/system.js';
import { deliver, holdSource } from '../flow/backpressure.js';
import { InputEvent } from './events.js';

const ROWS_PER_BATCH = 1024;
const SOURCE = 'rows';

/** Checks rows against the shape of a polyhedron, and copies them, so that their owner may use them again. */
class RowPacker {
  rows: RowTable;
  count = 0;
  private readonly scanner: RowScanner;
  private readonly generators: GeneratorCheck;

  constructor(private readonly base: System) {
    const locate = (): SourceLocation => ({ file: SOURCE, line: this.count + 1 });
    this.rows = new RowTable(base.rows.width);
    this.scanner = new RowScanner(base.rows.width, locate);
    this.generators = new GeneratorCheck(locate);
  }

  add(row: unknown): void {
    const { width } = this.rows;
    const name = `row ${this.count + 1}`;
    if (!isEntries(row))
      throw new InputError(
        `checkExternal takes arrays of numbers, or the events of readExternal; ${name} is ${quote(String(row))}`,
      );
    const isGenerator = this.base.representation === 'V';
    const entries = isGenerator && row.length === width - 1 ? [1, ...row] : [...row];
    // The scanner keeps a double's decimal without a BigInt.
    const isPlain = (entry: Numeric): boolean =>
      typeof entry === 'number' && Math.abs(entry) <= Number.MAX_SAFE_INTEGER;
    if (entries.length === width && entries.every(isPlain)) {
      this.scanner.scan(entries.join(' '));
      this.scanner.commit(this.rows);
    } else this.rows.appendRationals(toRationals(entries, width, name));
    if (isGenerator) this.generators.observe(this.rows, false);
    if (this.generators.fault) {
      this.rows.dropLast();
      throw this.generators.fault;
    }
    this.count++;
  }

  /** The rows since the last batch. */
  takeBatch(): ReadEvent[] {
    const { rows } = this;
    if (rows.count === 0) return [];
    this.rows = new RowTable(rows.width);
    return [{ type: 'rows', rows, firstRow: this.count - rows.count + 1 }];
  }
}

/** A batch leaves when it is full, or as soon as the source lets the event loop turn. Events of a file pass as they are. */
export function toReadEvents(base: System): OperatorFunction<InputEvent | Entries, ReadEvent> {
  const { representation } = base;
  const header: Header = {
    file: SOURCE,
    line: 1,
    width: base.rows.width,
    numberType: 'rational',
    linearity: new Set(),
    isBare: true,
  };
  return (source) =>
    new Observable<ReadEvent>((subscriber) => {
      const packer = new RowPacker(base);
      let kind: 'file' | 'rows' | undefined;
      let timer: NodeJS.Immediate | undefined;
      // A batch sent by the timer cannot hold the source itself, so the next row does that for it.
      let room: Promise<unknown> | undefined;
      const send = (events: readonly ReadEvent[]): void => {
        for (const event of events) room = deliver(subscriber, event) ?? room;
      };
      const flush = (): void => {
        clearImmediate(timer);
        timer = undefined;
        send(packer.takeBatch());
      };
      const fail = (error: unknown): void => {
        flush();
        subscriber.error(error);
      };
      const accept = (value: InputEvent | Entries): void => {
        const isEvent = value instanceof InputEvent;
        if (kind === (isEvent ? 'rows' : 'file'))
          throw new InputError('checkExternal takes plain rows or the events of readExternal, but not both');
        if (!kind && !isEvent) send([{ type: 'header', header }]);
        kind = isEvent ? 'file' : 'rows';
        if (isEvent) return subscriber.next(InputEvent.contentOf(value));
        packer.add(value);
        if (packer.rows.count === ROWS_PER_BATCH) flush();
        else timer ??= setImmediate(flush);
        if (room) holdSource(room);
        room = undefined;
      };
      subscriber.add(() => clearImmediate(timer));
      return source.pipe(takeWhile(() => !subscriber.closed)).subscribe({
        next: (value) => {
          try {
            accept(value);
          } catch (error) {
            fail(error);
          }
        },
        error: fail,
        complete: () => {
          if (!kind) send([{ type: 'header', header }]);
          flush();
          if (kind !== 'file') send([{ type: 'end', representation, options: [] }]);
          subscriber.complete();
        },
      });
    });
}
