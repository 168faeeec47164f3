// What a job emits. The main result is one header, then its rows, then one summary; the rest may come at any time.
import type { DecimalStyle } from '../../lib/algebra/numbers/decimals.js';
import type { Ordering } from '../../lib/algebra/sets/ordering.js';
import type { Representation, System } from '../../lib/algebra/system.js';
import type { Merge } from '../../lib/check/merge.js';
import type { IterationStep, RaysStep } from '../../lib/conversion/double-description/enumeration.js';
import type { ConversionMethod } from '../../lib/conversion/method-names.js';
import type { SearchProgress, Shard } from '../../lib/conversion/method.js';
import type { Names } from '../../lib/formats/cdd/header-reader.js';
import type { Relation } from '../../lib/formats/cdd/relation-text.js';
import type { SolvedProgram } from '../../lib/formats/cdd/solution-text.js';
import type { TopesStep } from '../../lib/geometry/topes.js';
import type { CheckedRows } from '../../lib/jobs/check-tasks.js';
import type { ExternalRows } from '../../lib/lp/redundancy/external.js';
import type { VerdictsStep } from '../../lib/lp/redundancy/listing.js';
import type { Pivot } from '../../lib/lp/tableau/dual-simplex.js';
import type { SignTableau } from '../../lib/lp/tableau/tableau.js';
import type { Warning } from '../../lib/runtime/steps.js';

/** A file that a result was computed from. */
export interface Origin {
  readonly name: string;
  readonly rowCount?: number;
  readonly width: number;
  readonly names?: Names;
  /** For an external file: whether its verdicts come with names. */
  readonly namesRows?: boolean;
}

interface Replayable {
  /** Whether the run that left the checkpoint had already given these rows. */
  readonly isReplayed?: boolean;
}

export type RaysEvent = RaysStep & Replayable;

/** The names of external rows travel with their verdicts, since there may be millions. */
export type VerdictsEvent = VerdictsStep &
  Replayable &
  Pick<CheckedRows, 'fields'> & { readonly names?: readonly string[] };

/** With the fingerprint of the polyhedron and its options, and for a conversion the digest of the tree that it cuts. */
export type ShardOfRun = Shard & { readonly fingerprint: string; readonly tree?: string };

interface HeaderBase {
  readonly type: 'header';
  readonly input: Origin;
}

export interface MatrixHeader extends HeaderBase {
  readonly result: 'matrix';
  readonly representation: Representation;
  readonly width: number;
  /** That many rows come first that are lines or equations. */
  readonly linearityCount: number;
  /** The rows are the rays or facets of a cone whose apex is the origin. */
  readonly isCone: boolean;
  readonly isPreprojection: boolean;
  readonly method?: ConversionMethod;
  /** Whether each row that is no linearity stands for an orbit. */
  readonly listsOrbits?: boolean;
  /** That with which the double description method began; missing if another method was asked for. */
  readonly ordering?: Ordering;
  readonly shard?: ShardOfRun;
  readonly tolerance?: number;
  readonly decimals?: DecimalStyle;
}

export interface ListingHeader extends HeaderBase {
  readonly result: 'listing';
  readonly representation: Representation;
  readonly tolerance?: number;
  readonly external?: Origin;
  readonly shard?: ShardOfRun;
}

export type HeaderEvent = MatrixHeader | ListingHeader | (HeaderBase & { readonly result: 'topes' });

export interface MatrixSummary {
  readonly type: 'summary';
  readonly result: 'matrix';
  readonly isEmpty: boolean;
  readonly rowCount: number;
  /** The vertices among the rows. */
  readonly pointCount: number;
  /** The method to which the run has turned by itself, if any. */
  readonly turnedTo?: 'symmetry' | 'reverse-search';
  /** For a list of orbits. Neither count includes lines or equations. */
  readonly orbits?: { readonly groupOrder: bigint; readonly count: number; readonly rowsInAll: bigint };
}

export interface ListingSummary {
  readonly type: 'summary';
  readonly result: 'listing';
  readonly rowCount: number;
  readonly essentialCount: number;
  /** Of a polyhedron's own rows. */
  readonly essentialRows?: System;
  /** Whether those rows are printed as `real`. */
  readonly printsDecimals?: boolean;
  /** For a shard: all the rows of the external file. */
  readonly wholeFile?: InputMark;
}

export type SummaryEvent = {
  /** The largest distance that a tolerance has taken as zero. */
  readonly merged?: Merge;
} & (
  | MatrixSummary
  | ListingSummary
  | { readonly type: 'summary'; readonly result: 'topes'; readonly rowCount: number }
  | {
      readonly type: 'summary';
      readonly result: 'solution';
      readonly input: Origin;
      readonly program: SolvedProgram;
      readonly decimals?: DecimalStyle;
    }
);

/** The count and the digest of some rows of an external file. */
export interface InputMark {
  readonly type: 'mark';
  readonly rowsRead: number;
  readonly digest: string;
}

/** The files beside the main result, other than the log. */
export type SideEvent =
  | {
      readonly type: 'relation';
      readonly relation: Relation;
      readonly input: System;
      readonly inputName: string;
      readonly outputName: string;
    }
  | { readonly type: 'document'; readonly role: 'solved' | 'subsystem'; readonly text: string };

/** Says what a long computation that has no rows to show is busy with. */
export interface PhaseEvent {
  readonly type: 'phase';
  readonly name: string;
}

/** For a proof: the rows of an external file that this run is about, before their verdicts. */
export interface ExternalRowsEvent extends Pick<ExternalRows, 'rows' | 'linearity'> {
  readonly type: 'external rows';
  readonly names?: readonly string[];
}

export interface ProofText {
  readonly type: 'proof';
  readonly text: string;
}

export type JobEvent =
  | SearchProgress
  | HeaderEvent
  | RaysEvent
  | VerdictsEvent
  | TopesStep
  | SummaryEvent
  | SideEvent
  | Warning
  | IterationStep
  | (Pivot & { readonly count: number })
  | { readonly type: 'tableau'; readonly tableau: SignTableau }
  | PhaseEvent
  | ExternalRowsEvent
  | ProofText;

export function isReplayed(event: JobEvent): boolean {
  return 'isReplayed' in event && event.isReplayed === true;
}
