// Whether a row follows from others within a tolerance: the exact test, in the frame, on the row moved inwards.
import { combination, fit } from '../linalg/axes.js';
import { addMultiple, lengthOf, normalize, product, unitDoubles } from '../linalg/doubles.js';
import type { Vector } from '../linalg/vectors.js';
import { parseNumber } from '../numbers/number-token.js';
import { seededRandom } from '../numbers/random.js';
import type { Rational } from '../numbers/rational.js';
import { RowTable } from '../numbers/row-table.js';
import { ImplicationTester, type Tester } from '../redundancy/implication.js';
import { range } from '../steps.js';
import { opposite } from '../system.js';
import { Chart } from './frame.js';
import { FLOOR } from './framed-cone.js';
import { type Gap, MARGIN_FLOOR } from './gap.js';
import { toHalfspace } from './hull.js';
import { testerOfDirections } from './rounded-tester.js';
import { TightRows } from './tight-rows.js';

/** Each row is loosened by a different trifle, so that no vertex is degenerate and doubles can prove each answer. */
const JITTER = 2 ** -39;

/** A margin this many times the ceiling need not be measured more closely. */
const CLEAR_MARGIN = 30;

/** The test for a fixed set of rows must not depend on the rows tested before, so it has a bound in place of a gap. */
export type MarginTest = Gap | number;

export class TolerantTester implements Tester {
  readonly start: Int32Array;
  readonly proof: Int32Array;
  readonly witness: Float64Array;
  private readonly inner: ImplicationTester;
  private readonly tight?: TightRows;
  private readonly directions: Float64Array[];
  /** The sum of the active rows, which is positive on all of their cone. */
  private readonly sum: Float64Array;
  private readonly isActive: Uint8Array;
  private activeCount = 0;
  private readonly wholeRows: (Float64Array | undefined)[] = [];
  private readonly whole: Float64Array;
  private readonly target: Float64Array;
  private readonly loosened: RowTable;

  /** @param sources the frame's row behind each row of the table */
  constructor(
    private readonly chart: Chart,
    private readonly rows: RowTable,
    sources: readonly number[],
    private readonly margins: MarginTest,
  ) {
    const { width, frame } = chart;
    const isTight = (id: number): boolean => frame.tightRows.has(sources[id]);
    this.directions = range(rows.count).map((id) =>
      isTight(id) ? new Float64Array(width) : chart.direction(rows, id),
    );
    const inward = unitDoubles(width, 0);
    for (const direction of this.directions) addMultiple(inward, 1 / rows.count, direction);
    const random = seededRandom(1);
    const jittered = this.directions.map((direction, id) => {
      const trifle = isTight(id) || sources[id] < 0 ? 0 : JITTER * random();
      return direction.map((entry, j) => entry + trifle * inward[j]);
    });
    this.inner = testerOfDirections(width, jittered, frame.tolerance);
    const tightIds = chart.tightPlaces.length > 0 ? range(rows.count).filter(isTight) : [];
    const normals = tightIds.map((id) => toHalfspace(0, this.tightPart(chart.whole(rows, id))).normal);
    if (tightIds.length > 0) this.tight = new TightRows(tightIds, normals, frame.tolerance);
    [this.start, this.proof] = [new Int32Array(rows.width).fill(-1), new Int32Array(rows.width)];
    [this.witness, this.sum] = [new Float64Array(width), new Float64Array(width)];
    this.isActive = new Uint8Array(rows.count);
    this.whole = new Float64Array(rows.width);
    this.target = this.whole.subarray(0, width);
    this.loosened = RowTable.ofDoubles(width, [this.sum]);
  }

  dispose(): void {
    this.inner.dispose();
    this.tight?.dispose();
  }

  activate(id: number, likelyToMatter?: boolean): void {
    const place = this.tight?.placeOf(id);
    if (place === undefined) this.inner.activate(id, likelyToMatter);
    else this.tight?.setActive(place, true);
    this.count(id, 1);
  }

  deactivate(id: number): void {
    const place = this.tight?.placeOf(id);
    if (place === undefined) this.inner.deactivate(id);
    else this.tight?.setActive(place, false);
    this.count(id, 0);
  }

  freeze(): void {
    this.inner.freeze();
    this.tight?.freeze();
  }

  estimate(id: number, witness: Float64Array): number {
    return product(this.directions[id], witness);
  }

  implies(targets: RowTable, index: number): boolean {
    const { chart, whole, tight, proof } = this;
    proof.fill(-1);
    const place = targets === this.rows ? tight?.placeOf(index) : undefined;
    if (tight && place !== undefined) {
      const isImplied = tight.impliesOwn(place);
      proof.set(tight.proof);
      return isImplied;
    }
    const length = lengthOf(chart.enter(targets, index, whole));
    if (length === 0) return true;
    const spanned = lengthOf(this.target);
    if (targets !== this.rows && this.strayPlace() !== undefined) return false;
    // A row that lies along the equations is measured against their normals, since all else in it is noise.
    const scale = spanned > chart.frame.tolerance * length ? spanned : length;
    for (let j = 0; j < whole.length; j++) whole[j] /= scale;
    const isImplied =
      typeof this.margins === 'number' ? this.holdsWithin(this.margins) : this.hasNoMargin(this.margins);
    if (isImplied && tight) this.citeTightRows(tight);
    return isImplied;
  }

