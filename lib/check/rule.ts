// The one rule of what may count as zero. A relative error is a residual over the lesser of two sizes:
//
//   1. the size of the polyhedron across the plane, as far as points that are known to be in it show that, and
//   2. the length of the normal, times the point's own coordinates or 1.
//
// An equation, a ray and a line have no size across. For them the sizes of the columns stand in, so that a coordinate in
// a small unit is not lost beside one in a large unit. Knowing fewer points only makes the rule stricter.
import { digitNoiseOf } from '../algebra/numbers/rounding.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import { type Representation, type System, withApex } from '../algebra/system.js';
import { range } from '../runtime/steps.js';
import { Columns, surveyOf } from './columns.js';
import { Row, productOf } from './row.js';

/** The plane and the point may each be off by the tolerance. */
export const ALLOWANCES = 2;
/** A part of a size that the rounding of doubles explains, after the steps of a computation. */
export const RELATIVE_ROUNDING = 2 ** -40;
/** A residual sums the rounding of several entries, of rows that meet at some angle. */
const NOISE_OF_RESIDUALS = 8;
/** A polyhedron that is more allowances thick than this, beside its size, is not flat, however few its digits. */
export const THICK = 16;
/** Digits that are coarser than this may have been typed, and differ on purpose in the last place. */
const FINEST_DELIBERATE = 1e-9;
/** Products are worked out to this part of the allowance. */
const PRECISION = 2 ** -12;

/** Why an answer is refused, and the least tolerance under which it would not be, if there is one. */
export interface Fault {
  readonly reason: string;
  readonly needed?: number;
}

export class Rule {
  readonly kind: Representation;
  /** The largest relative error that may count as zero. */
  readonly allowance: number;
  /** The relative error that the digits of the input explain. */
  readonly noise: number;
  readonly columns: Columns;
  readonly units: Float64Array;
  /**
   * Set once the equations have been checked: how far they are from a point inside. A plane that is about as near to all
   * points is an equation too, and only the second size counts across it.
   */
  equationMiss?: number;
  /** No point of the polyhedron is nearer to the origin, if this is above 1. */
  readonly nearest: number = 1;
  /** Whether all planes pass through the origin, so that nothing gives distances a unit. */
  readonly isCone: boolean;
  /** The known points that are least and greatest in some coordinate, and some of the known rays. */
  readonly outline: Row[];
  /** Of the known points, in each coordinate. */
  readonly extents: Float64Array;
  /** The largest extent; infinite if there are rays. */
  readonly widest: number;
  private readonly known: RowTable;

  /** @param points of the polyhedron, if the input has none of its own */
  constructor(
    readonly input: System,
    readonly tolerance: number,
    points?: RowTable,
  ) {
    const { rows, representation, linearity } = input;
    this.kind = representation;
    this.allowance = ALLOWANCES * tolerance;
    this.noise = noiseOf(rows);
    this.known = points ?? (representation === 'V' ? withApex(input).rows : rows.select([]));
    const survey = surveyOf(this.known);
    this.outline = survey.outline.map((index) => new Row(this.known, index));
    ({ extents: this.extents, widest: this.widest } = survey);
    this.columns = new Columns(input, tolerance, representation === 'V' ? survey : undefined);
    this.units = this.columns.units;
    this.isCone = representation === 'H' && range(rows.count).every((index) => rows.leadingSign(index) === 0);
    for (let index = 0; representation === 'H' && index < rows.count; index++) {
      if (rows.leadingSign(index) >= 0 && !linearity.has(index)) continue;
      const { values, length } = new Row(rows, index);
      if (length > 0) this.nearest = Math.max(this.nearest, Math.abs(values[0]) / length);
    }
  }

  /** The residual of a row of the input's kind on one of the other kind, as a relative error, with its sign. */
  relativeError(own: Row, other: Row): number {
    const plane = this.kind === 'H' ? own : other;
    const generator = this.kind === 'H' ? other : own;
    const size = this.sizeFor(plane, generator);
    const residual = productOf(plane, generator, PRECISION * this.allowance * size);
    const mayNeedAllPoints =
      Math.abs(residual) > this.allowance * size &&
      Math.abs(residual) <= this.allowance * localSize(plane, generator);
    if (!mayNeedAllPoints) return residual && residual / size;
    const all = range(this.known.count).map((index) => new Row(this.known, index));
    plane.width = this.widthAcross(plane, all);
    return residual / this.sizeFor(plane, generator);
  }

