// Whether a row follows from others within a tolerance: the exact test, in the file's own numbers, on the loosened row.
import { combination, fit } from '../../algebra/linear/axes.js';
import {
  addMultiple,
  largestSize,
  lengthOf,
  normalize,
  product,
  unitOf,
} from '../../algebra/linear/doubles.js';
import { type Vector, largestOf, unitVector } from '../../algebra/linear/vectors.js';
import { parseNumber } from '../../algebra/numbers/number-token.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import { digitNoiseOf } from '../../algebra/numbers/rounding.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { opposite } from '../../algebra/system.js';
import { type Merge, largerMerge, mergeAt } from '../../check/merge.js';
import { Row } from '../../check/row.js';
import { RELATIVE_ROUNDING } from '../../check/rule.js';
import { ImplicationTester, type Tester } from '../../lp/redundancy/implication.js';
import { Preconditioner } from '../../lp/redundancy/preconditioner.js';
import { Outcome } from '../../lp/redundancy/simplex-kernel.js';
import type { VerdictBuilder } from '../../lp/redundancy/verdicts.js';
import { noCost } from '../../lp/solve.js';
import { range } from '../../runtime/steps.js';
import { FLOOR } from '../conversion/framed-cone.js';
import {
  type FramedRow,
  errorOf,
  frameRow,
  mergeOf,
  relativeErrorOf,
  errorOffHull,
} from '../frame/allowance.js';
import { nullRows, tightPart } from '../frame/exact-equations.js';
import { droppedPart } from '../frame/find-frame.js';
import { Chart, reachOf, remotenessOf, spreadOf, toExact } from '../frame/frame.js';
import type { Gap } from '../gap.js';
import { Loosenings } from './loosening.js';
import { proposeSums } from './multipliers.js';
import { TightRows } from './tight-rows.js';
import type { VerdictCheck } from './verdict-check.js';

/** A margin this many times the noise bound need not be measured more closely. */
const CLEAR_MARGIN = 30;
/** What the kernel's `nearlyImplied` may leave of the target, with room for the sum over its entries. */
const NEARLY = 2 ** -33;
/** Each test loosens a little more than its last witness needs, and after a few tests far more. */
const NUDGE = 1.001;
const STEPS_BY_WITNESS = 4;
const STRIDE = 16;

/** The test for a fixed set of rows must not depend on the rows tested before, so it has a bound in place of a gap. */
export type MarginTest = Gap | number;

/** The least tolerance that was found to make a row hold, and where the row is cut deepest. */
interface Margin {
  readonly tolerance: number;
  /** A tolerance below which it is known not to hold. */
  readonly least: number;
  readonly merged?: Merge;
}

interface Cut {
  readonly place: FramedRow;
  readonly residual: number;
  readonly relativeError: number;
}

export class TolerantTester implements Tester {
  readonly start: Int32Array;
  readonly proof: Int32Array;
  merged?: Merge;
  /** It has the rows, with zeros for the tight ones. It tests them within the equations. */
  private readonly inner: ImplicationTester;
  private readonly tight?: TightRows;
  private readonly dual: Chart;
  private readonly loosenings: Loosenings;
  /** Whether all rows are short, so that exact ties are likely and cheap to prove. */
  private readonly isTyped: boolean;
  /** Whether a change of the target by its rounding stays within its allowance everywhere. */
  private readonly allowsRounding: boolean;
  private readonly directions: Float64Array[];
  /** The sums of the active rows in the frame, and of those that start with 0. */
  private readonly sums: [Float64Array, Float64Array];
  private readonly isActive: Uint8Array;
  /** Of the last test: the loosened rows that were found to hold and not to, and where the target cuts deepest. */
  private loosened?: RowTable;
  private failed?: RowTable;
  private deepest?: Row;
  private doubt?: string;
  private readonly wholeRows: (Float64Array | undefined)[] = [];

