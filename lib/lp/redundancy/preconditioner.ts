// A long, thin or distant polyhedron has rows that are nearly dependent, and doubles can prove nothing about them. In the
// coordinates of a basis of its own rows, any polyhedron is round. The change is exact, so no answer depends on it.
import { axesOf } from '../../algebra/linear/axes.js';
import { Basis, UNIT_ROW } from '../../algebra/linear/basis.js';
import { unitOf } from '../../algebra/linear/doubles.js';
import { factorize, type Factorization } from '../../algebra/linear/factorization.js';
import { sparseDot, toSparse } from '../../algebra/linear/modular.js';
import { type Vector, combinationOf, primitive, unitVector } from '../../algebra/linear/vectors.js';
import { columnUnits } from '../../algebra/numbers/column-units.js';
import { abs, roughBitLength } from '../../algebra/numbers/integers.js';
import { shuffle } from '../../algebra/numbers/random.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { finish, range, spread } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';

const SAMPLE_ROWS = 256;
/** A row takes the place of a basis row if that makes the basis this many times wider. */
const WORTH_A_PIVOT = 16n;

/** An entry that is this many times smaller than its row is mostly lost when the row is rounded. */
const LOST_RATIO = 2 ** 30;

/** Whether a sample of the rows, in even units, is far flatter than its exact rank explains, or has long rows that doubles mostly lose. */
function defeatsDoubles(rows: RowTable, sample: readonly number[], rank: number): boolean {
  const units = columnUnits(rows);
  const directions = sample.map((id) => unitOf(rows.approximate(id).map((entry, j) => entry / units[j])));
  const isMostlyLost = (row: Float64Array, place: number): boolean =>
    rows.bigRows.has(sample[place]) &&
    2 * row.filter((entry) => Math.abs(entry) * LOST_RATIO > 1).length < row.filter(Boolean).length;
  return (
    directions.some(isMostlyLost) ||
    axesOf(rows.width, directions, THRESHOLDS.flattestForDoubles).axes.length < rank
  );
}

export class Preconditioner {
  private constructor(private readonly edges: readonly Vector[]) {}

  /** Undefined where the rows will do as they are. */
  static of(rows: RowTable, { independent, ids, lines }: Factorization): Preconditioner | undefined {
    const sample = [...shuffle(spread(rows.count, SAMPLE_ROWS), 1), ...independent];
    if (rows.width > THRESHOLDS.widestToPrecondition) return undefined;
    if (lines.length > 0 && rows.bigRows.size > 0) {
      // Long numbers may stand only in columns that follow from the others, and short rows have quicker proofs.
      const pivots = range(rows.width).filter((column) => ids[column] !== UNIT_ROW);
      const shorter = new Preconditioner([
        ...pivots.map((column) => unitVector(rows.width, column)),
        ...lines,
      ]);
      const table = shorter.rowsOf(rows, sample);
      if (table.bigRows.size === 0 && !defeatsDoubles(table, range(table.count), independent.length))
        return shorter;
    }
    if (!defeatsDoubles(rows, sample, independent.length)) return undefined;
    const basis = new Basis(rows.width);
    const vectors = sample.map((id) => primitive(rows.integers(id)));
    for (const [id, row] of vectors.entries()) if (basis.rank < independent.length) basis.insert(id, row);
    for (const [id, row] of vectors.entries()) {
      const weights = basis.express(row);
      const position = weights.reduce(
        (best, weight, at) => (abs(weight) > abs(weights[best]) ? at : best),
        0,
      );
      if (abs(weights[position]) > WORTH_A_PIVOT * basis.determinant) basis.pivot(position, id, weights);
    }
    return new Preconditioner(basis.edges.map(primitive));
  }

  /** Coordinates for the vectors on which independent equations hold: the first entry, and those others that best fix the rest. */
  static within(equations: RowTable, units: Float64Array): Preconditioner {
    const { width, count } = equations;
    const columns = range(width).map(() => new Float64Array(count));
    for (let id = 0; id < count; id++) {
      const row = unitOf(equations.approximate(id).map((entry, j) => j && entry / units[j]));
      row.forEach((entry, j) => (columns[j][id] = entry));
    }
    const order = [...new Set([...axesOf(count, columns, 0).pivots, ...range(width)])];
    const reordered = equations.toIntegerRows().map((row) => order.map((j) => row[j]));
    const { lines } = finish(factorize(RowTable.of(width, reordered)));
    // Doubles must hold the products with all lines side by side, so each is about as long in its own free entry.
    const lengths = lines.map((line) => roughBitLength(line.findLast(Boolean) ?? 0n));
    const places = range(width).map((j) => order.indexOf(j));
    return new Preconditioner(
      lines.map((line, at) => {
        const shift = BigInt(Math.max(...lengths) - lengths[at]);
        return places.map((place) => line[place] << shift);
      }),
    );
  }

  /** Positive multiples of these rows in the new coordinates. */
  rowsOf(rows: RowTable, ids: readonly number[]): RowTable {
    const moved = ids.map((id) => {
      const row = toSparse(rows.integers(id));
      const entries = this.edges.map((edge) => sparseDot(row, edge));
      // Rounded numbers share no factor that would pay for a long gcd.
      return rows.isSplit(id) ? entries : primitive(entries);
    });
    return RowTable.of(this.edges.length, moved);
  }

  /** A vector of the new coordinates in the old ones. */
  restore(vector: Vector): Vector {
    return combinationOf(this.edges[0].length, this.edges, vector);
  }
}
