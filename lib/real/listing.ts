import { type TopesStep, listTopes } from '../arrangement/topes.js';
import type { Merge } from '../merge.js';
import { digitNoiseOf } from '../numbers/rounding.js';
import type { JudgeSettings, ProofWishes } from '../redundancy/judge.js';
import { type VerdictsStep, listRedundancy } from '../redundancy/listing.js';
import type { Pause, Warning } from '../steps.js';
import type { Representation, System } from '../system.js';
import { ALLOWANCES, ROUNDING_SHARE } from './allowance.js';
import { fitsDoubles } from './find-frame.js';
import { frameOfArrangement } from './frame-of-inequalities.js';
import { Chart, type FrameData } from './frame.js';
import { Gap, ceilingsFrom } from './gap.js';
import { type MarginTest, TolerantTester } from './tolerant-tester.js';

export function judgingWithin(
  frame: FrameData | undefined,
  representation: Representation,
  margins: MarginTest | undefined = frame?.tolerance,
): JudgeSettings {
  if (!frame || margins === undefined) return {};
  return {
    makeTester: (rows, sources) =>
      new TolerantTester(new Chart(frame, representation), rows, sources, margins),
  };
}

const TOO_NEAR =
  'the noise in the input is too near the tolerance, so rows that differ only by noise may be listed; try a larger tolerance';
/** Rounding of this size, or more, explains a margin. */
const EXPLAINED = 1e-2;
/** A margin of this many tolerances is no noise. */
const CLEAR_OF_NOISE = 8;

/** The verdicts of a listing, which wait until the gap has stayed open to the end. Returns the largest margin that was none. */
export function* listWithin(
  system: System,
  frame: FrameData,
  proofs: ProofWishes = {},
  warn?: (warning: Warning) => void,
): Generator<Pause | VerdictsStep, number, void> {
  for (const ceiling of ceilingsFrom(ALLOWANCES * frame.tolerance, ROUNDING_SHARE)) {
    const gap = new Gap(ceiling, ROUNDING_SHARE);
    const hasFailed = (): boolean => gap.isClosed && ceiling > ROUNDING_SHARE;
    const held: VerdictsStep[] = [];
    for (const step of listRedundancy(system, {
      ...judgingWithin(frame, system.representation, gap),
      ...proofs,
    })) {
      if (hasFailed()) break;
      if (step.type === 'verdicts') held.push(step);
      else yield step;
    }
    if (hasFailed()) continue;
    const noise = digitNoiseOf(system.rows);
    if (
      gap.leastNonzero < CLEAR_OF_NOISE * frame.tolerance &&
      noise > EXPLAINED * Math.max(gap.leastNonzero, frame.tolerance)
    )
      warn?.({ type: 'warning', message: TOO_NEAR });
    yield* held;
    return gap.largestZero;
  }
  return ROUNDING_SHARE;
}

/** Topes cannot wait, since they are too many to hold. So a gap that closes is only reported. */
export function* topesWithin(
  system: System,
  tolerance: number,
  report: (notice?: Warning | Merge) => void,
): Generator<Pause | TopesStep, void, void> {
  const frame = fitsDoubles(system.rows, tolerance) ? frameOfArrangement(system, tolerance) : undefined;
  const gap = new Gap(tolerance, ROUNDING_SHARE);
  for (const message of frame?.warnings ?? []) report({ type: 'warning', message });
  report(yield* listTopes(system, judgingWithin(frame, 'H', gap)));
  if (frame && gap.isClosed)
    report({
      type: 'warning',
      message:
        'some regions are about as thin as the tolerance, and only some of those are listed; try a larger tolerance, or --exact',
    });
}
