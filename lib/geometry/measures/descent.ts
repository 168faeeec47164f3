// The mass of a polytope, by descent through its faces. A face is the union of the pyramids from one of its vertices,
// the apex, over its facets that miss the apex. So the apexes on a path down to a simplex span a simplex with it.
// Paths that meet in a face go on as one, which is what makes this quicker than a triangulation.
import { type TwinRow, toTwinRow } from '../../algebra/linear/determinant.js';
import { dot } from '../../algebra/linear/vectors.js';
import { withRoom } from '../../algebra/numbers/growth.js';
import { PAUSE, type Work } from '../../runtime/steps.js';
import { type FaceLattice, commonDenominator } from '../faces/face-lattice.js';
import type { Face } from '../faces/faces.js';
import type { Masses } from './masses.js';

/**
 * One path to a face. After each apex the path entered one facet, so the slacks of the apexes on
 * the facets form a triangular matrix. The face's own measure is that of its simplices with the apexes, over the
 * matrix's determinant. It depends only on the set of facets.
 */
interface Path {
  readonly apexes: readonly number[];
  readonly pathFacets: readonly number[];
}

/** The faces of one dimension, each with one path. A face counts with its own measure times its mass. */
class Level<Mass> {
  readonly masses: Mass[] = [];
  /** For each face, the apex and the facet of each step. Millions of small arrays would cost more than the arithmetic. */
  steps = new Int32Array(1024);

  constructor(readonly depth: number) {}

  /** Adds the face that is reached from one of the level above. */
  add(above: Level<Mass>, face: number, apex: number, facet: number, mass: Mass): void {
    const length = 2 * above.depth;
    const start = (this.masses.push(mass) - 1) * (length + 2);
    const steps = (this.steps = withRoom(this.steps, start + length + 2));
    for (let k = 0, from = face * length; k < length; k++) steps[start + k] = above.steps[from + k];
    steps[start + length] = apex;
    steps[start + length + 1] = facet;
  }

  /** Sets the mark of each facet on a face's path. */
  mark(face: number, marks: Uint8Array, value: number): void {
    for (let at = 2 * face * this.depth + 1, end = at + 2 * this.depth; at < end; at += 2)
      marks[this.steps[at]] = value;
  }

  isMarked(face: number, marks: Uint8Array): boolean {
    let all = 1;
    for (let at = 2 * face * this.depth + 1, end = at + 2 * this.depth; at < end; at += 2)
      all &= marks[this.steps[at]];
    return all === 1;
  }

  pathOf(face: number): Path {
    const apexes: number[] = [];
    const pathFacets: number[] = [];
    for (let at = 2 * face * this.depth, end = at + 2 * this.depth; at < end; at += 2) {
      apexes.push(this.steps[at]);
      pathFacets.push(this.steps[at + 1]);
    }
    return { apexes, pathFacets };
  }
}

const FACES_PER_PAUSE = 64;

export class Descent<Mass> {
  /** By vertex and facet, as they are needed. */
  private readonly slacks: (bigint | undefined)[][] = [];
  /** For each vertex, the common denominator over its own. */
  private readonly shares: (bigint | undefined)[];
  private readonly corners = new Map<number, bigint>();
  private readonly points: TwinRow[];
  /** With it, all masses of a level have the same denominator, and add up quickly. */
  private readonly common?: bigint;
  /** 1 for the facets of the path at hand. */
  private readonly isEntered: Uint8Array;
  private readonly normals?: TwinRow[];

  /** @param columns on which the vertices are independent, the first among them; all, unless the polytope is flat */
  constructor(
    private readonly lattice: FaceLattice,
    columns: readonly number[],
    private readonly masses: Masses<Mass>,
    private readonly wantsMoments: boolean,
  ) {
    this.points = lattice.generators.map((point) => toTwinRow(columns.map((j) => point[j])));
    this.common = commonDenominator(lattice.generators);
    this.shares = lattice.generators.map(() => undefined);
    this.isEntered = new Uint8Array(lattice.byGenerator.universe);
    if (columns.length === lattice.generators[0].length)
      this.normals = lattice.facets.map((facet) => toTwinRow(facet.slice(1)));
  }

  /** The amount is d! times the volume. The moments add up the vertices of each simplex, times its amount. */
  *measure(): Work<Mass> {
    const { lattice, masses } = this;
    const mass = masses.unit(this.wantsMoments ? lattice.generators[0].length : 1);
    const sum = new PairwiseSum(masses);
    const levels = lattice.levels(true);
    try {
      let level = new Level<Mass>(0);
      level.masses.push(mass);
      for (let dimension = lattice.dimension; level.masses.length > 0; dimension--) {
        const below = new Level<Mass>(level.depth + 1);
        for (let face = 0; face < level.masses.length; face++) {
          if (levels.sizeOf(face) === dimension + 1)
            sum.add(this.weighSimplex(level.pathOf(face), level.masses[face], levels.membersOf(face)));
          else this.descend(level, face, levels.split(face), below);
          if (face % FACES_PER_PAUSE === 0) yield PAUSE;
        }
        level = below;
        levels.descend();
      }
    } finally {
      levels.dispose();
    }
    return sum.total();
  }

