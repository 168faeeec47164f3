import { columnUnits } from '../../algebra/numbers/column-units.js';
import type { System } from '../../algebra/system.js';
import { Margins } from '../../check/margins.js';
import type { Merge } from '../../check/merge.js';
import { ALLOWANCES, RELATIVE_ROUNDING } from '../../check/rule.js';
import { ruleFor } from '../../check/shape.js';
import { type TopesStep, listTopes } from '../../geometry/topes.js';
import type { JudgeSettings, ProofWishes } from '../../lp/redundancy/judge.js';
import { type VerdictsStep, listRedundancy } from '../../lp/redundancy/listing.js';
import type { Pause, Warning } from '../../runtime/steps.js';
import { doubtWarning } from '../doubts.js';
import type { CheckedFrame } from '../frame/checked-frame.js';
import { fitsDoubles } from '../frame/find-frame.js';
import { frameOfArrangement } from '../frame/frame-of-inequalities.js';
import { Chart } from '../frame/frame.js';
import { withoutNoisyZeros } from '../frame/noisy-zeros.js';
import { Gap, SURELY_NOISE, noiseBoundsFrom } from '../gap.js';
import { HEURISTICS } from '../heuristics.js';
import { type MarginTest, TolerantTester } from './tolerant-tester.js';
import { VerdictCheck } from './verdict-check.js';

/** @param margins for a listing, which judges them all together in the end */
export function judgingWithin(
  system: System,
  frame?: CheckedFrame,
  test: MarginTest = HEURISTICS.noiseBound(frame?.tolerance ?? 0),
  margins?: Margins,
): JudgeSettings {
  if (!frame) return {};
  const chart = new Chart(frame, system.representation);
  const rule = ruleFor(system, frame.tolerance, frame.claim);
  const units = HEURISTICS.units(columnUnits((withoutNoisyZeros(rule) ?? system).rows));
  return {
    makeTester: (rows, sources) =>
      new TolerantTester(chart, rows, sources, test, units, new VerdictCheck(rule, frame.claim, margins)),
  };
}

/** A verdict is given at once, unless the gap has taken a margin for noise and may yet close. Then it waits for the end. */
export function* listWithin(
  system: System,
  frame: CheckedFrame,
  proofs: ProofWishes = {},
  warn?: (warning: Warning) => void,
): Generator<Pause | VerdictsStep, void, void> {
  const rule = ruleFor(system, frame.tolerance, frame.claim);
  const floor = Math.max(RELATIVE_ROUNDING, Math.min(rule.noise, SURELY_NOISE * frame.tolerance));
  let givenCount = 0;
  for (const noiseBound of noiseBoundsFrom(ALLOWANCES * frame.tolerance, floor)) {
    const gap = new Gap(HEURISTICS.noiseBound(noiseBound), Math.min(floor, HEURISTICS.noiseBound(floor)));
    const margins = new Margins(rule);
    const hasFailed = (): boolean => gap.isClosed && noiseBound > floor;
    const held: VerdictsStep[] = [];
    margins.noteZero(frame.relativeError);
    for (const step of listRedundancy(system, { ...judgingWithin(system, frame, gap, margins), ...proofs })) {
      if (hasFailed()) break;
      if (step.type !== 'verdicts') yield step;
      else if (step.block.firstRow > givenCount) held.push(step);
      if (gap.largestZero > gap.floor) continue;
      for (const { block } of held) givenCount += block.count;
      yield* held.splice(0);
    }
    if (hasFailed()) continue;
    const fault = margins.findFault(true);
    if (fault) warn?.({ type: 'warning', message: doubtWarning(fault, frame.tolerance) });
    return yield* held;
  }
}

/** Topes cannot wait, since they are too many to hold. So a gap that closes is only reported. */
export function* topesWithin(
  system: System,
  tolerance: number,
  report: (notice?: Warning | Merge) => void,
): Generator<Pause | TopesStep, void, void> {
  const frame = fitsDoubles(system.rows, tolerance) ? frameOfArrangement(system, tolerance) : undefined;
  const gap = new Gap(tolerance, RELATIVE_ROUNDING);
  const makeTester: JudgeSettings['makeTester'] =
    frame &&
    ((rows, sources) => new TolerantTester(new Chart(frame, 'H'), rows, sources, gap, columnUnits(rows)));
  for (const message of frame?.warnings ?? []) report({ type: 'warning', message });
  report(yield* listTopes(system, { makeTester }));
  if (frame && gap.isClosed)
    report({
      type: 'warning',
      message:
        'some regions are about as thin as the tolerance, and only some of those are listed; try a larger tolerance, or --exact',
    });
}
