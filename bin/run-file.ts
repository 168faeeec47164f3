// The main command: read a file, run the job that its options name, write the results.
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';

import { type Observable, catchError, concat, from, identity, mergeMap, tap, throwError } from 'rxjs';

import { findOption } from '../lib/formats/cdd/option-table.js';
import { isExternalCheck, resolveOptions } from '../lib/formats/cdd/options.js';
import { RELATIONS } from '../lib/formats/cdd/relation-text.js';
import { withoutModelObjective, type Problem } from '../lib/formats/problem.js';
import type { ReadWarning } from '../lib/formats/reading.js';
import { InputError, counted } from '../lib/runtime/errors.js';
import type { Warning } from '../lib/runtime/steps.js';
import { isOlderCheckpoint } from '../streams/checkpoint/container.js';
import { descriptorBehind } from '../streams/files/destination.js';
import { runJob } from '../streams/jobs/run-job.js';
import type { JobEvent } from '../streams/model/events.js';
import { arithmeticOf, type JobSettings } from '../streams/model/settings.js';
import { sourceName } from '../streams/read/bytes.js';
import { readWithoutInnerPoints } from '../streams/read/cloud.js';
import { findExternal } from '../streams/read/external-path.js';
import { readProblem } from '../streams/read/rows.js';
import { requireIds, tableSettingsOf } from '../streams/read/table-settings.js';
import { CheckFailure } from '../streams/tools/tool.js';
import { tellWarning } from '../streams/write/diagnostics.js';
import { checkReplaceable, planFiles } from '../streams/write/file-plan.js';
import {
  type ExchangeFormat,
  isBinaryOnTerminal,
  binaryOnTerminal,
  isExchangeFormat,
  OUTPUT_FORMATS,
} from '../streams/write/formats.js';
import { Outputs, type OutputSettings } from '../streams/write/outputs.js';
import { Report } from '../streams/write/progress.js';
import { writeTo } from '../streams/write/sink.js';
import { StreamTarget } from '../streams/write/stream-target.js';
import { ask } from './ask.js';
import { isClosedPipe } from './exit.js';
import { relaunchIfNeeded } from './relaunch.js';
import { supervise } from './supervise.js';

export interface RunFlags extends JobSettings {
  readonly output?: string;
  readonly outDir?: string;
  readonly option?: string[];
  readonly external?: string;
  readonly format: 'cdd' | 'ndjson' | ExchangeFormat;
  readonly openResult?: OutputSettings['openResult'];
  readonly failOnEssential?: boolean;
  readonly group?: string;
  readonly resume?: boolean;
  readonly decimal?: boolean;
  readonly force?: boolean;
  readonly quiet?: boolean;
}

/** The problem with the external check that `--external` implies. */
function asExternalCheck(problem: Problem): Problem {
  const spec = findOption(
    problem.system.representation === 'H' ? 'facet_listing_external' : 'vertex_listing_external',
  );
  const implied = spec ? [{ spec, location: { file: '--external' }, words: [] }] : [];
  return {
    ...problem,
    options: resolveOptions([...problem.options.written.values(), ...implied], problem.system),
  };
}

/** A model's objective is its job, unless the flags are about a conversion. */
function withChosenJob(problem: Problem, flags: RunFlags): Problem {
  if (flags.external !== undefined) return asExternalCheck(problem);
  const converts =
    flags.method !== undefined ||
    flags.shard !== undefined ||
    (isExchangeFormat(flags.format) && flags.format !== 'csv') ||
    [...RELATIONS, '#incidence' as const].some((name) => problem.options.inForce.has(name));
  return converts ? withoutModelObjective(problem) : problem;
}

/** A fault in the external file leaves the verdicts before it in the checkpoint. */
function withResumeHint(error: unknown, external?: string, checkpointPath?: string): unknown {
  if (
    !(error instanceof InputError) ||
    external === undefined ||
    error.location?.file !== sourceName(external)
  )
    return error;
  if (checkpointPath === undefined || !existsSync(checkpointPath)) return error;
  return new InputError(
    `${error.reason}; the verdicts so far are kept, so mend it and run again with --resume`,
    error.location,
  );
}

