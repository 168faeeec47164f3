import type { RowTable } from '../numbers/row-table.js';

/** For each column, the range of its coordinate over the points among the generators, in doubles. */
export function coordinateRanges(generators: RowTable): { least: number; most: number }[] {
  const row = new Float64Array(generators.width);
  const ranges = Array.from(row, () => ({ least: Infinity, most: -Infinity }));
  for (let index = 0; index < generators.count; index++) {
    generators.approximateInto(index, row);
    if (row[0] <= 0) continue;
    ranges.forEach((range, j) => {
      range.least = Math.min(range.least, row[j] / row[0]);
      range.most = Math.max(range.most, row[j] / row[0]);
    });
  }
  return ranges;
}

/**
 * Whether the points vary, in some coordinate, by a small part of their distance from the origin, though by more
 * than rounding would. A tolerance relative to the coordinates would then swallow the shape.
 */
export function areFarFromOrigin(generators: RowTable, tolerance: number): boolean {
  return coordinateRanges(generators).some(({ least, most }) => {
    const variation = (most - least) / Math.abs(most + least);
    return variation > tolerance / 1000 && variation < Math.min(1000 * tolerance, 1e-3);
  });
}

/** For each variable, how far from the origin the inequalities' hyperplanes cross its axis, if that is below 1. */
export function smallScales(inequalities: RowTable): number[] {
  const row = new Float64Array(inequalities.width);
  const scales = Array.from(row, () => 0);
  for (let index = 0; index < inequalities.count; index++) {
    inequalities.approximateInto(index, row);
    for (let j = 1; j < row.length; j++)
      if (row[j] !== 0) scales[j] = Math.max(scales[j], Math.abs(row[0] / row[j]));
  }
  scales[0] = Math.max(...scales);
  return scales.map((scale) => Math.min(1, scale || 1));
}
