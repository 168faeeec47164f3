// Which checks a result gets that has failed the exact one and may be rounded.
import type { System } from '../../algebra/system.js';
import type { ConversionCheck } from '../../proofs/conversion.js';
import { type Work, range } from '../../runtime/steps.js';
import type { Arithmetic } from '../arithmetic.js';
import { compareWithConversion } from './own-conversion.js';
import { type Finding, checkRoundedConversion } from './tolerant-conversion.js';

/** A longer integer may be a rounded number, since decimals are printed with nine digits. */
const LARGEST_UNROUNDED = 1e8;

export interface RoundedFinding extends Finding {
  /** Whether the tolerance's checker has judged the result. */
  readonly isTolerant?: boolean;
}

function hasOnlyShortIntegers({ rows }: System): boolean {
  return range(rows.count).every((row) =>
    rows.valuesOf(row).every((entry) => Number.isInteger(entry) && Math.abs(entry) < LARGEST_UNROUNDED),
  );
}

export function* checkRoundedResult(
  input: System,
  result: System,
  arithmetic: Arithmetic,
  { tolerance, exactFault }: { readonly tolerance: number; readonly exactFault: string },
  check: ConversionCheck,
): Work<RoundedFinding> {
  const isNoisy = arithmetic.tolerance !== undefined;
  const isTolerant = isNoisy || !hasOnlyShortIntegers(result);
  const first = isTolerant
    ? yield* checkRoundedConversion(input, result, tolerance, isNoisy, check)
    : { fault: exactFault };
  return { ...(yield* compareWithConversion(input, result, arithmetic, first, check)), isTolerant };
}
