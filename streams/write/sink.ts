import { type MonoTypeOperatorFunction, defer, finalize, tap } from 'rxjs';

/** Something that is told every event of a run. */
export interface Sink<Event> {
  write(event: Event): void;
  /** The run has ended well. */
  commit?(): void;
  /** Called last, however the run ended. */
  close?(): void;
}

/** Feeds one run to sinks that are opened for each subscription, and passes its events on. */
export function writeTo<Event>(...openers: readonly (() => Sink<Event>)[]): MonoTypeOperatorFunction<Event> {
  return (source) =>
    defer(() => {
      const sinks: Sink<Event>[] = [];
      return defer(() => {
        for (const open of openers) sinks.push(open());
        return source;
      }).pipe(
        tap({
          next: (event) => {
            for (const sink of sinks) sink.write(event);
          },
          complete: () => {
            for (const sink of sinks) sink.commit?.();
          },
        }),
        finalize(() => {
          for (const sink of sinks) sink.close?.();
        }),
      );
    });
}