function proofPathOf(
  problem: Problem,
  flags: RunFlags,
  results: readonly (string | undefined)[],
): string | undefined {
  const { proof } = flags;
  const { job } = problem.options;
  if (proof === undefined) return undefined;
  if (job === 'tope_listing' || job === 'postanalysis')
    throw new InputError(`--proof has no proof of ${job}`);
  if (arithmeticOf(problem, flags).tolerance)
    throw new InputError(
      'a proof is exact, and this run has a tolerance; give --exact to take the decimals as they stand',
      {
        file: problem.file,
      },
    );
  if (results.some((path) => path !== undefined && resolve(path) === resolve(proof)))
    throw new InputError('the proof would replace a result of this run', { file: proof });
  return proof === '-' ? '/dev/stdout' : proof;
}

function jobWithOutputs(
  input: string,
  problem: Problem,
  readWarnings: readonly ReadWarning[],
  flags: RunFlags,
): Observable<JobEvent> {
  const { job, inForce } = problem.options;
  const isExternal = isExternalCheck(job);
  const isConversion = job === 'convert' || job === 'preprojection';
  const isProgram = job === 'maximize' || job === 'minimize';
  const warnings = readWarnings.filter(({ yieldsToRemarks }) => !(isProgram && yieldsToRemarks));
  if (flags.shard && !isExternal && !isConversion)
    throw new InputError(`--shard divides a conversion or an external file, and this run is ${job}`);
  if (flags.listsOrbits && job !== 'convert')
    throw new InputError(
      `orbits are those of a conversion, and this file asks for ${job}`,
      problem.options.jobLocation,
    );
  if (flags.failOnEssential && !isExternal)
    throw new InputError('--fail-on-essential judges an external file, and this run has none');
  if (!isExternal) requireIds(problem, flags);
  const external = isExternal ? findExternal(input, problem, flags.external) : undefined;
  const plan = planFiles(problem, { input, ...flags });
  const inputs = [input, external ?? input, (job === 'postanalysis' && plan.partner) || input];
  const proofPath = proofPathOf(problem, flags, [plan.main, ...plan.sides.values()]);
  for (const path of [plan.main, proofPath, ...plan.sides.values()])
    if (path !== undefined)
      checkReplaceable(path, inputs, flags.force ?? false, path === proofPath ? 'proof' : flags.format);
  if (flags.openResult && flags.shard)
    throw new InputError("shards are written in cdd's format, which merge reads");
  if (flags.openResult && [...plan.sides.values()].includes(undefined))
    throw new InputError(
      `--format ${flags.format} has no place for the side results; give -o or --out-dir for their files`,
    );

  const isResumable = plan.isMainPlain && (isExternal || isConversion);
  const checkpoint = isResumable
    ? { path: `${plan.main}.checkpoint`, resumes: flags.resume ?? false }
    : undefined;
  const notices: Warning[] =
    flags.resume && !checkpoint
      ? [{ type: 'warning', message: 'this run has no checkpoint, so it starts from the beginning' }]
      : [];
  if (flags.method && !isConversion)
    notices.push({ type: 'warning', message: `${job} ignores --method, which is for conversions` });
  // Where no file takes the result, only the flag can silence it.
  const isFileOnStdout =
    plan.main !== undefined && flags.format !== 'ndjson' && descriptorBehind(plan.main) === 1;
  const isUnreadable = isBinaryOnTerminal(flags.format);
  if (isUnreadable && plan.main === undefined) throw binaryOnTerminal();
  const isLive =
    !flags.quiet &&
    !isFileOnStdout &&
    !(proofPath !== undefined && descriptorBehind(proofPath) === 1) &&
    !isUnreadable &&
    (!inForce.has('dynout_off') || plan.main === undefined);
  const live = isLive ? new StreamTarget(process.stdout, 'stdout') : undefined;
  const reporting = {
    showsProgress: !flags.quiet && !inForce.has('stdout_off'),
    showsTableau: inForce.has('show_tableau') || inForce.has('manual_pivot'),
    isJson: flags.format === 'ndjson',
  };
  const settings = {
    ...flags,
    external,
    checkpoint,
    partnerPath: plan.partner,
    skipsIterations: true,
    printsRows: flags.format === 'cdd' && !flags.listsOrbits && (isLive || plan.main !== undefined),
    ask: input === '-' ? undefined : ask,
  };
  const report = new Report(reporting);
  return concat(from([...warnings, ...notices]), runJob(problem, settings)).pipe(
    catchError((error: unknown) => throwError(() => withResumeHint(error, external, checkpoint?.path))),
    tap((event) => report.write(event)),
    writeTo(
      () =>
        new Outputs(problem, {
          plan,
          outDir: flags.outDir,
          live,
          format: flags.format,
          onlyNew: flags.onlyNew,
          openResult: flags.openResult,
          proofPath,
          checkpointPath: checkpoint?.path,
        }),
    ),
    live?.watch() ?? identity,
    tap({ next: () => report.restoreBar(), complete: () => report.commit(), finalize: () => report.close() }),
  );
}

