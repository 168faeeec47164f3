import type { Observable } from 'rxjs';
import { type ConversionSettings, type ConversionStep, convert } from '../../lib/dd/convert.js';
import type { RecruitHelpers } from '../../lib/dd/pair-search.js';
import { systemText } from '../../lib/format/matrix-text.js';
import { type Problem, hasDecimals, toleranceOf } from '../../lib/format/problem.js';
import { DecimalRows } from '../../lib/numbers/decimals.js';
import { keepColumns, projectionCone } from '../../lib/geometry/preprojection.js';
import { TolerantConversion } from '../../lib/real/conversion.js';
import { leewayOfExact } from '../../lib/real/leeway.js';
import { NoiseWatch } from '../../lib/real/noise-watch.js';
import { Relations } from '../../lib/relations/relations.js';
import { type Pause, relay } from '../../lib/steps.js';
import { chooseOrdering } from '../../lib/structures/ordering.js';
import { incidenceRowCount, isCone, opposite } from '../../lib/system.js';
import { ConversionCheckpoints } from '../checkpoint/conversion.js';
import { withHelpers } from '../workers/with-helpers.js';
import type { JobEvent } from './events.js';
import {
  type JobSettings,
  decimalStyleOf,
  frameOf,
  originOf,
  printsDecimals,
  runSteps,
  tooFewDigits,
} from './job.js';
import { relationEvents, requestedRelations } from './relations.js';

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

function* conversionEvents(
  problem: Problem,
  settings: JobSettings,
  recruit: RecruitHelpers,
): Generator<JobEvent | Pause, void, void> {
  const { job, projectionColumns, ordering } = problem.options;
  const isPreprojection = job === 'preprojection';
  const system = isPreprojection ? projectionCone(problem.system, projectionColumns) : problem.system;
  const frame = yield* frameOf(problem, settings, system);
  const tolerant = frame && new TolerantConversion(frame, system.representation);
  const leeway =
    tolerant?.leeway ?? (printsDecimals(problem, settings) ? yield* leewayOfExact(system) : undefined);
  const decimals = decimalStyleOf(problem, settings, leeway);
  const twins =
    toleranceOf(problem, settings) === undefined && hasDecimals(problem)
      ? new NoiseWatch(system.rows)
      : undefined;
  let losesDigits = false;
  if (isPreprojection) {
    const text = systemText(keepColumns(problem.system, projectionColumns), decimals ? 'real' : 'rational');
    yield { type: 'document', role: 'subsystem', text };
  }
  const checkpoints =
    settings.checkpoint && new ConversionCheckpoints(problem, settings, settings.checkpoint);
  if (checkpoints) yield* checkpoints.notices;
  const representation = opposite(system.representation);
  let pointCount = 0;
  const translate = (step: ConversionStep): (JobEvent | Pause)[] => {
    if (step.type === 'iteration') return [step, ...(checkpoints?.offer(step) ?? [])];
    if (step.type === 'rays') twins?.observe(step.rows);
    if (step.type === 'rays' && decimals)
      losesDigits ||= new DecimalRows(step.rows, representation === 'V', decimals).losesDigits();
    if (step.type === 'rays' && representation === 'V') {
      for (let row = 0; row < step.rows.count; row++) pointCount += step.rows.leadingSign(row);
    }
    if (step.type !== 'start') return [step];
    const shape = {
      representation,
      width: system.rows.width,
      linearityCount: step.linearityCount,
      isCone: isCone(system),
    };
    const method = {
      isPreprojection,
      ordering: ordering ?? chooseOrdering(system.rows),
      tolerance: toleranceOf(problem, settings),
    };
    return [{ type: 'header', result: 'matrix', input: originOf(problem), ...shape, ...method, decimals }];
  };
  const chosen = conversionSettings(problem, recruit, tolerant);
  const conversion = yield* relay(
    convert(system, { ...chosen, resumeFrom: checkpoints?.snapshot }),
    translate,
  );
  if (decimals && losesDigits) yield tooFewDigits(decimals);
  if (twins) yield* twins.notes();
  const rowCount = conversion.linearityCount + conversion.resultCount;
  yield { type: 'summary', result: 'matrix', isEmpty: conversion.isEmpty, rowCount, pointCount };
  if (chosen.wantsIncidence)
    yield* relationEvents(problem, settings, Relations.ofConversion(system, conversion, recruit));
}

/** A conversion with its relations, or a preprojection. */
export function conversionJob(problem: Problem, settings: JobSettings): Observable<JobEvent> {
  return withHelpers(settings.threads, (recruit) =>
    runSteps(() => conversionEvents(problem, settings, recruit)),
  );
}
