// The questions of every job, answered exactly.

import { Echelon } from '../algebra/linear/echelon.js';
import { rankOf } from '../algebra/linear/factorization.js';
import { sparseDot } from '../algebra/linear/modular.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import type { SetFamily } from '../algebra/sets/set-family.js';
import { storedRows } from '../algebra/sparse-system.js';
import { type System, type Representation, withApex } from '../algebra/system.js';
import { type ConversionSettings, convertWhole } from '../conversion/convert.js';
import { findHiddenLinearities } from '../conversion/hidden-equations.js';
import type { Methods, WholeConversion } from '../geometry/methods.js';
import { canonicalForm } from '../geometry/operations/canonical.js';
import { measureIncidence } from '../geometry/relations/partner.js';
import { type TopesStep, listTopes } from '../geometry/topes.js';
import { findEssential } from '../lp/redundancy/external.js';
import type { ProofWishes } from '../lp/redundancy/judge.js';
import { removeRedundancy, type VerdictsStep, listRedundancy } from '../lp/redundancy/listing.js';
import { findStarts } from '../lp/redundancy/model-external.js';
import { solvePrograms, findPoint } from '../lp/solve.js';
import { modelOf } from '../lp/sparse/choice.js';
import { type Warning, type Work, quietly, range, PAUSE, type Pause } from '../runtime/steps.js';
import type { Workers } from '../runtime/workers.js';
import { measureWithin } from '../tolerance/conversion/incidence.js';
import { findFrame } from '../tolerance/frame/find-frame.js';
import { NoiseWatch } from '../tolerance/noise-watch.js';
import { precisionOfExact, EXACT_FRAME_TOLERANCE } from '../tolerance/print-precision.js';
import type { Arithmetic, ConversionSetup, ExternalBase } from './arithmetic.js';

export interface ExactSettings {
  readonly workers?: Workers;
  /** An input of decimals, which is watched for rows that differ only by noise. */
  readonly decimals?: RowTable;
  /** As in `ExternalBase`. */
  readonly toleranceOfDecimals?: number;
}

export class ExactArithmetic implements Arithmetic {
  readonly workers?: Workers;
  private readonly watch?: NoiseWatch;
  private results = 0;

  constructor(private readonly settings: ExactSettings = {}) {
    this.workers = settings.workers;
    this.watch = settings.decimals && new NoiseWatch(settings.decimals);
  }

  takeWarnings(): Warning[] {
    return this.results > 0 ? (this.watch?.notes() ?? []) : [];
  }

  observe(rows: RowTable): void {
    this.watch?.observe(rows, (this.results ||= 1));
  }

  *asModel(system: System): ReturnType<Methods['asModel']> {
    yield PAUSE;
    const model = modelOf(system);
    return model && { model };
  }

  *convert(system: System, settings?: ConversionSettings): Work<WholeConversion> {
    const result = yield* convertWhole(system, { workers: this.workers, ...settings });
    this.watch?.observe(result.system.rows, ++this.results);
    return result;
  }

  *canonical(system: System, representation: Representation): Work<System> {
    const result = yield* canonicalForm(system, representation, this.workers);
    this.watch?.observe(result.rows, ++this.results);
    return result;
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
    const table = storedRows(system);
    const rows = range(table.count).map((id) => table.sparse(id));
    return generators.toIntegerRows().findIndex((generator) =>
      rows.some((row, id) => {
        const value = sparseDot(row, generator);
        return value < 0n || (value > 0n && system.linearity.has(id));
      }),
    );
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
    const model = modelOf(system);
    const starts = model && (yield* findStarts(model));
    return { system: model ?? system, starts, toleranceOfDecimals: this.settings.toleranceOfDecimals };
  }

  *review(_system: System, _objective: Objective, exact: Solution): Work<Solution> {
    yield PAUSE;
    return exact;
  }

  *dimensionOf(system: System): Work<number> {
    if (yield* this.isEmpty(system)) return -1;
    if (system.representation === 'V') return rankOf(withApex(system).rows) - 1;
    const rows = storedRows(system);
    const equations = [...system.linearity, ...(yield* findHiddenLinearities(system))];
    return (
      rows.width -
      1 -
      Echelon.of(
        rows.width,
        equations.map((id) => rows.sparse(id)),
      ).rows.length
    );
  }

  *hiddenLinearities(system: System): Work<number[]> {
    return (yield* this.isEmpty(system)) ? [] : yield* findHiddenLinearities(system);
  }

  *incidenceOfRounded(input: System, partner: System, tolerance: number): Work<SetFamily | string> {
    const frame = yield* findFrame(input, EXACT_FRAME_TOLERANCE);
    return yield* frame ? measureWithin(frame, tolerance, input, partner) : this.incidence(input, partner);
  }
}
