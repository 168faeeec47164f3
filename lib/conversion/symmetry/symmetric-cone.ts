// A cone without its equations, lines, repeated rows and redundant rows, and the group that permutes what is left.
//
// A row is known only up to a positive factor, and a symmetry must keep the factors that we choose. A point starts
// with 1, and an inequality that is bounded on the polyhedron has the maximum 1, so every affine symmetry keeps those.
// Any other row is primitive on the integer points, which may leave a subgroup.
import { UNIT_ROW } from '../../algebra/linear/basis.js';
import { Echelon } from '../../algebra/linear/echelon.js';
import { factorize } from '../../algebra/linear/factorization.js';
import { integerKernel } from '../../algebra/linear/lattice.js';
import { sparseDot, toSparse } from '../../algebra/linear/modular.js';
import {
  type Vector,
  combinationOf,
  compareLexically,
  isZero,
  primitive,
} from '../../algebra/linear/vectors.js';
import { gcd } from '../../algebra/numbers/integers.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { dropImplied } from '../../lp/redundancy/listing.js';
import { solvePrograms } from '../../lp/solve.js';
import { InputError } from '../../runtime/errors.js';
import { type Work, quietly, range } from '../../runtime/steps.js';
import type { ConeProblem } from '../double-description/cone-problem.js';
import { findAutomorphisms } from './automorphisms.js';
import type { Group } from './group.js';
import type { Configuration } from './linear-maps.js';
import { MOST_POINTS, orbitLabels } from './permutations.js';

const KIND = { primitive: 0, point: 1, bounded: 2, infinity: 3 };

export interface SymmetricCone extends Configuration {
  readonly problem: ConeProblem;
  /** The problem's row behind each vector. */
  readonly rows: readonly number[];
  /** A vector's entries are in proportion to the values of its row on these. */
  readonly axes: readonly Vector[];
  readonly lines: Echelon;
  readonly group: Group;
}

/** A row's values on the axes. */
export function valuesOnAxes(row: Vector, axes: readonly Vector[]): bigint[] {
  const sparse = toSparse(row);
  return axes.map((axis) => sparseDot(sparse, axis));
}

type Candidate = Omit<SymmetricCone, 'group'>;

function select(cone: Candidate, points: readonly number[]): Candidate {
  const pick = <Item>(items: readonly Item[]): Item[] => points.map((point) => items[point]);
  return {
    ...cone,
    rows: pick(cone.rows),
    vectors: pick(cone.vectors),
    scales: pick(cone.scales),
    kinds: pick(cone.kinds),
  };
}

/** The vectors are sorted, so that nothing later depends on the order of the rows. */
function* distinctRows(problem: ConeProblem): Work<Candidate> {
  const { rows: table, equations, basisOrder, findsPoints } = problem;
  const kernel = integerKernel(
    table.width,
    equations.map((row) => table.integers(row)),
  );
  const infinity = findsPoints ? table.count - 1 : -1;
  const order = [...basisOrder].sort((a, b) => Number(b === infinity) - Number(a === infinity) || a - b);
  const values = order.map((row) => valuesOnAxes(table.integers(row), kernel));
  const { ids } = yield* factorize(RowTable.of(kernel.length, values));
  const spanned = <Item>(items: readonly Item[]): Item[] =>
    items.filter((_, column) => ids[column] !== UNIT_ROW);
  const seen = new Set<string>();
  const entries = order.flatMap((row, place) => {
    const vector = primitive(spanned(values[place]));
    if (isZero(vector) || seen.size === seen.add(vector.join()).size) return [];
    const kind =
      row === infinity
        ? KIND.infinity
        : !findsPoints && table.leadingSign(row) > 0
          ? KIND.point
          : KIND.primitive;
    const divisor = kind === KIND.point ? table.integers(row)[0] : values[place].reduce(gcd, 0n);
    return [{ row, vector, kind, scale: new Rational(spanned(values[place]).reduce(gcd, 0n), divisor) }];
  });
  if (entries.length > MOST_POINTS)
    throw new InputError(
      `symmetry is limited to ${MOST_POINTS} different rows, and there are ${entries.length}`,
    );
  entries.sort((first, second) => compareLexically(first.vector, second.vector));
  return {
    problem,
    axes: spanned(kernel),
    lines: new Echelon(table.width, (yield* factorize(table, [...equations, ...order])).lines),
    rows: entries.map(({ row }) => row),
    vectors: entries.map(({ vector }) => vector),
    scales: entries.map(({ scale }) => scale),
    kinds: entries.map(({ kind }) => kind),
  };
}

