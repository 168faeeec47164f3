import { finalize } from 'rxjs';

import { DecimalRows } from '../../lib/algebra/numbers/decimals.js';
import { Rational } from '../../lib/algebra/numbers/rational.js';
import { chooseOrdering } from '../../lib/algebra/sets/ordering.js';
import { type System, incidenceRowCount, isCone, opposite } from '../../lib/algebra/system.js';
import { type ConversionSettings, convert } from '../../lib/conversion/convert.js';
import type { ConversionMethod } from '../../lib/conversion/method-names.js';
import { systemText } from '../../lib/formats/cdd/matrix-text.js';
import type { OptionName } from '../../lib/formats/cdd/option-table.js';
import type { Problem } from '../../lib/formats/problem.js';
import { keepColumns, projectionCone } from '../../lib/geometry/operations/preprojection.js';
import { Relations } from '../../lib/geometry/relations/relations.js';
import type { Arithmetic } from '../../lib/jobs/arithmetic.js';
import { requireExact } from '../../lib/jobs/choose-arithmetic.js';
import { ExactArithmetic } from '../../lib/jobs/exact-arithmetic.js';
import { solveProgram } from '../../lib/lp/solve.js';
import { InputError, describeAt } from '../../lib/runtime/errors.js';
import {
  type Pause,
  type Warning,
  type Work,
  disposing,
  quietly,
  range,
  relay,
} from '../../lib/runtime/steps.js';
import { ConversionCheckpoints } from '../checkpoint/conversion.js';
import { fingerprintOf, treeDigest } from '../checkpoint/fingerprint.js';
import type { JobEvent, MatrixHeader } from '../model/events.js';
import { type JobSettings, printsDecimals } from '../model/settings.js';
import { type Job, type JobContext, decimalStyleOf, originOf, runSteps, tooFewDigits } from './job.js';
import { mayBeRounded, nearMissWarnings } from './near-miss.js';
import { relationEvents, requestedRelations } from './relations.js';
import { withReplayedRows } from './replayed-rows.js';
import { RowPrinter } from './row-printer.js';

/** Options that describe the double description method, and so select it. */
function describingOption({ options }: Problem): OptionName | undefined {
  const names = ['initbasis_at_bottom', 'nondegenerate', 'logfile_on'] as const;
  return options.ordering?.rule ?? names.find((name) => options.inForce.has(name));
}

/** The method to use, and what the user should know if it is not simply the one asked for. */
function chooseMethod(
  problem: Problem,
  settings: JobSettings,
): { method: ConversionMethod; notices: Warning[] } {
  const { method = 'auto', shard } = settings;
  const option = describingOption(problem);
  if (shard && method === 'symmetry')
    throw new InputError('only reverse search can be divided into shards, and not the method of symmetry');
  if (
    settings.listsOrbits &&
    (problem.options.strictRows.length > 0 || requestedRelations(problem).length > 0)
  )
    throw new InputError(
      'orbits cannot be listed with strict_inequality, or with incidence and adjacency files',
      { file: problem.file },
    );
  if (shard && method === 'double-description')
    throw new InputError(
      'only reverse search can be divided into shards, and not the double description method',
    );
  if (shard && requestedRelations(problem).length > 0)
    throw new InputError(
      'incidence and adjacency files need the whole result, and cannot be written by shards; merge those, and use postanalysis',
    );
  if (!shard && method !== 'reverse-search' && method !== 'symmetry')
    return { method: option ? 'double-description' : method, notices: [] };
  const ignored = option && option !== 'logfile_on' ? [option] : [];
  return {
    method: shard ? 'reverse-search' : method,
    notices: ignored.map((name) => ({
      type: 'warning',
      message: describeAt(
        problem.options.written.get(name)?.location ?? { file: 'options' },
        `${name} is ignored by ${method === 'symmetry' ? 'the method of symmetry' : 'reverse search'}`,
      ),
    })),
  };
}

