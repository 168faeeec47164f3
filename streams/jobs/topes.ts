import type { Observable } from 'rxjs';

import { type Problem, toleranceOf } from '../../lib/format/problem.js';
import { topesWithin } from '../../lib/real/listing.js';
import type { JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { originOf, runSteps } from './job.js';

export function topesJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  return runSteps(function* () {
    yield { type: 'header', result: 'topes', input: originOf(problem) };
    let rowCount = 0;
    for (const step of topesWithin(problem.system, toleranceOf(problem, settings))) {
      if (step.type === 'topes') rowCount += step.count;
      yield step;
    }
    yield { type: 'summary', result: 'topes', rowCount };
  });
}