/** The row 1 >= 0 stays in any case, since fixing it is what makes a symmetry affine. */
function* essentialPoints({ vectors, kinds, axes }: Candidate, orbits: Uint16Array): Work<number[]> {
  const leaders = [...new Set(orbits)].filter((point) => kinds[point] !== KIND.infinity);
  const redundant = new Set(yield* dropImplied(RowTable.of(axes.length, vectors), leaders));
  return range(vectors.length).filter((point) => !redundant.has(orbits[point]));
}

/** Gives each bounded inequality the maximum 1. */
function* withMaximaOfOne(cone: Candidate, orbits: Uint16Array): Work<Candidate> {
  const { vectors, scales, kinds, axes } = cone;
  const infinity = kinds.indexOf(KIND.infinity);
  if (infinity < 0) return cone;
  const rows = RowTable.of(
    axes.length + 1,
    vectors.map((vector, point) => [point === infinity ? -1n : 0n, ...vector]),
  );
  const leaders = [...new Set(orbits)].filter((point) => point !== infinity);
  const solutions = yield* quietly(
    solvePrograms(
      { representation: 'H', rows, linearity: new Set([infinity]) },
      leaders.map((point) => ({ sense: 'maximize', coefficients: rows.rationals(point) })),
    ),
  );
  const maxima = new Map(
    solutions.flatMap((solution, place) =>
      solution.status === 'optimal'
        ? [[leaders[place], solution.value.multiply(scales[leaders[place]])]]
        : [],
    ),
  );
  return {
    ...cone,
    scales: scales.map((scale, point) => scale.divide(maxima.get(orbits[point]) ?? new Rational(1n))),
    kinds: kinds.map((kind, point) => (maxima.has(orbits[point]) ? KIND.bounded : kind)),
  };
}

/** @param problem in which no inequality is a hidden equation */
export function* findSymmetricCone(problem: ConeProblem): Work<SymmetricCone> {
  const all = yield* distinctRows(problem);
  // A first group spares linear programs, since the rows of one orbit have the same answers.
  const first = yield* findAutomorphisms(all);
  if (all.vectors.length === 0) return { ...all, group: first };
  const orbits = orbitLabels(first.degree, first.generators);
  const kept = yield* essentialPoints(all, orbits);
  const cone = select(yield* withMaximaOfOne(all, orbits), kept);
  const factors = kept.flatMap((point, place) =>
    all.kinds[point] === KIND.infinity
      ? []
      : `${cone.kinds[place]} ${cone.scales[place].divide(all.scales[point]).toString()}`,
  );
  const isSame = kept.length === first.degree && (!problem.findsPoints || new Set(factors).size <= 1);
  return { ...cone, group: isSame ? first : yield* findAutomorphisms(cone) };
}

/** The ray of the problem with these coordinates, in the form that the other methods give. */
export function rayOf({ axes, lines, problem }: SymmetricCone, coordinates: Vector): bigint[] {
  return lines.reduce(toSparse(combinationOf(problem.rows.width, axes, coordinates)));
}

/** The factor on the integers of a vector's row with which a symmetry permutes the rows. */
export function rowFactor({ problem, rows, axes, scales }: SymmetricCone, point: number): Rational {
  return scales[point].divide(
    new Rational(valuesOnAxes(problem.rows.integers(rows[point]), axes).reduce(gcd, 0n)),
  );
}