/** What the file's options ask of the conversion of its own rows. */
export function conversionSettings(problem: Problem): ConversionSettings {
  const { inForce, ordering, tightRows, strictRows, job } = problem.options;
  const relations = requestedRelations(problem);
  const method: ConversionSettings = {
    ordering,
    basisAtBottom: inForce.has('initbasis_at_bottom'),
    assumesNondegenerate: inForce.has('nondegenerate'),
    keepsOrder: describingOption(problem) !== undefined,
  };
  if (job === 'preprojection') return method;
  return {
    ...method,
    tightRows,
    strictRows,
    wantsIncidence: relations.length > 0,
    keepsWholeCone: relations.some((name) => name !== 'incidence'),
    incidenceRows: inForce.has('#incidence') ? incidenceRowCount(problem.system) : undefined,
  };
}

/** The system whose other representation the job finds. */
export function convertedSystem({ system, options }: Problem): System {
  return options.job === 'preprojection' ? projectionCone(system, options.projectionColumns) : system;
}

function* emptinessWarnings(problem: Problem, settings: JobSettings): Work<Warning[]> {
  const { system } = problem;
  if (system.representation === 'V' || !mayBeRounded(problem, settings)) return [];
  const coefficients = range(system.rows.width).map(() => new Rational(0n));
  return nearMissWarnings(problem, yield* quietly(solveProgram(system, { sense: 'minimize', coefficients })));
}

