import { type MonoTypeOperatorFunction, concat, defer, finalize, ignoreElements, tap } from 'rxjs';
import { paced } from '../flow/paced.js';

/** Something that is told every event of a run. */
export interface Sink<Event> {
  write(event: Event): void;
  /** The run has ended well. The signal is aborted if it is unsubscribed meanwhile. */
  commit?(signal: AbortSignal): void | Promise<void>;
  /** Called last, however the run ended. */
  close?(): void;
}

/** Feeds a run to a sink that is opened for each subscription, and passes its events on. */
export function writeTo<Event>(open: () => Sink<Event>): MonoTypeOperatorFunction<Event> {
  return (source) =>
    defer(() => {
      const sink = open();
      const commit = paced(async function* (signal) {
        yield await sink.commit?.(signal);
      });
      return concat(source.pipe(tap((event) => sink.write(event))), commit.pipe(ignoreElements())).pipe(
        finalize(() => sink.close?.()),
      );
    });
}
