// Plain rows, gathered into the events that a file would give.
import { Observable, type OperatorFunction, takeWhile } from 'rxjs';

import { storedRows } from '../../lib/algebra/sparse-system.js';
import type { System } from '../../lib/algebra/system.js';
import { type Entries, type Numeric, isEntries, toRationals } from '../../lib/api/descriptions.js';
import { EventQueue } from '../../lib/formats/event-queue.js';
import type { ReadEvent } from '../../lib/formats/reading.js';
import { InputError, quote } from '../../lib/runtime/errors.js';
import { deliver, holdSource } from '../flow/backpressure.js';
import { InputEvent } from './events.js';

const ROWS_PER_BATCH = 1024;

/** Checks a row against the shape of the polyhedron, and copies it, so that its owner may use it again. */
function addRow(queue: EventQueue, row: unknown): void {
  const { width } = queue.rows;
  const name = `row ${queue.rowCount + 1}`;
  if (!isEntries(row))
    throw new InputError(
      `checkExternal takes arrays of numbers, or the events of readExternal; ${name} is ${quote(String(row))}`,
    );
  const entries = queue.representation === 'V' && row.length === width - 1 ? [1, ...row] : [...row];
  // The scanner keeps a double's decimal without a BigInt.
  const isPlain = (entry: Numeric): entry is number =>
    typeof entry === 'number' && Math.abs(entry) <= Number.MAX_SAFE_INTEGER;
  if (entries.length === width && entries.every(isPlain)) return queue.addWords(entries);
  queue.rows.appendRationals(toRationals(entries, width, name));
  queue.countRow();
}

/** A batch leaves when it is full, or as soon as the source lets the event loop turn. Events of a file pass as they are. */
export function toReadEvents(base: System): OperatorFunction<InputEvent | Entries, ReadEvent> {
  const shape = {
    representation: base.representation,
    width: storedRows(base).width,
    numberType: 'rational',
    isBare: true,
  } as const;
  return (source) =>
    new Observable<ReadEvent>((subscriber) => {
      const queue: EventQueue = new EventQueue({}, () => ({ file: 'rows', line: queue.rowCount + 1 }));
      let kind: 'file' | 'rows' | undefined;
      let timer: NodeJS.Immediate | undefined;
      // A batch sent by the timer cannot hold the source itself, so the next row does that for it.
      let room: Promise<unknown> | undefined;
      const flush = (): void => {
        clearImmediate(timer);
        timer = undefined;
        for (const event of queue.drain()) room = deliver(subscriber, event) ?? room;
      };
      const fail = (error: unknown): void => {
        flush();
        subscriber.error(error);
      };
      const accept = (value: InputEvent | Entries): void => {
        const isEvent = value instanceof InputEvent;
        if (kind === (isEvent ? 'rows' : 'file'))
          throw new InputError('checkExternal takes plain rows or the events of readExternal, but not both');
        if (!kind && !isEvent) queue.begin(shape);
        kind = isEvent ? 'file' : 'rows';
        if (isEvent) return subscriber.next(InputEvent.contentOf(value));
        addRow(queue, value);
        if (queue.rows.count === ROWS_PER_BATCH) flush();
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
          if (!kind) queue.begin(shape);
          if (kind !== 'file') queue.end();
          flush();
          subscriber.complete();
        },
      });
    });
}
