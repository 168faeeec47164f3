import type { Observable } from 'rxjs';
import { listTopes } from '../../lib/arrangement/topes.js';
import type { Problem } from '../../lib/format/problem.js';
import type { JobEvent } from './events.js';
import { type JobSettings, originOf, runSteps, toleranceOf } from './job.js';

export function topesJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  return runSteps(function* () {
    yield { type: 'header', result: 'topes', input: originOf(problem) };
    let rowCount = 0;
    for (const step of listTopes(problem.system, { tolerance: toleranceOf(problem, settings) })) {
      if (step.type === 'topes') rowCount += step.count;
      yield step;
    }
    yield { type: 'summary', result: 'topes', rowCount };
  });
}
