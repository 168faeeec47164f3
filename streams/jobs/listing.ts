import type { Observable } from 'rxjs';
import type { Problem } from '../../lib/format/problem.js';
import { listRedundancy, subsystem } from '../../lib/redundancy/listing.js';
import { essentialRowsOf } from '../../lib/redundancy/verdicts.js';
import type { JobEvent } from './events.js';
import { type JobSettings, originOf, runSteps } from './job.js';
import { VerdictTally, judgeSettings } from './verdict-tally.js';

export function listingJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  const { system } = problem;
  return runSteps(function* () {
    const judging = judgeSettings(problem, settings);
    yield {
      type: 'header',
      result: 'listing',
      input: originOf(problem),
      representation: system.representation,
      tolerance: judging.tolerance,
    };
    const tally = new VerdictTally();
    const kept: number[] = [];
    for (const step of listRedundancy(system, judging)) {
      if (step.type === 'verdicts') {
        tally.add(step.block);
        kept.push(...essentialRowsOf(step.block));
      }
      yield step;
    }
    yield* tally.close({ essentialRows: subsystem(system, kept) });
  });
}
