// The residuals of one row on many, in doubles alone. It answers only where the rule would surely agree.
import { addMultiple, lengthOf } from '../algebra/linear/doubles.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { Rule } from './rule.js';

/** A relative error this far below the allowance is our own rounding, and tells nothing about the noise. */
const NEGLIGIBLE = 2 ** -10;

export class QuickSigns {
  private readonly width: number;
  private readonly entries: Float64Array;
  /** For each row, its factor in the bound from the coordinates. */
  private readonly factors: Float64Array;
  /** The mean of some known points. The polyhedron is at least as wide as a plane's slack there. */
  private readonly centre: Float64Array;
  private readonly own: Float64Array;
  private ownFactor = 0;
  private ownSlack = 0;
  /** Of the last product, as in `productOf`. */
  private error = 0;

  constructor(
    private readonly rule: Rule,
    rows: RowTable,
  ) {
    const width = (this.width = rows.width);
    this.own = new Float64Array(width);
    this.entries = new Float64Array(rows.count * width);
    this.factors = new Float64Array(rows.count);
    for (let id = 0; id < rows.count; id++) {
      this.entries.set(rows.valuesOf(id, this.own), id * width);
      this.factors[id] = factorOf(this.own, rule.kind === 'H');
    }
    const points = rule.outline.filter(({ values }) => values[0] > 0);
    this.centre = new Float64Array(width);
    for (const { values } of points) addMultiple(this.centre, 1 / values[0] / points.length, values);
  }

  /** Sets the row of the other kind. */
  load(rows: RowTable, index: number): void {
    this.ownFactor = factorOf(rows.valuesOf(index, this.own), this.rule.kind === 'V');
    if (this.rule.kind === 'V') this.ownSlack = this.slackAtCentre(this.own, 0);
  }

  isSurelyZero(id: number): boolean {
    const { entries, own, width, rule } = this;
    const residual = Math.abs(this.product(entries, id * width, own)) + this.error;
    const across =
      rule.kind === 'H'
        ? this.slackAtCentre(entries, id * width) * own[0]
        : this.ownSlack * entries[id * width];
    return residual <= NEGLIGIBLE * rule.allowance * Math.min(across, this.factors[id] * this.ownFactor);
  }

  /** The rows whose relative error may be below this one. */
  findNear(relativeError: number): number[] {
    const near: number[] = [];
    const { entries, own, factors, width } = this;
    for (let id = 0; id < factors.length; id++)
      if (
        !(this.product(entries, id * width, own) - this.error > relativeError * factors[id] * this.ownFactor)
      )
        near.push(id);
    return near;
  }

  /** At least this. */
  private slackAtCentre(planes: Float64Array, offset: number): number {
    return Math.abs(this.product(planes, offset, this.centre)) - 2 * this.error;
  }

  private product(first: Float64Array, offset: number, second: Float64Array): number {
    let sum = 0;
    let terms = 0;
    for (let j = 0; j < second.length; j++) {
      const term = first[offset + j] * second[j];
      sum += term;
      terms += Math.abs(term);
    }
    this.error = (second.length + 4) * Number.EPSILON * terms;
    return sum;
  }
}

function factorOf(values: Float64Array, isPlane: boolean): number {
  return Math.max(isPlane ? 0 : Math.abs(values[0]), lengthOf(values, 1));
}
