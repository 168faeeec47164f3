// What the driver and the methods of a conversion know of each other.
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { SetFamily } from '../algebra/sets/set-family.js';
import type { Warning } from '../runtime/steps.js';
import type { Standing } from './bids.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import type { IterationStep } from './double-description/enumeration.js';
import type { RaySettings, RayStep } from './double-description/extreme-rays.js';
import type { Snapshot } from './double-description/snapshot.js';
import type { ConversionMethod } from './method-names.js';
import type { TaskResult } from './reverse-search/search-kernel.js';
import type { SearchTree, TreeShard } from './reverse-search/tree.js';
import type { StatedGenerator } from './symmetry/subgroup.js';

/** How the leader of a conversion goes on, and where the others stand. A checkpoint keeps it. */
export interface Plan {
  readonly method: Exclude<ConversionMethod, 'auto'>;
  /** Whether the double description method is first to look for equations and redundant rows. */
  readonly presolves?: boolean;
  /** The inequalities that can only hold with equality; missing until they have been looked for. */
  readonly hiddenEquations?: readonly number[];
  /** The rows that the double description method leaves out, since they follow from the others. */
  readonly redundantRows?: readonly number[];
  /** In place of the problem's own order of the rows. */
  readonly order?: 'maxcutoff' | 'minindex' | 'fewest-pairs';
  /** The rays that were given before it took the lead, and that it must leave out. */
  readonly earlier: RowTable;
  /** The work of the double description method, at its last iteration and before its first. */
  readonly work: number;
  readonly preparation?: number;
  /** The leader's name, and by their names all who are still in the race. */
  readonly leader?: string;
  readonly standings?: Readonly<Record<string, Standing>>;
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
  /** Forgets the results so far, since another method has taken the lead. The last checkpoint stands until the next. */
  restart(): void;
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
  readonly onTree?: (tree: SearchTree, shard: TreeShard) => void;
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
  /** The extreme rays that are results, ascending, which is the order of the results. */
  readonly results: readonly number[];
}

export interface RaysFound {
  readonly groupOrder?: bigint;
  readonly incidence?: ConeIncidence;
  /** Whether other shards have the other rays. */
  readonly isPart?: boolean;
}

/** It has `byRow` if incidence is wanted and the method has that at hand. */
export interface MethodOutcome extends RaysFound {
  readonly byRow?: SetFamily;
}

/** The method gives up, after yielding the rays `given`. */
export interface Withdrawal {
  readonly withdraws: true;
  readonly given?: RowTable;
}

export interface EntrantSettings extends MethodSettings {
  readonly turn: {
    /** Whether its rays are wanted now. */
    isLeading(): boolean;
    /** The work at its last bid before a resumption. */
    readonly lastBid: number;
  };
}

/** Yields the lines of the cone and then its extreme rays, each once and in an order that depends on the plan alone. */
export type MethodRun = Generator<MethodStep, MethodOutcome | Withdrawal, void>;

export type ConeMethod = (problem: ConeProblem, plan: Plan, settings: EntrantSettings) => MethodRun;

export type FindRays = (
  problem: ConeProblem,
  settings: MethodSettings,
) => Generator<MethodStep, RaysFound, void>;
