import type { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Work, finish, range } from '../steps.js';
import { Basis, UNIT_ROW } from './basis.js';
import { ExactSolver } from './lifting.js';
import { FIRST_PRIME, invert, primeBelow, reduce, residueOf, sparseDot, toSparse } from './modular.js';
import { type Vector, primitive, unitVector } from './vectors.js';

/** Up to this width, fraction-free elimination is quicker than lifting. */
const WIDEST_FOR_ELIMINATION = 24;

/** The span of some rows, from the first of them that are independent. */
export interface Span {
  /** For each column, the row that has its pivot there, or UNIT_ROW. */
  readonly ids: readonly number[];
  /** Those rows, in the order in which they were offered. */
  readonly independent: readonly number[];
  /** The reduced basis of the vectors on which all the rows are zero. */
  readonly lines: readonly Vector[];
  /** The primitive vector that is positive on this independent row, and zero on the others and outside the pivot columns. */
  edgeOf(id: number): Vector;
}

function* spanByElimination(rows: RowTable, order: readonly number[]): Work<Span> {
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

/** Rows that are independent modulo a prime are independent. */
function* pivotsModulo(
  rows: RowTable,
  order: readonly number[],
  prime: number,
): Work<Pick<Span, 'ids' | 'independent'>> {
  const ids = new Array<number>(rows.width).fill(UNIT_ROW);
  const independent: number[] = [];
  const echelon: { columns: number[]; residues: number[] }[] = [];
  const row = new Float64Array(rows.width);
  for (let place = 0; place < order.length && independent.length < rows.width; place++) {
    if (rows.approximateInto(order[place], row)) for (let j = 0; j < row.length; j++) row[j] %= prime;
    else row.set(rows.integers(order[place]).map((entry) => residueOf(entry, prime)));
    for (let column = 0; column < row.length; column++) {
      const lead = row[column] && reduce(row[column], prime);
      if (lead === 0) continue;
      if (ids[column] !== UNIT_ROW) {
        const { columns, residues } = echelon[column];
        for (let at = 0; at < columns.length; at++) row[columns[at]] -= lead * residues[at];
        continue;
      }
      const [inverse, columns] = [
        invert(lead, prime),
        range(row.length).filter((j) => j > column && reduce(row[j], prime) !== 0),
      ];
      echelon[column] = {
        columns,
        residues: columns.map((j) => reduce(reduce(row[j], prime) * inverse, prime)),
      };
      independent.push((ids[column] = order[place]));
      break;
    }
    if (place % 64 === 0) yield PAUSE;
  }
  return { ids, independent };
}

function* spanByLifting(rows: RowTable, order: readonly number[]): Work<Span> {
  for (let prime = FIRST_PRIME; ; prime = primeBelow(prime)) {
    const { ids, independent } = yield* pivotsModulo(rows, order, prime);
    let solver: ExactSolver | undefined;
    const edgeAt = (slot: number): Vector => {
      solver ??= ExactSolver.of(
        ids.map((id, column) =>
          toSparse(id === UNIT_ROW ? unitVector(rows.width, column) : rows.integers(id)),
        ),
        prime,
      );
      if (!solver) throw new Error('independent rows gave a singular matrix');
      return primitive(solver.solve(unitVector(rows.width, slot)).numerators);
    };
    const lines: Vector[] = [];
    for (const slot of range(rows.width).filter((column) => ids[column] === UNIT_ROW)) {
      lines.push(edgeAt(slot));
      yield PAUSE;
    }
    // The prime may have hidden a part of the rank, and then a line fails on some row.
    const isKnown = new Set(independent);
    const holdsLines = (id: number): boolean => {
      const row = toSparse(rows.integers(id));
      return lines.every((line) => sparseDot(row, line) === 0n);
    };
    if (lines.length === 0 || order.every((id) => isKnown.has(id) || holdsLines(id)))
      return { ids, independent, lines, edgeOf: (id) => edgeAt(ids.indexOf(id)) };
  }
}

export function findSpan(
  rows: RowTable,
  order: readonly number[] = range(rows.count),
  lifts = rows.width > WIDEST_FOR_ELIMINATION,
): Work<Span> {
  return lifts ? spanByLifting(rows, order) : spanByElimination(rows, order);
}

/** A lower bound on the rank, which is quick and nearly always the rank itself. */
export function leastRank(rows: RowTable, order: readonly number[]): number {
  return finish(pivotsModulo(rows, order, FIRST_PRIME)).independent.length;
}

export function rankOf(rows: RowTable, order?: readonly number[]): number {
  return finish(findSpan(rows, order)).independent.length;
}
