// The one driver of conversions, in both directions.
import { RowTable } from '../algebra/numbers/row-table.js';
import { type System, opposite } from '../algebra/system.js';
import { PAUSE, type Work, disposing, range, relay } from '../runtime/steps.js';
import { Assembly, type Conversion, type ConversionStep } from './assembly.js';
import { incidenceOfRays } from './double-description/cone-incidence.js';
import type { ConeChoices, ConeProblem } from './double-description/cone-problem.js';
import { entriesOf } from './entries.js';
import type { FindRays, MethodSettings } from './method.js';
import { Race } from './race.js';
import { inOrderGiven } from './repeats.js';
import { StrictRowFilter } from './strict-rows.js';

export interface ConversionSettings extends ConeChoices, MethodSettings {
  /** In place of `findExactRays`. */
  readonly findRays?: FindRays;
}

/** Yields the lines of the cone, and then each extreme ray once, whichever methods find them. */
export function* findExactRays(problem: ConeProblem, settings: MethodSettings): ReturnType<FindRays> {
  const filter = new StrictRowFilter(problem, settings.incidenceRows);
  try {
    const race = new Race(problem, entriesOf(problem, settings, findExactRays), settings);
    const { earlier, found, byRow, ...outcome } = yield* relay(
      disposing(race, () => race.run()),
      (step) => [step.type === 'rays' ? filter.pass(step) : step],
    );
    if (!settings.wantsIncidence) return outcome;
    const raysOn = byRow ?? (yield* incidenceOfRays(problem.rows, found));
    if (earlier.count === 0)
      return { ...outcome, incidence: { byRow: raysOn, results: filter.resultsIn(found) } };
    // Faces and measures take the rays by their places in the result. With strict rows there is no race, so all are results.
    const inOrder = raysOn.transpose().select(inOrderGiven(earlier, found)).transpose();
    return { ...outcome, incidence: { byRow: inOrder, results: range(found.count) } };
  } finally {
    filter.dispose();
  }
}

/**
 * The other representation of a polyhedron, row by row. A cone gives its rays without its apex, unless it is nothing
 * else. The empty set has no generators, and the one inequality -1 >= 0.
 */
export function* convert(
  system: System,
  settings: ConversionSettings = {},
): Generator<ConversionStep, Conversion, void> {
  const assembly = new Assembly(system, settings);
  const { findRays = findExactRays, shard } = settings;
  const found = assembly.hasCone
    ? yield* relay(findRays(assembly.problem, settings), (step) => assembly.pass(step))
    : {};
  // A result without a tree to divide belongs to the first shard.
  const conversion = yield* assembly.finish(found.incidence, found.isPart ?? (shard?.index ?? 1) > 1);
  return { ...conversion, groupOrder: conversion.isEmpty ? undefined : found.groupOrder };
}

/** The whole result of `convert` at once. */
export function* convertWhole(
  system: System,
  settings: ConversionSettings = {},
): Work<Conversion & { system: System }> {
  const rows = new RowTable(system.rows.width);
  const conversion = yield* relay(convert(system, settings), (step) => {
    if (step.type === 'rays') rows.appendAll(step.rows);
    return [PAUSE];
  });
  const linearity = new Set(range(conversion.linearityCount));
  return { ...conversion, system: { representation: opposite(system.representation), rows, linearity } };
}
