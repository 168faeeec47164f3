import { Observable, type Subscriber } from 'rxjs';

import { clearance, deliver } from './backpressure.js';
import { Notifier } from './notifier.js';

/** How long work may keep the event loop from signals, timers and worker messages. */
const SLICE_MILLISECONDS = 15;

type Items<Value> = Iterable<Value> | AsyncIterable<Value>;

async function pump<Value>(
  open: (signal: AbortSignal) => Items<Value>,
  subscriber: Subscriber<Value>,
  signal: AbortSignal,
): Promise<void> {
  const notifier = new Notifier();
  signal.addEventListener('abort', notifier.notify);
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  const send = (value: Value): Promise<void> | undefined => {
    const room = deliver(subscriber, value);
    const isSliceOver = performance.now() > sliceEnd;
    if (subscriber.closed || (!room && !isSliceOver)) return undefined;
    const resume = (): void => {
      if (isSliceOver) sliceEnd = performance.now() + SLICE_MILLISECONDS;
      notifier.notify();
    };
    void Promise.resolve(room).then(isSliceOver ? () => setImmediate(resume) : resume);
    return notifier.wait();
  };

  // Every sink of a shared run subscribes before the first value.
  await clearance();
  if (subscriber.closed) return;
  const items = open(signal);
  if (Symbol.iterator in items) {
    for (const value of items) {
      const wait = send(value);
      if (wait) await wait;
      if (subscriber.closed) return;
    }
  } else {
    for await (const value of items) {
      await send(value);
      if (subscriber.closed) return;
    }
  }
}

/**
 * A cold source that takes the next item only while every sink has room. Unsubscribing aborts `signal` and closes
 * the iterator, so that its `finally` blocks run.
 *
 * @example paced(function* () { for (let i = 0; ; i++) yield i; }).pipe(take(3))
 */
export function paced<Value>(open: (signal: AbortSignal) => Items<Value>): Observable<Value> {
  return new Observable<Value>((subscriber) => {
    const controller = new AbortController();
    pump(open, subscriber, controller.signal).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
    return () => controller.abort(STOPPED);
  });
}

/** The reason of each abort. A reason of its own would cost each a stack trace. */
const STOPPED = new Error('the stream was unsubscribed');