/** A stated group selects the method of symmetry. */
async function withGenerators(flags: RunFlags): Promise<RunFlags> {
  if (flags.group === undefined) return flags;
  if (!['auto', 'symmetry'].includes(flags.method ?? 'auto'))
    throw new InputError(`--group is for the method of symmetry, and not for ${flags.method}`);
  const { readGenerators } = await import('../streams/read/group-file.js');
  return { ...flags, method: 'symmetry', generators: await readGenerators(flags.group) };
}

/** The options under which a conversion says nothing about the rows of its input. */
const BLIND_OPTIONS =
  /^(?:hull|(?:dynout|stdout)_o(?:n|ff)|logfile_off|zero_tolerance|output_digits|round_output_off)$/;

/** Whether the run is a plain conversion within a tolerance. A checkpoint of an earlier release belongs to all the rows. */
function wantsOnlyHull(input: string, problem: Problem, flags: RunFlags): boolean {
  const isPlain = [...problem.options.inForce].every((name) => BLIND_OPTIONS.test(name));
  if (!isPlain || !arithmeticOf(problem, flags).tolerance) return false;
  return !flags.resume || !isOlderCheckpoint(`${planFiles(problem, { input, ...flags }).main}.checkpoint`);
}

async function withWriter(flags: RunFlags): Promise<RunFlags> {
  const { format } = flags;
  if (!isExchangeFormat(format)) return flags;
  const { ExchangeResult } = await import('../streams/write/exchange-result.js');
  const Writer = await OUTPUT_FORMATS[format].load();
  // With --only-new, stdout and the file each have a writer of their own.
  const told = new Set<string>();
  const warn = (warning: Warning): void => {
    if (!told.has(warning.message)) tellWarning(warning);
    told.add(warning.message);
  };
  return {
    ...flags,
    openResult: (live, file) => new ExchangeResult(Writer, format === 'csv', warn, live, file),
  };
}

export async function runFile(input: string, given: RunFlags): Promise<void> {
  if (given.onlyNew && !given.resume) throw new InputError('--only-new needs --resume');
  if (given.onlyNew && (given.format === 'npy' || given.format === 'porta'))
    throw new InputError(
      `--only-new would lose rows, since --format ${given.format} holds some back to the end`,
    );
  await relaunchIfNeeded([input]);
  const flags = await withWriter(await withGenerators({ ...given, printsDecimals: given.decimal }));
  let essentialCount = 0;
  let isStreaming = false;
  const settings = {
    extraOptions: flags.option,
    keepsHeadings: isExchangeFormat(flags.format),
    ...tableSettingsOf(flags),
  };
  const maySieve =
    !flags.exact &&
    !flags.shard &&
    flags.external === undefined &&
    input !== '-' &&
    existsSync(input) &&
    statSync(input).isFile() &&
    descriptorBehind(input) === undefined;
  const run = (
    maySieve
      ? readWithoutInnerPoints(input, settings, (problem) => wantsOnlyHull(input, problem, flags))
      : readProblem(input, settings)
  ).pipe(
    mergeMap((problem) => jobWithOutputs(input, withChosenJob(problem, flags), problem.warnings, flags)),
    tap((event) => {
      if (event.type === 'verdicts') essentialCount += event.block.essentialCount;

      if (event.type === 'header')
        isStreaming =
          event.result === 'topes' || (event.result === 'listing' && event.external !== undefined);
    }),
  );
  try {
    await supervise(run, () => isStreaming);
  } catch (error) {
    if (flags.failOnEssential && isClosedPipe(error))
      throw new CheckFailure('cddstream: standard output was closed before every row was checked');
    throw error;
  }
  if (flags.failOnEssential && essentialCount > 0)
    throw new CheckFailure(
      `${input}: ${counted(essentialCount, 'external row')} would change the polyhedron`,
    );
}
