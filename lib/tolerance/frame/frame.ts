// A polyhedron's own frame: its centre at the origin, and each of its axes of extent 1. It is made from the near part
// alone, so that a far point acts in it like a ray, and a far plane like the plane at infinity.
import { lengthOf, unitOf } from '../../algebra/linear/doubles.js';
import { dot, exactProduct } from '../../algebra/linear/vectors.js';
import { integerMultiple } from '../../algebra/numbers/approximate.js';
import { quotient } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { fractionOfDouble } from '../../algebra/numbers/split-number.js';
import type { Representation } from '../../algebra/system.js';
import type { Merge } from '../../check/merge.js';
import { range } from '../../runtime/steps.js';

/** Plain data, which a structured clone keeps. */
export interface FrameData {
  readonly tolerance: number;
  /** The centre is origin + offset, so that it is known to twice the digits of a double. */
  readonly origin: Float64Array;
  readonly offset: Float64Array;
  /** The step along each axis, and the covector that measures it. They come as: spanned, flat, lines. */
  readonly steps: readonly Float64Array[];
  readonly measures: readonly Float64Array[];
  /** The polyhedron extends along the spanned axes, has equations across the flat ones, and holds the lines. */
  readonly spanned: number;
  readonly flat: number;
  /** The rows that are equations or lines, whether or not the file says so. */
  readonly tightRows: ReadonlySet<number>;
  /** Whether doubles would lose the shape beside its distance, so that rows are moved exactly. */
  readonly isFar: boolean;
  /** In the frame, with a first entry of 0: chords that span the far part of the polyhedron, if it has one. */
  readonly farChords: readonly Float64Array[];
  /** For inequalities: the points from which it was made, as seen from `origin`. */
  readonly corners: readonly Float64Array[];
  /** What it took to make the polyhedron flat, or to give it lines, unless the exact rows do that too. */
  readonly merged?: Merge;
  readonly warnings: readonly string[];
}

/** What `frameAround` finds: a frame that knows nothing of the rows yet. */
export type BareFrame = Omit<FrameData, 'tightRows'>;

/** How many times as far as the near part the polyhedron reaches. */
export function reachOf({ farChords }: FrameData): number {
  return Math.max(1, ...farChords.map(lengthOf));
}

/** How many times its own size the polyhedron lies from the origin. */
export function remotenessOf({ origin, offset, measures, spanned }: FrameData): number {
  return Math.max(
    0,
    ...measures
      .slice(0, spanned)
      .map((axis) => lengthOf(axis.map((entry, j) => entry * (origin[j] + offset[j])))),
  );
}

/** How many times the coordinates of its nearest place the near part measures. Rounding in the frame counts that much more there. */
export function spreadOf(frame: FrameData): number {
  return Math.max(0, ...frame.steps.slice(0, frame.spanned).map(lengthOf)) / leastCoordinates(frame);
}

/** A lower bound on the largest coordinate of each point of the polyhedron, and at least 1. */
export function leastCoordinates(frame: FrameData): number {
  return Math.max(
    1,
    ...extentsOf(frame).map((extent, j) => Math.abs(frame.origin[j] + frame.offset[j]) - 2 * extent),
  );
}

function extentsOf({ origin, steps, spanned }: FrameData): Float64Array {
  return origin.map((_, j) => steps.slice(0, spanned).reduce((sum, step) => sum + Math.abs(step[j]), 0));
}

export function toExact(doubles: Float64Array): Rational[] {
  return Array.from(doubles, (entry) => new Rational(...fractionOfDouble(entry)));
}

/** Writes the row as seen from the origin. */
export function shiftRow(
  rows: RowTable,
  index: number,
  kind: Representation,
  { origin, isFar }: Pick<FrameData, 'origin' | 'isFar'>,
  row: Float64Array,
): void {
  rows.valuesOf(index, row);
  if (!isFar) {
    if (kind === 'V') for (let j = 1; j < row.length; j++) row[j] -= row[0] * origin[j - 1];
    else for (let j = 1; j < row.length; j++) row[0] += row[j] * origin[j - 1];
    return;
  }
  const integers = rows.integers(index);
  const denominator = rows.denominator(index);
  const centre = integerMultiple([1, ...origin]);
  const scale = denominator * centre[0];
  if (kind === 'H') row[0] = quotient(dot(integers, centre), scale);
  else
    for (let j = 1; j < row.length; j++)
      row[j] = quotient(integers[j] * centre[0] - integers[0] * centre[j], scale);
}

/** Carries generators (V) or inequalities (H) into a frame and back. The spanned coordinates follow the first. */
export class Chart {
  /** Of the vectors that have only the first and the spanned coordinates. */
  readonly width: number;
  /** The places of the coordinates that tight rows of this kind fill, and of those on which all its rows vanish. */
  readonly tightPlaces: readonly number[];
  readonly nullPlaces: readonly number[];
  private readonly forward: readonly Float64Array[];
  private readonly shifted: Float64Array;
  /** Of the near part, in each of the file's coordinates. */
  private readonly extents: Float64Array;