  /** @param sources the frame's row behind each row of the table */
  constructor(
    private readonly chart: Chart,
    private readonly rows: RowTable,
    sources: readonly number[],
    private readonly margins: MarginTest,
    units: Float64Array,
    private readonly check?: VerdictCheck,
  ) {
    const { width, frame } = chart;
    const isTight = (id: number): boolean => frame.tightRows.has(sources[id]);
    const tightIds = chart.tightPlaces.length > 0 ? range(rows.count).filter(isTight) : [];
    this.directions = range(rows.count).map((id) =>
      isTight(id) ? new Float64Array(width) : unitOf(this.wholeRow(id).slice(0, width)),
    );
    const normals = tightIds.map((id) => unitOf(tightPart(chart, this.wholeRow(id))));
    if (tightIds.length > 0) this.tight = new TightRows(tightIds, normals, frame.tolerance);
    const equations = RowTable.joined(rows.width, [
      rows.select(this.tight?.independent ?? []),
      nullRows(chart),
    ]);
    const table = new RowTable(rows.width, rows.count);
    for (let id = 0; id < rows.count; id++) {
      if (isTight(id)) table.append(noCost(rows.width));
      else if (tightIds.length > 0 && this.isParallelToHull(id))
        table.append(unitVector(rows.width, 0).with(0, BigInt(Math.sign(this.directions[id][0]))));
      else table.appendFrom(rows, id);
    }
    // Both keep the file's coordinates, the only ones in which a rounded witness is known to be accurate.
    this.inner = new ImplicationTester(
      table,
      true,
      equations.count > 0 ? Preconditioner.within(equations, units) : units,
    );
    this.dual = new Chart(frame, opposite(chart.kind));
    this.loosenings = new Loosenings(chart);
    this.allowsRounding =
      frame.farChords.length === 0 &&
      NEARLY * Math.max(1, remotenessOf(frame), spreadOf(frame)) < frame.tolerance;
    this.isTyped = !frame.merged && digitNoiseOf(rows) === 0;
    [this.start, this.proof] = [new Int32Array(rows.width).fill(-1), new Int32Array(rows.width)];
    this.sums = [new Float64Array(width), new Float64Array(width)];
    this.isActive = new Uint8Array(rows.count);
  }

  get witness(): Float64Array {
    return this.inner.witness;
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
  }

  estimate(id: number, witness: Float64Array): number {
    return this.inner.estimate(id, witness);
  }

  takeDoubt(): string | undefined {
    const { doubt } = this;
    this.doubt = undefined;
    return doubt;
  }

  /** Where the checker refuses what is proposed, the exact answer stands. */
  implies(targets: RowTable, index: number): boolean {
    const { check, chart, tight, rows } = this;
    this.merged = this.loosened = this.failed = this.deepest = undefined;
    const isImplied = this.propose(targets, index);
    const isExact = isImplied && !this.merged && chart.width === rows.width;
    if (!check || isExact) return isImplied;
    const target = new Row(targets, index);
    const isTight = targets === rows && tight?.placeOf(index) !== undefined;
    if (!isImplied) {
      const doubt =
        isTight || target.length === 0
          ? undefined
          : check.doubtCut(target, this.deepest ?? this.findExactWitness());
      this.doubt ??= doubt;
      return false;
    }
    const aims = [chart.whole(targets, index), ...(this.loosened ? [chart.whole(this.loosened, 0)] : [])];
    const cited = [...this.proof].filter((id) => id >= 0 && (isTight || tight?.placeOf(id) === undefined));
    const sums = proposeSums(chart, rows, cited, isTight ? [] : (tight?.independent ?? []), aims);
    const refusal = check.refuseDrop(target, sums, this.deepest);
    if (refusal === undefined) return true;
    this.doubt ??= refusal;
    this.merged = undefined;
    const holds = chart.width === rows.width && this.inner.implies(targets, index);
    this.proof.fill(-1).set(chart.width === rows.width ? this.inner.proof : []);
    return holds;
  }

  /** For a cut that doubles are too coarse to show. */
  private findExactWitness(): Row | undefined {
    const witness = this.failed && this.inner.findWitness(this.failed, 0);
    if (!witness) return undefined;
    const table = new RowTable(witness.length);
    table.append(witness, largestOf(witness));
    return new Row(table, 0);
  }

