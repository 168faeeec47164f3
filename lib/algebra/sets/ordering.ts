import { range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { sign } from '../numbers/integers.js';
import { shuffle } from '../numbers/random.js';
import type { RowTable } from '../numbers/row-table.js';

/** The orderings that choose each row by the rays that it cuts off, as the kernel numbers them from 1. */
export const CUTOFF_RULES = ['mincutoff', 'maxcutoff', 'mixcutoff'] as const;

export type Ordering =
  | { readonly rule: 'lexmin' | 'lexmax' | 'minindex' | 'maxindex' | (typeof CUTOFF_RULES)[number] }
  | { readonly rule: 'random'; readonly seed: number };

const SAMPLE_ROWS = 256;

/** Whether the last column seldom repeats a value, unlike the rows of a combinatorial polytope. */
function looksGeneric({ cells, stride, width, count }: RowTable): boolean {
  const sample = range(SAMPLE_ROWS).map(
    (place) => cells[Math.floor((place * count) / SAMPLE_ROWS) * stride + width - 1],
  );
  return new Set(sample).size > SAMPLE_ROWS / 2;
}

/**
 * The ordering for a user who names none. Lexmin keeps degenerate cones small. But with many rows for the
 * dimension, a random order makes each step local and bounds the expected work (Clarkson and Shor, 1989).
 */
export function chooseOrdering(rows: RowTable): Ordering {
  const hasManyRows = rows.count > Math.max(THRESHOLDS.fewestRowsToShuffle, 2 ** (rows.width + 3));
  return hasManyRows && (rows.width <= 5 || looksGeneric(rows))
    ? { rule: 'random', seed: 1 }
    : { rule: 'lexmin' };
}

/** Undefined where doubles cannot tell. */
function compareInDoubles(rows: RowTable, first: number, second: number): number | undefined {
  const { cells, stride, width } = rows;
  const a = first * stride;
  const b = second * stride;
  if (rows.isShort(first) && rows.isShort(second)) {
    for (let j = 0; j < width; j++) {
      const left = cells[a + j] * cells[b + width];
      const right = cells[b + j] * cells[a + width];
      // Rounding keeps order, so products that differ as doubles differ in the same way.
      if (left !== right) return left - right;
      if (Math.abs(left) > Number.MAX_SAFE_INTEGER) break;
      if (j === width - 1) return 0;
    }
  }
  return undefined;
}

function compareExactly(
  [first, firstScale]: [bigint[], bigint],
  [second, secondScale]: [bigint[], bigint],
): number {
  const at = first.findIndex((entry, j) => entry * secondScale !== second[j] * firstScale);
  return at < 0 ? 0 : sign(first[at] * secondScale - second[at] * firstScale);
}

/** The row numbers in the given order. A cutoff rule starts from lexmin. */
export function orderRows(rows: RowTable, ordering: Ordering): number[] {
  const indices = range(rows.count);
  if (ordering.rule === 'minindex') return indices;
  if (ordering.rule === 'maxindex') return indices.reverse();
  if (ordering.rule === 'random') return shuffle(indices, ordering.seed);
  const known: [bigint[], bigint][] = [];
  const exact = (row: number): [bigint[], bigint] =>
    (known[row] ??= [rows.integers(row), rows.denominator(row)]);
  indices.sort(
    (first, second) => compareInDoubles(rows, first, second) ?? compareExactly(exact(first), exact(second)),
  );
  return ordering.rule === 'lexmax' ? indices.reverse() : indices;
}
