import { lengthOf, product } from '../linalg/doubles.js';
import { finish } from '../steps.js';
import { MARGIN_FLOOR } from './gap.js';
import { RoundedProgram } from './rounded-program.js';

/** The equations or lines among some rows, as a polytope in the axes that they fill. It is bounded while they suffice. */
export class TightRows {
  /** After a test: the rows that stop the polytope in the direction of the normal. */
  proof: number[] = [];
  private readonly program: RoundedProgram;
  private start?: readonly number[];
  private readonly places: Map<number, number>;

  constructor(
    private readonly ids: readonly number[],
    private readonly normals: readonly Float64Array[],
    private readonly tolerance: number,
  ) {
    this.program = new RoundedProgram(
      normals[0].length,
      normals.map((normal) => Float64Array.of(1, ...normal)),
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
    this.start = finish(this.program.lowest(this.normals[0]))?.ids ?? [];
  }

  impliesOwn(place: number): boolean {
    return this.implies(this.normals[place]);
  }

  /** Whether a row with this normal is implied, without the huge weights that only noise would ask for. */
  implies(normal: Float64Array): boolean {
    if (this.start) this.program.startFrom(this.start);
    const optimum = finish(this.program.lowest(normal));
    this.proof = [];
    if (!optimum || -product(normal, optimum.point) > lengthOf(normal) / Math.sqrt(this.tolerance))
      return false;
    const least = MARGIN_FLOOR * Math.max(...optimum.weights);
    this.proof = optimum.ids.flatMap((place, slot) => (optimum.weights[slot] > least ? this.ids[place] : []));
    return true;
  }
}
