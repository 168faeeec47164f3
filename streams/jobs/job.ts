import { basename } from 'node:path';

import { type Observable, filter } from 'rxjs';

import { type Problem, toleranceOf } from '../../lib/format/problem.js';
import type { DecimalStyle, Leeway } from '../../lib/numbers/decimals.js';
import { findFrame, warningsOf } from '../../lib/real/find-frame.js';
import type { FrameData } from '../../lib/real/frame.js';
import type { ProofWishes } from '../../lib/redundancy/judge.js';
import type { Pause, Warning } from '../../lib/steps.js';
import { holdSource } from '../flow/backpressure.js';
import { paced } from '../flow/paced.js';
import type { JobEvent, Origin } from '../model/events.js';
import { type JobSettings, printsDecimals } from '../model/settings.js';

export type Job = (problem: Problem, settings: JobSettings) => Observable<JobEvent>;

/** Holds a computation until something that it has started, such as a worker's task, is done. */
export interface Wait {
  readonly type: 'wait';
  readonly until: Promise<unknown>;
}

export type Steps<Result> = Generator<JobEvent | Pause | Wait, Result, void>;

/** A computation's steps as a source; its pauses only give the event loop its turn. */
export function runSteps(
  open: () => Iterable<JobEvent | Pause | Wait> | AsyncIterable<JobEvent | Pause>,
): Observable<JobEvent> {
  return paced<JobEvent | Pause | Wait>(open).pipe(
    filter((step): step is JobEvent => {
      if (step.type === 'wait') holdSource(step.until);
      return step.type !== 'pause' && step.type !== 'wait';
    }),
  );
}

export function originOf({ file, system }: Problem): Origin {
  return { name: basename(file), rowCount: system.rows.count, width: system.rows.width };
}

export function proofWishes({ options }: Problem, { proofs }: JobSettings): ProofWishes {
  return { wantsMultipliers: proofs || options.uses.has('logfile_on'), wantsWitnesses: proofs };
}

/** Undefined where results are exact fractions. */
export function decimalStyleOf(
  problem: Problem,
  settings: JobSettings,
  leeway?: Leeway,
): DecimalStyle | undefined {
  const { outputDigits: digits, uses } = problem.options;
  return printsDecimals(problem, settings)
    ? { digits, isFixed: uses.has('output_digits'), roundsToIntegers: !uses.has('round_output_off'), leeway }
    : undefined;
}

export function tooFewDigits({ digits }: DecimalStyle): Warning {
  return {
    type: 'warning',
    message: `output_digits ${digits} is too few: as printed, the result may not be the true one within the tolerance`,
  };
}

/** The frame in which the job applies its tolerance; undefined if it is exact. */
export function* frameOf(
  problem: Problem,
  settings: JobSettings,
  system = problem.system,
): Generator<JobEvent | Pause, FrameData | undefined, void> {
  const frame = yield* findFrame(system, toleranceOf(problem, settings));
  yield* warningsOf(frame);
  return frame;
}
