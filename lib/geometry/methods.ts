// The few questions on which all geometry rests. They are answered exactly here, and within a tolerance in `real/`.
import type { Conversion } from '../conversion/assembly.js';
import { type ConversionSettings, convertWhole } from '../conversion/convert.js';
import { dot } from '../linalg/vectors.js';
import type { Objective, Solution } from '../lp/solution.js';
import { findPoint, solvePrograms } from '../lp/solve.js';
import type { Merge } from '../merge.js';
import type { RowTable } from '../numbers/row-table.js';
import { ExternalChecker } from '../redundancy/external.js';
import type { JudgeSettings } from '../redundancy/judge.js';
import { removeRedundancy } from '../redundancy/listing.js';
import { measureIncidence } from '../relations/partner.js';
import { PAUSE, type Work, quietly } from '../steps.js';
import type { SetFamily } from '../structures/set-family.js';
import { type Representation, type System, splitRows, withApex } from '../system.js';
import type { Workers } from '../workers.js';
import { canonicalForm } from './canonical.js';

export type WholeConversion = Conversion & { readonly system: System };

export interface Methods {
  /** Missing for exact arithmetic. */
  readonly tolerance?: number;
  convert(system: System, settings?: ConversionSettings): Work<WholeConversion>;
  /** The minimal system in the given representation, in normal form. */
  canonical(system: System, representation: Representation): Work<System>;
  removeRedundancy(system: System): Work<System>;
  isEmpty(system: System): Work<boolean>;
  /** For each homogenized row of the input, the rows of its other representation on it; or a fault. */
  incidence(input: System, partner: System): Work<SetFamily | string>;
  /** Over inequalities. */
  solve(system: System, objectives: readonly Objective[]): Work<Solution[]>;
  /** The first generator that is not in the polyhedron, or for a direction not in its recession cone; or -1. */
  findOutsider(system: System, generators: RowTable): Work<number>;
}

/** The first row that would change the polyhedron if it were added; or -1. */
export function* findEssential(
  system: System,
  rows: RowTable,
  settings?: JudgeSettings,
  report?: (merged?: Merge) => void,
): Work<number> {
  const checker = new ExternalChecker(system, settings);
  try {
    for (let index = 0; index < rows.count; index++) {
      const block = checker.check({
        rows: rows.select([index]),
        firstRow: index + 1,
        rowStep: 1,
        linearity: new Set(),
      });
      if (block.essentialCount > 0) return index;
      report?.(block.merged);
      yield PAUSE;
    }
    return -1;
  } finally {
    checker.dispose();
  }
}

export class ExactMethods implements Methods {
  constructor(protected readonly workers?: Workers) {}

  convert(system: System, settings?: ConversionSettings): Work<WholeConversion> {
    return convertWhole(system, { workers: this.workers, ...settings });
  }

  canonical(system: System, representation: Representation): Work<System> {
    return canonicalForm(system, representation, this.workers);
  }

  removeRedundancy(system: System): Work<System> {
    return removeRedundancy(system);
  }

  incidence(input: System, partner: System): Work<SetFamily | string> {
    return measureIncidence(input, partner);
  }

  solve(system: System, objectives: readonly Objective[]): Work<Solution[]> {
    return quietly(solvePrograms(system, objectives));
  }

  *isEmpty(system: System): Work<boolean> {
    return system.representation === 'V'
      ? system.rows.count === 0
      : (yield* findPoint(system)).status === 'infeasible';
  }

  *findOutsider(system: System, generators: RowTable): Work<number> {
    if (system.representation === 'V') return yield* findEssential(system, generators);
    const { ordinary, linear } = splitRows(system);
    return generators
      .toIntegerRows()
      .findIndex(
        (generator) =>
          ordinary.some((row) => dot(row, generator) < 0n) ||
          linear.some((row) => dot(row, generator) !== 0n),
      );
  }
}

export const EXACT: Methods = new ExactMethods();

export function* inRepresentation(
  system: System,
  representation: Representation,
  methods: Methods,
): Work<System> {
  if (system.representation === representation) return withApex(system);
  const result = yield* methods.convert(system);
  return withApex(result.system);
}
