// A face often has more symmetries than the polyhedron gives it, and is often isomorphic to a face that is done.
import { Rational } from '../../algebra/numbers/rational.js';
import type { Pause } from '../../runtime/steps.js';
import { ColouredVectors } from './automorphisms.js';
import { Faces } from './faces.js';
import { Group, type GroupData } from './group.js';
import type { FacetOrbit } from './orbit-list.js';
import { type RowSet, identityOn, imageOfSet, pointsOf } from './permutations.js';

/** The faces that are kept may hold this many numbers in all. */
const MOST_NUMBERS = 1e8;

/** The facets of a face, up to its own group. */
export interface SolvedFace {
  readonly group: GroupData;
  readonly orbits: readonly FacetOrbit[];
}

/** The same on other numbers for the points, below `degree`. The group leaves all further points in place. */
export function renumbered({ group, orbits }: SolvedFace, numbers: Uint16Array, degree: number): SolvedFace {
  const generators = group.generators.map((generator) => {
    const permutation = identityOn(degree);
    numbers.forEach((number, point) => (permutation[number] = numbers[generator[point]]));
    return permutation;
  });
  return {
    group: { degree, base: group.base.map((point) => numbers[point]), generators },
    orbits: orbits.map(({ facet, size }) => ({ facet: imageOfSet(facet, numbers), size })),
  };
}

export class FaceBank {
  private readonly entries = new Map<string, { vectors: ColouredVectors; solved: SolvedFace }[]>();
  private numbers = 0;

  constructor(
    private readonly faces: Faces,
    private readonly scales: readonly Rational[],
  ) {}

  /**
   * Takes the answer of an isomorphic face, or else finds the face's group and asks for its facets. The answer names
   * the points by their places in the face.
   */
  *solve<Step>(
    face: RowSet,
    findOrbits: (group: Group) => Generator<Step, FacetOrbit[], void>,
  ): Generator<Pause | Step, SolvedFace, void> {
    const points = [...pointsOf(face)];
    const columns = this.faces.columnsOf(face);
    const vectors = new ColouredVectors({
      vectors: points.map((point) => columns.map((column) => this.faces.vectors[point][column])),
      scales: points.map((point) => this.scales[point]),
      kinds: points.map(() => 0),
    });
    const alike = this.entries.get(vectors.invariant) ?? [];
    for (const entry of alike) {
      const images = yield* entry.vectors.isomorphismTo(vectors);
      if (images) return renumbered(entry.solved, images, face.length);
    }
    const group = yield* vectors.automorphisms();
    const solved = { group: group.toData(), orbits: yield* findOrbits(group) };
    this.numbers += face.length * (solved.orbits.length + 16 * columns.length + 2 * face.length);
    if (this.numbers < MOST_NUMBERS) this.entries.set(vectors.invariant, [...alike, { vectors, solved }]);
    return solved;
  }
}
