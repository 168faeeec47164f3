// The questions of every job, within a tolerance. All start from the same frame, so they agree on emptiness and dimension.
import { isZero } from '../algebra/linear/vectors.js';
import { DecimalRows, KEPT_STYLE, type PrintPrecision } from '../algebra/numbers/decimals.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import type { Objective, Solution } from '../algebra/program.js';
import { orderRows } from '../algebra/sets/ordering.js';
import type { SetFamily } from '../algebra/sets/set-family.js';
import type { SparseSystem } from '../algebra/sparse-system.js';
import { type Representation, type System, withApex } from '../algebra/system.js';
import { type Merge, largerMerge } from '../check/merge.js';
import { findRoundedSolutionFault, isClearOfNoise } from '../check/rounded-solution.js';
import { RELATIVE_ROUNDING, Rule } from '../check/rule.js';
import { ruleFor } from '../check/shape.js';
import { type ConversionSettings, convertWhole } from '../conversion/convert.js';
import type { FindRays } from '../conversion/method.js';
import type { Methods, WholeConversion } from '../geometry/methods.js';
import { emptySystem } from '../geometry/operations/canonical.js';
import type { TopesStep } from '../geometry/topes.js';
import { findEssential } from '../lp/redundancy/external.js';
import type { ProofWishes } from '../lp/redundancy/judge.js';
import { type VerdictsStep, essentialRowsIn, listModel, subsystem } from '../lp/redundancy/listing.js';
import { findStarts } from '../lp/redundancy/model-external.js';
import type { VerdictBlock } from '../lp/redundancy/verdicts.js';
import { PAUSE, range, relay, type Pause, type Warning, type Work } from '../runtime/steps.js';
import type { Workers } from '../runtime/workers.js';
import { TolerantConversion } from '../tolerance/conversion/conversion.js';
import { Residuals, findRowOffHull, measureWithin } from '../tolerance/conversion/incidence.js';
import { doubtWarning } from '../tolerance/doubts.js';
import { type Framed, findCheckedFrame } from '../tolerance/frame/checked-frame.js';
import { Chart } from '../tolerance/frame/frame.js';
import { Linearities } from '../tolerance/frame/linearities.js';
import { solveInFrame, worstViolation } from '../tolerance/linear-program.js';
import { clearModelOf, forgiving } from '../tolerance/listing/clear-model.js';
import { judgingWithin, listWithin, topesWithin } from '../tolerance/listing/listing.js';
import { precisionIn } from '../tolerance/print-precision.js';
import type { Arithmetic, ConversionSetup, ExternalBase } from './arithmetic.js';
import { ExactArithmetic } from './exact-arithmetic.js';

/** A listing measures no features, so its rows are rounded as if there were narrow ones. */
const ASSUMED_FEATURE = 1e-3;

/** The system with its numbers as short decimals. */
function rounded(system: System, precision: PrintPrecision): System {
  const printer = new DecimalRows(system.rows, system.representation === 'V', { ...KEPT_STYLE, precision });
  const rows = new RowTable(system.rows.width, system.rows.count);
  for (let index = 0; index < system.rows.count; index++) rows.appendRationals(printer.rounded(index));
  return { ...system, rows };
}

/** Without the inequality 1 >= 0, and in the order of the normal form. */
function sorted(given: System): System {
  const { representation, rows, linearity } = withApex(given);
  const order = orderRows(rows, { rule: 'lexmin' });
  const isKept = (row: number): boolean =>
    !linearity.has(row) && (representation === 'V' || !isZero(rows.integers(row).slice(1)));
  const comesFirst = (row: number): number => Number(representation === 'V' && rows.leadingSign(row) > 0);
  return {
    representation,
    rows: rows.select([...linearity, ...order.filter(isKept).sort((a, b) => comesFirst(b) - comesFirst(a))]),
    linearity,
  };
}

export class TolerantArithmetic implements Arithmetic {
  merged?: Merge;
  private readonly exact: ExactArithmetic;
  private readonly warnings: Warning[] = [];
  private readonly said = new Set<string>();
  private readonly models = new WeakMap<System, SparseSystem | undefined>();
  private readonly rules = new WeakMap<System, Rule>();
  private readonly frames = new WeakMap<System, Framed>();

  constructor(
    readonly tolerance: number,
    readonly workers?: Workers,
    private readonly warn: (warning: Warning) => void = (warning) => this.warnings.push(warning),
  ) {
    this.exact = new ExactArithmetic({ workers });
  }