  /** What a residual of the two is relative to. */
  sizeFor(plane: Row, generator: Row): number {
    const local = localSize(plane, generator);
    const scale = Math.abs(generator.values[0]);
    if (scale === 0) return Math.min(local, this.sizeAlong(plane, generator));
    const width = scale * (plane.width ??= this.widthAcross(plane, this.outline));
    if (width >= local) return local;
    if (width > this.allowance * local) return width;
    const flat = this.sizeOfFlat(plane, generator);
    if (this.equationMiss === undefined) return width > this.allowance * flat ? width : Math.min(local, flat);
    const isEquation =
      this.widest === 0 ||
      width <= Math.max(this.allowance * flat, ALLOWANCES * this.equationMiss * plane.length * scale);
    return isEquation ? local : width;
  }

  /** The largest entry of a normal or direction of the input's kind, in the units of the columns. */
  sizeInUnits(values: Float64Array): number {
    let largest = 0;
    for (let j = 1; j < values.length; j++) largest = Math.max(largest, Math.abs(values[j]) / this.units[j]);
    return largest;
  }

  /**
   * What a change of one coordinate at this place is relative to: its extent, or its own size as far as the polyhedron
   * is that wide or the digits are that few. A noisy zero is small beside 1 and beside the polyhedron.
   */
  sizeOfColumn(column: number, place: number): number {
    const { extents, widest, allowance, noise } = this;
    const ofZero = Math.max(this.columns.floor * Math.min(1, widest), RELATIVE_ROUNDING);
    const ofDigits = Math.max(
      Math.min(place * noise, THICK * allowance * widest),
      place * Math.min(noise, FINEST_DELIBERATE),
    );
    return Math.max(extents[column], Math.min(place, widest), Math.max(ofZero, ofDigits) / allowance);
  }

  /** Whether what is left of a sum of normals or directions, whose sizes add up to `terms`, may count as zero. */
  cancels(rest: Float64Array, terms: number): boolean {
    return this.sizeInUnits(rest) <= this.allowance * terms;
  }

  /** Infinite if a ray clearly leaves the plane. */
  private widthAcross(plane: Row, generators: readonly Row[]): number {
    let width = 0;
    for (const generator of generators) {
      const scale = generator.values[0];
      const clear = scale > 0 ? 0 : this.allowance * localSize(plane, generator);
      const slack = Math.abs(productOf(plane, generator, scale > 0 ? (scale * width) / 16 : clear / 16));
      if (scale > 0) width = Math.max(width, slack / scale);
      else if (slack > clear) return Infinity;
    }
    return width;
  }

  /** For a direction. Few digits have an absolute error, which knows nothing of units. */
  private sizeAlong(plane: Row, direction: Row): number {
    const own = this.kind === 'H' ? plane : direction;
    const { values } = this.kind === 'H' ? direction : plane;
    let sum = 0;
    for (let j = 1; j < values.length; j++) sum += Math.abs(values[j]) * this.units[j];
    return Math.max(
      this.sizeInUnits(own.values) * sum,
      (this.noise / this.allowance) * plane.length * direction.length,
    );
  }

  /** For a plane that holds all points. */
  private sizeOfFlat(plane: Row, { values }: Row): number {
    const scale = Math.abs(values[0]);
    let sum = 0;
    for (let j = 1; j < values.length; j++)
      sum += Math.abs(plane.values[j]) * this.sizeOfColumn(j, Math.abs(values[j]) / scale);
    return scale * sum;
  }
}

/** The relative error that the digits of some rows explain. */
export function noiseOf(rows: RowTable): number {
  return NOISE_OF_RESIDUALS * Math.max(Number.EPSILON, digitNoiseOf(rows));
}

export function localSize(plane: Row, generator: Row): number {
  return plane.length * Math.max(Math.abs(generator.values[0]), generator.length);
}
