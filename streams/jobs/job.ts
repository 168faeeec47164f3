import { basename } from 'node:path';

import { type Observable, filter, mergeMap } from 'rxjs';

import type { DecimalStyle, PrintPrecision } from '../../lib/algebra/numbers/decimals.js';
import { storedRows } from '../../lib/algebra/sparse-system.js';
import { describeMerge, largerMerge } from '../../lib/check/merge.js';
import type { Problem } from '../../lib/formats/problem.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import type { ProofWishes } from '../../lib/lp/redundancy/judge.js';
import type { Pause, Warning } from '../../lib/runtime/steps.js';
import { paced } from '../flow/paced.js';
import type { JobEvent, Origin } from '../model/events.js';
import { type JobSettings, arithmeticOf, printsDecimals } from '../model/settings.js';
import type { NodeWorkers } from '../workers/node-workers.js';
import { withWorkers } from '../workers/with-workers.js';

/** What a job works with, apart from its input. */
export interface JobContext {
  readonly arithmetic: Arithmetic;
  readonly workers: NodeWorkers;
}

export type Job = (problem: Problem, settings: JobSettings, context: JobContext) => Observable<JobEvent>;

/** What an arithmetic has left to tell at the end of a run. A merge within the rounding of doubles is only a comment. */
export function finalWarnings(arithmetic: Arithmetic, merged = arithmetic.merged): Warning[] {
  const warnings = arithmetic.takeWarnings();
  if (!merged || merged.isRounding) return warnings;
  return [
    ...warnings,
    { type: 'warning', message: `the tolerance has changed the answer; largest ${describeMerge(merged)}` },
  ];
}

/** Runs a job with its threads and its arithmetic, and tells what that arithmetic has had to assume. */
export function startJob(job: Job, problem: Problem, settings: JobSettings): Observable<JobEvent> {
  return withWorkers(settings.threads, (workers) => {
    const arithmetic = arithmeticOf(problem, settings, workers);
    return job(problem, settings, { arithmetic, workers }).pipe(
      mergeMap((event): JobEvent[] => {
        if (event.type !== 'summary')
          return event.type === 'header' ? [...arithmetic.takeWarnings(), event] : [event];
        const found = largerMerge(arithmetic.merged, event.merged);
        const merged =
          found && problem.sieve ? { ...found, row: problem.sieve.placeOf(found.row - 1) + 1 } : found;
        return [...finalWarnings(arithmetic, merged), { ...event, merged }];
      }),
    );
  });
}

/** A computation's steps as a source; its pauses only give the event loop its turn. */
export function runSteps(
  open: () => Iterable<JobEvent | Pause> | AsyncIterable<JobEvent | Pause>,
): Observable<JobEvent> {
  return paced(open).pipe(filter((step): step is JobEvent => step.type !== 'pause'));
}

export function originOf({ file, system, names, sieve }: Problem): Origin {
  const { count, width } = storedRows(system);
  return { name: basename(file), rowCount: sieve?.rowCount ?? count, width, names };
}

export function proofWishes({ options }: Problem, { proofs }: JobSettings): ProofWishes {
  return { wantsMultipliers: proofs || options.inForce.has('logfile_on'), wantsWitnesses: proofs };
}

/** Undefined where results are exact fractions. */
export function decimalStyleOf(
  problem: Problem,
  settings: JobSettings,
  precision?: PrintPrecision,
): DecimalStyle | undefined {
  const { outputDigits: digits, inForce } = problem.options;
  return printsDecimals(problem, settings)
    ? {
        digits,
        isFixed: inForce.has('output_digits'),
        roundsToIntegers: !inForce.has('round_output_off'),
        precision,
      }
    : undefined;
}

export function tooFewDigits({ digits }: DecimalStyle): Warning {
  return {
    type: 'warning',
    message: `output_digits ${digits} is too few: as printed, the result may not be the true one within the tolerance`,
  };
}
