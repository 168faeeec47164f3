// Coordinates for the integer points of a polytope's affine hull, in which it is thinnest along the first. Linear programs
// find them, so its vertices are never listed.
import { Basis } from '../../algebra/linear/basis.js';
import { reduceBasis } from '../../algebra/linear/lattice-reduction.js';
import { floorDivide, integerSolutions } from '../../algebra/linear/lattice.js';
import {
  type Vector,
  combinationOf,
  combine,
  dot,
  isZero,
  largestOf,
  negate,
  primitive,
  unitVector,
} from '../../algebra/linear/vectors.js';
import { roughBitLength } from '../../algebra/numbers/integers.js';
import { type System, systemOf } from '../../algebra/system.js';
import { findHiddenLinearities } from '../../conversion/hidden-equations.js';
import type { Minimizer } from '../../lp/proof.js';
import { withEngine } from '../../lp/solve.js';
import { InputError } from '../../runtime/errors.js';
import { type Work, quietly, range } from '../../runtime/steps.js';

export interface LatticeFrame {
  /** An integer point and then the directions. Each starts with its constant, 1 or 0. */
  readonly basis: readonly Vector[];
  /** In these coordinates, with a lower and an upper bound on each among them. */
  readonly inequalities: readonly Vector[];
  /** No coordinate is larger than its entry here, in size. */
  readonly reaches: readonly bigint[];
}

/** The points at which a function is least and greatest, each after its denominator. */
function* extremesOf(engine: Minimizer, cost: Vector): Work<Vector[]> {
  const points: Vector[] = [];
  for (const own of [cost, negate(cost)]) {
    const proof = yield* quietly(engine.minimize(own));
    if (proof.status !== 'optimal')
      throw new InputError('the polyhedron is unbounded, so its integer points are none or without end');
    points.push(proof.point);
  }
  return points;
}

/** Points whose hull is about as wide as the polytope everywhere: each pair is extreme across the chords before it (Betke and Henk). */
function* outlineOf(engine: Minimizer, width: number): Work<Vector[]> {
  const chords = Basis.spanning(width, [unitVector(width, 0)]);
  const points: Vector[] = [];
  while (chords.rank < width) {
    const [low, high] = yield* extremesOf(engine, chords.nullSpace()[0]);
    chords.insert(chords.rank, primitive(combine(low[0], high, -high[0], low)));
    points.push(low, high);
  }
  return points;
}

/** The products of the directions, where a step is as long as the parts of the rows' slacks that it takes. They only guide. */
function productsIn(rows: readonly Vector[], outline: readonly Vector[]): Vector[] {
  const sizes = rows.map((row) =>
    Math.max(
      ...outline.map((point) => {
        const slack = dot(row, point);
        return slack > 0n ? roughBitLength(slack) - roughBitLength(point[0]) : -Infinity;
      }),
    ),
  );
  const largest = sizes.reduce((most, size) => Math.max(most, size));
  const columns = range(rows[0].length - 1).map((j) =>
    rows.map((row, i) => row[j + 1] << BigInt(largest - sizes[i])),
  );
  return columns.map((first) => columns.map((second) => dot(first, second)));
}

/** Of inequalities that are not empty. Undefined if their hull has no integer point. */
export function* findLatticeFrame(system: System): Work<LatticeFrame | undefined> {
  const all = system.rows.toIntegerRows();
  const equations = [...system.linearity, ...(yield* findHiddenLinearities(system))].map((row) => all[row]);
  const first = integerSolutions(system.rows.width, equations);
  if (!first || first.length === 1) return first && { basis: first, inequalities: [], reaches: [] };
  const width = first.length;
  const rowsIn = (basis: readonly Vector[]): Vector[] =>
    all.map((row) => basis.map((vector) => dot(row, vector))).filter((row) => !isZero(row.slice(1)));
  const rows = rowsIn(first);
  const outline = yield* withEngine(systemOf('H', width, rows), (engine) => outlineOf(engine, width));
  // The shortest step is that of the longest runs, so it comes last.
  const directions = (yield* reduceBasis(first.slice(1), productsIn(rows, outline))).reverse();
  const box = yield* withEngine(systemOf('H', width, rowsIn([first[0], ...directions])), function* (engine) {
    const ends: { least: bigint; steps: bigint }[] = [];
    for (let j = 1; j < width; j++) {
      const [low, high] = yield* extremesOf(engine, unitVector(width, j));
      const least = -floorDivide(-low[j], low[0]);
      ends.push({ least, steps: floorDivide(high[j], high[0]) - least });
    }
    return ends;
  });
  const corner = combinationOf(
    system.rows.width,
    [first[0], ...directions],
    [1n, ...box.map(({ least }) => least)],
  );
  const basis = [corner, ...directions];
  const walls = box.flatMap(({ steps }, j) => [
    unitVector(width, j + 1),
    negate(unitVector(width, j + 1)).with(0, steps),
  ]);
  return {
    basis,
    inequalities: [...walls, ...rowsIn(basis)],
    reaches: box.map(({ steps }) => largestOf([steps])),
  };
}
