// The mass of a polytope, by descent through its faces. A face is the union of the pyramids from one of its vertices,
// the apex, over its facets that miss the apex. So the apexes on a path down to a simplex span a simplex with it.
// Paths that meet in a face go on as one, which is what makes this quicker than a triangulation.
import { type TwinRow, toTwinRow } from '../linalg/determinant.js';
import { determinantSize } from '../linalg/factorization.js';
import { type Vector, dot } from '../linalg/vectors.js';
import { gcd, lcm } from '../numbers/integers.js';
import { PAUSE, type Work } from '../steps.js';
import type { FaceLattice } from './face-lattice.js';
import type { Face } from './faces.js';
import type { Masses } from './masses.js';

/**
 * One path to a face. Each wall is the facet that the path entered after that apex, so the slacks of the apexes on
 * the walls form a triangular matrix. The face's own measure is that of its simplices with the apexes, over the
 * matrix's determinant. It depends only on the set of walls.
 */
interface Path {
  readonly apexes: readonly number[];
  readonly walls: readonly number[];
}

/** The face counts with its own measure times the mass. */
interface Visit<Mass> extends Path {
  mass: Mass;
}

const FACES_PER_PAUSE = 64;
const LONGEST_COMMON = 2n ** 64n;

/** A short common denominator of the vertices, if they have one. */
function commonDenominator(vertices: readonly Vector[]): bigint | undefined {
  let common = 1n;
  for (const [scale] of vertices) if ((common = lcm(common, scale)) > LONGEST_COMMON) return undefined;
  return common;
}

export class Descent<Mass> {
  private readonly slacks = new Map<number, bigint>();
  private readonly corners = new Map<number, bigint>();
  private readonly points: TwinRow[];
  /** With it, all masses of a level have the same denominator, and add up quickly. */
  private readonly common?: bigint;
  /** 1 for the walls of the path at hand. */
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
      let level: Visit<Mass>[] = [{ apexes: [], walls: [], mass }];
      for (let dimension = lattice.dimension; level.length > 0; dimension--) {
        const below: Visit<Mass>[] = [];
        for (let face = 0; face < level.length; face++) {
          if (levels.sizeOf(face) === dimension + 1)
            sum.add(this.weighSimplex(level[face], levels.membersOf(face)));
          else this.descend(level[face], levels.split(face), levels.apex, below);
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

  /** @param bases the wall of each, and then its place among those `below` */
  private descend(visit: Visit<Mass>, bases: ArrayLike<number>, apex: number, below: Visit<Mass>[]): void {
    const { lattice, masses, isEntered } = this;
    const [scale] = lattice.generators[apex];
    const common = this.common ?? scale;
    const shifted = masses.scale(this.shift(visit.mass, apex), common / scale, common);
    const apexes = [...visit.apexes, apex];
    for (const wall of visit.walls) isEntered[wall] = 1;
    for (let at = 0; at < bases.length; at += 2) {
      const wall = bases[at];
      const mass = masses.scale(shifted, this.slack(wall, apex), 1n);
      if (bases[at + 1] === below.length) {
        below.push({ apexes, walls: [...visit.walls, wall], mass });
        continue;
      }
      const known = below[bases[at + 1]];
      const { walls } = known;
      let same = 0;
      while (same < walls.length && (isEntered[walls[same]] === 1 || walls[same] === wall)) same++;
      known.mass = masses.add(
        known.mass,
        same === walls.length ? mass : this.onPath(known, [...visit.walls, wall], mass),
      );
    }
    for (const wall of visit.walls) isEntered[wall] = 0;
  }

  /** The mass that came by other walls, in the measure of this path. */
  private onPath(path: Path, walls: readonly number[], mass: Mass): Mass {
    // The apexes before the first wall that differs give both determinants the same factor.
    const first = path.walls.findIndex((wall) => !walls.includes(wall));
    const [shared, apexes] = [path.walls.slice(0, first), path.apexes.slice(first)];
    const others = walls.filter((wall) => !shared.includes(wall));
    const theirs = determinantSize(
      others.map((wall) => toTwinRow(apexes.map((apex) => this.slack(wall, apex)))),
    );
    return this.times(mass, this.diagonalOf(path, first), theirs);
  }

  private weighSimplex(visit: Visit<Mass>, face: Face): Mass {
    const { apexes, walls } = visit;
    const { lattice, masses, normals } = this;
    let mass = face.reduce((moved, vertex) => this.shift(moved, vertex), visit.mass);
    const isSimple = (vertex: number): boolean => lattice.byGenerator.size(vertex) === lattice.dimension;
    const corner = face.find(isSimple);
    if (!normals || corner === undefined) {
      for (const vertex of face) mass = masses.scale(mass, 1n, lattice.generators[vertex][0]);
      const size = determinantSize([...apexes, ...face].map((vertex) => this.points[vertex]));
      return this.times(mass, size, this.diagonalOf(visit, 0));
    }
    // Each further facet at a simple corner misses one vertex, and the measure of the corner is 1 / det(normals).
    const facets = [...lattice.byGenerator.at(corner)];
    const further = facets.filter((facet) => !walls.includes(facet));
    for (const vertex of face) {
      const missed = further.find((facet) => !lattice.byGenerator.at(vertex).includes(facet));
      if (missed !== undefined)
        mass = masses.scale(mass, this.slack(missed, vertex), lattice.generators[vertex][0]);
    }
    const size = this.corners.get(corner) ?? determinantSize(facets.map((facet) => normals[facet]));
    this.corners.set(corner, size);
    return masses.scale(mass, 1n, size);
  }

  private times(mass: Mass, numerator: bigint, denominator: bigint): Mass {
    if (numerator === denominator) return mass;
    const divisor = gcd(numerator, denominator);
    return this.masses.scale(mass, numerator / divisor, denominator / divisor);
  }

  private shift(mass: Mass, vertex: number): Mass {
    return this.wantsMoments ? this.masses.shift(mass, this.lattice.generators[vertex]) : mass;
  }

  private diagonalOf({ apexes, walls }: Path, first: number): bigint {
    let product = 1n;
    for (let k = first; k < walls.length; k++) product *= this.slack(walls[k], apexes[k]);
    return product;
  }

  private slack(facet: number, vertex: number): bigint {
    const { facets, generators } = this.lattice;
    const key = facet * generators.length + vertex;
    let slack = this.slacks.get(key);
    if (slack === undefined) this.slacks.set(key, (slack = dot(facets[facet], generators[vertex])));
    return slack;
  }
}

/** Adds sums of equally many terms, which keeps exact ones short and rounded ones precise. */
class PairwiseSum<Mass> {
  private readonly partial: Mass[] = [];
  private count = 0;

  constructor(private readonly masses: Masses<Mass>) {}

  add(term: Mass): void {
    for (let carry = this.count++; carry % 2 === 1; carry >>= 1)
      term = this.masses.add(this.partial.splice(-1)[0], term);
    this.partial.push(term);
  }

  total(): Mass {
    return this.partial.reduceRight((sum, part) => this.masses.add(sum, part));
  }
}
