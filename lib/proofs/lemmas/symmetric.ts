// Lemmas under a group, by adjacency decomposition: one facet of each orbit is visited, and one ridge of each orbit of
// its stabilizer names a neighbour. A large facet gets a lemma under its own group, which isomorphic faces share.
import { addOrbits, difference } from '../../../checker/cddstream-check.js';
import { factorize } from '../../algebra/linear/factorization.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import type { Rational } from '../../algebra/numbers/rational.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { ColouredVectors } from '../../conversion/symmetry/automorphisms.js';
import type { Faces } from '../../conversion/symmetry/faces.js';
import { convertFace } from '../../conversion/symmetry/facet-tasks.js';
import { Group } from '../../conversion/symmetry/group.js';
import { type Permutation, pointsOf, toRowSet } from '../../conversion/symmetry/permutations.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { Workers } from '../../runtime/workers.js';
import type { Proof } from '../proof.js';
import { type Base, ListedLemmas, NoLemma, baseText, weightOf } from './listed.js';
import type { PointSet } from './point-order.js';
import { type Representative, Representatives } from './representatives.js';
import { Restriction } from './restriction.js';

const RIDGES_PER_PAUSE = 256;
const MOST_FACETS_KEPT = 20_000;

/** A cone's vectors, with the factors by which its symmetries permute them. */
export interface ScaledFaces {
  readonly faces: Faces;
  readonly scales: readonly Rational[];
}

interface Lemma {
  readonly number: number;
  readonly group: Group;
  /** One facet of each orbit. */
  readonly sets: readonly PointSet[];
  readonly facetCount: number;
  facets?: readonly PointSet[];
}

/** What a visit states: a neighbour stands on each of the ridges, and so on each image under the stabilizers. */
interface Ridges {
  readonly base: Base;
  readonly ridges: readonly PointSet[];
  readonly stabilizers: readonly Permutation[];
  /** The normals within the facet that a conversion has found. */
  readonly normals?: ReadonlyMap<PointSet, Float64Array>;
}

function trivialGroup(degree: number): Group {
  return new Group({ degree, base: [], generators: [] });
}

function within({ faces, scales }: ScaledFaces, points: readonly number[]): ScaledFaces {
  return { faces: faces.within(toRowSet(points)), scales: points.map((point) => scales[point]) };
}

/** The first of each orbit among the sets, which are whole orbits of the group. */
function* leadersOf(sets: readonly PointSet[], { generators }: Group): Work<readonly PointSet[]> {
  if (generators.length === 0) return sets;
  const permutations = generators.map((generator) => [...generator]);
  const seen = new Map<string, PointSet>();
  const leaders: PointSet[] = [];
  for (const set of sets) {
    if (seen.size < addOrbits(seen, [set], permutations).size && leaders.push(set) % RIDGES_PER_PAUSE === 0)
      yield PAUSE;
  }
  return leaders;
}

/** The smaller lists are kept, since each isomorphic face needs them again. */
function allFacetsOf(lemma: Lemma): readonly PointSet[] {
  const permutations = lemma.group.generators.map((generator) => [...generator]);
  const all = lemma.facets ?? [...addOrbits(new Map(), lemma.sets, permutations).values()];
  if (all.length <= MOST_FACETS_KEPT) lemma.facets = all;
  return all;
}

/** The points of a facet that depend on the others. */
function* basePoints({ vectors }: Faces, facet: PointSet): Work<number[]> {
  const columns = vectors[0].map((_, j) => facet.map((point) => vectors[point][j]));
  const { lines } = yield* factorize(RowTable.of(facet.length, columns));
  return facet.filter((_, place) => lines.some((line) => line[place] !== 0n));
}

export class SymmetricLemmas {
  private readonly listed: ListedLemmas;
  private readonly bank = new Map<string, { vectors: ColouredVectors; lemma: Lemma }[]>();

  /** @param positive a functional that is positive on all the vectors */
  constructor(
    private readonly proof: Proof,
    private readonly positive: Vector,
    private readonly workers?: Workers,
  ) {
    this.listed = new ListedLemmas(proof);
  }

  /** @param given one facet of each orbit, where those are known; a further orbit is then an error */
  *prove(cone: ScaledFaces, group: Group, given?: readonly PointSet[]): Work<Lemma> {
    const { proof } = this;
    const { faces } = cone;
    const columns = faces.columnsOf(faces.all);
    const rank = columns.length;
    if (given?.some((set) => faces.columnsOf(toRowSet(set)).length !== rank - 1)) throw new NoLemma();
    const first = [...pointsOf(faces.someFacet(columns, this.positive))];
    const list = new Representatives(group, rank, first, given);
    const stage = { done: 0, current: 0, total: 1 };
    proof.stages.push(stage);
    for (let orbit = list.next(), counted = 0; orbit; orbit = list.next()) {
      for (; counted < list.all.length; counted++)
        stage.total += weightOf(list.all[counted].points.length, rank);
      stage.done += stage.current;
      stage.current = weightOf(orbit.points.length, rank);
      const { base, ridges, stabilizers, normals } = yield* this.ridgesOf(cone, rank, orbit);
      const neighbourAt = faces.neighbourFinder(toRowSet(orbit.points));
      const neighbours: string[] = [];
      for (const ridge of ridges) {
        if (
          neighbours.push(list.wordOf(neighbourAt(toRowSet(ridge), normals?.get(ridge)))) %
            RIDGES_PER_PAUSE ===
          1
        )
          yield PAUSE;
      }
      const elements = stabilizers.map((element) => list.words.factorsOf(element).join('*'));
      const fields = [neighbours.join(' '), base.lemma > 0 ? baseText(base) : '', elements.join(' ')];
      orbit.visit = `visit ${fields.join(' ; ')}`.replace(/[ ;]+$/, '');
    }
    proof.stages.pop();
    proof.add(`lemma ${faces.all.length} ; ${rank}`);
    for (const line of list.words.lines) proof.add(line);
    for (const { points } of list.all) proof.add(`set ${points.join(' ')}`);
    if (list.apex) proof.add(`apex ${list.apex.join(' ')}`);
    for (const { visit = 'skip' } of list.all) {
      proof.add(visit);
      yield PAUSE;
    }
    const facetCount = list.all.reduce(
      (sum, { stabilizer }) => sum + Number(group.order / stabilizer.order),
      0,
    );
    return { number: proof.countLemma(), group, sets: list.all.map(({ points }) => points), facetCount };
  }

