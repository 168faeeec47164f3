// The image of inequalities by the convex hull method (Lassez and Lassez, 1992): a hull of known generators grows from
// inside, and one linear program either confirms a facet of it or finds a generator beyond. The work follows the size
// of the image, not that of the polyhedron.
import { factorize } from '../../algebra/linear/factorization.js';
import { type Vector, combinationOf, dot, negate } from '../../algebra/linear/vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { storedRows } from '../../algebra/sparse-system.js';
import { type Representation, type System, systemOf } from '../../algebra/system.js';
import { Bidding } from '../../conversion/bids.js';
import { GrowingCone } from '../../conversion/double-description/growing-cone.js';
import type { Minimizer } from '../../lp/proof.js';
import { noCost, withEngine } from '../../lp/solve.js';
import { type Work, quietly } from '../../runtime/steps.js';
import { emptySystem, normalForm } from './canonical.js';

/** An exact linear program, whatever its size. */
const WORK_PER_PROGRAM = 1e5;

class ImageHull {
  readonly generators: Vector[] = [];

  constructor(
    private readonly engine: Minimizer,
    private readonly matrix: readonly Vector[],
  ) {}

  /** The generator of the image on which the row is lowest; undefined if the polyhedron is empty. */
  *lowest(row: Vector): Work<Vector | undefined> {
    const { matrix } = this;
    const proof = yield* quietly(this.engine.minimize(combinationOf(matrix[0].length, matrix, row)));
    if (proof.status === 'infeasible') return undefined;
    const vector = proof.status === 'optimal' ? proof.point : proof.direction;
    return matrix.map((other) => dot(other, vector));
  }

  /** Adds a generator on which the row is negative, and returns whether there is one. */
  *growBeyond(row: Vector): Work<boolean> {
    const lowest = yield* this.lowest(row);
    return lowest !== undefined && dot(row, lowest) < 0n && this.generators.push(lowest) > 0;
  }

  /** Grows until the generators span the image, and returns its equations. */
  *span(): Work<readonly Vector[]> {
    search: for (;;) {
      const { lines } = yield* factorize(RowTable.of(this.matrix.length, this.generators));
      for (const row of [...lines, ...lines.map(negate)]) if (yield* this.growBeyond(row)) continue search;
      return lines;
    }
  }

  /** Grows until every facet is confirmed, and returns them. */
  *facets(workPerProgram: number): Work<Vector[]> {
    const { generators } = this;
    const bidding = new Bidding();
    const hull = yield* GrowingCone.of(this.matrix.length, generators);
    try {
      for (let ray = hull.nextUnconfirmed(), count = 1; ray; ray = hull.nextUnconfirmed(), count++) {
        // Each facet that is still to be confirmed takes at least one more round.
        const work = count * workPerProgram + hull.work;
        yield* bidding.spend(work - bidding.work, { outlook: (work / count) * hull.unconfirmedCount });
        if (yield* this.growBeyond(ray)) yield* hull.cut(generators[generators.length - 1]);
        else hull.confirm();
      }
      return hull.rays();
    } finally {
      hull.dispose();
    }
  }
}

/** The image under a homogeneous matrix: its canonical inequalities, and generators of which some may be redundant. */
export function hullOfImage(system: System, matrix: readonly Vector[]): Work<Record<Representation, System>> {
  const width = matrix.length;
  const rows = storedRows(system);
  const workPerProgram = WORK_PER_PROGRAM + 20 * rows.count * rows.width + 1000 * rows.width ** 2;
  return withEngine(system, function* (engine) {
    const hull = new ImageHull(engine, matrix);
    const first = yield* hull.lowest(noCost(width));
    if (!first) return { H: emptySystem('H', width), V: emptySystem('V', width) };
    hull.generators.push(first);
    const equations = yield* hull.span();
    return {
      H: normalForm(systemOf('H', width, yield* hull.facets(workPerProgram), equations)),
      V: systemOf('V', width, hull.generators),
    };
  });
}
