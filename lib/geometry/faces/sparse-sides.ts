import { type SetFamily, isSubset } from '../../algebra/sets/set-family.js';
import type { Face, Side } from './faces.js';

/** The facets of a face are the largest of its proper cuts with the polyhedron's. This reads the facets of each of its generators. */
export class SparseSides {
  /** Scratch, all zero between calls: for each facet, the size of its cut and its place. */
  private readonly sizes: Int32Array;
  private readonly places: Int32Array;

  constructor(private readonly byGenerator: SetFamily) {
    this.sizes = new Int32Array(byGenerator.universe);
    this.places = new Int32Array(byGenerator.universe);
  }

  sidesOf(face: Face, dimension: number): Side[] {
    const { sizes, places } = this;
    const { starts, members, count } = this.byGenerator;
    const touched: number[] = [];
    for (const generator of face)
      for (let at = starts[generator]; at < starts[generator + 1]; at++)
        if (sizes[members[at]]++ === 0) touched.push(members[at]);
    const cuts: { facet: number; face: number[] }[] = [];
    for (const facet of touched) {
      if (sizes[facet] >= dimension && sizes[facet] < face.length)
        places[facet] = cuts.push({ facet, face: [] });
      sizes[facet] = 0;
    }
    for (const generator of face)
      for (let at = starts[generator]; at < starts[generator + 1]; at++)
        if (places[members[at]] > 0) cuts[places[members[at]] - 1].face.push(generator);
    const sides = face.length === count ? cuts : cuts.filter((cut) => !this.isCovered(cut, cuts));
    for (const { facet } of cuts) places[facet] = 0;
    return sides;
  }

  /** By a larger cut, or by an equal one of a lower facet. */
  private isCovered({ facet, face }: Side, cuts: readonly Side[]): boolean {
    const { places } = this;
    const { starts, members } = this.byGenerator;
    const last = face[face.length - 1];
    for (let at = starts[last]; at < starts[last + 1]; at++) {
      if (places[members[at]] === 0) continue;
      const other = cuts[places[members[at]] - 1];
      const lead = other.face.length - face.length || facet - other.facet;
      if (lead > 0 && isSubset(face, other.face)) return true;
    }
    return false;
  }
}
