// The facets of Voronoi's diagram that only noise has made, such as the diagonals of a noisy grid. The spheres of the
// simplices around an edge are the corners of its facet. If a third site lies on them all, the facet has no extent.
import { solveSquare } from '../../algebra/linear/bareiss.js';
import { type Vector, combinationOf, combine, dot, largestOf } from '../../algebra/linear/vectors.js';
import { integerMultiple } from '../../algebra/numbers/approximate.js';
import { lcm, quotient } from '../../algebra/numbers/integers.js';
import { type System, splitRows, systemOf } from '../../algebra/system.js';
import { type DelaunayComplex, INFINITY } from './delaunay-complex.js';

/** Its centre is `offset / weight` from a site on it. With the weight 0 it is a plane. The offset has the length 1. */
interface Sphere {
  readonly site: number;
  readonly weight: number;
  readonly offset: readonly number[];
}

export class NoisyFacets {
  private readonly spheres = new Map<number, Sphere>();
  private readonly points: number[][] = [];

  constructor(
    private readonly complex: DelaunayComplex,
    private readonly tolerance: number,
  ) {}

  /**
   * The answer is the same from both sites. A distance is measured against that of the third site from the nearer of
   * the two, so sites that nearly coincide keep their own cells. The further apart the two are, the more a small
   * distance moves a corner, so an outlier keeps its facets too.
   */
  isNoise(star: Int32Array, site: number, other: number): boolean {
    const around = star.filter((simplex) => this.complex.placeOf(simplex, other) >= 0);
    const thirds = new Set([...around].flatMap((simplex) => this.cornersOf(simplex)));
    const span = Math.hypot(...this.difference(site, other));
    return [...thirds].some((third) => {
      if (third === site || third === other) return false;
      const reach = Math.min(...[site, other].map((end) => Math.hypot(...this.difference(third, end))));
      const allowed = this.tolerance * reach * Math.min(1, reach / span);
      // Doubles cannot see a distance that is below their own rounding.
      if (allowed < Number.EPSILON * Math.hypot(...this.points[third])) return false;
      return around.every((simplex) => this.distanceFrom(simplex, third) <= allowed);
    });
  }

  /**
   * Cells that share only a sliver along the walls share nothing within these. Each wall moves by the tolerance, as a part
   * of a short distance between sites, or of its own distance from the centre if that is less.
   */
  movedInwards(walls: System, centre: Vector, simplices: readonly number[]): System {
    const spacing = simplices.reduce((least, simplex) => {
      const [first, second] = this.cornersOf(simplex);
      return second === undefined ? least : Math.min(least, Math.hypot(...this.difference(first, second)));
    }, Infinity);
    const { ordinary, linear } = splitRows(walls);
    const moved = ordinary.map((wall) => {
      const largest = largestOf(wall.slice(1));
      const room = Math.min(spacing, quotient(dot(wall, centre), largest * centre[0]));
      const [scale, shift] = integerMultiple([1, this.tolerance * room]);
      return wall.map((entry, j) => entry * scale - (j === 0 ? shift * largest : 0n));
    });
    return systemOf('H', walls.rows.width, moved, linear);
  }

  private cornersOf(simplex: number): number[] {
    const { corners, size } = this.complex;
    return [...corners.subarray(simplex * size, (simplex + 1) * size)].filter((site) => site !== INFINITY);
  }

  private difference(site: number, origin: number): number[] {
    const [end, start] = [site, origin].map((own) => {
      const [scale, ...entries] = this.complex.sites.exact(own);
      return (this.points[own] ??= entries.map((entry) => quotient(entry, scale)));
    });
    return end.map((entry, j) => entry - start[j]);
  }

  /** To the first order. */
  private distanceFrom(simplex: number, third: number): number {
    if (this.complex.placeOf(simplex, third) >= 0) return 0;
    const sphere = this.spheres.get(simplex) ?? this.sphereOf(simplex);
    this.spheres.set(simplex, sphere);
    const { site, weight, offset } = sphere;
    return Math.abs(
      this.difference(third, site).reduce(
        (sum, entry, j) => sum + entry * ((weight * entry) / 2 - offset[j]),
        0,
      ),
    );
  }

  /** It is solved exactly, since doubles would lose the sphere of a sliver. */
  private sphereOf(simplex: number): Sphere {
    const { complex } = this;
    const own = this.cornersOf(simplex);
    const ghostly = complex.placeOf(simplex, INFINITY);
    // The normal of a ghost's plane is orthogonal to its edges, and not to the edge to the site behind it.
    const all =
      ghostly < 0
        ? own
        : [...new Set([...own, ...this.cornersOf(complex.neighbours[simplex * complex.size + ghostly])])];
    const points = all.map((site) => complex.sites.exact(site));
    const scale = points.reduce((common, [first]) => lcm(common, first), 1n);
    const [first, ...others] = points;
    const edges = others.map((point) => combine(scale / point[0], point, -scale / first[0], first).slice(1));
    const sideOf = (at: number): bigint =>
      ghostly < 0 ? dot(edges[at], edges[at]) : BigInt(at === edges.length - 1);
    const { numerators, denominator } = solveSquare(
      edges.map((edge, at) => [...edges.map((other) => dot(edge, other)), sideOf(at)]),
    ) ?? { numerators: [], denominator: 1n };
    const offset = combinationOf(first.length - 1, edges, numerators);
    const largest = largestOf(offset);
    const rounded = offset.map((entry) => quotient(entry, largest));
    const length = Math.hypot(...rounded);
    const weight = ghostly < 0 ? quotient(2n * denominator * scale, largest) / length : 0;
    return { site: own[0], weight, offset: rounded.map((entry) => entry / length) };
  }
}
