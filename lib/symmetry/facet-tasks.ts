// The step of adjacency decomposition that any thread can do: from one facet of a face to the orbits of its neighbours.
import { incidenceByRow } from '../dd/cone-incidence.js';
import { RayFlag } from '../dd/cone-kernel.js';
import { findFirstCone } from '../dd/cone-problem.js';
import { Enumeration } from '../dd/enumeration.js';
import type { Vector } from '../linalg/vectors.js';
import { seededRandom } from '../numbers/random.js';
import { PAUSE, type Work, finish, range } from '../steps.js';
import type { TaskKind, TaskRunner, Workers } from '../workers.js';
import { CanonicalImage } from './canonical-image.js';
import { Faces } from './faces.js';
import { Group, type GroupData } from './group.js';
import {
  type Permutation,
  type RowSet,
  identityOn,
  imageOfSet,
  imagesOf,
  inverseOf,
  mix,
  pointsOf,
  toRowSet,
} from './permutations.js';

export interface FacetTask {
  /** A canonical image under the whole group, and its columns. */
  readonly face: RowSet;
  readonly columns: readonly number[];
  readonly facet: RowSet;
  /** Facets of the facet's canonical image, at least one of each orbit of its stabilizer. Without them, it is converted. */
  readonly ridges?: readonly RowSet[];
  /** The work after which that conversion gives up. */
  readonly budget: number;
}

export interface FacetResult {
  /** Canonical images under the stabilizer of the face. */
  readonly neighbours: readonly RowSet[];
  /** Those that the conversion has found, in the form of the task's. */
  readonly ridges: readonly RowSet[];
  readonly isComplete: boolean;
}

/** So many elements of a stabilizer are tried on each ridge, to see whether it has an image that stands for it. */
const FILTER_ELEMENTS = 200;
const REMEMBERED_STABILIZERS = 32;

/** Leaves out sets that have an image with a smaller hash. The least set of each orbit stays. */
function thinOut(sets: readonly Uint16Array[], { generators, order, degree }: Group): RowSet[] {
  const [random, elements] = [seededRandom(1), [...generators]];
  const pick = (): Permutation => elements[Math.floor(random() * elements.length)];
  while (elements.length < Math.min(FILTER_ELEMENTS, 3 * (Number(order) - 1), sets.length / 4))
    elements.push(imagesOf(imagesOf(pick(), pick()), pick()));
  const hashes = Int32Array.from(range(degree), mix);
  const hashOf = (set: Uint16Array, element: Permutation): number => {
    let hash = 0;
    for (let at = 0; at < set.length; at++) hash ^= hashes[element[set[at]]];
    return hash;
  };
  const identity = identityOn(degree);
  return sets
    .filter((set) => {
      const own = hashOf(set, identity);
      return elements.every((element) => hashOf(set, element) >= own);
    })
    .map(toRowSet);
}

/** The facets of a face by the double description method, or those that it had proven when the budget ran out. */
export function* convertFace(
  faces: Faces,
  face: RowSet,
  rank: number,
  stabilizer: Group,
  budget: number,
  workers?: Workers,
): Work<Omit<FacetResult, 'neighbours'>> {
  const points = pointsOf(face);
  const order = range(points.length);
  if (points.length === rank)
    return {
      ridges: thinOut(
        order.map((gone) => points.filter((_, place) => place !== gone)),
        stabilizer,
      ),
      isComplete: true,
    };
  const problem = {
    rows: faces.table.select([...points]),
    findsPoints: false,
    equations: [],
    basisOrder: order,
    order,
    cutoffRule: 0,
    strictRows: [],
  };
  const enumeration = new Enumeration(problem, yield* findFirstCone(problem), { workers });
  try {
    let isComplete = true;
    for (const step of enumeration.run()) {
      yield PAUSE;
      if (step.type !== 'iteration' || !step.isResumable || step.work <= budget) continue;
      isComplete = false;
      break;
    }
    const { cone } = enumeration;
    const byRay = (yield* incidenceByRow(cone, [])).transpose();
    const sets = Array.from(cone.liveRays()).flatMap((ray, place) =>
      isComplete || cone.hasFlag(ray, RayFlag.final)
        ? [imagesOf(new Uint16Array(byRay.at(place)), points)]
        : [],
    );
    return { ridges: thinOut(sets, stabilizer), isComplete };
  } finally {
    enumeration.dispose();
  }
}

/** Elements of the facet's stabilizer that bring each face of one orbit over it to the given face, followed by `last`. */
function cosetsOf(face: RowSet, { generators }: Group, last: Permutation): Permutation[] {
  const cosets = new Map([[face, last]]);
  const inverses = generators.map(inverseOf);
  for (const [set, element] of cosets) {
    generators.forEach((generator, place) => {
      const image = imageOfSet(set, generator);
      if (!cosets.has(image)) cosets.set(image, imagesOf(inverses[place], element));
    });
  }
  return [...cosets.values()];
}

class FacetRunner implements TaskRunner<FacetTask, FacetResult> {
  private readonly stabilizers = new Map<RowSet, Group>();

  constructor(
    private readonly faces: Faces,
    private readonly group: Group,
  ) {}

  run({ face, columns, facet, ridges: given, budget }: FacetTask): FacetResult {
    const image = new CanonicalImage(this.group, pointsOf(facet));
    const [mapping, ofFacet, ofFace] = [image.mapping(), image.stabilizer(), this.stabilizerOf(face)];
    const { ridges, isComplete } = given
      ? { ridges: given, isComplete: true }
      : finish(convertFace(this.faces, image.set, columns.length - 1, ofFacet, budget));
    const neighbourAt = this.faces.neighbourFinder(facet, face, columns);
    const neighbours = new Set<RowSet>();
    // Only the elements that also keep the face make two ridges alike here, so each orbit of ridges splits.
    for (const element of cosetsOf(imageOfSet(face, mapping), ofFacet, inverseOf(mapping)))
      for (const ridge of ridges)
        neighbours.add(new CanonicalImage(ofFace, neighbourAt(imageOfSet(ridge, element))).set);
    return { neighbours: [...neighbours], ridges: given ? [] : ridges, isComplete };
  }

  dispose(): void {
    this.stabilizers.clear();
  }

  private stabilizerOf(face: RowSet): Group {
    if (this.stabilizers.size > REMEMBERED_STABILIZERS) this.stabilizers.clear();
    const stabilizer = this.stabilizers.get(face) ?? stabilizerOfFace(this.group, face);
    this.stabilizers.set(face, stabilizer);
    return stabilizer;
  }
}

/** @param face a canonical image */
export function stabilizerOfFace(group: Group, face: RowSet): Group {
  return face.length === group.degree ? group : new CanonicalImage(group, pointsOf(face)).stabilizer();
}

export const FACET_TASKS: TaskKind<{ vectors: readonly Vector[]; group: GroupData }, FacetTask, FacetResult> =
  {
    name: 'facets',
    open: ({ vectors, group }) => new FacetRunner(new Faces(vectors), new Group(group)),
  };