  readonly report = (notice?: Warning | Merge): void => {
    if (!notice || !('message' in notice)) this.merged = largerMerge(this.merged, notice);
    else if (this.said.size < this.said.add(notice.message).size) this.warn(notice);
  };

  private readonly reportBlock = ({ merged, doubt }: VerdictBlock): void => {
    this.report(merged);
    if (doubt !== undefined) this.report({ type: 'warning', message: doubt });
  };

  takeWarnings(): Warning[] {
    return this.warnings.splice(0);
  }

  private *clearModel(system: System): Work<SparseSystem | undefined> {
    if (!this.models.has(system)) this.models.set(system, yield* clearModelOf(system, this.tolerance));
    return this.models.get(system);
  }

  *asModel(system: System): ReturnType<Methods['asModel']> {
    const model = yield* this.clearModel(system);
    return model && { model, review: forgiving(model, this.tolerance) };
  }

  /** The verdicts on a clear model, unless a row is in doubt. */
  private *listClearModel(system: System, wishes?: ProofWishes): Work<VerdictsStep[] | undefined> {
    const model = yield* this.clearModel(system);
    const steps: VerdictsStep[] = [];
    const isWhole =
      model &&
      (yield* relay(
        listModel(system, model, { ...wishes, review: forgiving(model, this.tolerance) }),
        (step) => {
          if (step.type === 'verdicts') steps.push(step);
          return [PAUSE];
        },
      ));
    if (!isWhole) return undefined;
    for (const { block } of steps) this.reportBlock(block);
    return steps;
  }

  *framed(given: System): Work<Framed> {
    const known = this.frames.get(given);
    if (known) return known;
    const framed = yield* findCheckedFrame(given, this.tolerance);
    for (const message of framed.warnings) this.report({ type: 'warning', message });
    this.report(framed.merged);
    this.frames.set(given, framed);
    return framed;
  }

  *setUpConversion(given: System): Work<ConversionSetup> {
    const { system, frame } = yield* this.framed(given);
    if (!frame) return yield* this.exact.setUpConversion(system);
    const { findRays, precision, narrowestAt, isPatched } = new TolerantConversion(
      system,
      frame,
      this.report,
    );
    return { system, findRays, precision, features: { frame, narrowestAt }, isPatched };
  }

  *list(given: System, wishes?: ProofWishes): Generator<Pause | VerdictsStep, void, void> {
    const steps = yield* this.listClearModel(given, wishes);
    if (steps) return yield* steps;
    const { system, frame } = yield* this.framed(given);
    for (const step of frame
      ? listWithin(system, frame, wishes, this.report)
      : this.exact.list(system, wishes)) {
      if (step.type === 'verdicts') this.reportBlock(step.block);
      yield step;
    }
  }

  listTopes(system: System): Iterable<Pause | TopesStep> {
    return topesWithin(system, this.tolerance, this.report);
  }

  *externalBase(system: System): Work<ExternalBase> {
    const model = yield* this.clearModel(system);
    if (model) return { system: model, starts: yield* findStarts(model), tolerance: this.tolerance };
    const framed = yield* this.framed(system);
    return { system: framed.system, frame: framed.frame };
  }

  *review(given: System, objective: Objective, exact: Solution): Work<Solution> {
    const rule = this.rules.get(given) ?? new Rule(given, this.tolerance);
    this.rules.set(given, rule);
    const isClear = isClearOfNoise(rule, objective, exact);
    // A clear optimum is a near point, which settles that the set is not empty. A direction does not.
    if (exact.status === 'optimal' && (isClear || (yield* this.clearModel(given)))) return exact;
    const { system, frame } = yield* this.framed(given);
    if (system !== given) return (yield* this.exact.solve(system, [objective]))[0];
    if (!frame || isClear) return exact;
    const solution = yield* solveInFrame(system, objective, frame);
    if (isSameOutcome(exact, solution) && !frame.merged) return exact;
    const fault = findRoundedSolutionFault(ruleFor(system, this.tolerance, frame.claim), solution, {
      system,
      objective,
    });
    if (fault === undefined) {
      if (!isSameOutcome(exact, solution)) this.report(worstViolation(system, frame, solution));
      return solution;
    }
    const reason = 'the linear program has no certificate that survives the noise';
    this.report({
      type: 'warning',
      message: doubtWarning({ reason }, this.tolerance, 'the decimals are taken exactly'),
    });
    return exact;
  }

  *dimensionOf(given: System): Work<number> {
    if (yield* this.clearModel(given)) return yield* this.exact.dimensionOf(given);
    const { system, frame } = yield* this.framed(given);
    return frame ? system.rows.width - 1 - frame.flat : yield* this.exact.dimensionOf(system);
  }

