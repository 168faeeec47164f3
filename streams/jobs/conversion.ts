import { type Observable, defer, finalize } from 'rxjs';

import {
  Assembly,
  type Conversion,
  type ConversionSettings,
  type ConversionStep,
} from '../../lib/conversion/convert.js';
import type { ConversionMethod } from '../../lib/conversion/method.js';
import { Pilot } from '../../lib/conversion/pilot.js';
import { incidenceOfRays, screenRays } from '../../lib/conversion/screening.js';
import type { ConeIncidence, RayStep } from '../../lib/dd/extreme-rays.js';
import type { RecruitHelpers } from '../../lib/dd/pair-search.js';
import { InputError, describeAt } from '../../lib/errors.js';
import { systemText } from '../../lib/format/matrix-text.js';
import type { OptionUse } from '../../lib/format/option-reader.js';
import { type Problem, hasDecimals, toleranceOf } from '../../lib/format/problem.js';
import { keepColumns, projectionCone } from '../../lib/geometry/preprojection.js';
import { DecimalRows } from '../../lib/numbers/decimals.js';
import { RowTable } from '../../lib/numbers/row-table.js';
import { TolerantConversion } from '../../lib/real/conversion.js';
import { leewayOfExact } from '../../lib/real/leeway.js';
import { NoiseWatch } from '../../lib/real/noise-watch.js';
import { Relations } from '../../lib/relations/relations.js';
import { type Pause, type Warning, relay } from '../../lib/steps.js';
import { chooseOrdering } from '../../lib/structures/ordering.js';
import { type System, incidenceRowCount, isCone, opposite } from '../../lib/system.js';
import { ConversionCheckpoints } from '../checkpoint/conversion.js';
import { fingerprintOf } from '../checkpoint/fingerprint.js';
import type { JobEvent } from '../model/events.js';
import { type JobSettings, printsDecimals } from '../model/settings.js';
import { withHelpers } from '../workers/with-helpers.js';
import { type Steps, type Wait, decimalStyleOf, frameOf, originOf, runSteps, tooFewDigits } from './job.js';
import { relationEvents, requestedRelations } from './relations.js';
import { searchRays } from './reverse-search.js';

/** Options that describe the double description method, and so select it. */
function describingOption({ options }: Problem): OptionUse | undefined {
  const names = ['initbasis_at_bottom', 'nondegenerate', 'logfile_on'];
  return [...options.uses.values()].find(
    ({ spec }) => (spec.group === 'ordering' && spec.name !== 'lineshell') || names.includes(spec.name),
  );
}

/** The method to use, and what the user should know if it is not simply the one asked for. */
function chooseMethod(
  problem: Problem,
  settings: JobSettings,
): { method: ConversionMethod; notices: Warning[] } {
  const { method = 'auto', shard } = settings;
  const option = describingOption(problem);
  if (shard && method === 'double-description')
    throw new InputError(
      'only reverse search can be divided into shards, and not the double description method',
    );
  if (shard && requestedRelations(problem).length > 0)
    throw new InputError(
      'incidence and adjacency files need the whole result, and cannot be written by shards; merge those, and use postanalysis',
    );
  if (!shard && method !== 'reverse-search') {
    // Side files need the whole result in memory anyway.
    const isBound = option !== undefined || requestedRelations(problem).length > 0;
    return { method: isBound ? 'double-description' : method, notices: [] };
  }
  const messages = [
    ...(option && option.spec.name !== 'logfile_on'
      ? [describeAt(option.location, `${option.spec.name} is ignored by reverse search`)]
      : []),
    ...(toleranceOf(problem, settings)
      ? [
          'reverse search takes decimals exactly, so noise may split a degenerate row into several; give --exact to say so',
        ]
      : []),
  ];
  return { method: 'reverse-search', notices: messages.map((message) => ({ type: 'warning', message })) };
}

/** What the file's options ask of the conversion of its own rows. */
export function conversionSettings(
  problem: Problem,
  recruit: RecruitHelpers,
  tolerant?: TolerantConversion,
): ConversionSettings {
  const { uses, ordering, tightRows, strictRows, job } = problem.options;
  const relations = requestedRelations(problem);
  const method: ConversionSettings = {
    ordering,
    basisAtBottom: uses.has('initbasis_at_bottom'),
    assumesNondegenerate: uses.has('nondegenerate'),
    mayReorder: describingOption(problem) === undefined,
    findRays: tolerant?.findRays,
    recruit,
  };
  if (job === 'preprojection') return method;
  return {
    ...method,
    tightRows,
    strictRows,
    wantsIncidence: relations.length > 0,
    keepsWholeCone: relations.some((name) => name !== 'incidence'),
    incidenceRows: uses.has('#incidence') ? incidenceRowCount(problem.system) : undefined,
  };
}

/** The system whose other representation the job finds. */
export function convertedSystem({ system, options }: Problem): System {
  return options.job === 'preprojection' ? projectionCone(system, options.projectionColumns) : system;
}

