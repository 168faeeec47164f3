// The step of adjacency decomposition that any thread can do: from one facet of a face to the orbits of its neighbours.
import type { Vector } from '../../algebra/linear/vectors.js';
import { seededRandom } from '../../algebra/numbers/random.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { PAUSE, type Work, finish, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { TaskKind, TaskRunner, Workers } from '../../runtime/workers.js';
import { Bidding } from '../bids.js';
import { incidenceByRow } from '../double-description/cone-incidence.js';
import { RayFlag } from '../double-description/cone-kernel.js';
import { Enumeration } from '../double-description/enumeration.js';
import { CanonicalImage } from './canonical-image.js';
import type { SolvedFace } from './face-bank.js';
import { Faces } from './faces.js';
import { Group, type GroupData } from './group.js';
import {
  type Permutation,
  type RowSet,
  imageOfSet,
  imagesOf,
  mix,
  pointsOf,
  toRowSet,
} from './permutations.js';
import { splitOrbit } from './splitting.js';

export interface FacetTask {
  /** All else in the task names the points by their places in this face. */
  readonly face: RowSet;
  readonly group: GroupData;
  /** A canonical image under that group. */
  readonly facet: RowSet;
  /** Some orbits of the facet's own facets, under its own group. Without them, it is converted. */
  readonly ridges?: SolvedFace;
  /** The work after which that conversion gives up. */
  readonly budget: number;
  /** A functional that is positive on all vectors. With it, a visit that gives up with nothing to show probes for ridges. */
  readonly positive?: Vector;
}

/** The canonical images of neighbours that a visit to a facet has found. */
export interface Visit {
  readonly facets: readonly RowSet[];
  readonly isComplete: boolean;
  readonly work: number;
}

/** So many elements of a stabilizer are tried on each ridge, to see whether it has an image that stands for it. */
const FILTER_ELEMENTS = 200;
const FACETS_PER_PROBE = 16;
const REMEMBERED_FACES = 16;
const REMEMBERED_POINTS = 2e6;

/** A step over a ridge reads each entry of the face. */
const WORK_PER_ENTRY = 4;
/** A stabilizer and a first cone cost about as much as this many steps. */
const STEPS_PER_VISIT = 10;

/** A conversion that holds fewer rays than this for each vector is going well, whatever its work. */
const RAYS_PER_VECTOR = 2;

/** The places of the sets that have no image with a smaller hash, of those tried. The least set of each orbit is among them. */
function thinOut(
  sets: readonly ArrayLike<number>[],
  points: Uint16Array,
  { generators, order }: Group,
): number[] {
  const random = seededRandom(1);
  const elements = [...generators];
  const pick = (): Permutation => elements[Math.floor(random() * elements.length)];
  while (elements.length < Math.min(FILTER_ELEMENTS, 3 * (Number(order) - 1), sets.length / 4))
    elements.push(imagesOf(imagesOf(pick(), pick()), pick()));
  const hashesOf = (images: Uint16Array): number[] =>
    range(points.length).map((place) => mix(images[place]) >> 2);
  const own = hashesOf(points);
  const moved = elements.map((element) => hashesOf(imagesOf(points, element)));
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
): Work<{ ridges: RowSet[]; normals?: RowTable; isComplete: boolean; work: number }> {
  const points = pointsOf(face);
  const order = range(face.length);
  const problem = {
    rows: faces.table.select([...points]),
    findsPoints: false,
    equations: [],
    basisOrder: order,
    order,
    cutoffRule: 0,
    strictRows: [],
  };
  const bidding = new Bidding();
  const first = faces.firstCone(face, faces.columnsOf(face));
  const enumeration = new Enumeration(problem, first, { workers, bidding });
  try {
    let isComplete = true;
    for (const step of enumeration.run()) {
      yield step.type === 'pause' ? step : PAUSE;
      if (step.type !== 'iteration' || !step.isResumable) continue;
      isComplete = step.work <= budget || step.raysNow < RAYS_PER_VECTOR * face.length;
      if (!isComplete) break;
    }
    const { cone } = enumeration;
    const rays = cone.liveRays();
    const byRay = (yield* incidenceByRow(cone, [])).transpose();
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
      work: bidding.work,
    };
  } finally {
    enumeration.dispose();
  }
}

