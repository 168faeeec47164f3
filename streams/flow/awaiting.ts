import type { Observable, OperatorFunction } from 'rxjs';

import { transform } from './iterate.js';
import { paced } from './paced.js';

/**
 * As RxJS's `from`, but it takes the next item only while every consumer has room.
 *
 * @example pullFrom(cursor).pipe(map(({ b, x, y }) => [b, x, y]), checkExternal(base))
 */
export function pullFrom<Value>(items: Iterable<Value> | AsyncIterable<Value>): Observable<Value> {
  return paced(() => items);
}

/**
 * As `concatMap` with a promise, but the source waits too, so nothing piles up. Unsubscribing aborts `signal`.
 *
 * @example verdicts.pipe(bufferCount(1000), awaitMap((batch) => database.insert(batch)))
 */
export function awaitMap<In, Out>(
  project: (value: In, index: number, signal: AbortSignal) => Out | PromiseLike<Out>,
): OperatorFunction<In, Out> {
  return transform(async function* (values, signal) {
    let index = 0;
    for await (const value of values) yield await project(value, index++, signal);
  });
}
