// A row holds within the tolerance if it holds exactly once it is loosened by a linear form that nowhere in the
// polyhedron passes the row's allowance. No one form reaches the allowance everywhere, so a test may try several.
import { largestSize, lengthOf, product, unitDoubles } from '../../algebra/linear/doubles.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import type { FramedRow } from '../frame/allowance.js';
import { type Chart, leastCoordinates, reachOf } from '../frame/frame.js';

export class Loosenings {
  private readonly nearest: number;
  private readonly reach: number;
  private readonly constant: Float64Array;

  constructor(private readonly chart: Chart) {
    this.nearest = leastCoordinates(chart.frame);
    this.reach = reachOf(chart.frame);
    this.constant = unitDoubles(chart.width, 0);
  }

  /**
   * Forms in the frame for a tolerance of 1 and the target of length 1.
   * @param inward the mean of the rows, which is positive inside their cone
   * @param rays the same for the rays among generators
   * @param witness gives the place where the last form failed
   */
  *formsFor(
    target: FramedRow,
    inward: Float64Array,
    rays: Float64Array,
    witness: () => Float64Array,
  ): Generator<Float64Array, void, void> {
    if (target.kind === 'V') {
      const centre = inward.with(0, inward[0] + 1);
      // A ray turns into a point, which must lie far beyond the polyhedron's far part.
      if (target.direction[0] === 0)
        return yield this.forGenerator(
          target,
          rays.map((entry, j) => entry + centre[j] / this.reach),
        );
      const towardsCentre = this.forGenerator(target, centre);
      yield towardsCentre;
      // In many dimensions the centre is close to each facet, and the facet's own normal is a far shorter way in.
      const across = this.forGenerator(
        target,
        this.chart.direction(RowTable.ofDoubles(witness().length, [witness().with(0, 0)]), 0),
      );
      return yield across.map((entry, j) => (entry + towardsCentre[j]) / 2);
    }
    const shift = this.forPlane(target, this.constant);
    const halfAndHalf = (form: Float64Array): Float64Array =>
      this.forPlane(target, form).map((entry, j) => (entry + shift[j]) / 2);

    yield halfAndHalf(inward);
    yield shift;
    // The allowance grows with the largest coordinate of the place.
    const place = witness().subarray(1);
    const axis = place.findIndex((entry) => Math.abs(entry) === largestSize(place));
    const coordinate = RowTable.ofDoubles(place.length + 1, [
      new Float64Array(place.length + 1).with(axis + 1, Math.sign(place[axis])),
    ]);
    if (axis >= 0) yield halfAndHalf(this.chart.direction(coordinate, 0));
  }

  /** The largest multiple of the form that keeps each bound of the allowance wherever the plane may be violated. */
  private forPlane(target: FramedRow, form: Float64Array): Float64Array {
    const { chart } = this;
    const [constant, ...normal] = chart.toFile(form);
    // A plane that has the origin on its good side is violated only beyond its own distance.
    const nearest = Math.max(this.nearest, chart.toFile(target.direction)[0] / target.coordinateScale);
    const size = Math.abs(form[0]) + lengthOf(form.subarray(1));
    const factor = Math.min(
      target.shapeScale / size,
      target.farScale /
        (size + Math.max(0, ...chart.frame.farChords.map((chord) => Math.abs(product(chord, form))))),
      target.coordinateScale /
        normal.reduce((sum, entry) => sum + Math.abs(entry), Math.abs(constant) / nearest),
    );
    return form.map((entry) => (factor < Infinity ? factor * entry : 0));
  }

  /** The multiple that moves the generator towards the inside by no more than its allowance. */
  private forGenerator(target: FramedRow, inside: Float64Array): Float64Array {
    const [own, other] = [target.direction, inside].map((vector) => this.chart.toFile(vector));
    const move = other.map((entry, j) => entry - (own[0] && (other[0] * own[j]) / own[0]));
    const factor = Math.min(
      Math.min(target.shapeScale, target.farScale) / lengthOf(inside),
      target.coordinateScale / lengthOf(move),
    );
    return inside.map((entry) => (factor < Infinity ? factor * entry : 0));
  }
}
