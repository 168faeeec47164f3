// Delaunay's triangulation in any dimension, site by site (Bowyer, Watson): the simplices whose spheres hold the new site
// give way to those that join it to their boundary. A site on a sphere counts as outside, as if each site were lifted
// slightly higher than all before it, so ties are broken by one rule everywhere.
//
// Each facet of the hull has a ghost simplex with a corner at infinity, so every simplex has a neighbour opposite each
// corner. Invariant: a simplex is positive, and a ghost is so with any point beyond its facet in place of infinity.
import { withRoom } from '../../algebra/numbers/growth.js';
import { PAUSE, type Work, range } from '../../runtime/steps.js';
import { insertionOrder } from './insertion-order.js';
import type { Sites } from './sites.js';

export const INFINITY = -1;
/** In place of the first corner of a simplex that is gone. */
const GONE = -2;
const UNLINKED = -1;
const SIDES_PER_PAUSE = 4096;

export class DelaunayComplex {
  /** The corners of a simplex. */
  readonly size: number;
  /** Simplex s has its corners, and its neighbours opposite them, from s times `size` on. */
  corners: Int32Array = new Int32Array();
  neighbours: Int32Array = new Int32Array();
  private count = 0;
  private readonly spare: number[] = [];
  /** For each simplex, the number of the last insertion that tested it; negative if it stayed. */
  private marks: Int32Array = new Int32Array();
  private stamp = 0;
  private last = 0;
  /** For each site that was inserted, the first of those that equal it. */
  private readonly firstTwins: Int32Array;
  private readonly scratch: Int32Array;

  private constructor(readonly sites: Sites) {
    this.size = sites.dimension + 1;
    this.scratch = new Int32Array(this.size);
    this.firstTwins = Int32Array.from(range(sites.count));
  }

  /** @param first sites that span the affine hull */
  static *of(sites: Sites, first: readonly number[]): Work<DelaunayComplex> {
    const complex = new DelaunayComplex(sites);
    complex.begin(first);
    let sides = 0;
    for (const site of sites.dimension > 0 ? insertionOrder(sites) : []) {
      if (!first.includes(site)) sides += 1 + complex.insert(site);
      if (sides < SIDES_PER_PAUSE) continue;
      sides = 0;
      yield PAUSE;
    }
    complex.corners = complex.corners.map((corner) => (corner < 0 ? corner : complex.firstTwins[corner]));
    return complex;
  }

  /** With the ghosts. */
  simplices(): number[] {
    return range(this.count).filter((simplex) => this.corners[simplex * this.size] !== GONE);
  }

  /** -1 if the simplex has no such corner. */
  placeOf(simplex: number, corner: number): number {
    for (let place = 0, { size, corners } = this; place < size; place++)
      if (corners[simplex * size + place] === corner) return place;
    return -1;
  }

  /** Whether a simplex has the same sphere as its neighbour opposite a place; for two ghosts, the same plane. */
  isTied(simplex: number, place: number): boolean {
    const { size } = this;
    const other = this.neighbours[simplex * size + place];
    const far = this.corners[other * size + this.placeOfNeighbour(other, simplex)];
    const ghostly = this.placeOf(simplex, INFINITY);
    if (far === INFINITY || ghostly === place) return false;
    const side =
      ghostly < 0
        ? this.sites.sideOfSphere(this.corners, simplex * size, far)
        : this.orientationWith(simplex, ghostly, far);
    return side === 0;
  }

  /** The first simplex and its ghosts each lack one of its corners or infinity. */
  private begin(first: readonly number[]): void {
    const { size } = this;
    const positive = Int32Array.from(first);
    const flip = (corners: Int32Array): Int32Array => corners.with(0, corners[1]).with(1, corners[0]);
    const own = size > 1 && this.sites.orientation(positive) < 0 ? flip(positive) : positive;
    const ghosts = size > 1 ? range(size).map((place) => flip(own.with(place, INFINITY))) : [];
    for (const corners of [own, ...ghosts]) {
      const start = this.allocate() * size;
      this.corners.set(corners, start);
      this.neighbours.set(
        corners.map((corner) => own.indexOf(corner) + 1),
        start,
      );
    }
  }

