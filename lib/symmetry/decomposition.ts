// Adjacency decomposition: from one facet of each known orbit, step over each of its ridges to find the other orbits.
// The ridges come from the double description method, or, where that takes more than a budget of work, from the same
// decomposition one dimension down.
import type { Vector } from '../linalg/vectors.js';
import { findPoint } from '../lp/solve.js';
import { RowTable } from '../numbers/row-table.js';
import { type Pause, type Warning, type Work, quietly, range } from '../steps.js';
import { THRESHOLDS } from '../thresholds.js';
import type { TaskQueue, Workers } from '../workers.js';
import { CanonicalImage } from './canonical-image.js';
import type { Faces } from './faces.js';
import {
  FACET_TASKS,
  type FacetResult,
  type FacetTask,
  convertFace,
  stabilizerOfFace,
} from './facet-tasks.js';
import type { Group } from './group.js';
import { type FacetOrbit, OrbitList } from './orbit-list.js';
import { type RowSet, pointsOf, toRowSet } from './permutations.js';

/** The tasks that are under way at once. It is fixed, so that the order of the results does not depend on the threads. */
const WINDOW = 12;
const RIDGES_PER_TASK = 1000;
/** The faces that are remembered may hold this many points in all. */
const MOST_REMEMBERED_POINTS = 2e8;

/** What a visit to a facet has added. */
export interface Visit {
  readonly facets: readonly RowSet[];
  readonly isComplete: boolean;
}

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
  private readonly queue: TaskQueue<FacetTask, FacetResult>;
  /** The ridges of the faces that are done, by their canonical images. */
  private readonly remembered = new Map<RowSet, readonly RowSet[]>();
  private rememberedPoints = 0;
  private positive?: Vector;

  constructor(
    private readonly faces: Faces,
    private readonly group: Group,
    private readonly workers: Workers,
  ) {
    this.queue = workers.queue(FACET_TASKS, { vectors: faces.vectors, group: group.toData() });
  }

  dispose(): void {
    this.queue.close();
  }

  /** Yields each orbit of the cone's facets once. */
  *run(log?: VisitLog): Generator<DecompositionStep, void, void> {
    yield* this.decompose(toRowSet(range(this.group.degree)), this.group, [], log);
  }

  /** Returns one facet of each orbit under the face's stabilizer. */
  private *decompose(
    face: RowSet,
    stabilizer: Group,
    seeds: readonly RowSet[],
    log?: VisitLog,
  ): Generator<DecompositionStep, RowSet[], void> {
    const columns = this.faces.columnsOf(face);
    const list = new OrbitList(stabilizer, columns.length);
    const first =
      seeds.length > 0 ? seeds : [this.faces.someFacet(face, columns, yield* this.positiveFunctional())];
    yield {
      type: 'orbits',
      orbits: list.add(first.map((facet) => new CanonicalImage(stabilizer, pointsOf(facet)).set)),
      waiting: 1,
    };
    const window: FacetOrbit[] = [];
    const partial = new Map<RowSet, readonly RowSet[]>();
    const task = (facet: RowSet): FacetTask => ({ face, facet, budget: 0 });
    for (;;) {
      while (window.length < WINDOW && list.fresh.length > 0 && !list.isComplete)
        window.push(...list.fresh.splice(-1));
      const isHard = window.length === 0;
      const [orbit] = !isHard ? window : list.isComplete ? [] : list.hard.splice(-1);
      if (!orbit) return [...list.known];
      let visit = log?.replay();
      if (!visit && isHard) visit = yield* this.visitHard(task(orbit.facet), partial.get(orbit.facet) ?? []);
      if (!visit) {
        for (const { facet } of window.slice(this.queue.length)) this.queue.push(this.prepared(task(facet)));
        const { neighbours, ridges, isComplete } = yield* this.queue.shift();
        if (!isComplete) partial.set(orbit.facet, ridges);
        else if (face.length < this.group.degree && ridges.length > 0)
          this.remember(this.imageOf(orbit.facet).set, ridges);
        visit = { facets: neighbours, isComplete };
      }
      window.shift();
      if (!visit.isComplete) list.postpone(orbit);
      const orbits = list.add(visit.facets);
      yield { type: 'orbits', orbits, waiting: window.length + list.fresh.length + list.hard.length };
      yield* log?.record({ facets: orbits.map(({ facet }) => facet), isComplete: visit.isComplete }) ?? [];
    }
  }

  private imageOf(facet: RowSet): CanonicalImage {
    return new CanonicalImage(this.group, pointsOf(facet));
  }

  /** The larger a facet's stabilizer, the more a decomposition saves, and the sooner the direct way is given up. */
  private prepared(task: FacetTask): FacetTask {
    const image = this.imageOf(task.facet);
    const { leastFacetBudget, mostFacetBudget } = THRESHOLDS;
    return {
      ...task,
      ridges: this.remembered.get(image.set),
      budget: Math.max(leastFacetBudget, mostFacetBudget / Number(image.stabilizer().order)),
    };
  }

  private *visitHard(task: FacetTask, seeds: readonly RowSet[]): Work<Visit> {
    const image = this.imageOf(task.facet);
    const stabilizer = stabilizerOfFace(this.group, image.set);
    const ridges =
      this.remembered.get(image.set) ??
      (stabilizer.order < THRESHOLDS.leastOrderToDecompose
        ? (yield* convertFace(this.faces, image.set, stabilizer, Infinity, this.workers)).ridges
        : yield* quietly(this.decompose(image.set, stabilizer, seeds)));
    if (task.face.length < this.group.degree) this.remember(image.set, ridges);
    const facets = new Set<RowSet>();
    for (let start = 0; start < ridges.length; start += RIDGES_PER_TASK)
      this.queue.push({ ...task, ridges: ridges.slice(start, start + RIDGES_PER_TASK) });
    while (this.queue.length > 0)
      for (const facet of (yield* this.queue.shift()).neighbours) facets.add(facet);
    return { facets: [...facets], isComplete: true };
  }

  private remember(face: RowSet, ridges: readonly RowSet[]): void {
    if (this.remembered.has(face)) return;
    this.rememberedPoints += ridges.length * (face.length + 32);
    if (this.rememberedPoints < MOST_REMEMBERED_POINTS) this.remembered.set(face, ridges);
  }

  private *positiveFunctional(): Work<Vector> {
    if (this.positive) return this.positive;
    const { vectors, table } = this.faces;
    const proof = yield* findPoint({
      representation: 'H',
      rows: RowTable.of(
        table.width + 1,
        vectors.map((vector) => [-1n, ...vector]),
      ),
      linearity: new Set(),
    });
    if (proof.status !== 'optimal') throw new Error('a cone without hidden equations has no interior');
    return (this.positive = proof.point.slice(1));
  }
}
