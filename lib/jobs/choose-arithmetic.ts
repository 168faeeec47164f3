import { InputError } from '../runtime/errors.js';
import type { Warning } from '../runtime/steps.js';
import type { Arithmetic } from './arithmetic.js';
import { ExactArithmetic, type ExactSettings } from './exact-arithmetic.js';
import { TolerantArithmetic } from './tolerant-arithmetic.js';

/** Exact without a tolerance. */
export function arithmeticWithin(
  tolerance?: number,
  settings: ExactSettings & { readonly warn?: (warning: Warning) => void } = {},
): Arithmetic {
  return tolerance
    ? new TolerantArithmetic(tolerance, settings.workers, settings.warn)
    : new ExactArithmetic(settings);
}

/** Noise destroys symmetry, so the group of rounded numbers would be wrong without a word. */
export function requireExact({ tolerance }: Arithmetic, file?: string): void {
  if (tolerance)
    throw new InputError(
      'symmetry needs exact numbers, and these have a tolerance; write them as fractions, or take the decimals exactly with --exact',
      file === undefined ? undefined : { file },
    );
}
