import { existsSync } from 'node:fs';

import { type Observable, mergeMap } from 'rxjs';

import { InputError } from '../../lib/errors.js';
import { type Problem, toleranceOf } from '../../lib/format/problem.js';
import { TolerantConversion } from '../../lib/real/conversion.js';
import { findFrame } from '../../lib/real/find-frame.js';
import { measureWithin } from '../../lib/real/incidence.js';
import { EXACT_FRAME_TOLERANCE } from '../../lib/real/leeway.js';
import { relateToPartner } from '../../lib/relations/partner.js';
import type { JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { readProblem } from '../read/rows.js';
import { withHelpers } from '../workers/with-helpers.js';
import { conversionSettings } from './conversion.js';
import { frameOf, runSteps } from './job.js';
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
          const own = yield* frameOf(problem, settings);
          // Another program's decimals are rounded, even where the input is exact.
          const tolerance =
            own?.tolerance ?? toleranceOf({ ...problem, numberType: partner.numberType }, settings);
          const frame = own ?? (yield* findFrame(problem.system, tolerance && EXACT_FRAME_TOLERANCE));
          const relations = yield* relateToPartner(
            problem.system,
            partner.system,
            conversionSettings(
              problem,
              recruit,
              own && new TolerantConversion(own, problem.system.representation),
            ),
            frame && tolerance ? (input, other) => measureWithin(frame, tolerance, input, other) : undefined,
          );
          if (typeof relations === 'string')
            throw new InputError(`${partnerPath} does not belong to this input: ${relations}`, at);
          yield* relationEvents(problem, settings, relations);
        }),
      ),
    ),
  );
}
