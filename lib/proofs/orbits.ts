// The proof that a list of orbits is complete: the symmetries as linear maps, and a lemma under their group.
import type { Conversion } from '../../checker/cddstream-check.js';
import { factorize } from '../algebra/linear/factorization.js';
import { inOwnLattice } from '../algebra/linear/lattice.js';
import { type Vector, combinationOf, dot, unitVector } from '../algebra/linear/vectors.js';
import { Rational, overCommonDenominator } from '../algebra/numbers/rational.js';
import { RowTable } from '../algebra/numbers/row-table.js';
import { type System, hasImplicitRow, homogenizedRows, isCone } from '../algebra/system.js';
import { Faces } from '../conversion/symmetry/faces.js';
import { Group } from '../conversion/symmetry/group.js';
import { type Permutation, inverseOf } from '../conversion/symmetry/permutations.js';
import type { SymmetricCone } from '../conversion/symmetry/symmetric-cone.js';
import { findPositiveVector } from '../lp/solve.js';
import { PAUSE, type Work, disposing, range } from '../runtime/steps.js';
import type { Workers } from '../runtime/workers.js';
import { SolvedCertificates } from './certificates.js';
import type { PointSet } from './lemmas/point-order.js';
import { MissingOrbit } from './lemmas/representatives.js';
import { renumberedGroup } from './lemmas/restriction.js';
import { SymmetricLemmas } from './lemmas/symmetric.js';
import { type Proof, ResultFault } from './proof.js';
import { onRows } from './text.js';

/** The rows count as in the proof. */
type Points = Pick<SymmetricCone, 'rows' | 'vectors' | 'scales' | 'axes' | 'group'>;

/** The solver takes row 0 of a cone as an equation, and the proof as one more point, which every symmetry keeps. */
function withRowZero({ rows, vectors, scales, axes, group }: Points, width: number): Points {
  const { degree, base } = group;
  const generators = group.generators.map((generator) => Uint16Array.from([...generator, degree]));
  return {
    rows: [...rows, 0],
    vectors: [...vectors.map((vector) => [...vector, 0n]), unitVector(axes.length + 1, axes.length)],
    scales: [...scales, new Rational(1n)],
    axes: [...axes, unitVector(width, 0)],
    group: new Group({ degree: degree + 1, base, generators }),
  };
}

function pointsOf(input: System, cone: SymmetricCone): Points {
  const own = { ...cone, rows: cone.rows.map((row) => (row + 1) % (input.rows.count + 1)) };
  const { rows, vectors, scales, axes, group } = isCone(input) ? withRowZero(own, input.rows.width) : own;
  const order = Uint16Array.from(range(rows.length)).sort((first, second) => rows[first] - rows[second]);
  const sorted = <Item>(items: readonly Item[]): Item[] => Array.from(order, (point) => items[point]);
  return {
    rows: sorted(rows),
    vectors: sorted(vectors),
    scales: sorted(scales),
    axes,
    group: renumberedGroup(group, inverseOf(order)),
  };
}

/** The axes on which the image of each point has the coordinates that the point has on the first ones. */
function* axesAfter({ vectors, scales, axes }: Points, symmetry: Permutation): Work<Vector[]> {
  const rank = axes.length;
  const images = vectors.map((_, point) => vectors[symmetry[point]]);
  const span = yield* factorize(RowTable.of(rank, images));
  const edges = span.independent.map((point) => span.edgeOf(point));
  const { integers: factors } = overCommonDenominator(
    span.independent.map((point, at) =>
      scales[point].divide(scales[symmetry[point]].multiply(new Rational(dot(images[point], edges[at])))),
    ),
  );
  return range(rank).map((column) => {
    const weights = span.independent.map((point, at) => factors[at] * vectors[point][column]);
    return combinationOf(axes[0].length, axes, combinationOf(rank, edges, weights));
  });
}

/** Shows that each row that no symmetry moves follows from those that they do. */
function proveOtherRows(proof: Proof, input: System, points: readonly number[]): Work<void> {
  const { linear } = proof.input;
  const { width, count } = input.rows;
  const given = homogenizedRows(input).toIntegerRows();
  // With a zero in front, the rows are rays, and no unwritten row helps the solver.
  const rows = new RowTable(width + 1);
  for (let row = 0; row <= count; row++) {
    const own = row > 0 || hasImplicitRow(input) ? given.at(row - 1) : undefined;
    rows.append([0n, ...(own ?? range(width).map(() => 0n))], row > 0 ? input.rows.denominator(row - 1) : 1n);
  }
  const isUsable = new Set([...points, ...linear]);
  const usable = [...isUsable].sort((first, second) => first - second);
  const rays: System = { representation: 'V', rows, linearity: linear };
  return disposing(new SolvedCertificates(rays, usable, 0), function* (certificates) {
    for (const row of range(count + 1).filter((other) => !isUsable.has(other))) {
      proof.add(`implied ${row} ; ${certificates.decide(rows, row).field}`);
      yield PAUSE;
    }
  });
}

function* addLemma(proof: Proof, points: Points, workers?: Workers, given?: readonly PointSet[]): Work<void> {
  const faces = new Faces(inOwnLattice(points.vectors));
  const positive = yield* findPositiveVector(faces.table.width, faces.vectors);
  if (positive.status !== 'optimal') throw new Error('a cone without hidden equations has no interior');
  const lemmas = new SymmetricLemmas(proof, positive.point.slice(1), workers);
  const { number } = yield* lemmas.prove({ faces, scales: points.scales }, points.group, given);
  proof.add(`complete ${number}`);
}

/** For a whole result. It has the image of each face, so the checker need not know that the permutations are linear. */
export function proveUnderGroup(
  proof: Proof,
  input: System,
  cone: SymmetricCone,
  workers?: Workers,
): Work<void> {
  const points = pointsOf(input, cone);
  proof.add(`points ${points.rows.join(' ')}`);
  return addLemma(proof, points, workers);
}

export function* proveOrbits(
  proof: Proof,
  input: System,
  cone: SymmetricCone,
  workers?: Workers,
): Work<void> {
  const points = pointsOf(input, cone);
  const { rows, axes, group } = points;
  const textOf = (vectors: readonly Vector[]): string =>
    vectors.map((vector) => vector.join(' ')).join(' ; ');
  proof.add(`points ${rows.join(' ')}`);
  yield* proveOtherRows(proof, input, rows);
  proof.add(`axes ${textOf(axes)}`);
  for (const symmetry of group.generators)
    proof.add(`symmetry ${symmetry.join(' ')} ; ${textOf(yield* axesAfter(points, symmetry))}`);
  const places = new Map(rows.map((row, place) => [row, place]));
  const { zeros } = proof.checker.claim as Conversion;
  try {
    yield* addLemma(
      proof,
      points,
      workers,
      zeros.map((own) => own.flatMap((row) => places.get(row) ?? [])),
    );
  } catch (error) {
    if (!(error instanceof MissingOrbit)) throw error;
    throw new ResultFault(
      `an orbit is missing: that of the one${onRows(error.points.map((point) => rows[point]))}`,
    );
  }
}