/** The rows by whichever engines it takes, with their checkpoints. `translate` sees each step of the result. */
function* convertRows(
  system: System,
  chosen: ConversionSettings,
  { threads, shard }: JobSettings,
  checkpoints: ConversionCheckpoints | undefined,
  translate: (step: ConversionStep) => JobEvent | Pause,
): Steps<Conversion> {
  const assembly = new Assembly(system, chosen);
  const { problem } = assembly;
  const pass = (step: RayStep): (JobEvent | Pause)[] => Array.from(assembly.pass(step), translate);
  const end = (incidence?: ConeIncidence, isPart?: boolean): Steps<Conversion> =>
    relay(assembly.finish(incidence, isPart), (step) => [translate(step)]);
  // A result without a tree to divide belongs to the first shard.
  const isSpare = (shard?.index ?? 1) > 1;
  if (!assembly.hasCone) return yield* end(undefined, isSpare);
  if (chosen.findRays) return yield* end(yield* relay(chosen.findRays(problem, chosen), pass));
  const { course, snapshot } = checkpoints ?? {};
  const pilot = new Pilot(problem, {
    ...chosen,
    course,
    resumeFrom: snapshot,
    ...(course && !snapshot && { method: 'reverse-search' }),
  });
  const incidence = yield* relay(pilot.run(), (step) =>
    step.type === 'iteration' ? [step, ...(checkpoints?.offer(step, pilot.course) ?? [])] : pass(step),
  );
  if (!pilot.handover) return yield* end(incidence, isSpare);
  const kept = new RowTable(problem.rows.width);
  yield* relay(
    searchRays(pilot.handover, { threads, shard, checkpoints }),
    (step): (JobEvent | Pause | Wait)[] => {
      if (step.type !== 'rays') return [step];
      if (chosen.wantsIncidence) kept.appendAll(step.rows);
      return pass(screenRays(step.rows, problem, chosen.incidenceRows));
    },
  );
  return yield* end(
    chosen.wantsIncidence ? yield* incidenceOfRays(problem, kept) : undefined,
    shard !== undefined,
  );
}

function* conversionEvents(
  problem: Problem,
  settings: JobSettings,
  recruit: RecruitHelpers,
  checkpoints?: ConversionCheckpoints,
): Steps<void> {
  const { job, projectionColumns, ordering } = problem.options;
  const { method, notices } = chooseMethod(problem, settings);
  const system = convertedSystem(problem);
  const representation = opposite(system.representation);
  yield* [...notices, ...(checkpoints?.notices ?? [])];
  if (job === 'preprojection') {
    const text = systemText(
      keepColumns(problem.system, projectionColumns),
      printsDecimals(problem, settings) ? 'real' : 'rational',
    );
    yield { type: 'document', role: 'subsystem', text };
  }
  const tolerance = method === 'reverse-search' ? undefined : toleranceOf(problem, settings);
  const frame = tolerance ? yield* frameOf(problem, settings, system) : undefined;
  const tolerant = frame && new TolerantConversion(frame, system.representation);
  const leeway =
    tolerant?.leeway ?? (printsDecimals(problem, settings) ? yield* leewayOfExact(system) : undefined);
  const decimals = decimalStyleOf(problem, settings, leeway);
  const watch =
    toleranceOf(problem, settings) === undefined && hasDecimals(problem)
      ? new NoiseWatch(system.rows)
      : undefined;
  const header = {
    type: 'header',
    result: 'matrix',
    input: originOf(problem),
    representation,
    width: system.rows.width,
    isCone: isCone(system),
    isPreprojection: job === 'preprojection',
    ordering: method === 'reverse-search' ? undefined : (ordering ?? chooseOrdering(system.rows)),
    shard: settings.shard && {
      ...settings.shard,
      fingerprint: fingerprintOf(problem, { ...settings, shard: undefined, method }),
    },
    tolerance,
    decimals,
  } as const;

  const chosen = { ...conversionSettings(problem, recruit, tolerant), method };
  let pointCount = 0;
  let losesDigits = false;
  const conversion = yield* convertRows(system, chosen, settings, checkpoints, (step) => {
    if (step.type !== 'rays')
      return step.type === 'start' ? { ...header, linearityCount: step.linearityCount } : step;
    watch?.observe(step.rows);
    losesDigits ||=
      decimals !== undefined && new DecimalRows(step.rows, representation === 'V', decimals).losesDigits();
    for (let row = 0; representation === 'V' && row < step.rows.count; row++)
      pointCount += step.rows.leadingSign(row);
    return step;
  });
  if (decimals && losesDigits) yield tooFewDigits(decimals);
  if (watch) yield* watch.notes();
  yield {
    type: 'summary',
    result: 'matrix',
    isEmpty: conversion.isEmpty,
    rowCount: conversion.linearityCount + conversion.resultCount,
    pointCount,
  };
  if (chosen.wantsIncidence)
    yield* relationEvents(problem, settings, Relations.ofConversion(system, conversion, recruit));
}

/** A conversion with its relations, or a preprojection. */
export function conversionJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  return withHelpers(settings.threads, (recruit) =>
    defer(() => {
      const checkpoints =
        settings.checkpoint &&
        new ConversionCheckpoints(settings.checkpoint, (version) =>
          fingerprintOf(problem, settings, version),
        );
      return runSteps(() => conversionEvents(problem, settings, recruit, checkpoints)).pipe(
        finalize(() => checkpoints?.close()),
      );
    }),
  );
}
