// The one exact factorization of integer rows. It gives their rank, their null space and solutions.
//
// Narrow rows are eliminated in integers. Wide ones are factored modulo a prime, which only proposes: every solution
// is then lifted and checked, and so is the choice of rows and columns. If a check fails, the next prime is tried, and
// after a few the integers take over.
import { PAUSE, type Work, finish, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { RowTable } from '../numbers/row-table.js';
import { Basis, UNIT_ROW } from './basis.js';
import { type Fractions, LiftingSolver } from './lifting.js';
import { type SparseRow, pivotsModulo, sparseDot, toDense, toSparse } from './modular.js';
import { integerMatrixOf } from './sparse-matrix.js';
import { type Vector, combinationOf, dot, isZero, primitive, unitVector } from './vectors.js';

/** The span of some rows, from the first of them that are independent. */
export interface Factorization {
  /** For each column, the row that has its pivot there, or UNIT_ROW. The pivots are as far left as they can be. */
  readonly ids: readonly number[];
  /** The rows that do not depend on those offered before them, in that order. */
  readonly independent: readonly number[];
  /** The reduced basis of the vectors on which all the rows are zero. Each ends in a positive entry, in a column without a pivot. */
  readonly lines: readonly Vector[];
  /** The primitive vector that is positive on this independent row, and zero on the others and outside the pivot columns. */
  edgeOf(id: number): Vector;
}

function* byElimination(rows: RowTable, order: readonly number[]): Work<Factorization> {
  const basis = new Basis(rows.width);
  const independent: number[] = [];
  for (let place = 0; place < order.length && basis.rank < rows.width; place++) {
    if (basis.insert(order[place], rows.integers(order[place]))) independent.push(order[place]);
    if (place % 256 === 0) yield PAUSE;
  }
  return {
    ids: basis.ids,
    independent,
    lines: basis.nullSpace(),
    edgeOf: (id) => primitive(basis.edges[basis.ids.indexOf(id)]),
  };
}

/** Undefined if the prime has hidden a row or a column. Rows that are independent modulo a prime are independent. */
function* byLifting(
  rows: RowTable,
  order: readonly number[],
  prime: number,
): Work<Factorization | undefined> {
  const { width } = rows;
  const { ids, independent } = yield* pivotsModulo(rows, order, prime);
  const matrix = (): SparseRow[] =>
    ids.map((id, column) => toSparse(id === UNIT_ROW ? unitVector(width, column) : rows.integers(id)));
  let solver: LiftingSolver | undefined;
  const solve = (side: Vector, isTransposed = false): Vector => {
    solver ??= LiftingSolver.of(integerMatrixOf(matrix(), width), [prime]);
    if (!solver) throw new Error('independent rows gave a singular matrix');
    return solver.solve(side, isTransposed).numerators;
  };
  const edges: Vector[] = [];
  const edgeAt = (column: number): Vector => (edges[column] ??= primitive(solve(unitVector(width, column))));
  const free = range(width).filter((column) => ids[column] === UNIT_ROW);
  for (const column of free) {
    // A column has no pivot only if it depends on those to its left.
    if (!isZero(edgeAt(column).slice(column + 1))) return undefined;
    yield PAUSE;
  }
  // A row that was passed over must depend on the rows chosen before it. So it has no weight on any later one.
  const later = new Set([...independent.map((id) => ids.indexOf(id)), ...free]);
  const fewArePassedOver = order.length - independent.length < width / 4;
  for (let place = 0, next = 0; place < order.length && later.size > 0; place++) {
    if (order[place] === independent[next]) later.delete(ids.indexOf(independent[next++]));
    else {
      const row = rows.integers(order[place]);
      const sparse = toSparse(row);
      const weights = fewArePassedOver && later.size > free.length ? solve(row, true) : undefined;
      for (const column of later)
        if ((weights?.[column] ?? sparseDot(sparse, edgeAt(column))) !== 0n) return undefined;
      if (place % 16 === 0) yield PAUSE;
    }
  }
  return { ids, independent, lines: free.map(edgeAt), edgeOf: (id) => edgeAt(ids.indexOf(id)) };
}

export function* factorize(
  rows: RowTable,
  order: readonly number[] = range(rows.count),
): Work<Factorization> {
  for (const prime of rows.width > THRESHOLDS.widestForElimination ? THRESHOLDS.primes : []) {
    const factorization = yield* byLifting(rows, order, prime);
    if (factorization) return factorization;
  }
  return yield* byElimination(rows, order);
}

export function rankOf(rows: RowTable): number {
  return finish(factorize(rows)).independent.length;
}

/** A lower bound on the rank, which is quick and nearly always the rank itself. */
export function leastRank(rows: RowTable, order: readonly number[]): number {
  return finish(pivotsModulo(rows, order, THRESHOLDS.primes[THRESHOLDS.primes.length - 1])).independent
    .length;
}

/** What solves with one regular square matrix. */
export interface Solver {
  /** The x with A x = b, or with x A = b. */
  solve(b: Vector, isTransposed?: boolean): Fractions;
  /** The whole inverse, where the matrix is narrow. */
  readonly basis?: Basis;
}

/**
 * Undefined if the matrix is singular, or seems so modulo every prime. Equal `names`, which are at least 0, stand for
 * equal rows, and a narrow matrix costs only a pivot for each row that the last one lacks.
 */
export function solverOf(
  names: readonly number[],
  rowAt: (place: number) => SparseRow,
  last?: Solver,
): Solver | undefined {
  const size = names.length;
  if (size > THRESHOLDS.widestForUpdates)
    return LiftingSolver.of(integerMatrixOf(range(size).map(rowAt), size));
  const basis = last?.basis?.copy() ?? new Basis(size);
  for (const [place, name] of names.entries()) {
    if (basis.ids.includes(name)) continue;
    const weights = basis.express(toDense(rowAt(place), size));
    const position = basis.ids.findIndex((held, at) => weights[at] !== 0n && !names.includes(held));
    if (position < 0) return undefined;
    basis.pivot(position, name, weights);
  }
  const edges = names.map((name) => basis.edges[basis.ids.indexOf(name)]);
  const solve = (b: Vector, isTransposed = false): Fractions => ({
    numerators: isTransposed ? edges.map((edge) => dot(b, edge)) : combinationOf(size, edges, b),
    denominator: basis.determinant,
  });
  return { solve, basis };
}
