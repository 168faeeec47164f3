// What the columns of a file show by themselves: their extents, their units, and the noise that stands in place of zeros.
import { largestSize } from '../algebra/linear/doubles.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { System } from '../algebra/system.js';
import { spread } from '../runtime/steps.js';

/** What doubles leave of a zero, at most, beside numbers of size 1. */
export const DOUBLE_NOISE = 2 ** -46;
/** The least real entry is so many times the largest noisy zero. */
const GAP = 100;
/** A whole column, or a constant, is noise if it is at most so many times the noisy zeros elsewhere. */
const LIKE_ZEROS = 30;
const SAMPLE_ROWS = 2000;

/**
 * Nothing in a file tells a small unit from noise around zero, so this is a convention: a column this much smaller than
 * 1, and than the others, is noise. It is 1e-10 under the default tolerance.
 */
export function noiseRatio(tolerance: number): number {
  return Math.max(Math.min(tolerance, 100 * tolerance ** 2), Math.min(tolerance, DOUBLE_NOISE));
}

export interface Survey {
  /** The points that are least or greatest in some coordinate, and a few more; then some of the rays. */
  readonly outline: readonly number[];
  /** Of the points, in each coordinate. */
  readonly extents: Float64Array;
  /** The largest extent; infinite if there are rays. */
  readonly widest: number;
}

/** Doubles may not tell the points of a far polyhedron apart, so the outline has a few that are evenly spread. */
export function surveyOf(generators: RowTable): Survey {
  const { width, count } = generators;
  const least = new Float64Array(width).fill(Infinity);
  const greatest = new Float64Array(width).fill(-Infinity);
  const ends: number[] = [];
  const rays: number[] = [];
  const values = new Float64Array(width);
  for (let index = 0; index < count; index++) {
    generators.valuesOf(index, values);
    if (values[0] === 0 && rays.length < 2 * width) rays.push(index);
    for (let j = 1; j < width && values[0] > 0; j++) {
      const place = values[j] / values[0];
      if (place < least[j]) ends[2 * j] = index;
      if (place > greatest[j]) ends[2 * j + 1] = index;
      least[j] = Math.min(least[j], place);
      greatest[j] = Math.max(greatest[j], place);
    }
  }
  const others = spread(count, count <= 4 * width ? count : 2).filter(
    (index) => generators.leadingSign(index) > 0,
  );
  const extents = greatest.map((most, j) => Math.max(0, most - least[j]));
  return {
    outline: [...new Set([...Object.values(ends), ...others]), ...rays],
    extents,
    widest: rays.length > 0 ? Infinity : largestSize(extents),
  };
}

export class Columns {
  /** For each column, the largest part that it has in a row; 1 for a column of noise. */
  readonly units: Float64Array;
  /** The largest `levelOf` among the entries that are below the tolerance and far below all others; or 0. */
  readonly noisyZero: number;
  /** A column, or a distance, that is no more than this beside 1 is noise. */
  readonly floor: number;
  private readonly isNoise: Uint8Array;
  /** A point near the origin may be all noise, so it counts as at least this large. */
  private readonly leastPoint: number;

  /** @param survey of the rows, if they are generators */
  constructor(
    private readonly input: System,
    tolerance: number,
    private readonly survey?: Survey,
  ) {
    const { rows } = input;
    const values = new Float64Array(rows.width);
    const sizes = new Float64Array(rows.width);
    this.leastPoint = Math.min(1, survey?.widest ?? 0);
    this.units = new Float64Array(rows.width);
    this.isNoise = new Uint8Array(rows.width);
    for (let index = 0; index < rows.count; index++) {
      const largest = this.largestIn(rows.valuesOf(index, values));
      for (let j = 1; j < values.length && largest > 0; j++) {
        this.units[j] = Math.max(this.units[j], Math.abs(values[j]) / largest);
        sizes[j] = Math.max(sizes[j], Math.abs(values[j]) / Math.min(1, largest));
      }
    }
    let noise = 0;
    /** A column in a small unit raises the level of its own noise, which must not make the whole column noise. */
    let noiseInRows = 0;
    let leastReal = 1;
    for (const index of spread(rows.count, SAMPLE_ROWS)) {
      const largest = this.largestIn(rows.valuesOf(index, values));
      this.levelsOf(values).forEach((level, j) => {
        if (level > tolerance) leastReal = Math.min(leastReal, level);
        else if (level > 0) {
          noise = Math.max(noise, level);
          noiseInRows = Math.max(noiseInRows, Math.min(level, Math.abs(values[j]) / Math.min(1, largest)));
        }
      });
    }
    this.noisyZero = leastReal >= GAP * noise ? noise : 0;
    this.floor = Math.max(
      noiseRatio(tolerance),
      Math.min(tolerance, LIKE_ZEROS * Math.min(this.noisyZero, noiseInRows)),
    );
    sizes.forEach((size, j) => (this.isNoise[j] = Number(size <= this.floor)));
    this.units = this.units.map((unit, j) => (this.isNoise[j] ? 1 : unit));
  }

  /** Which entries of a row are noise in place of zero. */
  findNoisyZeros(index: number): boolean[] {
    const { rows, representation } = this.input;
    const values = rows.valuesOf(index);
    const isNearOrigin =
      representation === 'H' && Math.abs(values[0]) <= LIKE_ZEROS * this.noisyZero * this.largestIn(values);
    return Array.from(this.levelsOf(values), (level, j) =>
      j === 0 ? isNearOrigin : level <= this.noisyZero || this.isNoise[j] === 1,
    );
  }

  private largestIn(values: Float64Array): number {
    let largest = this.leastPoint * values[0];
    for (let j = 1; j < values.length; j++) largest = Math.max(largest, Math.abs(values[j]));
    return largest;
  }

  /** Each entry as a part of what its row and its column make usual. */
  private levelsOf(values: Float64Array): Float64Array {
    const { survey, units } = this;
    const largest = this.largestIn(values);
    const scale = survey ? values[0] : 0;
    return values.map((entry, j) => {
      const usual =
        scale > 0
          ? Math.min(Math.max(scale, largest), scale * (survey?.extents[j] || Infinity))
          : largest * units[j];
      return (j > 0 && Math.abs(entry) / usual) || 0;
    });
  }
}
