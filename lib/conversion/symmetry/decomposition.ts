// Adjacency decomposition: from one facet of each known orbit, step over each of its ridges to find the other orbits.
// The ridges come from the double description method, or, where that takes more than a budget of work, from the same
// decomposition one dimension down, under the facet's own group.
import type { Vector } from '../../algebra/linear/vectors.js';
import { findPositiveVector } from '../../lp/solve.js';
import { type Pause, type Warning, type Work, quietly } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { TaskQueue, Workers } from '../../runtime/workers.js';
import { CanonicalImage } from './canonical-image.js';
import { FaceBank, renumbered } from './face-bank.js';
import type { Faces } from './faces.js';
import { FACET_TASKS, type FacetTask, type Visit, convertFace } from './facet-tasks.js';
import type { Group } from './group.js';
import { type FacetOrbit, OrbitList } from './orbit-list.js';
import { type RowSet, imagesOf, pointsOf, toRowSet } from './permutations.js';
import type { SymmetricCone } from './symmetric-cone.js';

/** The tasks that are under way at once. It is fixed, so that the order of the results does not depend on the threads. */
const WINDOW = 32;
const RIDGES_PER_TASK = 300;

/** The visits to the facets of the whole cone, in their order. */
export interface VisitLog {
  /** The next one that an earlier run has saved. */
  replay(): Visit | undefined;
  record(visit: Visit): Warning[];
}

export type DecompositionStep =
  | Pause
  | Warning
  | { readonly type: 'orbits'; readonly orbits: readonly FacetOrbit[]; readonly waiting: number };

/** Call `dispose` when done. */
export class Decomposition {
  private readonly queue: TaskQueue<FacetTask, Visit>;
  private readonly bank: FaceBank;
  private readonly group: Group;
  private positive?: Vector;

  constructor(
    private readonly faces: Faces,
    { group, scales }: SymmetricCone,
    private readonly workers: Workers,
  ) {
    this.group = group;
    this.bank = new FaceBank(faces, scales);
    this.queue = workers.queue(FACET_TASKS, faces.vectors);
  }

  dispose(): void {
    this.queue.close();
  }

  /** Yields each orbit of the cone's facets once. */
  *run(log?: VisitLog): Generator<DecompositionStep, void, void> {
    yield* this.decompose(this.faces.all, this.group, log);
  }

  /** Returns the orbits of the face's facets. They and the group name the points by their places in the face. */
  private *decompose(
    face: RowSet,
    group: Group,
    log?: VisitLog,
  ): Generator<DecompositionStep, FacetOrbit[], void> {
    const columns = this.faces.columnsOf(face);
    const list = new OrbitList(group, columns.length);
    const first = this.faces.within(face).someFacet(columns, yield* this.positiveFunctional());
    yield { type: 'orbits', orbits: list.add([new CanonicalImage(group, pointsOf(first)).set]), waiting: 1 };
    const window: FacetOrbit[] = [];
    const task = ({ facet, size }: FacetOrbit): FacetTask => ({
      face,
      group: group.toData(),
      facet,
      // The larger a facet's stabilizer, the more a decomposition saves, and the sooner the direct way is given up.
      budget: Math.max(THRESHOLDS.leastFacetBudget, THRESHOLDS.mostFacetBudget / Number(group.order / size)),
    });
    for (;;) {
      while (window.length < WINDOW && list.fresh.length > 0 && !list.isComplete)
        window.push(...list.fresh.splice(-1));
      const isHard = window.length === 0;
      const [orbit] = !isHard ? window : list.isComplete ? [] : list.hard.splice(-1);
      if (!orbit) return [...list.known.values()];
      let visit = log?.replay();
      if (!visit && isHard) visit = yield* this.visitHard(task(orbit), Number(group.order / orbit.size));
      if (!visit) {
        for (const waiting of window.slice(this.queue.length)) this.queue.push(task(waiting));
        visit = yield* this.queue.shift();
      }
      window.shift();
      if (!visit.isComplete) list.postpone(orbit);
      const orbits = list.add(visit.facets);
      yield { type: 'orbits', orbits, waiting: window.length + list.fresh.length + list.hard.length };
      yield* log?.record({ facets: orbits.map(({ facet }) => facet), isComplete: visit.isComplete }) ?? [];
    }
  }

  private *visitHard(task: FacetTask, stabilizerOrder: number): Work<Visit> {
    const points = pointsOf(task.facet);
    const facet = toRowSet(imagesOf(points, pointsOf(task.face)));
    const solved = yield* this.bank.solve(facet, (own) =>
      own.order < THRESHOLDS.leastOrderToDecompose
        ? this.convertDirectly(facet, own)
        : quietly(this.decompose(facet, own)),
    );
    const { group, orbits } = renumbered(solved, points, task.face.length);
    for (let start = 0, end = 0; start < orbits.length; start = end) {
      for (let ridges = 0; end < orbits.length && ridges < RIDGES_PER_TASK; end++)
        ridges += 1 + Number(orbits[end].size) / stabilizerOrder;
      this.queue.push({ ...task, ridges: { group, orbits: orbits.slice(start, end) } });
    }
    const facets = new Set<RowSet>();
    while (this.queue.length > 0) for (const facet of (yield* this.queue.shift()).facets) facets.add(facet);
    return { facets: [...facets], isComplete: true };
  }

  private *convertDirectly(face: RowSet, group: Group): Work<FacetOrbit[]> {
    const faces = this.faces.within(face);
    const { ridges } = yield* convertFace(faces, faces.all, group, Infinity, this.workers);
    const images = ridges.map((ridge) => new CanonicalImage(group, pointsOf(ridge)));
    return [
      ...new Map(images.map((image) => [image.set, { facet: image.set, size: image.orbitSize() }])).values(),
    ];
  }

  private *positiveFunctional(): Work<Vector> {
    if (this.positive) return this.positive;
    const proof = yield* findPositiveVector(this.faces.table.width, this.faces.vectors);
    if (proof.status !== 'optimal') throw new Error('a cone without hidden equations has no interior');
    return (this.positive = proof.point.slice(1));
  }
}
