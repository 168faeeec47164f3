import { Observable } from 'rxjs';

import { NodeWorkers } from './node-workers.js';

/** Runs a computation that may call for threads. They end with the subscription, and the death of one fails it. */
export function withWorkers<Event>(
  threads: number | undefined,
  run: (workers: NodeWorkers) => Observable<Event>,
): Observable<Event> {
  return new Observable<Event>((subscriber) => {
    const workers = new NodeWorkers(threads, (error) => subscriber.error(error));
    subscriber.add(() => workers.stop());
    return run(workers).subscribe(subscriber);
  });
}