  private propose(targets: RowTable, index: number): boolean {
    const { tight, proof, margins, inner } = this;
    const place = targets === this.rows ? tight?.placeOf(index) : undefined;
    if (tight && place !== undefined) {
      const isImplied = tight.impliesOwn(place);
      proof.fill(-1).set(tight.proof);
      return isImplied;
    }
    proof.fill(-1);
    const offHull = targets === this.rows ? undefined : this.partOffHull(targets, index);
    if (offHull && offHull.relativeError > this.chart.frame.tolerance) return false;
    if (typeof margins !== 'number') this.startNearLastProof();
    let isImplied = inner.impliesAsRounded(targets, index);
    if (isImplied === undefined && this.isTyped && targets.isShort(index))
      isImplied = inner.implies(targets, index);
    proof.set(inner.proof);
    if (!isImplied) {
      const noiseBound = typeof margins === 'number' ? margins : margins.noiseBound;
      const margin = this.findMargin(targets, index, noiseBound, isImplied === false);
      // The witness may be far from the deepest cut, so a margin near the noise bound is measured on, for the sake of the gap.
      const isNear =
        typeof margins !== 'number' &&
        margin.tolerance > noiseBound &&
        margin.least < CLEAR_MARGIN * noiseBound;
      const least = isNear ? this.measureBeyond(targets, index, CLEAR_MARGIN * noiseBound) : margin.least;
      isImplied =
        typeof margins === 'number'
          ? margin.tolerance <= margins
          : margins.isZero(
              margin.tolerance > margins.noiseBound ? Math.max(NUDGE * noiseBound, least) : margin.tolerance,
            );
      if (isImplied) proof.set(inner.proof);
      if (isImplied) this.merged = margin.merged;
    }
    if (isImplied && tight) this.citeTightRows(tight, targets, index);
    if (isImplied) this.merged = largerMerge(this.merged, offHull?.merged);
    return isImplied;
  }

  recordImplied(
    targets: RowTable,
    from: number,
    to: number,
    verdicts: VerdictBuilder,
    citations: Int32Array,
  ): number {
    return typeof this.margins === 'number'
      ? this.inner.recordImplied(targets, from, to, verdicts, citations)
      : from;
  }

  /** An equation or a line has none, since the frame has no extent across it. */
  findWitness(targets: RowTable, index: number): Vector | undefined {
    const isTight = targets === this.rows && this.tight?.placeOf(index) !== undefined;
    if (isTight || this.implies(targets, index)) return undefined;
    const offHull = targets === this.rows ? undefined : this.partOffHull(targets, index);
    if (!offHull || offHull.relativeError <= this.chart.frame.tolerance)
      return this.inner.findWitness(targets, index);
    const table = new RowTable(targets.width);
    this.dual.leave(this.dual.turnBack(offHull.part.map((entry) => -entry)), table);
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
    addMultiple(this.sums[0], change / this.rows.count, this.directions[id]);
    if (this.directions[id][0] === 0)
      addMultiple(this.sums[1], change / this.rows.count, this.directions[id]);
  }

  private wholeRow(id: number): Float64Array {
    return (this.wholeRows[id] ??= this.chart.whole(this.rows, id));
  }

  /** Such an inequality says only that a constant is positive, and its noise would make bases nearly singular. */
  private isParallelToHull(id: number): boolean {
    const { kind, width, frame } = this.chart;
    const row = this.wholeRow(id);
    return (
      kind === 'H' &&
      lengthOf(row.subarray(1, width)) <= (frame.tolerance * lengthOf(row.subarray(1))) / reachOf(frame) &&
      Math.abs(row[0]) > frame.tolerance * lengthOf(row)
    );
  }

  private startNearLastProof(): void {
    const last = this.start.filter((id) => id >= 0 && this.tight?.placeOf(id) === undefined);
    this.inner.start.fill(-1).set(last.subarray(0, this.inner.start.length));
  }

