import { range } from '../../runtime/steps.js';
import { type Face, FaceIndex, type FaceLevels, type Side, type Skeleton } from './faces.js';
import { SparseSides } from './sparse-sides.js';

/** Holds faces as lists, which suits polyhedra with very many facets. */
export class SparseLevels implements FaceLevels {
  private faces: Face[];
  private below = new FaceIndex();
  private dimension: number;
  private readonly sides: SparseSides;
  /** For each generator: the faces of this level on it; and, all zero between calls, the sides of one face. */
  private readonly popularity: Int32Array;
  private readonly counts: Int32Array;

  constructor(
    private readonly skeleton: Skeleton,
    private readonly wantsPyramids: boolean,
  ) {
    const { byGenerator } = skeleton;
    this.faces = [range(byGenerator.count)];
    this.dimension = skeleton.dimension;
    this.sides = new SparseSides(byGenerator);
    [this.popularity, this.counts] = [new Int32Array(byGenerator.count), new Int32Array(byGenerator.count)];
  }

  get count(): number {
    return this.faces.length;
  }

  sizeOf(face: number): number {
    return this.faces[face].length;
  }

  membersOf(face: number): Face {
    return this.faces[face];
  }

  split(face: number): number[] {
    const sides = this.sides.sidesOf(this.faces[face], this.dimension);
    const apex = this.wantsPyramids ? this.busiestOn(this.faces[face], sides) : -1;
    const isKept = (side: Face): boolean =>
      this.wantsPyramids ? !side.includes(apex) : side.some((generator) => this.skeleton.isPoint(generator));
    return [
      apex,
      ...sides.flatMap((side) => (isKept(side.face) ? [side.facet, this.below.numberOf(side.face)] : [])),
    ];
  }

  descend(): void {
    [this.faces, this.below] = [this.below.faces, new FaceIndex()];
    this.dimension--;
    this.popularity.fill(0);
    for (const face of this.faces) for (const generator of face) this.popularity[generator]++;
  }

  dispose(): void {
    this.faces = [];
  }

  private busiestOn(face: Face, sides: readonly Side[]): number {
    const { counts, popularity } = this;
    for (const side of sides) for (const generator of side.face) counts[generator]++;
    let busiest = face[0];
    for (const generator of face)
      if ((counts[generator] - counts[busiest] || popularity[busiest] - popularity[generator]) > 0)
        busiest = generator;
    for (const generator of face) counts[generator] = 0;
    return busiest;
  }
}
