import type { Writable } from 'node:stream';
import { type MonoTypeOperatorFunction, defer } from 'rxjs';
import { ResultFile, type TextTarget, publishTogether } from '../files/result-file.js';
import { type Sink, writeTo } from './sink.js';
import { StreamTarget } from './stream-target.js';

/** One sink on a stream, which is left open, or on a file, which appears only when the run has ended well. */
export function writeText<Event>(
  destination: string | Writable,
  open: (target: TextTarget, file?: ResultFile) => Sink<Event>,
  streamName = 'the stream',
): MonoTypeOperatorFunction<Event> {
  return (source) =>
    defer(() => {
      if (typeof destination !== 'string') {
        const live = new StreamTarget(destination, streamName);
        return source.pipe(
          writeTo(() => open(live)),
          live.watch(),
        );
      }
      const file = new ResultFile(destination);
      const sink = open(file, file);
      return source.pipe(
        writeTo(() => ({
          write: (event: Event) => sink.write(event),
          commit: async (signal) => {
            await sink.commit?.(signal);
            await publishTogether([file], signal);
          },
          close: () => file.close(),
        })),
      );
    });
}
