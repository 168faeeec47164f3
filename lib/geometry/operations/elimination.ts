// Projection by Fourier and Motzkin's method: one variable at a time, with a listing after each. Its work follows the
// number of variables dropped, and not the vertices of the image.
import { largestSize } from '../../algebra/linear/doubles.js';
import { type Vector, combine } from '../../algebra/linear/vectors.js';
import { abs } from '../../algebra/numbers/integers.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { storedRows } from '../../algebra/sparse-system.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { DropCheck } from '../../check/drops.js';
import type { Merge } from '../../check/merge.js';
import { Rule } from '../../check/rule.js';
import { type Bid, Bidding } from '../../conversion/bids.js';
import { thinnedOut } from '../../lp/redundancy/thinning.js';
import { type Work, quietly, range } from '../../runtime/steps.js';
import { keepColumns } from './preprojection.js';

/** Sums that are redundant but for their rounding may use up this part of the tolerance, before any listing. */
const SHARE_OF_TOLERANCE = 1 / 4;

/** For a polytope within a tolerance. */
export interface Leeway {
  readonly tolerance: number;
  /** Some of its points, far apart. */
  readonly points: System;
  report(merge?: Merge): void;
}

/** The work of a listing of so many rows. */
function workOfListing(count: number, width: number): number {
  return count * (20_000 + 400 * width ** 2);
}

/** The rows that the column's elimination leaves. An equation takes it out of the others without adding any. */
function countWithout(column: number, { ordinary, linear }: ReturnType<typeof splitRows>): number {
  if (linear.some((row) => row[column] !== 0n)) return ordinary.length;
  const above = ordinary.filter((row) => row[column] > 0n).length;
  const below = ordinary.filter((row) => row[column] < 0n).length;
  return ordinary.length - above - below + above * below;
}

/** A positive multiple of the row, plus the multiple of the other that makes it zero in the column. */
function cancelled(row: Vector, other: Vector, column: number): Vector {
  return combine(abs(other[column]), row, other[column] > 0n ? -row[column] : row[column], other);
}

/** The projection along one column, onto the `kept` ones in their order. */
function eliminate(
  column: number,
  { ordinary, linear }: ReturnType<typeof splitRows>,
  kept: number[],
): System {
  const narrow = (rows: readonly Vector[]): Vector[] => rows.map((row) => kept.map((j) => row[j]));
  const pivot = linear.find((row) => row[column] !== 0n);
  if (pivot) {
    const substituted = (rows: Vector[]): Vector[] =>
      narrow(rows.map((row) => cancelled(row, pivot, column)));
    return systemOf(
      'H',
      kept.length,
      substituted(ordinary),
      substituted(linear.filter((row) => row !== pivot)),
    );
  }
  const below = ordinary.filter((row) => row[column] < 0n);
  const sums = ordinary.flatMap((row) =>
    row[column] > 0n ? below.map((other) => cancelled(row, other, column)) : [],
  );
  const rows = [...ordinary.filter((row) => row[column] === 0n), ...sums];
  return systemOf('H', kept.length, narrow(rows), narrow(linear));
}

/** Each long row in doubles. That adds no more noise than the input has, and all later steps read it far more quickly. */
function inDoubles(system: System): System {
  const rows = new RowTable(system.rows.width, system.rows.count);
  for (let row = 0; row < system.rows.count; row++) {
    if (system.rows.isShort(row)) rows.appendFrom(system.rows, row);
    else {
      const entries = system.rows.approximate(row);
      const scale = 2 ** -Math.round(Math.log2(largestSize(entries)));
      rows.appendDoubles(entries.map((entry) => entry * scale));
    }
  }
  return { ...system, rows };
}

/** For one of so many steps, whose sums have these columns of the polytope. */
function* thinnedWithin(
  sums: System,
  columns: readonly number[],
  leeway: Leeway,
  stepCount: number,
): Work<System> {
  const { tolerance, points } = leeway;
  const rounded = inDoubles(sums);
  const rule = new Rule(rounded, tolerance, keepColumns(points, columns).rows);
  const check = new DropCheck(rule, (SHARE_OF_TOLERANCE * tolerance) / stepCount);
  const thinned = yield* thinnedOut(rounded, check);
  leeway.report(check.merged);
  return thinned;
}

/**
 * The inequalities of the projection onto the columns. Before each listing it bids as if all that are left cost the same.
 * @param minimize gives the canonical inequalities of a system, or undefined if elimination must not go on from them
 */
export function* projectByElimination(
  given: System,
  columns: readonly number[],
  minimize: (system: System, isLast: boolean) => Work<System | undefined>,
  leeway?: Leeway,
): Work<System | undefined> {
  const { count, width } = storedRows(given);
  const bidding = new Bidding();
  const wanted = [0, ...columns];
  // The column of the given system behind each of the present one.
  let names = range(width);
  const bid = (work: number): Iterable<Bid> =>
    bidding.spend(work, { outlook: work * (names.length - wanted.length) });
  yield* bid(workOfListing(count, width));
  let system = yield* quietly(minimize(given, false));
  while (system && names.length > wanted.length) {
    const rows = splitRows(system);
    const [{ column, size }] = names
      .flatMap((name, column) => (wanted.includes(name) ? [] : { column, size: countWithout(column, rows) }))
      .sort((first, second) => first.size - second.size);
    const next = names.length === wanted.length + 1 ? wanted : names.toSpliced(column, 1);
    const kept = next.map((name) => names.indexOf(name));
    names = next;
    yield* bid(workOfListing(size, kept.length));
    const sums = eliminate(column, rows, kept);
    const thinned = yield* leeway
      ? thinnedWithin(sums, next.slice(1), leeway, width - wanted.length)
      : thinnedOut(sums);
    system = yield* quietly(minimize(thinned, names === wanted));
  }
  return system;
}