/**
 * Some small facets of a face that is too large to convert. They lie across the ridges of one facet, and those come in the
 * same way from further down. Each step up keeps the smallest, which tend to be the least symmetric and the easiest.
 */
function probe(faces: Faces, positive: Vector): { facets: RowSet[]; work: number } {
  const identity = new Group({ degree: faces.all.length, base: [], generators: [] });
  const direct = finish(convertFace(faces, faces.all, identity, THRESHOLDS.leastFacetBudget));
  let { ridges: facets, work } = direct;
  if (!direct.isComplete) {
    const first = faces.someFacet(faces.columnsOf(faces.all), positive);
    const below = probe(faces.within(first), positive);
    const neighbourAt = faces.neighbourFinder(first);
    const lifted = below.facets.map((ridge) => toRowSet(neighbourAt(imageOfSet(ridge, pointsOf(first)))));
    facets = [...facets, ...lifted];
    work += below.work + faces.longWork;
  }
  return {
    facets: facets.sort((first, second) => first.length - second.length).slice(0, FACETS_PER_PROBE),
    work,
  };
}

type OrbitNamer = (ascending: Uint16Array) => RowSet;

/** Finds canonical images. A few facets with many vectors are the neighbours of most others, so those are remembered. */
function orbitNamer(group: Group): OrbitNamer {
  const names = new Map<RowSet, RowSet>();
  return (points) => {
    const set = toRowSet(points);
    let name = names.get(set);
    if (name === undefined) {
      if (names.size * set.length > REMEMBERED_POINTS) names.clear();
      names.set(set, (name = new CanonicalImage(group, points).set));
    }
    return name;
  };
}

interface OpenFace {
  readonly faces: Faces;
  readonly group: Group;
  readonly nameOf: OrbitNamer;
}

class FacetRunner implements TaskRunner<FacetTask, Visit> {
  private readonly recent = new Map<RowSet, OpenFace>();

  constructor(private readonly faces: Faces) {}

  run(task: FacetTask): Visit {
    const { faces, group, nameOf } = this.open(task);
    faces.longWork = 0;
    const image = new CanonicalImage(group, pointsOf(task.facet));
    const stabilizer = image.stabilizer();
    const own = task.ridges && new Group(task.ridges.group);
    const { ridges, normals, isComplete, work } = own
      ? {
          ridges: task.ridges.orbits.flatMap((orbit) => splitOrbit(orbit, own, stabilizer)),
          isComplete: true,
          work: 0,
        }
      : finish(convertFace(faces, task.facet, stabilizer, task.budget));
    const neighbourAt = faces.neighbourFinder(task.facet);
    const neighbours = ridges.map((ridge, place) => {
      const normal = normals?.isShort(place)
        ? normals.cells.subarray(place * normals.stride, place * normals.stride + normals.width)
        : undefined;
      return nameOf(neighbourAt(ridge, normal));
    });
    // The decomposition of this facet may take most of the run, and would show no new orbit until its end.
    const isStuck = !isComplete && neighbours.every((neighbour) => 2 * neighbour.length > task.facet.length);
    const probed =
      isStuck && task.positive ? probe(faces.within(task.facet), task.positive) : { facets: [], work: 0 };
    for (const ridge of probed.facets)
      neighbours.push(nameOf(neighbourAt(imageOfSet(ridge, pointsOf(task.facet)))));
    // What the neighbours' names have cost depends on this thread's memory, so the facet's own stands for each.
    const workPerStep = WORK_PER_ENTRY * faces.all.length * faces.table.width + image.work;
    return {
      facets: [...new Set(neighbours)],
      isComplete,
      work: work + probed.work + faces.longWork + (STEPS_PER_VISIT + ridges.length) * workPerStep,
    };
  }

  dispose(): void {
    this.recent.clear();
  }

  /** Each face is decomposed under one group, so the face names it. */
  private open({ face, group: data }: FacetTask): OpenFace {
    let opened = this.recent.get(face);
    if (!opened) {
      if (this.recent.size > REMEMBERED_FACES) this.recent.clear();
      const group = new Group(data);
      this.recent.set(face, (opened = { faces: this.faces.within(face), group, nameOf: orbitNamer(group) }));
    }
    return opened;
  }
}

export const FACET_TASKS: TaskKind<readonly Vector[], FacetTask, Visit> = {
  name: 'facets',
  open: (vectors) => new FacetRunner(new Faces(vectors)),
};