  private *ridgesOf(cone: ScaledFaces, rank: number, orbit: Representative): Work<Ridges> {
    const { points: facet, stabilizer } = orbit;
    const { faces } = cone;
    if (rank === 1) return { base: { lemma: 0, points: [] }, ridges: [], stabilizers: [] };
    const none = trivialGroup(faces.all.length);
    const direct = yield* convertFace(faces, toRowSet(facet), none, THRESHOLDS.directProofWork);
    if (direct.isComplete) {
      const all = direct.ridges.map((ridge) => [...pointsOf(ridge)]);
      const beside = all.filter(({ length }) => length === facet.length - 1);
      const others = all.filter(({ length }) => length < facet.length - 1);
      const { normals: table } = direct;
      const normals = new Map<PointSet, Float64Array>();
      const leaders = new Set([...beside, ...(yield* leadersOf(others, stabilizer))]);
      all.forEach((ridge, row) => {
        if (leaders.has(ridge) && table?.isShort(row))
          normals.set(ridge, table.cells.subarray(row * table.stride, row * table.stride + table.width));
      });
      const ridges = [...leaders];
      if (others.length === 0) return { base: { lemma: 0, points: [] }, ridges, stabilizers: [], normals };
      const base = yield* this.listed.baseOf(
        facet,
        rank - 1,
        all.map((ridge) => difference(facet, ridge)),
      );
      return { base, ridges, stabilizers: stabilizer.generators, normals };
    }
    const points = yield* basePoints(faces, facet);
    const tips = facet.filter((point) => !points.includes(point));
    const { base, ridges, stabilizers } = yield* this.sidesOf(cone, points, stabilizer);
    const inFacet = (side: PointSet): PointSet =>
      [...side.map((place) => base.points[place]), ...tips].sort((first, second) => first - second);
    return {
      base,
      ridges: [...tips.map((tip) => difference(facet, [tip])), ...ridges.map(inFacet)],
      stabilizers,
    };
  }

  /** The ridges name the points by their places in the base. */
  private *sidesOf(cone: ScaledFaces, face: readonly number[], stabilizer: Group): Work<Ridges> {
    const { lemma: own, points } = yield* this.ownLemma(cone, face);
    const restriction = new Restriction(stabilizer, points);
    const { group } = restriction;
    const isFew =
      own.facetCount <= THRESHOLDS.mostRidgesToExpand || group.order < THRESHOLDS.leastOrderNotToExpand;
    const isSameGroup = group.order === own.group.order;
    if (isFew && !isSameGroup) {
      const ridges = yield* leadersOf(allFacetsOf(own), group);
      return { base: { lemma: own.number, points }, ridges, stabilizers: stabilizer.generators };
    }
    const lemma = isSameGroup ? own : yield* this.prove(within(cone, points), group);
    const stabilizers = lemma.group.generators.map((generator) => restriction.lift(generator));
    return { base: { lemma: lemma.number, points }, ridges: lemma.sets, stabilizers };
  }

  /** The lemma about a face under its own group, and the face's points in the order of that lemma. */
  private *ownLemma(
    cone: ScaledFaces,
    face: readonly number[],
  ): Work<{ lemma: Lemma; points: readonly number[] }> {
    const own = within(cone, face);
    const { faces, scales } = own;
    const columns = faces.columnsOf(faces.all);
    const vectors = new ColouredVectors({
      vectors: faces.vectors.map((vector) => columns.map((column) => vector[column])),
      scales,
      kinds: face.map(() => 0),
    });
    for (const entry of this.bank.get(vectors.invariant) ?? []) {
      const images = yield* entry.vectors.isomorphismTo(vectors);
      if (images)
        return { lemma: entry.lemma, points: range(face.length).map((place) => face[images[place]]) };
    }
    const group = yield* vectors.automorphisms();
    const lemma =
      group.order < THRESHOLDS.leastOrderToDecompose
        ? yield* this.fromAllFacets(faces, columns.length)
        : yield* this.prove(own, group);
    this.bank.set(vectors.invariant, [...(this.bank.get(vectors.invariant) ?? []), { vectors, lemma }]);
    return { lemma, points: face };
  }

  private *fromAllFacets(faces: Faces, rank: number): Work<Lemma> {
    const group = trivialGroup(faces.all.length);
    const { ridges } = yield* convertFace(faces, faces.all, group, Infinity, this.workers);
    const sets = ridges.map((ridge) => [...pointsOf(ridge)]);
    return {
      number: yield* this.listed.prove(group.degree, rank, sets),
      group,
      sets,
      facetCount: sets.length,
    };
  }
}
