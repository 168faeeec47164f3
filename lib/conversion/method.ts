// What the driver and the methods of a conversion know of each other.
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { SetFamily } from '../algebra/sets/set-family.js';
import type { Warning } from '../runtime/steps.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import type { IterationStep } from './double-description/enumeration.js';
import type { RaySettings, RayStep } from './double-description/extreme-rays.js';
import type { Snapshot } from './double-description/snapshot.js';
import type { ConversionMethod } from './method-names.js';
import type { TaskResult } from './reverse-search/search-kernel.js';
import type { SearchTree, TreeShare } from './reverse-search/tree.js';
import type { StatedGenerator } from './symmetry/subgroup.js';
import type { SymmetricCone } from './symmetry/symmetric-cone.js';

/** How a conversion goes on, as decided so far. A checkpoint keeps it. */
export interface Plan {
  readonly method: Exclude<ConversionMethod, 'auto'>;
  /** The inequalities that can only hold with equality; missing until they have been looked for. */
  readonly hiddenEquations?: readonly number[];
  /** The rows that the double description method leaves out, since they follow from the others. */
  readonly redundantRows?: readonly number[];
  /** Whether the order of the rows has changed to `maxcutoff`. */
  readonly isReordered: boolean;
  /** Whether the policy has had its first review. */
  readonly isReviewed?: boolean;
  /** The rays that abandoned methods have given, and that later ones must leave out. */
  readonly earlier: RowTable;
  /** The work of the present method, at its last iteration. */
  readonly work: number;
  /** The cone with its whole group, if the policy has found it. A checkpoint leaves it out, and it is then found again. */
  readonly symmetricCone?: SymmetricCone;
  /** For a conversion within a tolerance. */
  readonly floating?: FloatingState;
}

/** How far the attempts in doubles have come. `lib/tolerance/conversion/floating-rays.ts` gives it its meaning. */
export interface FloatingState {
  /** The rays, in the frame, that failed attempts have given. */
  readonly given: RowTable;
  /** Missing once all attempts have failed. */
  readonly attempt?: {
    readonly noiseBound: number;
    readonly seed: number;
    readonly followsFacets?: boolean;
    readonly residuals: readonly number[];
  };
  readonly isNoisy: boolean;
  /** Whether its frame is another than that of the rows as they are. */
  readonly hasOtherFrame?: boolean;
}

/** Where a conversion keeps its checkpoints. */
export interface ConversionJournal {
  /** What to resume from. A snapshot belongs to the double description method. */
  readonly saved?: { readonly plan: Plan; readonly snapshot?: Snapshot };
  /** Whether the state after this iteration is worth a snapshot. */
  isDue(step: IterationStep): boolean;
  save(step: IterationStep, plan: Plan): Warning[];
  /** The results of the tasks that a resumed method had done, in their order. */
  savedResults(): Iterator<TaskResult, void, void>;
  /** Adds the result of the next task, saved or new. */
  record(result: TaskResult, plan: Plan): Warning[];
}

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The user's own generators, for a system with this many rows. */
export interface StatedGroup {
  readonly generators: readonly StatedGenerator[];
  readonly rowCount: number;
}

export interface MethodSettings extends RaySettings {
  /** Count, for each result, the rows below this number on which it lies. */
  readonly incidenceRows?: number;
  /** For the method `symmetry`: whether to give only one ray of each orbit, and a subgroup in place of the whole group. */
  readonly listsOrbits?: boolean;
  readonly group?: StatedGroup;
  /** `auto` by default. */
  readonly method?: ConversionMethod;
  /** Whether the order of the rows is the user's choice, which `auto` must not change. */
  readonly keepsOrder?: boolean;
  readonly shard?: Shard;
  readonly journal?: ConversionJournal;
  /** Sees the tree of a reverse search before any of its rows. */
  readonly onTree?: (tree: SearchTree, share: TreeShare) => void;
}

export interface SearchProgress {
  readonly type: 'search';
  readonly nodes: number;
  readonly rowCount: number;
  /** An estimate of the part done. */
  readonly share?: number;
}

export type MethodStep = RayStep | SearchProgress | { readonly type: 'phase'; readonly name: string };

/** Which extreme rays lie on which rows of the cone. */
export interface ConeIncidence {
  /** For each row, the extreme rays on it. */
  readonly byRow: SetFamily;
  /** The extreme rays that are results, in the order of the results. */
  readonly results: readonly number[];
}

export interface RaysFound {
  readonly groupOrder?: bigint;
  readonly incidence?: ConeIncidence;
  /** Whether other shards have the other rays. */
  readonly isPart?: boolean;
}

/** The method gives up, after yielding the rays `given`. */
export interface ChangeOfPlan {
  readonly changes: Partial<Plan>;
  readonly given: RowTable;
}

/**
 * Yields the lines of the cone and then its extreme rays, each once and in an order that depends on the plan alone.
 * It returns `byRow` if incidence is wanted and it has that at hand.
 */
export type ConeMethod = (
  problem: ConeProblem,
  plan: Plan,
  settings: MethodSettings,
) => Generator<MethodStep, (RaysFound & { readonly byRow?: SetFamily }) | ChangeOfPlan, void>;

export type FindRays = (
  problem: ConeProblem,
  settings: MethodSettings,
) => Generator<MethodStep, RaysFound, void>;
