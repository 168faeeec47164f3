import { type Arithmetic, ExactArithmetic, type ExactSettings } from './arithmetic.js';
import { TolerantArithmetic } from './tolerant-arithmetic.js';

/** Exact without a tolerance. */
export function arithmeticWithin(tolerance?: number, settings: ExactSettings = {}): Arithmetic {
  return tolerance ? new TolerantArithmetic(tolerance, settings.workers) : new ExactArithmetic(settings);
}
