// The one seam between exact and tolerant runs. Whoever reads the input picks an `Arithmetic`, and each job asks it.
import { type TopesStep, listTopes } from '../arrangement/topes.js';
import type { ConversionSettings } from '../conversion/convert.js';
import { findHiddenLinearities } from '../conversion/hidden-equations.js';
import type { FindRays } from '../conversion/method.js';
import { ExactMethods, type Methods, type WholeConversion } from '../geometry/methods.js';
import { rankOf } from '../linalg/factorization.js';
import type { Objective, Solution } from '../lp/solution.js';
import type { Merge } from '../merge.js';
import type { PrintPrecision } from '../numbers/decimals.js';
import type { RowTable, RowTableData } from '../numbers/row-table.js';
import type { ProofWishes } from '../redundancy/judge.js';
import { type VerdictsStep, listRedundancy } from '../redundancy/listing.js';
import { PAUSE, type Pause, type Warning, type Work } from '../steps.js';
import type { SetFamily } from '../structures/set-family.js';
import { type Representation, type System, withApex } from '../system.js';
import type { Workers } from '../workers.js';
import { findFrame } from './find-frame.js';
import type { FrameData } from './frame.js';
import { measureWithin } from './incidence.js';
import { NoiseWatch } from './noise-watch.js';
import { EXACT_FRAME_TOLERANCE, precisionOfExact } from './print-precision.js';

export interface ConversionSetup {
  /** The rows to convert. */
  readonly system: System;
  readonly findRays?: FindRays;
  /** For printing the result in decimals. */
  readonly precision: PrintPrecision;
}

/** A polyhedron against which external rows are checked, as plain data for any thread. */
export interface ExternalBase {
  readonly system: Omit<System, 'rows'> & { readonly rows: RowTableData };
  readonly frame?: FrameData;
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
  list(system: System, wishes?: ProofWishes): Iterable<Pause | VerdictsStep>;
  listTopes(system: System): Iterable<Pause | TopesStep>;
  externalBase(system: System): Work<ExternalBase>;
  /** The answer to a linear program, given the exact one. */
  review(system: System, objective: Objective, exact: Solution): Work<Solution>;
  /** -1 for the empty set. */
  dimensionOf(system: System): Work<number>;
  /** The rows that are equations or lines although the system does not say so, ascending. An empty set has none. */
  hiddenLinearities(system: System): Work<number[]>;
  /** As `incidence`, for a partner that was printed in decimals and may be off by this tolerance. */
  incidenceOfRounded(input: System, partner: System, tolerance: number): Work<SetFamily | string>;
}

export interface ExactSettings {
  readonly workers?: Workers;
  /** An input of decimals, which is watched for rows that differ only by noise. */
  readonly decimals?: RowTable;
  /** As in `ExternalBase`. */
  readonly toleranceOfDecimals?: number;
}

export class ExactArithmetic extends ExactMethods implements Arithmetic {
  private readonly watch?: NoiseWatch;
  private results = 0;

  constructor(private readonly settings: ExactSettings = {}) {
    super(settings.workers);
    this.watch = settings.decimals && new NoiseWatch(settings.decimals);
  }

  takeWarnings(): Warning[] {
    return this.results > 0 ? (this.watch?.notes() ?? []) : [];
  }

  observe(rows: RowTable): void {
    this.watch?.observe(rows, (this.results ||= 1));
  }

  override *convert(system: System, settings?: ConversionSettings): Work<WholeConversion> {
    const result = yield* super.convert(system, settings);
    this.watch?.observe(result.system.rows, ++this.results);
    return result;
  }

  override *canonical(system: System, representation: Representation): Work<System> {
    const result = yield* super.canonical(system, representation);
    this.watch?.observe(result.rows, ++this.results);
    return result;
  }

  *setUpConversion(system: System): Work<ConversionSetup> {
    yield PAUSE;
    return { system, precision: precisionOfExact(system) };
  }

  list(system: System, wishes?: ProofWishes): Iterable<Pause | VerdictsStep> {
    return listRedundancy(system, wishes);
  }

  listTopes(system: System): Iterable<Pause | TopesStep> {
    return listTopes(system);
  }

  *externalBase(system: System): Work<ExternalBase> {
    yield PAUSE;
    return { system, toleranceOfDecimals: this.settings.toleranceOfDecimals };
  }

  *review(_system: System, _objective: Objective, exact: Solution): Work<Solution> {
    yield PAUSE;
    return exact;
  }

  *dimensionOf(system: System): Work<number> {
    if (yield* this.isEmpty(system)) return -1;
    if (system.representation === 'V') return rankOf(withApex(system).rows) - 1;
    return system.rows.width - 1 - (yield* this.canonical(system, 'H')).linearity.size;
  }

  *hiddenLinearities(system: System): Work<number[]> {
    return (yield* this.isEmpty(system)) ? [] : yield* findHiddenLinearities(system);
  }

  *incidenceOfRounded(input: System, partner: System, tolerance: number): Work<SetFamily | string> {
    const frame = yield* findFrame(input, EXACT_FRAME_TOLERANCE);
    return yield* frame ? measureWithin(frame, tolerance, input, partner) : this.incidence(input, partner);
  }
}
