import { existsSync } from 'node:fs';

import { type Observable, mergeMap } from 'rxjs';

import { type Problem, toleranceOf } from '../../lib/formats/problem.js';
import { relateToPartner } from '../../lib/geometry/relations/partner.js';
import { InputError } from '../../lib/runtime/errors.js';
import type { JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { readProblem } from '../read/rows.js';
import { conversionSettings } from './conversion.js';
import { type JobContext, runSteps } from './job.js';
import { relationEvents, requestedRelations } from './relations.js';

export function postanalysisJob(
  problem: Problem,
  settings: JobSettings,
  { arithmetic, workers }: JobContext,
): Observable<JobEvent> {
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
      runSteps(function* () {
        if (requestedRelations(problem).length === 0) {
          yield {
            type: 'warning',
            message: 'postanalysis has nothing to write without an incidence or adjacency option',
          };
        }
        yield { type: 'phase', name: `checking ${partnerPath}` };
        const { system, findRays } = yield* arithmetic.setUpConversion(problem.system);
        // Another program's decimals are rounded, even where the input is exact.
        const rounding = toleranceOf({ ...problem, numberType: partner.numberType }, settings);
        const relations = yield* relateToPartner(
          system,
          partner.system,
          { ...conversionSettings(problem), findRays, workers },
          (input, other) =>
            rounding
              ? arithmetic.incidenceOfRounded(input, other, rounding)
              : arithmetic.incidence(input, other),
        );
        yield* arithmetic.takeWarnings();
        if (typeof relations === 'string')
          throw new InputError(`${partnerPath} does not belong to this input: ${relations}`, at);
        yield* relationEvents(problem, settings, relations);
      }),
    ),
  );
}
