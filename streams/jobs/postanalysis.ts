import { existsSync } from 'node:fs';
import { type Observable, mergeMap } from 'rxjs';
import { InputError } from '../../lib/errors.js';
import type { Problem } from '../../lib/format/problem.js';
import { relateToPartner } from '../../lib/relations/partner.js';
import { readProblem } from '../read/rows.js';
import { withHelpers } from '../workers/with-helpers.js';
import { conversionSettings } from './conversion.js';
import type { JobEvent } from './events.js';
import { type JobSettings, runSteps, toleranceOf } from './job.js';
import { relationEvents, requestedRelations } from './relations.js';

export function postanalysisJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  const { partnerPath } = settings;
  const at = problem.options.jobLocation;
  if (partnerPath === undefined)
    throw new InputError('postanalysis needs a pair of files, and standard input has no partner', at);
  if (!existsSync(partnerPath))
    throw new InputError(
      `postanalysis needs ${partnerPath}, which does not exist; convert the file first`,
      at,
    );
  return readProblem(partnerPath).pipe(
    mergeMap((partner) =>
      withHelpers(settings.threads, (recruit) =>
        runSteps(function* () {
          if (requestedRelations(problem).length === 0) {
            yield {
              type: 'warning',
              message: 'postanalysis has nothing to write without an incidence or adjacency option',
            };
          }
          yield { type: 'phase', name: `checking ${partnerPath}` };
          // Another program's decimals are rounded, even where the input is exact.
          const tolerance =
            toleranceOf({ ...problem, numberType: partner.numberType }, settings) ??
            toleranceOf(problem, settings);
          const relations = yield* relateToPartner(
            problem.system,
            partner.system,
            conversionSettings(problem, settings, recruit),
            tolerance,
          );
          if (typeof relations === 'string')
            throw new InputError(`${partnerPath} does not belong to this input: ${relations}`, at);
          yield* relationEvents(problem, settings, relations);
        }),
      ),
    ),
  );
}
