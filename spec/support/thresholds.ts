import { THRESHOLDS } from '../../lib/thresholds.js';

/** Runs a synchronous test with other thresholds. */
export function withThresholds<Result>(changes: Partial<typeof THRESHOLDS>, run: () => Result): Result {
  const before = { ...THRESHOLDS };
  Object.assign(THRESHOLDS, changes);
  try {
    return run();
  } finally {
    Object.assign(THRESHOLDS, before);
  }
}