  /** @param bases the apex, and for each base its facet and its place among those `below` */
  private descend(level: Level<Mass>, face: number, bases: ArrayLike<number>, below: Level<Mass>): void {
    const { lattice, masses, isEntered } = this;
    const apex = bases[0];
    const scale = lattice.generators[apex][0];
    const common = this.common ?? scale;
    const shifted = masses.scale(
      this.shift(level.masses[face], apex),
      (this.shares[apex] ??= common / scale),
      common,
    );
    level.mark(face, isEntered, 1);
    for (let at = 1; at < bases.length; at += 2) {
      const facet = bases[at];
      const side = bases[at + 1];
      const height = this.slack(facet, apex);
      if (side === below.masses.length) {
        below.add(level, face, apex, facet, masses.scale(shifted, height, 1n));
        continue;
      }
      isEntered[facet] = 1;
      below.masses[side] = masses.add(
        below.masses[side],
        below.isMarked(side, isEntered)
          ? shifted
          : this.onPath(below.pathOf(side), [...level.pathOf(face).pathFacets, facet], shifted),
        height,
      );
      isEntered[facet] = 0;
    }
    level.mark(face, isEntered, 0);
  }

  /** The mass that came by other facets, in the measure of this path. */
  private onPath(path: Path, pathFacets: readonly number[], mass: Mass): Mass {
    // The apexes before the first facet that differs give both determinants the same factor.
    const first = path.pathFacets.findIndex((facet) => !pathFacets.includes(facet));
    const shared = path.pathFacets.slice(0, first);
    const apexes = path.apexes.slice(first);
    const others = pathFacets.filter((facet) => !shared.includes(facet));
    const theirs = this.masses.determinantSize(
      others.map((facet) => toTwinRow(apexes.map((apex) => this.slack(facet, apex)))),
    );
    return this.masses.times(mass, this.diagonalOf(path, first), theirs);
  }

  private weighSimplex(path: Path, given: Mass, face: Face): Mass {
    const { apexes, pathFacets } = path;
    const { lattice, masses, normals } = this;
    let mass = face.reduce((moved, vertex) => this.shift(moved, vertex), given);
    const isSimple = (vertex: number): boolean => lattice.byGenerator.size(vertex) === lattice.dimension;
    const corner = face.find(isSimple);
    if (!normals || corner === undefined) {
      for (const vertex of face) mass = masses.scale(mass, 1n, lattice.generators[vertex][0]);
      const size = masses.determinantSize([...apexes, ...face].map((vertex) => this.points[vertex]));
      return masses.times(mass, size, this.diagonalOf(path, 0));
    }
    // Each further facet at a simple corner misses one vertex, and the measure of the corner is 1 / det(normals).
    const facets = [...lattice.byGenerator.at(corner)];
    const further = facets.filter((facet) => !pathFacets.includes(facet));
    for (const vertex of face) {
      const missed = further.find((facet) => !lattice.byGenerator.at(vertex).includes(facet));
      if (missed !== undefined)
        mass = masses.scale(mass, this.slack(missed, vertex), lattice.generators[vertex][0]);
    }
    const size = this.corners.get(corner) ?? masses.determinantSize(facets.map((facet) => normals[facet]));
    this.corners.set(corner, size);
    return masses.scale(mass, 1n, size);
  }

  private shift(mass: Mass, vertex: number): Mass {
    return this.wantsMoments ? this.masses.shift(mass, this.lattice.generators[vertex]) : mass;
  }

  private diagonalOf({ apexes, pathFacets }: Path, first: number): bigint {
    let product = 1n;
    for (let k = first; k < pathFacets.length; k++) product *= this.slack(pathFacets[k], apexes[k]);
    return product;
  }

  private slack(facet: number, vertex: number): bigint {
    return ((this.slacks[vertex] ??= [])[facet] ??= dot(
      this.lattice.facets[facet],
      this.lattice.generators[vertex],
    ));
  }
}

/** Adds sums of equally many terms, which keeps exact ones short and rounded ones precise. */
class PairwiseSum<Mass> {
  private readonly partial: Mass[] = [];
  private count = 0;

  constructor(private readonly masses: Masses<Mass>) {}

  add(term: Mass): void {
    for (let carry = this.count++; carry % 2 === 1; carry >>= 1)
      term = this.masses.add(this.partial.splice(-1)[0], term, 1n);
    this.partial.push(term);
  }

  total(): Mass {
    return this.partial.reduceRight((sum, part) => this.masses.add(sum, part, 1n));
  }
}
