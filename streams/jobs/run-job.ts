import { type MonoTypeOperatorFunction, type Observable, concat, from, identity, mergeMap, of } from 'rxjs';

import { systemText } from '../../lib/formats/cdd/matrix-text.js';
import type { JobName } from '../../lib/formats/cdd/options.js';
import { type Problem, ignoredTolerance } from '../../lib/formats/problem.js';
import type { JobEvent } from '../model/events.js';
import type { JobSettings } from '../model/settings.js';
import { type Job, startJob } from './job.js';

const conversion = async (): Promise<Job> => (await import('./conversion.js')).conversionJob;
const linearProgram = async (): Promise<Job> => (await import('./linear-program.js')).linearProgramJob;
const listing = async (): Promise<Job> => (await import('./listing.js')).listingJob;
const external = async (): Promise<Job> => (await import('./external.js')).externalJob;

/** A run loads only its own job. */
const JOBS: Record<JobName, () => Promise<Job>> = {
  convert: conversion,
  preprojection: conversion,
  postanalysis: async () => (await import('./postanalysis.js')).postanalysisJob,
  maximize: linearProgram,
  minimize: linearProgram,
  find_interior: linearProgram,
  facet_listing: listing,
  vertex_listing: listing,
  facet_listing_external: external,
  vertex_listing_external: external,
  tope_listing: async () => (await import('./topes.js')).topesJob,
};

/** The problem as it was understood, in a form that reads back as the same. */
function solvedText({ system, numberType, options }: Problem, { exact }: JobSettings): string {
  const lines = [...options.written.values()]
    .filter(({ spec }) => spec.name !== 'verify_input')
    // lrs and cddlib read a list of rows only from the line of its option.
    .map(({ spec, words }) => `${[spec.name, ...words].join(' ')}\n`);
  return systemText(system, numberType === 'real' && !exact ? 'real' : 'rational') + lines.join('');
}

async function provingOf(
  problem: Problem,
  settings: JobSettings,
): Promise<MonoTypeOperatorFunction<JobEvent>> {
  return settings.proof === undefined ? identity : (await import('./proof.js')).withProof(problem, settings);
}

/** The events of whatever the file's options ask for. */
export function runJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  const job = concat(
    from(ignoredTolerance(problem, settings)),
    from(Promise.all([JOBS[problem.options.job](), provingOf(problem, settings)])).pipe(
      mergeMap(([own, proving]) => startJob(own, problem, settings).pipe(proving)),
    ),
  );
  if (!problem.options.inForce.has('verify_input')) return job;
  return concat(of<JobEvent>({ type: 'document', role: 'solved', text: solvedText(problem, settings) }), job);
}
