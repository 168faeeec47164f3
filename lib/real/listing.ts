import { type TopesStep, listTopes } from '../arrangement/topes.js';
import { roundingOf } from '../numbers/rounding.js';
import type { JudgeSettings, ProofWishes } from '../redundancy/judge.js';
import { type VerdictsStep, listRedundancy } from '../redundancy/listing.js';
import type { Pause, Warning } from '../steps.js';
import type { Representation, System } from '../system.js';
import { LEAST_TOLERANCE, fitsDoubles, warningsOf } from './find-frame.js';
import { frameOfArrangement } from './frame-of-inequalities.js';
import { Chart, type FrameData } from './frame.js';
import { Gap, MARGIN_FLOOR, ceilingsFrom } from './gap.js';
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
  'the noise in the input is too near the tolerance, so a smaller one was applied, and rows that differ only by noise may be listed; try a larger tolerance';
/** Rounding of this size, or more, explains a margin. */
const EXPLAINED = 1e-3;

/** The verdicts of a listing, which wait until the gap has stayed open to the end. Returns the largest margin that was none. */
export function* listWithin(
  system: System,
  frame: FrameData,
  proofs: ProofWishes = {},
): Generator<Pause | Warning | VerdictsStep, number, void> {
  for (const ceiling of ceilingsFrom(frame.tolerance, MARGIN_FLOOR)) {
    const gap = new Gap(ceiling, MARGIN_FLOOR);
    const hasFailed = (): boolean => gap.isClosed && ceiling > MARGIN_FLOOR;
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
    if (
      ceiling < frame.tolerance &&
      roundingOf(system.rows) > EXPLAINED * gap.leastNonzero &&
      roundingOf(system.rows) > EXPLAINED * frame.tolerance
    )
      yield { type: 'warning', message: TOO_NEAR };
    yield* held;
    return gap.largestZero;
  }
  return MARGIN_FLOOR;
}

/** Topes cannot wait, since they are too many to hold. So a gap that closes is only reported. */
export function* topesWithin(
  system: System,
  tolerance?: number,
): Generator<Pause | Warning | TopesStep, void, void> {
  const frame =
    tolerance && tolerance >= LEAST_TOLERANCE && system.rows.width > 1 && fitsDoubles(system.rows)
      ? frameOfArrangement(system, tolerance)
      : undefined;
  const gap = new Gap(tolerance ?? 0, MARGIN_FLOOR);
  yield* warningsOf(frame);
  yield* listTopes(system, judgingWithin(frame, 'H', gap));
  if (frame && gap.isClosed)
    yield {
      type: 'warning',
      message:
        'some regions are about as thin as the tolerance, and only some of those are listed; try a larger tolerance, or --exact',
    };
}
