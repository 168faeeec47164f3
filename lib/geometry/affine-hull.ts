// A polyhedron within its own affine hull, where it has full dimension.
import { Echelon } from '../algebra/linear/echelon.js';
import { type Vector, dot, isZero, primitive, unitVector } from '../algebra/linear/vectors.js';
import { abs, quotient } from '../algebra/numbers/integers.js';
import { Rational, overCommonDenominator } from '../algebra/numbers/rational.js';
import type { Solution } from '../algebra/program.js';
import { storedRows } from '../algebra/sparse-system.js';
import { type System, systemOf } from '../algebra/system.js';
import { solveProgram } from '../lp/solve.js';
import { type Work, quietly, range } from '../runtime/steps.js';
import { type Methods, inRepresentation } from './methods.js';

/** Of the inequalities with one normal, the tightest. Those without a normal always hold. */
function tightestOf(rows: readonly Vector[]): Vector[] {
  const byNormal = new Map<string, { row: Vector; offset: Rational }>();
  for (const row of rows) {
    if (isZero(row.slice(1))) continue;
    const normal = primitive(row.slice(1));
    const lead = normal.findIndex(Boolean);
    const offset = new Rational(row[0], row[lead + 1] / normal[lead]);
    const key = normal.join();
    if ((byNormal.get(key)?.offset.compare(offset) ?? 1) > 0) byNormal.set(key, { row, offset });
  }
  return [...byNormal.values()].map(({ row }) => row);
}

/** Its own coordinates are those of the space that its equations leave free. Its vectors start with a constant, as rows do. */
export class AffineHull {
  readonly dimension: number;
  /** In its own coordinates. Some may be redundant, but none is zero all over the polyhedron. */
  readonly inequalities: readonly Vector[];
  /** For each column of the space, its value as a row in the hull's coordinates over a divisor. */
  private readonly columns: readonly { readonly row: Vector; readonly divisor: bigint }[];
  private readonly free: readonly number[];

  /** @param equations all the rows that hold with equality */
  constructor(system: System, equations: ReadonlySet<number>) {
    const rows = storedRows(system);
    const echelon = Echelon.of(
      rows.width,
      [...equations].map((id) => rows.sparse(id)),
    );
    const byPivot = new Map(echelon.rows.map((row) => [row.findLastIndex(Boolean), row]));
    const free = (this.free = range(rows.width).filter((column) => !byPivot.has(column)));
    this.dimension = free.length - 1;
    this.columns = range(rows.width).map((column) => {
      const equation = byPivot.get(column);
      return equation
        ? { row: free.map((j) => -equation[j]), divisor: equation[column] }
        : { row: unitVector(free.length, free.indexOf(column)), divisor: 1n };
    });
    this.inequalities = tightestOf(
      range(rows.count)
        .filter((id) => !equations.has(id))
        .map((id) => echelon.reduce(rows.sparse(id)))
        .map((row) => free.map((j) => row[j])),
    );
  }

  get isFlat(): boolean {
    return this.free.length < this.columns.length;
  }

  /** The coordinates in the space of a point or a direction, which is given over a denominator. */
  expand(vector: Vector, denominator = vector[0]): Rational[] {
    return this.columns
      .slice(1)
      .map(({ row, divisor }) => new Rational(dot(row, vector), divisor * denominator));
  }

  /** As `expand`, in doubles. */
  approximate(vector: Vector, denominator: bigint): Float64Array {
    return Float64Array.from(this.columns.slice(1), ({ row, divisor }) =>
      quotient(dot(row, vector), divisor * denominator),
    );
  }

  /** For each own coordinate, the shortest integer direction in the space that changes no other, and how far it moves that one. */
  directions(): { direction: Vector; step: bigint }[] {
    return this.free.slice(1).map((_, j) => {
      const { integers, denominator } = overCommonDenominator(
        this.expand(unitVector(this.free.length, j + 1), 1n),
      );
      return { direction: integers, step: denominator };
    });
  }
}

/** Undefined for the empty set. */
export function* findAffineHull(given: System, methods: Methods): Work<AffineHull | undefined> {
  if (yield* methods.isEmpty(given)) return undefined;
  // Within a tolerance, only the normal form knows which rows are equations.
  const system = yield* methods.tolerance
    ? methods.canonical(given, 'H')
    : inRepresentation(given, 'H', methods);
  const hidden =
    given.representation === 'H' && !methods.tolerance ? yield* methods.hiddenLinearities(system) : [];
  return new AffineHull(system, new Set([...system.linearity, ...hidden]));
}

/** Where the margin has no bound it is missing, and the point has the margin 1. */
export interface DeepestPoint {
  readonly point: Vector;
  readonly margin?: Rational;
}

/**
 * A point at which the least margin of the inequalities is greatest; undefined if they have none. Each row has a last
 * entry, by which its slack changes with each unit of margin.
 */
export function* seekDeepestPoint(
  dimension: number,
  rows: readonly Vector[],
): Work<DeepestPoint | undefined> {
  const margin = unitVector(dimension + 2, dimension + 1);
  const objective = { sense: 'maximize', coefficients: margin.map((entry) => new Rational(entry)) } as const;
  for (const limits of [[], [unitVector(dimension + 2, 0).with(-1, -1n)]]) {
    const best = yield* quietly(
      solveProgram(systemOf('H', dimension + 2, [...rows, margin, ...limits]), objective),
    );
    if (best.status !== 'optimal') continue;
    const { integers, denominator } = overCommonDenominator(best.point.slice(0, -1));
    return { point: [denominator, ...integers], margin: limits.length === 0 ? best.value : undefined };
  }
  return undefined;
}

/** The same for the inequalities of a hull. */
export function* findDeepestPoint(dimension: number, rows: readonly Vector[]): Work<DeepestPoint> {
  const deepest = yield* seekDeepestPoint(dimension, rows);
  if (!deepest) throw new Error('a polyhedron has no point in its own hull');
  return deepest;
}

/** A point of the relative interior, in the hull's coordinates. */
export function* findInnerPoint({ dimension, inequalities }: AffineHull): Work<Vector> {
  const size = (row: Vector): bigint => row.slice(1).reduce((sum, entry) => sum + abs(entry), 0n);
  const { point } = yield* findDeepestPoint(
    dimension,
    inequalities.map((row) => [...row, -size(row)]),
  );
  return point;
}

/** Every point of a flat set has the least slack 0. This takes the solution that says so to the relative interior. */
export function* inRelativeInterior(solution: Solution, system: System, methods: Methods): Work<Solution> {
  if (solution.status !== 'optimal') return solution;
  const mayBeFlat = methods.tolerance
    ? (yield* methods.dimensionOf(system)) < solution.point.length - 1
    : solution.value.numerator === 0n;
  const hull = mayBeFlat ? yield* findAffineHull(system, methods) : undefined;
  if (!hull?.dimension) return solution;
  return { ...solution, point: [...hull.expand(yield* findInnerPoint(hull)), solution.value] };
}
