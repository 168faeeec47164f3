import type { Observable, OperatorFunction } from 'rxjs';

import { holdSource } from './backpressure.js';
import { Notifier } from './notifier.js';
import { paced } from './paced.js';

/**
 * The values of an Observable, for `for await` or `stream.pipeline`. The source waits for the consumer, and
 * leaving the loop or aborting `signal` unsubscribes.
 *
 * @example for await (const verdict of iterate(verdicts)) console.log(verdict.row);
 */
export async function* iterate<Value>(
  source: Observable<Value>,
  signal?: AbortSignal,
): AsyncGenerator<Value, void, undefined> {
  let queue: Value[] = [];
  let ending: { readonly failed: boolean; readonly error?: unknown } | undefined;
  const news = new Notifier();
  const room = new Notifier();
  const end = (failed: boolean, error?: unknown): void => {
    ending = { failed, error };
    news.notify();
  };
  signal?.throwIfAborted();
  const subscription = source.subscribe({
    next: (value) => {
      if (queue.push(value) === 1) holdSource(room.wait());
      news.notify();
    },
    error: (error: unknown) => end(true, error),
    complete: () => end(false),
  });
  const abort = (): void => {
    subscription.unsubscribe();
    queue = [];
    end(true, signal?.reason);
  };
  signal?.addEventListener('abort', abort);
  try {
    for (;;) {
      const values = queue;
      queue = [];
      for (const value of values) yield value;
      if (queue.length > 0) continue;
      if (ending?.failed) throw ending.error;
      if (ending) return;
      room.notify();
      await news.wait();
    }
  } finally {
    signal?.removeEventListener('abort', abort);
    subscription.unsubscribe();
    room.notify();
  }
}

/** An operator from an async generator function, with backpressure and cancellation on both sides. */
export function transform<In, Out>(
  stage: (items: AsyncIterable<In>, signal: AbortSignal) => AsyncIterable<Out>,
): OperatorFunction<In, Out> {
  return (source) => paced((signal) => stage(iterate(source, signal), signal));
}
