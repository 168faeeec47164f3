import { basename } from 'node:path';
import { type Observable, filter } from 'rxjs';
import type { DecimalStyle } from '../../lib/format/decimals.js';
import type { Problem } from '../../lib/format/problem.js';
import { smallScales } from '../../lib/real/points.js';
import type { Pause } from '../../lib/steps.js';
import { paced } from '../flow/paced.js';
import type { ByteSource } from '../read/bytes.js';
import type { TableSettings } from '../read/table-settings.js';
import type { JobEvent, Origin, Shard } from './events.js';

/** What a run is told apart from its file. */
export interface JobSettings extends TableSettings {
  /** Takes decimals as exact fractions. */
  readonly exact?: boolean;
  /** Prints decimals even for exact input. */
  readonly printsDecimals?: boolean;
  readonly threads?: number;
  readonly external?: ByteSource;
  readonly shard?: Shard;
  /** Where the run keeps its checkpoint, and whether it continues from the one there. */
  readonly checkpoint?: { readonly path: string; readonly resumes: boolean };
  /** The other representation's file: to be written by a conversion, or read by `postanalysis`. */
  readonly partnerPath?: string;
  /** Shows a prompt and returns the next line of the user's, or undefined at the end of input. */
  readonly ask?: (prompt: string) => Promise<string | undefined>;
}

export type Job = (problem: Problem, settings: JobSettings) => Observable<JobEvent>;

/** A computation's steps as a source; its pauses only give the event loop its turn. */
export function runSteps(
  open: () => Iterable<JobEvent | Pause> | AsyncIterable<JobEvent | Pause>,
): Observable<JobEvent> {
  return paced(open).pipe(filter((step): step is JobEvent => step.type !== 'pause'));
}

export function originOf({ file, system }: Problem): Origin {
  return { name: basename(file), rowCount: system.rows.count, width: system.rows.width };
}

/** Undefined for an exact computation. */
export function toleranceOf({ numberType, options }: Problem, { exact }: JobSettings): number | undefined {
  return numberType === 'real' && !exact && options.zeroTolerance > 0 ? options.zeroTolerance : undefined;
}

/** Undefined where results are exact fractions. */
export function decimalStyleOf(
  { numberType, options, system }: Problem,
  { exact, printsDecimals }: JobSettings,
): DecimalStyle | undefined {
  if (!printsDecimals && (numberType !== 'real' || exact)) return undefined;
  return {
    digits: options.outputDigits,
    roundsToIntegers: !options.uses.has('round_output_off'),
    smallScales: system.representation === 'H' ? smallScales(system.rows) : undefined,
  };
}
