// All the rays of an orbit, in flat memory. An orbit that is too large to hold is split into orbits of the next level
// of the group. A small one is walked by the generators, and each new ray is the image of an earlier one under a matrix.
import { type Vector, dot, primitive } from '../../algebra/linear/vectors.js';
import { abs, gcdOfDoubles } from '../../algebra/numbers/integers.js';
import { seededRandom } from '../../algebra/numbers/random.js';
import { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { appendIntegers } from '../../algebra/system.js';
import { range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import { CanonicalImage } from './canonical-image.js';
import type { Faces } from './faces.js';
import type { Group } from './group.js';
import { LinearMaps, sumOfProducts } from './linear-maps.js';
import { type Permutation, type RowSet, imageOfSet, orbitLabels, pointsOf } from './permutations.js';
import { type SymmetricCone, rayOf, rowFactor } from './symmetric-cone.js';

/** Gives the rays of whole orbits. */
export class Expansion {
  private readonly duals: { point: number; ray: Vector; value: Rational }[];
  private readonly matrices = new Map<Permutation, RayMap>();

  constructor(
    private readonly cone: SymmetricCone,
    private readonly faces: Faces,
  ) {
    const { rows } = cone.problem;
    this.duals = new LinearMaps(cone).basis.map(({ point, dual }) => {
      const ray = rayOf(cone, dual);
      const product = new Rational(dot(rows.integers(cone.rows[point]), ray));
      return { point, ray, value: product.multiply(rowFactor(cone, point)) };
    });
  }

  /** The ray that lies on the rows of a facet. */
  rayAt(facet: RowSet): Vector {
    return rayOf(this.cone, this.faces.normalOf(facet, this.faces.all, range(this.faces.table.width)));
  }

  *raysOf(facet: RowSet, group = this.cone.group): Generator<RowTable, void, void> {
    const image = new CanonicalImage(group, pointsOf(facet));
    const stabilizer = image.stabilizer();
    const size = group.order / stabilizer.order;
    if (size <= THRESHOLDS.mostRaysOfOrbitHeld) return yield this.walk(facet, group, Number(size));
    const [level] = group.levels;
    const next = group.next();
    const labels = orbitLabels(group.degree, stabilizer.generators);
    for (const point of level.orbit)
      if (labels[point] === point) yield* this.raysOf(imageOfSet(image.set, level.toBase(point)), next);
  }

  /** Sets with different hashes differ, so the walk is complete once it has `size` of them. After a collision it starts again. */
  private walk(facet: RowSet, { generators, degree }: Group, size: number): RowTable {
    const { length } = facet;
    const { rows, findsPoints } = this.cone.problem;
    const mask = 2 ** Math.ceil(Math.log2(4 * size)) - 1;
    const sets = new Uint16Array(size * length);
    sets.set(pointsOf(facet));
    const maps = generators.map((generator) => this.mapOf(generator));
    for (let seed = 1; ; seed++) {
      const random = seededRandom(seed);
      const hashes = Float64Array.from(range(degree), () => Math.floor(random() * 2 ** 32) * 16 + 1);
      const moved = generators.map((generator) => hashes.map((_, point) => hashes[generator[point]]));
      const table = new Float64Array(mask + 1);
      const isNew = (weights: Float64Array, start: number): boolean => {
        let hash = 1;
        for (let at = start; at < start + length; at++) hash += weights[sets[at]];
        let place = (hash / 16) & mask;
        while (table[place] !== 0 && table[place] !== hash) place = (place + 1) & mask;
        return table[place] !== hash && (table[place] = hash) > 0;
      };
      const rays = new RowTable(rows.width, size);
      appendIntegers(rays, findsPoints ? 'V' : 'H', this.rayAt(facet));
      isNew(hashes, 0);
      for (let from = 0; from < rays.count && rays.count < size; from++) {
        for (let k = 0; k < generators.length; k++) {
          if (!isNew(moved[k], from * length)) continue;
          for (let at = 0, generator = generators[k], start = rays.count * length; at < length; at++)
            sets[start + at] = generator[sets[from * length + at]];
          maps[k].appendImage(rays, from);
        }
      }
      if (rays.count === size) return rays;
    }
  }

  /** The image of a ray has, on the image of each row, the value that the ray has on that row. */
  private mapOf(generator: Permutation): RayMap {
    const { cone } = this;
    let map = this.matrices.get(generator);
    if (!map) {
      const { matrix } = sumOfProducts(
        this.duals.map(({ point, ray, value }) => {
          const source = generator.indexOf(point);
          return {
            factor: rowFactor(cone, source).divide(value),
            from: cone.problem.rows.integers(cone.rows[source]),
            to: ray,
          };
        }),
      );
      this.matrices.set(generator, (map = new RayMap(matrix, cone.problem.findsPoints)));
    }
    return map;
  }
}

class RayMap {
  /** For each nonzero entry, its row, its column and its value. */
  private readonly entries: Float64Array;
  /** Rays with no larger entry have images that doubles hold exactly. */
  private readonly mostEntry: number;

  constructor(
    private readonly matrix: readonly Vector[],
    private readonly findsPoints: boolean,
  ) {
    this.entries = Float64Array.from(
      matrix.flatMap((row, i) => row.flatMap((entry, j) => (entry === 0n ? [] : [i, j, Number(entry)]))),
    );
    this.mostEntry =
      THRESHOLDS.largestMinorInDoubles ** 2 /
      Math.max(...matrix.map((row) => Number(row.reduce((sum, entry) => sum + abs(entry), 0n))));
  }

  appendImage(rays: RowTable, index: number): void {
    const { entries, findsPoints } = this;
    const { width, stride } = rays;
    let isShort = rays.isShort(index);
    for (let j = 0; isShort && j < width; j++)
      isShort = Math.abs(rays.cells[index * stride + j]) <= this.mostEntry;
    if (!isShort) {
      const ray = rays.integers(index);
      return appendIntegers(
        rays,
        findsPoints ? 'V' : 'H',
        primitive(this.matrix.map((row) => dot(row, ray))),
      );
    }
    const offset = rays.extend();
    const { cells } = rays;
    for (let at = 0; at < entries.length; at += 3)
      cells[offset + entries[at]] += entries[at + 2] * cells[index * stride + entries[at + 1]];
    let content = 0;
    for (let j = 0; j < width && content !== 1; j++)
      content = gcdOfDoubles(content, Math.abs(cells[offset + j]));
    for (let j = 0; j < width && content > 1; j++) cells[offset + j] /= content;
    cells[offset + width] = findsPoints && cells[offset] > 0 ? cells[offset] : 1;
  }
}
