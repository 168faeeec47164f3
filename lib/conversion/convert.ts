// The one driver of conversions. It runs the method that the plan names, and the next one if that changes the plan.
import { RowTable } from '../algebra/numbers/row-table.js';
import { type System, opposite } from '../algebra/system.js';
import { PAUSE, type Work, range, relay } from '../runtime/steps.js';
import { Assembly, type Conversion, type ConversionStep } from './assembly.js';
import { byDoubleDescription } from './by-double-description.js';
import { byReverseSearch } from './by-reverse-search.js';
import { bySymmetry } from './by-symmetry.js';
import { incidenceOfRays } from './double-description/cone-incidence.js';
import type { ConeChoices, ConeProblem } from './double-description/cone-problem.js';
import type { ConeMethod, FindRays, MethodSettings, MethodStep, Plan } from './method.js';
import { inOrderGiven, rowFilter } from './repeats.js';
import { StrictRowFilter } from './strict-rows.js';

const METHODS: Record<Plan['method'], ConeMethod> = {
  'double-description': byDoubleDescription,
  'reverse-search': byReverseSearch,
  symmetry: bySymmetry,
};

export interface ConversionSettings extends ConeChoices, MethodSettings {
  /** In place of `findExactRays`. */
  readonly findRays?: FindRays;
}

export function firstPlan(width: number, { method = 'auto', shard }: MethodSettings): Plan {
  return {
    method: shard ? 'reverse-search' : method === 'auto' ? 'double-description' : method,
    isReordered: false,
    earlier: new RowTable(width),
    work: 0,
  };
}

/** Yields the lines of the cone, and then each extreme ray once, whatever the changes of plan. */
export function* findExactRays(problem: ConeProblem, settings: MethodSettings): ReturnType<FindRays> {
  const { width } = problem.rows;
  let plan = settings.journal?.saved?.plan ?? firstPlan(width, settings);
  const filter = new StrictRowFilter(problem, settings.incidenceRows);
  try {
    for (let isFirst = true; ; isFirst = false) {
      const { earlier } = plan;
      const newIn = rowFilter(earlier);
      const found = new RowTable(width);
      const resumeFrom = isFirst ? settings.journal?.saved?.snapshot : undefined;
      const outcome = yield* relay(
        METHODS[plan.method](problem, plan, { ...settings, resumeFrom }),
        (step): MethodStep[] => {
          if (step.type === 'lines')
            return isFirst ? [step, filter.pass({ type: 'rays', rows: earlier })] : [];
          if (step.type !== 'rays') return [step];
          if (settings.wantsIncidence) found.appendAll(step.rows);
          return [filter.pass({ ...step, rows: newIn(step.rows) })];
        },
      );
      if ('changes' in outcome) {
        plan = {
          ...plan,
          ...outcome.changes,
          earlier: RowTable.joined(width, [earlier, newIn(outcome.given)]),
          work: 0,
        };
        continue;
      }
      if (!settings.wantsIncidence) return outcome;
      const byRow = outcome.byRow ?? (yield* incidenceOfRays(problem.rows, found));
      return {
        ...outcome,
        incidence: { byRow, results: inOrderGiven(filter.resultsIn(found), earlier, found) },
      };
    }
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
