import type { Writable } from 'node:stream';
import { Observable, type MonoTypeOperatorFunction } from 'rxjs';
import type { TextTarget } from '../files/result-file.js';
import { writeFailure } from '../files/system-errors.js';
import { holdSource } from '../flow/backpressure.js';

/** Text for a Node stream. While the stream is full, the run's source waits. */
export class StreamTarget implements TextTarget {
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly stream: Writable,
    private readonly name: string,
  ) {}

  append(data: string | Uint8Array): void {
    if (data.length === 0) return;
    let hasRoom = true;
    this.lastWrite = new Promise((resolve) => (hasRoom = this.stream.write(data, resolve)));
    if (!hasRoom) holdSource(this.lastWrite);
  }

  /** Fails the run when the stream fails, and lets it complete only once everything is written. */
  watch<Event>(): MonoTypeOperatorFunction<Event> {
    return (source) =>
      new Observable((subscriber) => {
        const fail = (error: unknown): void => subscriber.error(writeFailure(this.name, error));
        const closed = (): void => fail(new Error('it was closed'));
        this.stream.on('error', fail).on('close', closed);
        // A write that is still under way may yet fail, and must find a listener.
        subscriber.add(
          () =>
            void this.lastWrite.then(() =>
              setImmediate(() => this.stream.off('error', fail).off('close', closed)),
            ),
        );
        return source.subscribe({
          next: (event) => subscriber.next(event),
          error: (error: unknown) => subscriber.error(error),
          complete: () => void this.lastWrite.then((error) => (error ? fail(error) : subscriber.complete())),
        });
      });
  }
}
