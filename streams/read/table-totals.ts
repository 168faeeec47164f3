// A spreadsheet often has rows of totals, which are numbers but no points.
import { looksNumeric } from '../../lib/algebra/numbers/number-token.js';

const LABEL =
  /^(?:grand |sub-?)?(?:totals?|totale?|sums?|summe|somme|suma|gesamt|mean|average|avg|\u03a3)\b/i;

export class TotalsWatch {
  private readonly sums: number[] = [];
  private count = 0;
  /** For each unused column, whether each row so far had a number there; and whether each had anything. */
  private wasNumber: boolean[] = [];
  private wasFilled: boolean[] = [];

  /** `sure` if the row has both the label and the values of totals, and `likely` if it stands out in only one of those ways. */
  judge(numbers: readonly string[], unused: readonly string[]): 'sure' | 'likely' | undefined {
    const { sums, count } = this;
    const values = numbers.map(Number);
    const isClose = (value: number, sum: number): boolean =>
      Math.abs(value - sum) <= 1e-3 * Math.abs(sum) + 1e-12;
    const addsUp =
      count >= 2 &&
      values.some(Boolean) &&
      [1, count].some((divisor) => values.every((value, j) => isClose(value, sums[j] / divisor)));
    const hasLabel = count > 0 && unused.some((cell) => LABEL.test(cell));
    const standsOut =
      addsUp &&
      unused.some((cell, at) =>
        cell === '' ? this.wasFilled[at] : this.wasNumber[at] && !looksNumeric(cell),
      );
    if (hasLabel && addsUp) return 'sure';
    values.forEach((value, j) => (sums[j] = (sums[j] ?? 0) + value));
    this.wasNumber = unused.map((cell, at) => (count === 0 || this.wasNumber[at]) && looksNumeric(cell));
    this.wasFilled = unused.map((cell, at) => (count === 0 || this.wasFilled[at]) && cell !== '');
    this.count++;
    return standsOut ||
      (hasLabel && unused.some((cell) => cell.replace(LABEL, '').length <= 1 && LABEL.test(cell)))
      ? 'likely'
      : undefined;
  }
}
