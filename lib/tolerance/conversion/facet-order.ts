// The lexicographic order keeps the cones of a degenerate shape small, but only where the coordinates follow its faces.
// A turned shape gets the same effect with known facets in place of the coordinates.
import type { RowTable } from '../../algebra/numbers/row-table.js';
import { range } from '../../runtime/steps.js';

const SAMPLE_ROWS = 256;
const MOST_FACETS = 256;

/** Whether the first coordinate seldom repeats a value, unlike one that follows the faces. */
export function looksTurned(rows: RowTable): boolean {
  const sample = range(Math.min(rows.count, SAMPLE_ROWS)).map((index) =>
    rows.valuesOf(index)[1].toPrecision(5),
  );
  return new Set(sample).size > sample.length / 2;
}

/**
 * Sorts the rows by whether they lie on each facet in turn. The largest facets come first, and among equals the one
 * that splits the fewest groups, so that the rows so far stay within a face for as long as they can.
 */
export function orderByFacets(rows: readonly number[], facets: readonly (readonly number[])[]): number[] {
  let sets = facets
    .toSorted((first, second) => second.length - first.length)
    .slice(0, MOST_FACETS)
    .map((facet) => new Set(facet));
  let groups = [rows];
  for (;;) {
    const splits = (set: Set<number>): number =>
      groups.filter((group) => group.some((row) => set.has(row) !== set.has(group[0]))).length;
    sets = sets.filter((set) => splits(set) > 0);
    if (sets.length === 0) return groups.flat();
    const best = sets
      .filter(({ size }) => size === sets[0].size)
      .reduce((least, set) => (splits(set) < splits(least) ? set : least));
    groups = groups.flatMap((group) =>
      [true, false].map((isOn) => group.filter((row) => best.has(row) === isOn)),
    );
    groups = groups.filter(({ length }) => length > 0);
  }
}
