import { axesOf, complement, coordinatesIn } from '../linalg/axes.js';
import { normalize, product } from '../linalg/doubles.js';
import { finish } from '../steps.js';
import { MARGIN_FLOOR } from './gap.js';
import { RoundedProgram } from './rounded-program.js';

/** The equations or lines among some rows, as a polytope in the axes that they fill. It is bounded while they suffice. */
export class TightRows {
  /** After a test: the rows that stop the polytope in the direction of the normal. */
  proof: number[] = [];
  private readonly program: RoundedProgram;
  private start?: readonly number[];
  /** Coordinates in which the normals spread evenly, however the shape was stretched. */
  private readonly measures: readonly Float64Array[];
  private readonly places: Map<number, number>;

  constructor(
    private readonly ids: readonly number[],
    private readonly normals: readonly Float64Array[],
    private readonly tolerance: number,
  ) {
    const dimension = normals[0].length;
    const { axes, extents } = axesOf(dimension, normals, tolerance);
    const evened = axes.map((axis, i) => axis.map((entry) => entry / extents[i]));
    this.measures = [...evened, ...complement(dimension, axes)];
    this.program = new RoundedProgram(
      dimension,
      normals.map((normal) => Float64Array.of(1, ...this.inEvenAxes(normal))),
    );
    this.places = new Map(ids.map((id, place) => [id, place]));
    ids.forEach((_, place) => this.setActive(place, false));
  }

  dispose(): void {
    this.program.dispose();
  }

  placeOf(id: number): number | undefined {
    return this.places.get(id);
  }

  setActive(place: number, isActive: boolean): void {
    this.program.setActive(place, isActive);
  }

  /** From now on no answer depends on the questions before it. */
  freeze(): void {
    this.start = finish(this.program.lowest(this.inEvenAxes(this.normals[0])))?.ids ?? [];
  }

  impliesOwn(place: number): boolean {
    return this.implies(this.normals[place]);
  }

  /** Whether a row with this normal is implied, without the huge weights that only noise would ask for. */
  implies(given: Float64Array): boolean {
    const normal = this.inEvenAxes(given);
    if (this.start) this.program.startFrom(this.start);
    const optimum = finish(this.program.lowest(normal));
    this.proof = [];
    if (!optimum || -product(normal, optimum.point) > this.tolerance ** -0.5) return false;
    const least = MARGIN_FLOOR * Math.max(...optimum.weights);
    this.proof = optimum.ids.flatMap((place, slot) => (optimum.weights[slot] > least ? this.ids[place] : []));
    return true;
  }

  private inEvenAxes(normal: Float64Array): Float64Array {
    const coordinates = coordinatesIn(this.measures, normal);
    normalize(coordinates);
    return coordinates;
  }
}
