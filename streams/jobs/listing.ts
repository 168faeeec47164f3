import type { Observable } from 'rxjs';

import { type Problem, toleranceOf } from '../../lib/format/problem.js';
import { listWithin } from '../../lib/real/listing.js';
import { listRedundancy, subsystem } from '../../lib/redundancy/listing.js';
import { essentialRowsOf } from '../../lib/redundancy/verdicts.js';
import type { JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { frameOf, originOf, proofWishes, runSteps } from './job.js';
import { VerdictTally } from './verdict-tally.js';

export function listingJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  const { system } = problem;
  return runSteps(function* () {
    const wishes = proofWishes(problem, settings);
    const frame = yield* frameOf(problem, settings);
    yield {
      type: 'header',
      result: 'listing',
      input: originOf(problem),
      representation: system.representation,
      tolerance: toleranceOf(problem, settings),
    };
    const tally = new VerdictTally();
    const kept: number[] = [];
    for (const step of frame ? listWithin(system, frame, wishes) : listRedundancy(system, wishes)) {
      if (step.type === 'verdicts') {
        tally.add(step.block);
        kept.push(...essentialRowsOf(step.block));
      }
      yield step;
    }
    yield tally.close({ essentialRows: subsystem(system, kept) });
  });
}
