// The step of adjacency decomposition that any thread can do: from one facet of a face to the orbits of its neighbours.
import { incidenceByRow } from '../dd/cone-incidence.js';
import { RayFlag } from '../dd/cone-kernel.js';
import { Enumeration } from '../dd/enumeration.js';
import type { Vector } from '../linalg/vectors.js';
import { seededRandom } from '../numbers/random.js';
import { RowTable } from '../numbers/row-table.js';
import { PAUSE, type Work, finish, range } from '../steps.js';
import type { TaskKind, TaskRunner, Workers } from '../workers.js';
import { CanonicalImage } from './canonical-image.js';
import { Faces } from './faces.js';
import { Group, type GroupData } from './group.js';
import {
  type Permutation,
  type RowSet,
  imageOfSet,
  imagesOf,
  inverseOf,
  mix,
  pointsOf,
  toRowSet,
} from './permutations.js';

export interface FacetTask {
  /** A canonical image under the whole group. */
  readonly face: RowSet;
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
const REMEMBERED_STABILIZERS = 16;
const REMEMBERED_POINTS = 2e6;

/** A conversion that holds fewer rays than this for each vector is going well, whatever its work. */
const RAYS_PER_VECTOR = 2;

/** The places of the sets that have no image with a smaller hash, of those tried. The least set of each orbit is among them. */
function thinOut(
  sets: readonly ArrayLike<number>[],
  points: Uint16Array,
  { generators, order }: Group,
): number[] {
  const [random, elements] = [seededRandom(1), [...generators]];
  const pick = (): Permutation => elements[Math.floor(random() * elements.length)];
  while (elements.length < Math.min(FILTER_ELEMENTS, 3 * (Number(order) - 1), sets.length / 4))
    elements.push(imagesOf(imagesOf(pick(), pick()), pick()));
  const hashesOf = (images: Uint16Array): number[] =>
    range(points.length).map((place) => mix(images[place]) >> 2);
  const [own, moved] = [hashesOf(points), elements.map((element) => hashesOf(imagesOf(points, element)))];
  const hashOf = (set: ArrayLike<number>, hashes: readonly number[]): number => {
    let hash = 0;
    for (let at = 0; at < set.length; at++) hash ^= hashes[set[at]];
    return hash;
  };
  return range(sets.length).filter((place) => {
    const hash = hashOf(sets[place], own);
    return moved.every((hashes) => hashOf(sets[place], hashes) >= hash);
  });
}

/** The facets of a face by the double description method, or those that it had proven when the budget ran out. */
export function* convertFace(
  faces: Faces,
  face: RowSet,
  stabilizer: Group,
  budget: number,
  workers?: Workers,
): Work<Omit<FacetResult, 'neighbours'> & { normals?: RowTable }> {
  const [points, order] = [pointsOf(face), range(face.length)];
  const problem = {
    rows: faces.table.select([...points]),
    findsPoints: false,
    equations: [],
    basisOrder: order,
    order,
    cutoffRule: 0,
    strictRows: [],
  };
  const enumeration = new Enumeration(problem, faces.firstCone(face, faces.columnsOf(face)), { workers });
  try {
    let isComplete = true;
    for (const step of enumeration.run()) {
      yield PAUSE;
      if (step.type !== 'iteration' || !step.isResumable) continue;
      isComplete = step.work <= budget || step.raysNow < RAYS_PER_VECTOR * face.length;
      if (!isComplete) break;
    }
    const { cone } = enumeration;
    const [rays, byRay] = [cone.liveRays(), (yield* incidenceByRow(cone, [])).transpose()];
    const proven = range(rays.length).filter(
      (place) => isComplete || cone.hasFlag(rays[place], RayFlag.final),
    );
    const sets = proven.map((place) => byRay.at(place));
    const kept = thinOut(sets, points, stabilizer);
    const normals = new RowTable(faces.table.width, kept.length);
    for (const place of kept) cone.appendTo(normals, rays[proven[place]], false);
    return {
      ridges: kept.map((place) => toRowSet(range(sets[place].length).map((at) => points[sets[place][at]]))),
      normals,
      isComplete,
    };
  } finally {
    enumeration.dispose();
  }
}

/** The images of a face under its facet's stabilizer, each with an element that takes it back and then applies `last`. */
function cosetsOf(face: RowSet, { generators }: Group, last: Permutation): Map<RowSet, Permutation> {
  const cosets = new Map([[face, last]]);
  const inverses = generators.map(inverseOf);
  for (const [set, element] of cosets) {
    generators.forEach((generator, place) => {
      const image = imageOfSet(set, generator);
      if (!cosets.has(image)) cosets.set(image, imagesOf(inverses[place], element));
    });
  }
  return cosets;
}

type OrbitNamer = (points: Uint16Array) => RowSet;

/** Finds canonical images. A few facets with many vectors are the neighbours of most others, so those are remembered. */
function orbitNamer(group: Group): OrbitNamer {
  const names = new Map<RowSet, RowSet>();
  return (points) => {
    const set = toRowSet(points.sort());
    let name = names.get(set);
    if (name === undefined) {
      if (names.size * set.length > REMEMBERED_POINTS) names.clear();
      names.set(set, (name = new CanonicalImage(group, points).set));
    }
    return name;
  };
}

class FacetRunner implements TaskRunner<FacetTask, FacetResult> {
  private readonly namers = new Map<RowSet, OrbitNamer>();

  constructor(
    private readonly faces: Faces,
    private readonly group: Group,
  ) {}

  run({ face, facet, ridges: given, budget }: FacetTask): FacetResult {
    const image = new CanonicalImage(this.group, pointsOf(facet));
    const [mapping, ofFacet, nameOf] = [image.mapping(), image.stabilizer(), this.namerOf(face)];
    const { faces } = this;
    const { ridges, normals, isComplete } = given
      ? { ridges: given, isComplete: true }
      : finish(convertFace(faces, image.set, ofFacet, budget));
    // Only the elements that also keep the face make two ridges alike here, so each orbit of ridges splits.
    const cosets = cosetsOf(imageOfSet(face, mapping), ofFacet, inverseOf(mapping));
    const [neighboursAt, elements] = [
      faces.neighbourFinder(image.set, faces.columnsOf(image.set), [...cosets.keys()]),
      [...cosets.values()],
    ];
    const neighbours = new Set<RowSet>();
    ridges.forEach((ridge, place) => {
      const normal = normals?.isShort(place)
        ? normals.cells.subarray(place * normals.stride, place * normals.stride + normals.width)
        : undefined;
      neighboursAt(ridge, normal).forEach((points, coset) =>
        neighbours.add(nameOf(imagesOf(points, elements[coset]))),
      );
    });
    return { neighbours: [...neighbours], ridges: given ? [] : ridges, isComplete };
  }

  dispose(): void {
    this.namers.clear();
  }

  private namerOf(face: RowSet): OrbitNamer {
    if (this.namers.size > REMEMBERED_STABILIZERS) this.namers.clear();
    const namer = this.namers.get(face) ?? orbitNamer(stabilizerOfFace(this.group, face));
    this.namers.set(face, namer);
    return namer;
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
