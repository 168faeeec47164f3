import { factorize } from '../../algebra/linear/factorization.js';
import { dot, unitVector } from '../../algebra/linear/vectors.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { finish, range } from '../../runtime/steps.js';
import { sumOfProducts } from './linear-maps.js';
import { inverseOf, orbitLabels } from './permutations.js';
import { type SymmetricCone, rowFactor } from './symmetric-cone.js';

/** The group of a polyhedron's affine symmetries. Rows count from 0, in the order in which they are stored. */
export interface Symmetry {
  readonly order: bigint;
  /** For each generator, the image of each row. Linearities, redundant rows and repeated rows stay in place. */
  readonly generators: number[][];
  /** The orbits of the essential rows. */
  readonly orbits: number[][];
  /** For each generator, an affine map that carries each row to its image, with a row `[t, m1, ..., md]` for each coordinate. */
  readonly maps: Rational[][][];
}

/** The map fixes the linearities and a complement of the rows' span. */
function affineMaps(cone: SymmetricCone): Rational[][][] {
  const { rows, equations, findsPoints } = cone.problem;
  const all = rows.select([...equations, ...cone.rows]);
  for (let j = 0; j < rows.width; j++) all.append(unitVector(rows.width, j));
  const span = finish(factorize(all));
  return cone.group.generators.map((generator) => {
    // A map of the points acts on inequalities by the transpose of its inverse.
    const images = findsPoints ? inverseOf(generator) : generator;
    const { matrix, denominator } = sumOfProducts(
      span.independent.map((id) => {
        const point = id - equations.length;
        const isMoved = point >= 0 && point < images.length;
        const edge = span.edgeOf(id);
        const image = all.integers(isMoved ? equations.length + images[point] : id);
        const ratio = isMoved
          ? rowFactor(cone, images[point]).divide(rowFactor(cone, point))
          : new Rational(1n);
        const factor = ratio.divide(new Rational(dot(edge, all.integers(id))));
        return findsPoints ? { factor, from: image, to: edge } : { factor, from: edge, to: image };
      }),
    );
    return matrix.slice(1).map((row) => row.map((entry) => new Rational(entry, denominator)));
  });
}

/** @internal */
export function describeSymmetry(cone: SymmetricCone, rowCount: number): Symmetry {
  const { group, rows } = cone;
  const orbits = new Map<number, number[]>();
  const labels = orbitLabels(group.degree, group.generators);
  const points = new Map(rows.map((row, point) => [row, point]));
  for (const row of range(rowCount)) {
    const point = points.get(row);
    if (point !== undefined && !orbits.get(labels[point])?.push(row)) orbits.set(labels[point], [row]);
  }
  let maps: Rational[][][] | undefined;
  return {
    order: group.order,
    generators: group.generators.map((generator) =>
      range(rowCount).map((row) => rows[generator[points.get(row) ?? -1]] ?? row),
    ),
    orbits: [...orbits.values()],
    get maps() {
      return (maps ??= affineMaps(cone));
    },
  };
}