  /** The target's part along the axes on which all the frame's rows vanish, and the least tolerance that allows it. */
  private partOffHull(
    targets: RowTable,
    index: number,
  ): { part: Float64Array; relativeError: number; merged?: Merge } | undefined {
    const { chart } = this;
    if (chart.nullPlaces.length === 0) return undefined;
    const whole = chart.whole(targets, index);
    const part = whole.map((entry, place) => (chart.nullPlaces.includes(place) ? entry : 0));
    const merged = droppedPart(chart, targets, index, chart.nullPlaces);
    return {
      part,
      relativeError: errorOffHull(chart, targets, index, part),
      merged: merged.isRounding && this.isTyped ? undefined : merged,
    };
  }

  /**
   * Loosens the target as far as each witness asks, until it holds. The tolerance found is above the noise bound if it does not.
   * @param hasWitness whether the last test was of the target itself, and failed
   */
  private findMargin(targets: RowTable, index: number, noiseBound: number, hasWitness: boolean): Margin {
    const target = frameRow(this.chart, targets, index);
    // A row without a normal has no allowance, and a ray along the lines has nothing else.
    if (target.shapeScale === 0)
      return (this.inner.impliesAsRounded(targets, index) ?? this.inner.implies(targets, index))
        ? { tolerance: 0, least: 0 }
        : { tolerance: 1, least: 1 };
    if (target.kind === 'V' && target.shapeScale * noiseBound > 1)
      return this.alongLines(targets, index, 1 / target.shapeScale);
    let cut = hasWitness ? this.cutAtWitness(target) : undefined;
    let least = Math.min(1, cut?.relativeError ?? 0);
    for (const form of this.loosenings.formsFor(target, ...this.sums, () => this.inner.witness)) {
      for (let tolerance = RELATIVE_ROUNDING, step = 0; ; step++) {
        if (least > noiseBound) return { tolerance: least, least };
        const rise = cut ? product(form, cut.place.direction) : 0;
        if (cut && rise > 0) tolerance = Math.max(tolerance, (-NUDGE * cut.residual) / rise);
        if (cut && cut.residual < 0 && !(rise > 0)) tolerance = noiseBound;
        tolerance = Math.min(tolerance, noiseBound);
        const loosened = this.loosen(target, targets, index, form, tolerance);
        // Where doubles prove nothing, more loosening is cheaper than exact arithmetic, which is left for the last try.
        const holds =
          this.inner.impliesAsRounded(loosened, 0) ??
          (this.isNearlyImplied() ||
            (tolerance === noiseBound ? this.inner.implies(loosened, 0) : undefined));
        if (holds) {
          this.loosened ??= loosened;
          const isUnseen = !(cut && cut.residual < 0) && tolerance > STRIDE ** 2 * RELATIVE_ROUNDING;
          const seen = isUnseen ? this.cutExactly(target, targets, index) : cut;
          const merged =
            seen && seen.residual < 0
              ? mergeOf(0, seen.residual, target, seen.place)
              : this.roundingMerge(target);
          // Loosening that only served the proof is no margin.
          return {
            tolerance: Math.min(
              tolerance,
              Math.max(RELATIVE_ROUNDING, cut && rise > 0 ? -cut.residual / rise : 0),
            ),
            least,
            merged,
          };
        }
        if (holds === false || this.inner.outcome === Outcome.seemsSeparated) cut = this.cutAtWitness(target);
        if (holds === false) {
          this.failed = loosened;
          this.proof.set(this.inner.proof);
          least = Math.min(1, Math.max(least, cut?.relativeError ?? 0));
        }
        if (tolerance === noiseBound) break;
        const isBlind = step >= STEPS_BY_WITNESS || holds === undefined || cut?.residual === 0;
        tolerance = Math.min(noiseBound, Math.max(RELATIVE_ROUNDING, tolerance * (isBlind ? STRIDE : NUDGE)));
      }
    }
    return { tolerance: Infinity, least };
  }

  /** For a row that needed much loosening although doubles have shown no cut. It keeps the proof of the last test. */
  private cutExactly(target: FramedRow, targets: RowTable, index: number): Cut | undefined {
    const proof = this.inner.proof.slice();
    const cut = this.inner.implies(targets, index) ? undefined : this.cutAtWitness(target);
    this.inner.proof.set(proof);
    return cut;
  }

