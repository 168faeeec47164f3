// The few questions on which all geometry rests. `jobs/` answers them, exactly or within a tolerance.
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import type { SetFamily } from '../algebra/sets/set-family.js';
import type { SparseSystem } from '../algebra/sparse-system.js';
import { type Representation, type System, withApex } from '../algebra/system.js';
import type { Merge } from '../check/merge.js';
import type { Conversion } from '../conversion/assembly.js';
import type { ConversionSettings } from '../conversion/convert.js';
import type { ProofWishes } from '../lp/redundancy/judge.js';
import type { VerdictsStep } from '../lp/redundancy/listing.js';
import type { Review } from '../lp/redundancy/model-judge.js';
import type { Pause, Warning, Work } from '../runtime/steps.js';
import type { Workers } from '../runtime/workers.js';

export type WholeConversion = Conversion & { readonly system: System };

export interface Methods {
  /** Missing for exact arithmetic. */
  readonly tolerance?: number;
  readonly workers?: Workers;
  /** Takes what the tolerance's checker has let count as zero, or has refused. */
  readonly report?: (notice?: Warning | Merge) => void;
  /** The system as a sparse model, if a session may answer for it; with a tolerance, after a review. */
  asModel(system: System): Work<{ readonly model: SparseSystem; readonly review?: Review } | undefined>;
  convert(system: System, settings?: ConversionSettings): Work<WholeConversion>;
  /** The minimal system in the given representation, in normal form. */
  canonical(system: System, representation: Representation): Work<System>;
  removeRedundancy(system: System): Work<System>;
  list(system: System, wishes?: ProofWishes): Iterable<Pause | VerdictsStep>;
  /** -1 for the empty set. */
  dimensionOf(system: System): Work<number>;
  /** The rows that are equations or lines although the system does not say so, ascending. An empty set has none. */
  hiddenLinearities(system: System): Work<number[]>;
  isEmpty(system: System): Work<boolean>;
  /** For each homogenized row of the input, the rows of its other representation on it; or a fault. */
  incidence(input: System, partner: System): Work<SetFamily | string>;
  /** Over inequalities. */
  solve(system: System, objectives: readonly Objective[]): Work<Solution[]>;
  /** The first generator that is not in the polyhedron, or for a direction not in its recession cone; or -1. */
  findOutsider(system: System, generators: RowTable): Work<number>;
}

export function* inRepresentation(
  system: System,
  representation: Representation,
  methods: Methods,
): Work<System> {
  if (system.representation === representation) return withApex(system);
  const result = yield* methods.convert(system);
  return withApex(result.system);
}
