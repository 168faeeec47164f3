// The one seam between exact and tolerant runs. Whoever reads the input picks an `Arithmetic`, and each job asks it.
import type { PrintPrecision } from '../algebra/numbers/decimals.js';
import type { RowTable, RowTableData } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import type { SetFamily } from '../algebra/sets/set-family.js';
import type { SparseSystem } from '../algebra/sparse-system.js';
import type { System } from '../algebra/system.js';
import type { Merge } from '../check/merge.js';
import type { FindRays } from '../conversion/method.js';
import type { Methods } from '../geometry/methods.js';
import type { TopesStep } from '../geometry/topes.js';
import type { Start } from '../lp/sparse/session.js';
import { type Pause, type Warning, type Work } from '../runtime/steps.js';
import type { CheckedFrame } from '../tolerance/frame/checked-frame.js';
import type { FrameData } from '../tolerance/frame/frame.js';

/** What the precision of a result within a tolerance comes from. */
export interface Features {
  readonly frame: FrameData;
  /** The least residual around a row of the result that is not zero. */
  readonly narrowestAt: (rows: RowTable, index: number) => number;
}

export interface ConversionSetup {
  /** The rows to convert. */
  readonly system: System;
  readonly findRays?: FindRays;
  /** For printing the result in decimals. */
  readonly precision: PrintPrecision;
  readonly features?: Features;
  /** After the run: whether exact rays have made up for tolerant ones that the checker refused. */
  readonly isPatched?: () => boolean;
}

/** A polyhedron against which external rows are checked, as plain data for any thread. */
export interface ExternalBase {
  readonly system: SparseSystem | (Omit<System, 'rows'> & { readonly rows: RowTableData });
  readonly frame?: CheckedFrame;
  /** For a sparse model: the bases at which tests start, and the tolerance if it needs no frame. */
  readonly starts?: readonly Start[];
  readonly tolerance?: number;
  /** For a polyhedron of whole numbers: the tolerance for those external rows that have other numbers. */
  readonly toleranceOfDecimals?: number;
}

/** It belongs to one run, since it collects what that run has to tell. */
export interface Arithmetic extends Methods {
  /** The largest distance taken as zero so far. */
  readonly merged?: Merge;
  /** Takes the warnings that have come up since the last call. */
  takeWarnings(): Warning[];
  setUpConversion(system: System): Work<ConversionSetup>;
  /** Sees each batch of a conversion's result. */
  observe?(rows: RowTable): void;
  listTopes(system: System): Iterable<Pause | TopesStep>;
  externalBase(system: System): Work<ExternalBase>;
  /** The answer to a linear program, given the exact one. */
  review(system: System, objective: Objective, exact: Solution): Work<Solution>;
  /** As `incidence`, for a partner that was printed in decimals and may be off by this tolerance. */
  incidenceOfRounded(input: System, partner: System, tolerance: number): Work<SetFamily | string>;
}