function* conversionEvents(
  problem: Problem,
  settings: JobSettings,
  { arithmetic, workers }: JobContext,
  checkpoints?: ConversionCheckpoints,
): Generator<JobEvent | Pause, void, void> {
  const { job, projectionColumns, ordering } = problem.options;
  const { method, notices } = chooseMethod(problem, settings);
  if (method === 'symmetry') requireExact(arithmetic, problem.file);
  const representation = opposite(convertedSystem(problem).representation);
  yield* [...notices, ...(checkpoints?.notices ?? [])];
  if (settings.generators && settings.generators === problem.symmetries) {
    const reason = "the orbits are those of the file's own maps, which may not generate all the symmetries";
    yield { type: 'warning', isNote: true, message: describeAt(problem.symmetries[0].location, reason) };
  }
  if (settings.onlyNew && checkpoints?.resumed && checkpoints.resumed.rowsGiven === undefined)
    yield {
      type: 'warning',
      message: 'the checkpoint does not say which rows were given, so all come again',
    };
  if (job === 'preprojection') {
    const text = systemText(
      keepColumns(problem.system, projectionColumns),
      printsDecimals(problem, settings) ? 'real' : 'rational',
    );
    yield { type: 'document', role: 'subsystem', text };
  }
  // Before version 3, a search took the decimals exactly, and its saved tasks belong to that tree.
  const isOldSearch = checkpoints?.saved !== undefined && !checkpoints.saved.plan.floating;
  const own: Arithmetic = isOldSearch && arithmetic.tolerance ? new ExactArithmetic() : arithmetic;
  const { system, findRays, precision, features } = yield* own.setUpConversion(convertedSystem(problem));
  const decimals = decimalStyleOf(problem, settings, precision);
  let tree: string | undefined;
  let linearityCount = 0;
  const header = (): MatrixHeader => ({
    linearityCount,
    type: 'header',
    result: 'matrix',
    input: originOf(problem),
    representation,
    width: system.rows.width,
    isCone: isCone(system),
    isPreprojection: job === 'preprojection',
    method,
    listsOrbits: settings.listsOrbits,
    ordering:
      method === 'reverse-search' || method === 'symmetry'
        ? undefined
        : (ordering ?? chooseOrdering(system.rows)),
    shard: settings.shard && {
      ...settings.shard,
      fingerprint: fingerprintOf(problem, { ...settings, shard: undefined, method }),
      tree,
    },
    tolerance: own.tolerance,
    decimals,
  });
  const chosen: ConversionSettings = {
    ...conversionSettings(problem),
    skipsIterations: settings.skipsIterations && !problem.options.inForce.has('logfile_on'),
    ...{ method, findRays, workers, shard: settings.shard, journal: checkpoints },
    group: settings.generators && { generators: settings.generators, rowCount: system.rows.count },
    ...(settings.listsOrbits && { listsOrbits: true, incidenceRows: system.rows.count }),
    onTree(searched, part) {
      if (!settings.shard && !checkpoints) return;
      tree = treeDigest(searched, part);
      checkpoints?.enterTree(tree);
    },
  };
  let pointCount = 0;
  let losesDigits = false;
  let hasSearched = false;
  let rowsFound = 0;
  const rowsToReplay = checkpoints?.rowsGiven ?? 0;
  let beyondRepresentatives = 0n;
  const steps = relay(convert(system, chosen), (step): (JobEvent | Pause)[] => {
    if (step.type === 'search' || step.type === 'iteration') hasSearched = step.type === 'search';
    if (step.type === 'start') linearityCount = step.linearityCount;
    if (step.type !== 'rays') return [step.type === 'start' ? header() : step];
    arithmetic.observe?.(step.rows);
    for (const size of step.orbitSizes ?? []) beyondRepresentatives += size - 1n;
    losesDigits ||=
      decimals !== undefined && new DecimalRows(step.rows, representation === 'V', decimals).losesDigits();
    for (let row = 0; representation === 'V' && row < step.rows.count; row++)
      pointCount += step.rows.leadingSign(row);
    const rowsBefore = rowsFound;
    rowsFound += step.rows.count;
    // The header announces the linearities, so they are never left out.
    return rowsBefore < linearityCount ? [step] : withReplayedRows(step, rowsToReplay - rowsBefore);
  });
  // The precision of exact rows as decimals is no plain data, and stays on this thread.
  const printsApart = settings.printsRows && (features !== undefined || !decimals);
  const printed = printsApart
    ? disposing(new RowPrinter({ representation, decimals }, workers, features), (printer) =>
        printer.print(steps),
      )
    : steps;
  // Rows count as given only past the printer, which may hold them while a checkpoint is saved.
  let rowsGiven = 0;
  const conversion = yield* relay(printed, (event) => {
    if (event.type === 'rays') rowsGiven += event.rows.count;
    if (checkpoints) checkpoints.rowsGiven = Math.max(rowsToReplay, rowsGiven);
    return [event];
  });
  if (conversion.isEmpty) yield* yield* emptinessWarnings(problem, settings);
  const lastMethod = conversion.groupOrder ? 'symmetry' : hasSearched ? 'reverse-search' : undefined;
  if (decimals && losesDigits) yield tooFewDigits(decimals);

  yield {
    type: 'summary',
    result: 'matrix',
    isEmpty: conversion.isEmpty,
    rowCount: conversion.linearityCount + conversion.resultCount,
    pointCount,
    turnedTo: method === 'auto' ? lastMethod : undefined,
    orbits: settings.listsOrbits
      ? {
          groupOrder: conversion.groupOrder ?? 1n,
          count: conversion.resultCount,
          rowsInAll: BigInt(conversion.resultCount) + beyondRepresentatives,
        }
      : undefined,
  };
  if (chosen.wantsIncidence)
    yield* relationEvents(problem, settings, Relations.ofConversion(system, conversion, workers));
}

/** A conversion with its relations, or a preprojection. */
export const conversionJob: Job = (problem, given, context) => {
  const settings = given.listsOrbits
    ? { ...given, generators: given.generators ?? problem.symmetries }
    : given;
  const checkpoints =
    settings.checkpoint &&
    new ConversionCheckpoints(settings.checkpoint, (version) => fingerprintOf(problem, settings, version));
  return runSteps(() => conversionEvents(problem, settings, context, checkpoints)).pipe(
    finalize(() => checkpoints?.close()),
  );
};
