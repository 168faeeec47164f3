// What a file's own digits say of its noise.
import { range, spread } from '../../runtime/steps.js';
import type { RowTable } from './row-table.js';

/** The relative error of a number in single precision. */
export const SINGLE_ROUNDING = 2 ** -24;

const SAMPLE_ROWS = 64;
/** Numbers with fewer significant digits than cdd prints may have been typed, and not rounded. */
const FEWEST_ROUNDED = 9;
/** C prints this many with `%g`, and after the point with `%f`. */
const FEWEST_PRINTED = 6;

/** The significant digits, up to 16, of each number in a sample that is not whole; ascending. */
function countDigits(rows: RowTable): number[] {
  const counts: number[] = [];
  for (const index of spread(rows.count, SAMPLE_ROWS)) {
    for (const value of rows.valuesOf(index)) {
      // The value is off by an ulp or two, which 15 digits hide.
      const short = value.toExponential(14);
      const isShort = Math.abs(Number(short) - value) <= Number.EPSILON * Math.abs(value);
      if (!Number.isInteger(value) && Number.isFinite(value))
        counts.push(isShort ? short.replace(/[-.]|0*e.*/g, '').length : 16);
    }
  }
  return counts.sort((first, second) => first - second);
}

/** The relative error that rounding has surely left in the numbers; 0 if they are integers or short. */
export function roundingOf(rows: RowTable): number {
  const digits = countDigits(rows).at(-1) ?? 0;
  if (digits < FEWEST_ROUNDED) return 0;
  if (digits < 16) return 5 * 10 ** -digits;
  return areSingles(rows, Number.EPSILON) ? SINGLE_ROUNDING : Number.EPSILON;
}

/** Whether the numbers of the first rows are singles, but for this relative error. */
function areSingles(rows: RowTable, error: number): boolean {
  return range(Math.min(rows.count, SAMPLE_ROWS)).every((index) =>
    rows.valuesOf(index).every((value) => Math.abs(Math.fround(value) - value) <= error * Math.abs(value)),
  );
}

/** How many times its own size the bulk of some points lies from the origin, and at least 1. Rounding grows with that. */
export function remotenessOf(points: RowTable): number {
  const sample = spread(points.count, SAMPLE_ROWS ** 2)
    .map((index) => points.valuesOf(index))
    .filter(([scale]) => scale > 0);
  const columns = range(points.width - 1).map((j) => sample.map((values) => values[j + 1] / values[0]));
  const ends = columns.map((column) => [Math.min(...column), Math.max(...column)]);
  const size = Math.max(0, ...ends.map(([least, most]) => most - least));
  return size > 0 ? Math.max(1, ...ends.map(([least, most]) => Math.max(-least, most) / size)) : 1;
}

/** The relative error that the digits could explain, also as those of single precision or of six decimals. */
export function digitNoiseOf(rows: RowTable): number {
  const counts = countDigits(rows).filter((count) => count >= FEWEST_PRINTED);
  if (counts.length === 0) return 0;
  // With a fixed number of decimals, a far row has more digits than the others.
  const digits = counts[counts.length >> 1];
  return Math.max(5 * 10 ** -digits, areSingles(rows, 5 * 10 ** -digits) ? SINGLE_ROUNDING : 0);
}

export function isWholeRow(rows: RowTable, index: number): boolean {
  const { cells, stride, width } = rows;
  if (rows.isShort(index)) {
    const denominator = cells[index * stride + width];
    return (
      denominator === 1 ||
      cells.subarray(index * stride, index * stride + width).every((cell) => cell % denominator === 0)
    );
  }
  const values = rows.valuesOf(index);
  // Doubles show most rows to have a fraction, at far less cost.
  if (values.some((value) => Math.abs(value - Math.round(value)) > 2 ** -48 * Math.abs(value))) return false;
  return rows.rationals(index).every(({ denominator }) => denominator === 1n);
}

export function hasOnlyWholeNumbers(rows: RowTable): boolean {
  for (let index = 0; index < rows.count; index++) if (!isWholeRow(rows, index)) return false;
  return true;
}
