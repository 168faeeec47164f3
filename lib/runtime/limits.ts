/** What the readers refuse, so that a small file cannot ask for endless time or memory. */
export const LIMITS = {
  lineLength: 2 ** 24,
  digits: 100_000,
  exponent: 10_000,
  columns: 10_000,
  rows: 2 ** 31 - 2,
  /** The numbers after one option, or after `linearity`. */
  listLength: 1_000_000,
  optionLines: 10_000,
  outputDigits: 1000,
  seed: 65_535,
} as const;

export const LINE_TOO_LONG = `the line is longer than the limit of ${LIMITS.lineLength} characters`;
