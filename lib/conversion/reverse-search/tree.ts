// A cone as a polytope for reverse search: a hyperplane cuts all its rays, and one vertex there is the root.
import { factorize } from '../../algebra/linear/factorization.js';
import { sparseDot, toSparse } from '../../algebra/linear/modular.js';
import { type Vector, combinationOf, unitVector } from '../../algebra/linear/vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { System } from '../../algebra/system.js';
import { pivotExactly } from '../../lp/dense/exact-pivots.js';
import { ProgramRows } from '../../lp/dense/program-rows.js';
import { findPoint, noCost } from '../../lp/solve.js';
import { PAUSE, type Work, quietly, range } from '../../runtime/steps.js';
import type { ConeProblem } from '../double-description/cone-problem.js';

/** Plain data, which a structured clone keeps. */
export interface SearchTree {
  /** The inequalities, with the root's tight ones last. */
  readonly rowCount: number;
  /** The root's point and then its edges, each as its values on the rows, on the cost, and on any further coordinates. */
  readonly columns: readonly Vector[];
  readonly coordinatePlaces: readonly number[];
  readonly findsPoints: boolean;
}

/** The same tree in every shard, which has its own part of it: see `walk.ts`. */
export interface TreeShard {
  /** From 0. */
  readonly index: number;
  readonly count: number;
  readonly depth: number;
}

export const WHOLE_TREE: TreeShard = { index: 0, count: 1, depth: 0 };

/** The rows that are tight at one vertex of the cone's cut with `level` = 1; none if the cone has no ray. */
function* findVertex(
  rows: RowTable,
  equations: readonly number[],
  level: Vector,
  usesEngine: boolean,
): Work<number[] | undefined> {
  const table = RowTable.of(rows.width + 1, [
    ...rows.toIntegerRows().map((row) => [0n, ...row]),
    [-1n, ...level],
  ]);
  const system: System = { representation: 'H', rows: table, linearity: new Set([...equations, rows.count]) };
  const proof = yield* usesEngine
    ? findPoint(system)
    : quietly(pivotExactly(new ProgramRows(table, system.linearity, false), noCost(table.width), []));
  return proof.status === 'optimal'
    ? proof.weights.ids.filter((id) => id >= 0 && !system.linearity.has(id))
    : undefined;
}

function sumOf(rows: RowTable, ids: readonly number[]): Vector {
  return combinationOf(rows.width, rows.select(ids).toIntegerRows());
}

/** A form that is positive on all rays. Where the first coordinate is one, vertices keep their own short numbers. */
function* chooseLevel(
  { rows, equations, findsPoints }: ConeProblem,
  independent: readonly number[],
): Work<Vector> {
  const sum = sumOf(rows, independent);
  const isBounded =
    findsPoints && (yield* findVertex(rows, [...equations, rows.count - 1], sum, true)) === undefined;
  return isBounded && !equations.includes(rows.count - 1) ? unitVector(rows.width, 0) : sum;
}

/** The cone's lines, and its tree unless it has no ray. The equations must include the hidden ones, or it is far too large. */
export function* buildSearchTree(
  problem: ConeProblem,
): Work<{ lines: readonly Vector[]; tree?: SearchTree }> {
  const { rows, equations, findsPoints } = problem;
  const isEquation = new Set(equations);
  const inequalities = range(rows.count).filter((row) => !isEquation.has(row));
  const { lines, independent } = yield* factorize(rows, [...equations, ...inequalities]);
  const level = yield* chooseLevel(
    problem,
    independent.filter((row) => !isEquation.has(row)),
  );
  const withLevel = RowTable.joined(rows.width, [rows, RowTable.of(rows.width, [level])]);
  const sparse = inequalities.map((row) => toSparse(rows.integers(row)));
  for (let usesEngine = true; ; usesEngine = false) {
    const hints = yield* findVertex(rows, equations, level, usesEngine);
    if (!hints) return { lines };
    const span = yield* factorize(withLevel, [...equations, rows.count, ...hints, ...inequalities]);
    const point = span.edgeOf(rows.count);
    // The engine's point need not be a vertex, where doubles could not see the way to one.
    if (sparse.some((row) => sparseDot(row, point) < 0n)) continue;
    const tight = span.independent.filter((row) => row < rows.count && !isEquation.has(row));
    const isTight = new Set(tight);
    const byRow = new Map(inequalities.map((row, place) => [row, sparse[place]]));
    const forms = [...inequalities.filter((row) => !isTight.has(row)), ...tight].flatMap(
      (row) => byRow.get(row) ?? [],
    );
    const rowCount = forms.length;
    forms.push(toSparse(sumOf(rows, tight)));
    const coordinatePlaces = range(rows.width).map((column) => {
      const place = forms.findIndex(
        ({ columns, values }) => columns.length === 1 && columns[0] === column && values[0] === 1n,
      );
      return place >= 0 ? place : forms.push({ columns: [column], values: [1n] }) - 1;
    });
    const columns: Vector[] = [];
    for (const row of [rows.count, ...tight]) {
      const vector = span.edgeOf(row);
      columns.push(forms.map((form) => sparseDot(form, vector)));
      yield PAUSE;
    }
    return { lines, tree: { rowCount, columns, coordinatePlaces, findsPoints } };
  }
}
