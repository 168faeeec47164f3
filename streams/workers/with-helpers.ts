import { Observable } from 'rxjs';
import type { RecruitHelpers } from '../../lib/dd/pair-search.js';
import { Crew, threadCount } from './crew.js';

/** Runs a computation that may call for threads to help its pair search. They end with the subscription. */
export function withHelpers<Event>(
  threads: number | undefined,
  run: (recruit: RecruitHelpers) => Observable<Event>,
): Observable<Event> {
  return new Observable<Event>((subscriber) => {
    const crew = new Crew((error) => subscriber.error(error));
    subscriber.add(() => crew.stop());
    const recruit: RecruitHelpers = (shared) => {
      // A later search starts only after the earlier cone is done with.
      crew.stop();
      for (let helper = 1; helper < threadCount(threads); helper++) crew.start({ task: 'search', shared });
    };
    return run(recruit).subscribe(subscriber);
  });
}
