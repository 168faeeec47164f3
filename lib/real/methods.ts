// The questions of geometry, within a tolerance.
import { type ConversionSettings, convertWhole } from '../conversion/convert.js';
import { emptySystem } from '../geometry/canonical.js';
import { EXACT, type Methods, type WholeConversion, findEssential } from '../geometry/methods.js';
import { isZero } from '../linalg/vectors.js';
import type { Objective, Solution } from '../lp/solution.js';
import { DecimalRows, KEPT_STYLE, type Leeway } from '../numbers/decimals.js';
import { parseNumber } from '../numbers/number-token.js';
import { RowTable } from '../numbers/row-table.js';
import { essentialRowsIn, subsystem } from '../redundancy/listing.js';
import type { Warning, Work } from '../steps.js';
import { orderRows } from '../structures/ordering.js';
import type { SetFamily } from '../structures/set-family.js';
import { type Representation, type System, withApex } from '../system.js';
import { TolerantConversion } from './conversion.js';
import { findFrame, warningsOf } from './find-frame.js';
import { Chart, type FrameData } from './frame.js';
import { findStrayRow, measureResiduals, measureWithin } from './incidence.js';
import { leewayIn } from './leeway.js';
import { reconsider } from './linear-program.js';
import { Linearities } from './linearities.js';
import { judgingWithin, listWithin } from './listing.js';

/** A listing measures no features, so its rows are rounded as if there were narrow ones. */
const ASSUMED_FEATURE = 1e-3;

/** The system with its numbers as short decimals. */
function rounded(system: System, leeway: Leeway): System {
  const printer = new DecimalRows(system.rows, system.representation === 'V', { ...KEPT_STYLE, leeway });
  const rows = new RowTable(system.rows.width, system.rows.count);
  for (let index = 0; index < system.rows.count; index++)
    rows.appendRationals(printer.wordsOf(index).map((word) => parseNumber(word)));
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

class TolerantMethods implements Methods {
  constructor(
    readonly tolerance: number,
    private readonly warn: (warning: Warning) => void,
  ) {}

  *convert(system: System, settings?: ConversionSettings): Work<WholeConversion> {
    const frame = yield* this.frameOf(system);
    if (!frame) return yield* EXACT.convert(system, settings);
    const { findRays, leeway } = new TolerantConversion(frame, system.representation);
    const result = yield* convertWhole(system, { ...settings, findRays }, this.warn);
    return { ...result, system: rounded(result.system, leeway) };
  }

  *canonical(system: System, representation: Representation): Work<System> {
    if (system.representation !== representation) {
      const result = yield* this.convert(system);
      return result.isEmpty ? emptySystem(representation, system.rows.width) : sorted(result.system);
    }
    const frame = yield* this.frameOf(system);
    if (!frame) return yield* EXACT.canonical(system, representation);
    const chart = new Chart(frame, representation);
    const linearities = new Linearities(chart);
    const rows = linearities.toTable();
    const whole = withApex(system);
    for (const row of yield* this.essentialRows(whole, frame)) {
      if (frame.tightRows.has(row)) continue;
      if (frame.spanned === system.rows.width - 1) rows.appendFrom(whole.rows, row);
      else linearities.leave(chart.direction(whole.rows, row), rows);
    }
    return sorted(
      rounded(
        { representation, rows, linearity: new Set(linearities.rows.keys()) },
        leewayIn(chart, () => ASSUMED_FEATURE),
      ),
    );
  }

  *removeRedundancy(system: System): Work<System> {
    const frame = yield* this.frameOf(system);
    return frame
      ? subsystem(system, yield* this.essentialRows(system, frame))
      : yield* EXACT.removeRedundancy(system);
  }

  *isEmpty(system: System): Work<boolean> {
    return (yield* EXACT.isEmpty(system)) && !(yield* this.frameOf(system));
  }

  *incidence(input: System, partner: System): Work<SetFamily | string> {
    const frame = yield* this.frameOf(input);
    return yield* frame
      ? measureWithin(frame, this.tolerance, input, partner)
      : EXACT.incidence(input, partner);
  }

  *solve(system: System, objectives: readonly Objective[]): Work<Solution[]> {
    const solutions = yield* EXACT.solve(system, objectives);
    for (const [place, objective] of objectives.entries())
      solutions[place] = yield* reconsider(system, objective, solutions[place], this.tolerance);
    return solutions;
  }

  *findOutsider(system: System, generators: RowTable): Work<number> {
    const frame = yield* this.frameOf(system);
    if (!frame) return yield* EXACT.findOutsider(system, generators);
    if (system.representation === 'V')
      return yield* findEssential(system, generators, judgingWithin(frame, 'V'));
    const points: System = { representation: 'V', rows: generators, linearity: new Set() };
    const stray = findStrayRow(new Chart(frame, 'V'), points, this.tolerance);
    if (stray !== undefined) return stray;
    const { ray, value } = (yield* measureResiduals(frame, system, points, 0)).worst;
    return value < -this.tolerance ? ray : -1;
  }

  private *frameOf(system: System): Work<FrameData | undefined> {
    const frame = yield* findFrame(system, this.tolerance);
    warningsOf(frame).forEach(this.warn);
    return frame;
  }

  private essentialRows(system: System, frame: FrameData): Work<number[]> {
    return essentialRowsIn(listWithin(system, frame), this.warn);
  }
}

/** Exact without a tolerance. */
export function methodsWithin(
  tolerance?: number,
  warn: (warning: Warning) => void = () => undefined,
): Methods {
  return tolerance ? new TolerantMethods(tolerance, warn) : EXACT;
}