  /** A lower bound on a margin that is known to be real. It keeps the proof of that. */
  private measureBeyond(targets: RowTable, index: number, limit: number): number {
    const proof = this.proof.slice();
    const { tolerance, least } = this.findMargin(targets, index, limit, false);
    this.proof.set(proof);
    return tolerance > limit ? Math.max(least, limit) : least;
  }

  private isNearlyImplied(): boolean {
    return this.allowsRounding && this.inner.outcome === Outcome.nearlyImplied;
  }

  private alongLines(targets: RowTable, index: number, tolerance: number): Margin {
    this.inner.proof.fill(-1);
    return {
      tolerance,
      least: tolerance,
      merged: droppedPart(this.chart, targets, index, range(this.chart.width)),
    };
  }

  /** Doubles cannot tell a tie from a cut as small as their rounding, which is therefore reported as one. */
  private roundingMerge(target: FramedRow): Merge | undefined {
    const size =
      target.kind === 'H'
        ? target.shapeScale / target.coordinateScale
        : target.magnitude / (target.direction[0] || target.magnitude);
    return size > 0 ? mergeAt(0, size * Number.EPSILON, true) : undefined;
  }

  /** The target's value at the witness of the last test, and the least tolerance that would forgive it there. */
  private cutAtWitness(target: FramedRow): Cut {
    const { witness } = this.inner;
    const largest = largestSize(witness);
    const values = new Float64Array(witness.length);
    const place = frameRow(
      this.dual,
      RowTable.ofDoubles(witness.length, [witness.map((entry) => entry / largest || 0)]),
      0,
    );
    target.source?.rows.valuesOf(target.source.index, values);
    // The witness is rounded in the file's coordinates, which may be far coarser than the frame.
    const terms = values.reduce((sum, entry, j) => sum + Math.abs((entry * witness[j]) / largest), 0);
    const error =
      (64 * Number.EPSILON * terms) / ((target.source?.length ?? 1) * (place.source?.length ?? 1)) +
      errorOf(target, place);
    const residual = product(target.direction, place.direction);
    if (residual < -error && place.source) this.deepest = new Row(place.source.rows, 0);
    return {
      place,
      residual: residual < -error ? residual : 0,
      relativeError: relativeErrorOf(Math.max(0, -residual - error), target, place),
    };
  }

  private loosen(
    target: FramedRow,
    targets: RowTable,
    index: number,
    form: Float64Array,
    tolerance: number,
  ): RowTable {
    const change = this.chart.toFile(form).map((entry) => tolerance * (target.source?.length ?? 1) * entry);
    const loosened = new RowTable(targets.width);
    if (this.allowsRounding)
      loosened.appendDoubles(targets.valuesOf(index).map((entry, j) => entry + change[j]));
    else {
      const own = targets.rationals(index);
      loosened.appendRationals(toExact(change).map((entry, j) => entry.add(own[j])));
    }
    return loosened;
  }

  /** Adds the equations or lines that make up what the proof's rows leave of the target. */
  private citeTightRows(tight: TightRows, targets: RowTable, index: number): void {
    const { width } = this.chart;
    const ids = [...this.proof].filter((id) => id >= 0);
    const rows = ids.map((id) => this.wholeRow(id));
    const rest = unitOf(this.chart.whole(targets, index));
    const weights = fit(
      rows.map((row) => row.subarray(0, width)),
      rest.subarray(0, width),
      0,
    );
    addMultiple(rest, -1, combination(rest.length, rows, weights));
    const normal = tightPart(this.chart, rest);
    if (lengthOf(normal) > RELATIVE_ROUNDING && tight.implies(normal))
      this.proof.fill(-1).set([...ids, ...tight.proof].slice(0, this.proof.length));
  }
}

/** The decimal of 15 digits that is nearest to a double. */
export function roundedRational(value: number): Rational {
  return parseNumber(value.toExponential(14));
}
