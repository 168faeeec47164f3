import { type TopesStep, listTopes } from '../arrangement/topes.js';
import { Margins } from '../check/margins.js';
import { ALLOWANCES, ROUNDING_SHARE } from '../check/rule.js';
import { ruleFor } from '../check/shape.js';
import type { Merge } from '../merge.js';
import { columnUnits } from '../numbers/column-units.js';
import type { JudgeSettings, ProofWishes } from '../redundancy/judge.js';
import { type VerdictsStep, listRedundancy } from '../redundancy/listing.js';
import type { Pause, Warning } from '../steps.js';
import type { System } from '../system.js';
import type { CheckedFrame } from './checked-frame.js';
import { doubtWarning } from './doubts.js';
import { fitsDoubles } from './find-frame.js';
import { frameOfArrangement } from './frame-of-inequalities.js';
import { Chart } from './frame.js';
import { Gap, SURELY_NOISE, ceilingsFrom } from './gap.js';
import { HEURISTICS } from './heuristics.js';
import { withoutNoisyZeros } from './noisy-zeros.js';
import { type MarginTest, TolerantTester } from './tolerant-tester.js';
import { VerdictGate } from './verdict-gate.js';

/** @param margins for a listing, which judges them all together in the end */
export function judgingWithin(
  system: System,
  frame?: CheckedFrame,
  test: MarginTest = HEURISTICS.ceiling(frame?.tolerance ?? 0),
  margins?: Margins,
): JudgeSettings {
  if (!frame) return {};
  const chart = new Chart(frame, system.representation);
  const rule = ruleFor(system, frame.tolerance, frame.claim);
  const units = HEURISTICS.units(columnUnits((withoutNoisyZeros(rule) ?? system).rows));
  return {
    makeTester: (rows, sources) =>
      new TolerantTester(chart, rows, sources, test, units, new VerdictGate(rule, frame.claim, margins)),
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
  const floor = Math.max(ROUNDING_SHARE, Math.min(rule.noise, SURELY_NOISE * frame.tolerance));
  let givenCount = 0;
  for (const ceiling of ceilingsFrom(ALLOWANCES * frame.tolerance, floor)) {
    const gap = new Gap(HEURISTICS.ceiling(ceiling), Math.min(floor, HEURISTICS.ceiling(floor)));
    const margins = new Margins(rule);
    const hasFailed = (): boolean => gap.isClosed && ceiling > floor;
    const held: VerdictsStep[] = [];
    margins.noteZero(frame.share);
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
  const gap = new Gap(tolerance, ROUNDING_SHARE);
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
