import { defer, mergeMap, of } from 'rxjs';

import type { Problem } from '../../lib/formats/problem.js';
import type { ReadEvent } from '../../lib/formats/reading.js';
import { THRESHOLDS } from '../../lib/runtime/thresholds.js';
import { CloudSieve } from '../../lib/tolerance/conversion/cloud-sieve.js';
import { MOST_COLUMNS } from '../../lib/tolerance/conversion/outer-rows.js';
import { type ReadSettings, readProblem } from './rows.js';

/**
 * As `readProblem`, but a large cloud of `real` points comes without most of its inner ones. The options stand last,
 * so only then can `wantsOnlyHull` say whether that was right; if not, the file is read again.
 */
export function readWithoutInnerPoints(
  path: string,
  settings: ReadSettings,
  wantsOnlyHull: (problem: Problem) => boolean,
): ReturnType<typeof readProblem> {
  return defer(() => {
    let sieve: CloudSieve | undefined;
    let namesRows = false;
    const thin = (event: ReadEvent): ReadEvent => {
      if (event.type === 'header') {
        const { representation, numberType, linearity, width, rowCount = 0 } = event.header;
        const isCloud =
          representation === 'V' && numberType === 'real' && linearity.size === 0 && width <= MOST_COLUMNS;
        sieve = isCloud && rowCount >= THRESHOLDS.fewestRowsToPrefilter ? new CloudSieve(width) : undefined;
      }
      // Options that name rows are checked against the rows kept, so they wait for the second reading.
      if (
        event.type === 'end' &&
        sieve?.hasDropped &&
        event.options.some(({ spec }) => spec.argument === 'rows')
      ) {
        namesRows = true;
        return { ...event, options: [] };
      }
      return event.type === 'rows' && sieve ? { ...event, rows: sieve.pass(event.rows) } : event;
    };
    return readProblem(path, { ...settings, thin }).pipe(
      mergeMap((problem) =>
        !sieve?.hasDropped
          ? of(problem)
          : !namesRows && wantsOnlyHull(problem)
            ? of({ ...problem, sieve })
            : readProblem(path, settings),
      ),
    );
  });
}