  constructor(
    readonly frame: FrameData,
    readonly kind: Representation,
  ) {
    this.width = frame.spanned + 1;
    const others = range(frame.steps.length + 1).slice(this.width);
    const flat = others.slice(0, frame.flat);
    const lines = others.slice(frame.flat);
    [this.tightPlaces, this.nullPlaces] = kind === 'H' ? [flat, lines] : [lines, flat];
    this.forward = kind === 'H' ? frame.steps : frame.measures;
    this.extents = extentsOf(frame);
    this.shifted = new Float64Array(frame.steps.length + 1);
  }

  /** Writes all the row's coordinates in the frame. */
  enter(rows: RowTable, index: number, target: Float64Array): Float64Array {
    const { shifted, forward } = this;
    const { offset } = this.frame;
    shiftRow(rows, index, this.kind, this.frame, shifted);
    if (this.kind === 'V') for (let j = 0; j < offset.length; j++) shifted[j + 1] -= shifted[0] * offset[j];
    else for (let j = 0; j < offset.length; j++) shifted[0] += shifted[j + 1] * offset[j];
    target[0] = shifted[0];
    for (let i = 1; i < shifted.length; i++) target[i] = 0;
    for (let j = 1; j < shifted.length; j++) {
      const entry = shifted[j];
      for (let i = 0; entry !== 0 && i < forward.length; i++) target[i + 1] += forward[i][j - 1] * entry;
    }
    return target;
  }

  whole(rows: RowTable, index: number): Float64Array {
    return this.enter(rows, index, new Float64Array(rows.width));
  }

  /** The row's first and spanned coordinates, as a unit vector. */
  direction(rows: RowTable, index: number): Float64Array {
    return unitOf(this.whole(rows, index).slice(0, this.width));
  }

  /** The row as seen from the centre, in the file's axes. Coordinates that are not given are zero. */
  turnBack(coordinates: Float64Array, row = new Float64Array(this.shifted.length)): Float64Array {
    const { steps, measures } = this.frame;
    const axes = this.kind === 'H' ? measures : steps;

    row[0] = coordinates[0];
    // The normal of a far plane is tiny beside its constant, and is no rounding for that.
    const length = this.kind === 'H' && coordinates.length <= this.width ? lengthOf(coordinates, 1) : 1;
    for (let j = 0; j < axes.length; j++) {
      let sum = 0;
      let size = 0;
      for (let i = 1; i < coordinates.length; i++) {
        sum += coordinates[i] * axes[i - 1][j];
        size += Math.abs(axes[i - 1][j]);
      }
      row[j + 1] = Math.abs(sum) > 4 * Number.EPSILON * size * length ? sum : 0;
    }
    return row;
  }

  /** The row in the file's coordinates, rounded. */
  toFile(coordinates: Float64Array): Float64Array {
    const { origin, offset } = this.frame;
    const row = this.turnBack(coordinates);
    for (let j = 0; j < origin.length; j++) {
      if (this.kind === 'V') row[j + 1] += row[0] * (origin[j] + offset[j]);
      else row[0] -= row[j + 1] * (origin[j] + offset[j]);
    }
    return row;
  }

  /** Appends a row that is seen from the centre, and spoils it. A point gets the first entry 1, and a negligible constant is 0. */
  leave(row: Float64Array, table: RowTable, negligible = 0): void {
    const { origin, offset, isFar } = this.frame;
    // A far point has a small first entry, and dividing by it magnifies the rounding of the others.
    const remoteness = row[0] && 1 / Math.abs(row[0]);
    if (this.kind === 'V' && row[0] !== 0) for (let j = row.length - 1; j >= 0; j--) row[j] /= row[0];
    if (isFar) {
      const [first, ...rest] = toExact(row);
      const high = toExact(origin);
      const low = toExact(offset);
      const centre = high.map((entry, j) => entry.add(low[j]));
      return table.appendRationals(
        this.kind === 'H'
          ? [first.subtract(exactProduct(rest, centre)), ...rest]
          : [first, ...rest.map((entry, j) => entry.add(first.multiply(centre[j])))],
      );
    }
    const withoutRounding = (sum: number, size: number): number =>
      Math.abs(sum) > 8 * Number.EPSILON * size ? sum : 0;
    let size = Math.abs(row[0]);
    for (let j = 0; j < origin.length; j++) {
      const centre = origin[j] + offset[j];
      if (this.kind === 'V')
        row[j + 1] = withoutRounding(
          row[j + 1] + row[0] * centre,
          Math.abs(row[0] * centre) + remoteness * this.extents[j],
        );
      else {
        row[0] -= row[j + 1] * centre;
        size += Math.abs(row[j + 1] * centre);
      }
    }
    if (this.kind === 'H') row[0] = Math.abs(row[0]) < negligible ? 0 : withoutRounding(row[0], size);
    table.appendDoubles(row);
  }
}