  *hiddenLinearities(given: System): Work<number[]> {
    if (yield* this.clearModel(given)) return yield* this.exact.hiddenLinearities(given);
    const { system, frame } = yield* this.framed(given);
    if (!frame) return yield* this.exact.hiddenLinearities(system);
    return range(system.rows.count).filter((row) => frame.tightRows.has(row) && !system.linearity.has(row));
  }

  *convert(given: System, settings?: ConversionSettings): Work<WholeConversion> {
    const { system, findRays, precision, isPatched } = yield* this.setUpConversion(given);
    const reporting: FindRays | undefined =
      findRays &&
      ((problem, own) =>
        relay(findRays(problem, own), (step) =>
          step.type === 'warning' ? (this.report(step), []) : [step],
        ));
    const result = yield* convertWhole(system, { workers: this.workers, ...settings, findRays: reporting });
    if (isPatched?.()) {
      // Faces and measures need rows that fit together, so every further answer is the exact one.
      this.frames.set(given, { system, warnings: [] });
      return yield* this.convert(given, settings);
    }
    return findRays ? { ...result, system: rounded(result.system, precision) } : result;
  }

  *canonical(given: System, representation: Representation): Work<System> {
    if (given.representation !== representation) {
      const result = yield* this.convert(given);
      return result.isEmpty ? emptySystem(representation, given.rows.width) : sorted(result.system);
    }
    const steps = yield* this.listClearModel(given);
    if (steps) return yield* this.exact.canonical(subsystem(given, yield* essentialRowsIn(steps)), 'H');
    const { system, frame } = yield* this.framed(given);
    if (!frame) return yield* this.exact.canonical(system, representation);
    const chart = new Chart(frame, representation);
    const linearities = new Linearities(chart);
    const rows = linearities.toTable();
    const whole = withApex(system);
    this.frames.set(whole, { system: whole, frame, warnings: [] });
    for (const row of yield* essentialRowsIn(this.list(whole))) {
      if (frame.tightRows.has(row)) continue;
      if (frame.spanned === system.rows.width - 1) rows.appendFrom(whole.rows, row);
      else linearities.leave(chart.direction(whole.rows, row), rows);
    }
    return sorted(
      rounded(
        { representation, rows, linearity: new Set(linearities.rows.keys()) },
        precisionIn(chart, () => ASSUMED_FEATURE),
      ),
    );
  }

  *removeRedundancy(system: System): Work<System> {
    return subsystem(system, yield* essentialRowsIn(this.list(system)));
  }

  *isEmpty(given: System): Work<boolean> {
    if (given.representation === 'V') return given.rows.count === 0;
    if (yield* this.clearModel(given)) return false;
    const { system, frame } = yield* this.framed(given);
    return !frame && (yield* this.exact.isEmpty(system));
  }

  *incidence(given: System, partner: System): Work<SetFamily | string> {
    const { system, frame } = yield* this.framed(given);
    return yield* frame
      ? measureWithin(frame, this.tolerance, system, partner)
      : this.exact.incidence(system, partner);
  }

  incidenceOfRounded(input: System, partner: System): Work<SetFamily | string> {
    return this.incidence(input, partner);
  }

  *solve(system: System, objectives: readonly Objective[]): Work<Solution[]> {
    const solutions = yield* this.exact.solve(system, objectives);
    for (const [place, objective] of objectives.entries())
      solutions[place] = yield* this.review(system, objective, solutions[place]);
    return solutions;
  }

  *findOutsider(given: System, generators: RowTable): Work<number> {
    const { system, frame } = yield* this.framed(given);
    if (!frame) return yield* this.exact.findOutsider(system, generators);
    if (system.representation === 'V')
      return yield* findEssential(system, generators, judgingWithin(system, frame), this.reportBlock);
    const points: System = { representation: 'V', rows: generators, linearity: new Set() };
    const offHull = findRowOffHull(new Chart(frame, 'V'), points, this.tolerance);
    if (offHull !== undefined) return offHull;
    const { worst } = yield* Residuals.measure(frame, system, points, this.tolerance);
    if (worst.value < -this.tolerance) return worst.ray;
    this.report(worst.merged);
    return -1;
  }
}

/** Whether both are unbounded, or have optima that differ by no more than rounding. */
function isSameOutcome(first: Solution, second: Solution): boolean {
  if (first.status !== 'optimal' || second.status !== 'optimal') return first.status === second.status;
  return (
    Math.abs(first.value.subtract(second.value).toNumber()) <=
    RELATIVE_ROUNDING * Math.abs(first.value.toNumber())
  );
}
