// The pieces of results as plain values, for the library.
import { DecimalRows, type DecimalStyle, KEPT_STYLE } from '../algebra/numbers/decimals.js';
import type { Rational } from '../algebra/numbers/rational.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import type { Ordering } from '../algebra/sets/ordering.js';
import { type Representation, type System, opposite } from '../algebra/system.js';
import { convert } from '../conversion/convert.js';
import type { IterationStep } from '../conversion/double-description/enumeration.js';
import { findOption } from '../formats/cdd/option-table.js';
import { findRanges } from '../geometry/measures/ranges.js';
import type { Methods } from '../geometry/methods.js';
import type { Arithmetic } from '../jobs/arithmetic.js';
import { InputError, quote } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { finish, range } from '../runtime/steps.js';

/** One row of the result of a conversion. */
export interface ResultRow {
  readonly kind: 'vertex' | 'ray' | 'line' | 'inequality' | 'equation';
  /** A generator's coordinates, or `[b, a1, ..., ad]`. */
  readonly values: Rational[];
}

/** The values that one coordinate takes on a polyhedron. */
export interface CoordinateRange {
  /** That of its variable, or else `x1`, `x2` and so on. */
  readonly name: string;
  /** Undefined where the coordinate has no lower bound. */
  readonly least: Rational | undefined;
  /** Undefined where it has no upper bound. */
  readonly greatest: Rational | undefined;
}

/** One step of the double description method. */
export interface Iteration {
  /** From 1 to `lastIteration`. */
  readonly iteration: number;
  readonly lastIteration: number;
  /** The row added, from 1. The number after the last row stands for the unwritten one: 1 >= 0, or the origin. */
  readonly row: number;
  /** The rays made so far, those left now, and those of them that are known to be final. */
  readonly raysMade: number;
  readonly raysNow: number;
  readonly raysFinal: number;
  /** On request: the vertices and rays, or the inequalities, that the rows so far give, without lines and equations. */
  readonly rays?: ResultRow[];
}

export interface IterationOptions {
  /** Whether each iteration lists its rays. */
  readonly rays?: boolean;
}

export interface OrderOptions {
  /** The order in which the rows are taken, by cdd's name. */
  readonly order?: Ordering['rule'];
  /** For the order `random`; 1 by default. */
  readonly seed?: number;
}

/** @internal Undefined leaves the order to the program. */
export function orderingOf({ order, seed = 1 }: OrderOptions): Ordering | undefined {
  if (order === undefined || String(order) === 'lineshell') return undefined;
  if (findOption(order)?.group !== 'ordering')
    throw new InputError(`${quote(String(order))} is not an order; try 'lexmin', 'minindex' or 'maxcutoff'`);
  if (order !== 'random') return { rule: order };
  if (Number.isInteger(Number(seed)) && seed >= 1 && seed <= LIMITS.seed)
    return { rule: order, seed: Number(seed) };
  throw new InputError(
    `random needs a seed: one whole number from 1 to ${LIMITS.seed}, not ${quote(String(seed))}`,
  );
}

/** @internal */
export function rowKind(
  representation: Representation,
  isLinearity: boolean,
  leadingSign: number,
): ResultRow['kind'] {
  if (representation === 'H') return isLinearity ? 'equation' : 'inequality';
  return isLinearity ? 'line' : leadingSign > 0 ? 'vertex' : 'ray';
}

/** @internal The first `linearityCount` rows are linearities. With a style, the values are the decimals that would be printed. */
export function toResultRows(
  rows: RowTable,
  representation: Representation,
  linearityCount: number,
  style?: DecimalStyle,
): ResultRow[] {
  const printer = style && new DecimalRows(rows, representation === 'V', style);
  return range(rows.count).map((index) => ({
    kind: rowKind(representation, index < linearityCount, rows.leadingSign(index)),
    values: (printer?.rounded(index) ?? rows.rationals(index)).slice(Number(representation === 'V')),
  }));
}

/** @internal `representation` is the result's. */
export function toIteration(
  step: IterationStep,
  representation: Representation,
  isRounded: boolean,
  options: IterationOptions,
): Iteration {
  const { iteration, lastIteration, row, raysMade, raysNow, raysFinal } = step;
  const rays = options.rays ? step.currentRays?.() : undefined;
  return {
    ...{ iteration, lastIteration, row: row + 1, raysMade, raysNow, raysFinal },
    ...(rays && { rays: toResultRows(rays, representation, 0, isRounded ? KEPT_STYLE : undefined) }),
  };
}

/** @internal */
export function rangesOf(system: System, names: readonly string[], methods: Methods): CoordinateRange[] {
  const ranges: CoordinateRange[] = [];
  for (const step of findRanges(system, methods))
    if (step.type === 'range')
      ranges.push({ name: names[step.coordinate], least: step.least, greatest: step.greatest });
  return ranges;
}

/** @internal */
export function* iterationsOf(
  system: System,
  arithmetic: Arithmetic,
  options: IterationOptions & OrderOptions,
): Generator<Iteration, void, void> {
  const ordering = orderingOf(options);
  const { system: rows, findRays } = finish(arithmetic.setUpConversion(system));
  for (const step of convert(rows, { ordering, findRays, method: 'double-description', keepsOrder: true }))
    if (step.type === 'iteration')
      yield toIteration(step, opposite(system.representation), findRays !== undefined, options);
}