  /** An equation or a line has none, since the frame has no extent across it. */
  findWitness(targets: RowTable, index: number): Vector | undefined {
    const isTight = targets === this.rows && this.tight?.placeOf(index) !== undefined;
    if (isTight || this.implies(targets, index)) return undefined;
    const { chart, whole } = this;
    const place = targets === this.rows ? undefined : this.strayPlace();
    const vector =
      place === undefined
        ? this.witness.slice()
        : unitDoubles(whole.length, place).map((entry) => -entry * whole[place]);
    normalize(vector);
    if (vector[0] < MARGIN_FLOOR && chart.kind === 'H') vector[0] = 0;
    const [dual, table] = [new Chart(chart.frame, opposite(chart.kind)), new RowTable(whole.length)];
    dual.leave(dual.turnBack(vector), table);
    return table.integers(0);
  }

  weigh(ids: readonly number[], targets: RowTable, index: number): Rational[] {
    const rows = ids.map((id) => this.wholeRow(id).slice());
    const lengths = rows.map(normalize);
    const weights = fit(rows, this.chart.whole(targets, index), FLOOR);
    // The target itself may lie outside their cone by the tolerance.
    return [...weights].map((weight, place) => roundedRational(weight > 0 ? weight / lengths[place] : 0));
  }

  private count(id: number, isActive: number): void {
    const change = isActive - this.isActive[id];
    this.isActive[id] = isActive;
    this.activeCount += change;
    addMultiple(this.sum, change, this.directions[id]);
  }

  /** A coordinate on which all the frame's rows vanish, and the target does not. */
  private strayPlace(): number | undefined {
    const { chart, whole } = this;
    return chart.nullPlaces.find((at) => Math.abs(whole[at]) > 2 * chart.frame.tolerance * lengthOf(whole));
  }

  private wholeRow(id: number): Float64Array {
    return (this.wholeRows[id] ??= this.chart.whole(this.rows, id));
  }

  private tightPart(whole: Float64Array): Float64Array {
    return Float64Array.from(this.chart.tightPlaces, (place) => whole[place]);
  }

  /** Half the centre and half the mean of the active rows. */
  private inward(j: number): number {
    return (Number(j === 0) + this.sum[j] / (this.activeCount || 1)) / 2;
  }

  /** Leaves the proof, and the witness of a failure. */
  private holdsWithin(margin: number): boolean {
    const { inner, target, loosened } = this;
    for (let j = 0; j < target.length; j++) loosened.cells[j] = target[j] + margin * this.inward(j);
    const holds = inner.implies(loosened, 0);
    this.proof.set(inner.proof);
    if (!holds) this.witness.set(inner.witness);
    return holds;
  }

  /** Each witness shows that the margin is at least its own violation, so a few tests measure it within a factor 2. */
  private hasNoMargin(gap: Gap): boolean {
    this.inner.start.set(this.proofBefore());
    if (this.holdsWithin(gap.largestZero)) return true;
    for (let tried = gap.largestZero; ;) {
      const failed = this.proof.slice();
      const rise = this.witness.reduce((sum, entry, j) => sum + entry * this.inward(j), 0);
      const margin = rise > 0 ? Math.max(tried, -product(this.target, this.witness) / rise) : 1;
      const isMeasured =
        margin > Math.min(gap.leastNonzero, CLEAR_MARGIN * gap.ceiling) ||
        this.holdsWithin((tried = 2 * margin));
      if (!isMeasured) continue;
      if (gap.isZero(margin)) return true;
      this.proof.set(failed);
      return false;
    }
  }

  private proofBefore(): Int32Array {
    return this.start
      .subarray(0, this.chart.width)
      .map((id) => (this.tight?.placeOf(id) === undefined ? id : -1));
  }

  /** Adds the equations or lines that make up what the proof's rows leave of the target. */
  private citeTightRows(tight: TightRows): void {
    const ids = [...this.proof].filter((id) => id >= 0);
    const rows = ids.map((id) => this.wholeRow(id));
    const rest = this.whole.slice();
    addMultiple(
      rest,
      -1,
      combination(
        rest.length,
        rows,
        fit(
          rows.map((row) => row.subarray(0, this.chart.width)),
          this.target,
          0,
        ),
      ),
    );
    const normal = this.tightPart(rest);
    if (lengthOf(normal) > MARGIN_FLOOR && tight.implies(normal))
      this.proof.fill(-1).set([...ids, ...tight.proof].slice(0, this.proof.length));
  }
}

/** The decimal of 15 digits that is nearest to a double. */
export function roundedRational(value: number): Rational {
  return parseNumber(value.toExponential(14));
}
