// Adjacency decomposition: from one facet of each known orbit, step over each of its ridges to find the other orbits.
// The ridges come from the double description method, or, where that takes more than a budget of work, from the same
// decomposition one dimension down, under the facet's own group.
import type { Vector } from '../../algebra/linear/vectors.js';
import { findPositiveVector } from '../../lp/solve.js';
import { type Pause, type Warning, type Work, PAUSE, relay } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { TaskQueue, Workers } from '../../runtime/workers.js';
import { isBid } from '../bids.js';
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
/** Finding the group of a face, and a first facet of it. */
const WORK_PER_FACE_ENTRY = 10_000;

/** The visits to the facets of the whole cone, in their order. */
export interface VisitLog {
  /** The next one that an earlier run has saved. */
  replay(): Visit | undefined;
  record(visit: Visit): Warning[];
}

/** Work that was done, and how many times all the work so far is likely still to come, once the first visit has shown. */
interface WorkStep {
  readonly type: 'work';
  readonly work: number;
  readonly growth?: number;
}

type Metered<Result> = Generator<Pause | WorkStep, Result, void>;

export type DecompositionStep =
  | Pause
  | Warning
  | WorkStep
  | { readonly type: 'orbits'; readonly orbits: readonly FacetOrbit[]; readonly waiting: number };

/** Call `dispose` when done. */
export class Decomposition {
  private readonly queue: TaskQueue<FacetTask, Visit>;
  private readonly bank: FaceBank;
  private readonly group: Group;
  private positive?: Vector;
  private work = 0;
  private growth?: number;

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
    const positive = yield* this.positiveFunctional();
    const first = this.faces.within(face).someFacet(columns, positive);
    yield { type: 'orbits', orbits: list.add([new CanonicalImage(group, pointsOf(first)).set]), waiting: 1 };
    const window: FacetOrbit[] = [];
    const isWhole = face === this.faces.all;
    const task = ({ facet, size }: FacetOrbit): FacetTask => ({
      face,
      group: group.toData(),
      facet,
      positive: isWhole ? positive : undefined,
      // The larger a facet's stabilizer, the more a decomposition saves, and the sooner the direct way is given up.
      budget: Math.max(THRESHOLDS.leastFacetBudget, THRESHOLDS.mostFacetBudget / Number(group.order / size)),
    });
    for (let visits = 1; ; visits++) {
      const workBefore = this.work;
      for (let next; window.length < WINDOW && (next = list.take('fresh'));) window.push(next);
      const isHard = window.length === 0;
      const orbit = isHard ? list.take('hard') : window[0];
      if (!orbit) return [...list.known.values()];
      let visit = log?.replay();
      if (visit) yield this.count(visit.work);
      else if (isHard) visit = yield* this.visitHard(task(orbit), Number(group.order / orbit.size));
      else {
        for (const waiting of window.slice(this.queue.length)) this.queue.push(task(waiting));
        visit = yield* this.queue.shift();
        yield this.count(visit.work);
      }
      window.shift();
      if (!visit.isComplete) list.postpone(orbit);
      const orbits = list.add(visit.facets);
      const waiting = window.length + list.waiting;
      if (isWhole) this.growth = Math.max(1, waiting / visits);
      yield { type: 'orbits', orbits, waiting };
      const facets = orbits.map(({ facet }) => facet);
      yield* log?.record({ facets, isComplete: visit.isComplete, work: this.work - workBefore }) ?? [];
    }
  }

  private count(work: number): WorkStep {
    this.work += work;
    return { type: 'work', work, growth: this.growth };
  }

  private *visitHard(task: FacetTask, stabilizerOrder: number): Metered<Visit> {
    yield this.count(WORK_PER_FACE_ENTRY * task.facet.length * this.faces.table.width);
    const points = pointsOf(task.facet);
    const facet = toRowSet(imagesOf(points, pointsOf(task.face)));
    const solved = yield* this.bank.solve(facet, (own) =>
      own.order < THRESHOLDS.leastOrderToDecompose
        ? this.convertDirectly(facet, own)
        : relay(this.decompose(facet, own), (step) => [step.type === 'work' ? step : PAUSE]),
    );
    const { group, orbits } = renumbered(solved, points, task.face.length);
    for (let start = 0, end = 0; start < orbits.length; start = end) {
      for (let ridges = 0; end < orbits.length && ridges < RIDGES_PER_TASK; end++)
        ridges += 1 + Number(orbits[end].size) / stabilizerOrder;
      this.queue.push({ ...task, ridges: { group, orbits: orbits.slice(start, end) } });
    }
    const facets = new Set<RowSet>();
    while (this.queue.length > 0) {
      const visit = yield* this.queue.shift();
      for (const facet of visit.facets) facets.add(facet);
      yield this.count(visit.work);
    }
    return { facets: [...facets], isComplete: true, work: 0 };
  }

  private *convertDirectly(face: RowSet, group: Group): Metered<FacetOrbit[]> {
    const faces = this.faces.within(face);
    let done = 0;
    const { ridges } = yield* relay(
      convertFace(faces, faces.all, group, Infinity, this.workers),
      (step): (Pause | WorkStep)[] => {
        if (!isBid(step)) return [step];
        const piece = step.work - done;
        done = step.work;
        return [this.count(piece)];
      },
    );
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
