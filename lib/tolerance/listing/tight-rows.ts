// Which equations, or lines, follow from the others within a tolerance. Their normals lie in the axes that they fill.
//
// A normal n follows if it is a combination of the others with weights that sum to at most WEIGHT, since only noise
// would ask for larger ones. That is the exact test of whether (WEIGHT, n) follows from the rows (1, normal). Rows
// (BOX, ±unit) let it miss by a little at a high price, and keep the problem bounded, so that doubles can prove it.
import { axesOf, complement, coordinatesIn, weightsOfPivots, type Axes } from '../../algebra/linear/axes.js';
import { product, solveFor, unitDoubles, unitOf } from '../../algebra/linear/doubles.js';
import { seededRandom } from '../../algebra/numbers/random.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { RELATIVE_ROUNDING } from '../../check/rule.js';
import { ImplicationTester } from '../../lp/redundancy/implication.js';
import { Outcome } from '../../lp/redundancy/simplex-kernel.js';
import { range } from '../../runtime/steps.js';

const WEIGHT = 1e3;
const BOX = 1e7;
/** Moving the target by this much keeps every weight away from zero, where doubles could prove nothing. */
const PERTURBATION = 1e-6;

/** Call `dispose` when done. */
export class TightRows {
  /** After a test that holds: the rows that it used. */
  proof: number[] = [];
  /** As many rows as are clearly independent. */
  readonly independent: readonly number[];
  private readonly rows: readonly Float64Array[];
  /** For each of `rows`: the id and the normal behind it, if any. */
  private readonly sources: readonly ({ id: number; normal: Float64Array } | undefined)[];
  private readonly tester: ImplicationTester;
  private readonly basis: Axes;
  /** The axes that no normal has a part in. */
  private readonly others: readonly Float64Array[];
  private readonly perturbation: Float64Array;
  private readonly places: Map<number, number>;

  constructor(
    ids: readonly number[],
    private readonly normals: readonly Float64Array[],
    tolerance: number,
  ) {
    const dimension = normals[0].length;
    this.basis = axesOf(dimension, normals, tolerance);
    this.independent = this.basis.pivots.map((place) => ids[place]);
    this.others = complement(dimension, this.basis.axes);
    const box = range(2 * dimension).map((side) =>
      new Float64Array(dimension + 1).with(0, BOX).with(1 + (side >> 1), side % 2 ? 1 : -1),
    );
    // Each test starts from the first independent rows, so those must be clearly independent.
    const sources = [...new Set([...this.basis.pivots, ...range(ids.length)])].map((at) => ({
      id: ids[at],
      normal: normals[at],
    }));
    const rows = [
      unitDoubles(dimension + 1, 0),
      ...sources.map(({ normal }) => Float64Array.of(1, ...this.inBasis(normal))),
      ...box,
    ];
    this.rows = rows;
    this.sources = [undefined, ...sources];
    this.tester = new ImplicationTester(
      RowTable.ofDoubles(dimension + 1, rows),
      true,
      new Float64Array(dimension + 1).fill(1),
    );
    for (const place of range(rows.length)) if (!this.sources[place]) this.tester.activate(place, false);
    const random = seededRandom(1);
    this.perturbation = new Float64Array(dimension + 1).map(
      (_, j) => j && (PERTURBATION * (1 + random())) / dimension,
    );
    this.places = new Map(sources.map(({ id }, at) => [id, at + 1]));
  }

  dispose(): void {
    this.tester.dispose();
  }

  placeOf(id: number): number | undefined {
    return this.places.get(id);
  }

  setActive(place: number, isActive: boolean): void {
    if (isActive) this.tester.activate(place);
    else this.tester.deactivate(place);
  }

  impliesOwn(place: number): boolean {
    const source = this.sources[place];
    return source !== undefined && this.implies(source.normal);
  }

  implies(normal: Float64Array): boolean {
    const { tester } = this;
    const unmoved = Float64Array.of(WEIGHT, ...this.inBasis(normal));
    const target = unmoved.map((entry, j) => entry + this.perturbation[j]);
    const table = RowTable.ofDoubles(target.length, [target]);
    const holds = tester.impliesAsRounded(table, 0) ?? this.nearAnswer(target) ?? tester.implies(table, 0);
    this.proof = holds ? this.rowsUsed(unmoved) : [];
    return holds;
  }

  /**
   * What an unproven end of the last test shows. The box pays for a tiny miss. A witness that fails some rows by a
   * little is mended by raising its first entry, since that is positive in every row.
   */
  private nearAnswer(target: Float64Array): boolean | undefined {
    const { outcome, witness } = this.tester;
    if (outcome === Outcome.nearlyImplied) return true;
    if (outcome !== Outcome.seemsSeparated) return undefined;
    const raise = this.rows.reduce(
      (most, row, place) =>
        this.tester.isActive[place] ? Math.max(most, -product(row, witness) / row[0]) : most,
      0,
    );
    return product(target, witness) + WEIGHT * raise < 0 ? false : undefined;
  }

  /** The proof may spend what is left of WEIGHT on rows that cancel each other, and has rows for the perturbation alone. */
  private rowsUsed(target: Float64Array): number[] {
    const places = [...this.tester.proof].filter((place) => place >= 0);
    const rows = places.map((place) => this.rows[place]);
    const [weights, cancelling] = solveFor(rows, [target, unitDoubles(target.length, 0)]);
    const spent = Math.min(
      ...range(rows.length).map((at) =>
        cancelling[at] > PERTURBATION ? weights[at] / cancelling[at] : Infinity,
      ),
    );
    return places.flatMap((place, at) =>
      weights[at] - (spent < Infinity ? spent : 0) * cancelling[at] > PERTURBATION / 16
        ? (this.sources[place]?.id ?? [])
        : [],
    );
  }

  /** In a basis of the normals themselves, they spread evenly however the shape was stretched, and most are sparse. */
  private inBasis(normal: Float64Array): Float64Array {
    const coordinates = new Float64Array(normal.length);
    const rest = normal.slice();
    coordinates.set(weightsOfPivots(this.basis, this.normals, rest));
    coordinates.set(coordinatesIn(this.others, rest), this.basis.axes.length);
    return unitOf(coordinates).map((entry) => (Math.abs(entry) > RELATIVE_ROUNDING ? entry : 0));
  }
}