  private allocate(): number {
    const simplex = this.spare.pop() ?? this.count++;
    if (this.count > this.marks.length) {
      this.marks = withRoom(this.marks, this.count);
      this.corners = withRoom(this.corners, this.marks.length * this.size);
      this.neighbours = withRoom(this.neighbours, this.marks.length * this.size);
    }
    return simplex;
  }

  private placeOfNeighbour(simplex: number, neighbour: number): number {
    let place = 0;
    while (this.neighbours[simplex * this.size + place] !== neighbour) place++;
    return place;
  }

  private orientationWith(simplex: number, place: number, site: number): number {
    const { scratch, size, corners } = this;
    for (let k = 0; k < size; k++) scratch[k] = k === place ? site : corners[simplex * size + k];
    return this.sites.orientation(scratch);
  }

  private isInConflict(simplex: number, site: number): boolean {
    const ghostly = this.placeOf(simplex, INFINITY);
    const side = ghostly < 0 ? 0 : this.orientationWith(simplex, ghostly, site);
    if (side !== 0) return side > 0;
    // In the plane of its facet, a ghost shares the fate of the simplex behind it.
    const solid = ghostly < 0 ? simplex : this.neighbours[simplex * this.size + ghostly];
    return this.sites.sideOfSphere(this.corners, solid * this.size, site) > 0;
  }

  /** Walks to a simplex that holds the site, or to a ghost that sees it. In a regular triangulation the walk has no cycle. */
  private locate(site: number): number {
    const { size, neighbours } = this;
    let simplex = this.last;
    for (let place = 0, previous = UNLINKED; place < size; place++) {
      const next = neighbours[simplex * size + place];
      if (next === previous || this.orientationWith(simplex, place, site) >= 0) continue;
      if (this.placeOf(next, INFINITY) >= 0) return next;
      previous = simplex;
      simplex = next;
      place = -1;
    }
    return simplex;
  }

  /** Returns the number of new simplices. */
  private insert(site: number): number {
    const { size, marks, neighbours } = this;
    const start = this.locate(site);
    if (!this.isInConflict(start, site)) {
      for (const corner of this.corners.subarray(start * size, (start + 1) * size))
        if (this.sites.areEqual(corner, site))
          this.firstTwins[corner] = Math.min(this.firstTwins[corner], site);
      return 0;
    }
    const stamp = (marks[start] = ++this.stamp);
    const cavity = [start];
    const sides: number[] = [];
    for (let k = 0; k < cavity.length; k++) {
      for (let side = cavity[k] * size, end = side + size; side < end; side++) {
        const other = neighbours[side];
        if (Math.abs(marks[other]) !== stamp) {
          marks[other] = this.isInConflict(other, site) ? stamp : -stamp;
          if (marks[other] > 0) cavity.push(other);
        }
        if (marks[other] < 0) sides.push(side);
      }
    }
    for (const side of sides) this.raise(side, site);
    for (const side of sides) this.link(side);
    for (const simplex of cavity) {
      this.corners[simplex * size] = GONE;
      this.spare.push(simplex);
    }
    return sides.length;
  }

  /** Joins the site to a side of the cavity. The old simplex there then points at the new one. */
  private raise(side: number, site: number): void {
    const made = this.allocate();
    const { size, corners, neighbours } = this;
    const place = side % size;
    const outer = neighbours[side];
    for (let k = 0; k < size; k++) {
      corners[made * size + k] = k === place ? site : corners[side - place + k];
      neighbours[made * size + k] = k === place ? outer : UNLINKED;
    }
    neighbours[outer * size + this.placeOfNeighbour(outer, (side - place) / size)] = made;
    neighbours[side] = made;
    if (this.placeOf(made, INFINITY) < 0) this.last = made;
  }

  /** Finds each neighbour of the new simplex on a side, by turning about their common ridge through the cavity. */
  private link(side: number): void {
    const { size, corners, neighbours, marks, stamp } = this;
    const made = neighbours[side];
    for (let place = 0; place < size; place++) {
      if (neighbours[made * size + place] !== UNLINKED) continue;
      let behind = side % size;
      let simplex = (side - behind) / size;
      let next = neighbours[simplex * size + place];
      while (marks[next] === stamp) {
        const ahead = this.placeOf(next, corners[simplex * size + behind]);
        behind = this.placeOfNeighbour(next, simplex);
        simplex = next;
        next = neighbours[simplex * size + ahead];
      }
      neighbours[made * size + place] = next;
      neighbours[next * size + behind] = made;
    }
  }
}
