/** A face, as the ascending numbers of the generators on it. */
export type Face = readonly number[];

/** A facet of a face, and a facet of the polyhedron that cuts it out. */
export interface Side {
  readonly wall: number;
  readonly face: Face;
}

/** The sides of a face that miss its apex, which is one of its generators that lie on the most sides. */
export interface Pyramids {
  readonly apex: number;
  readonly bases: readonly Side[];
  /** Of all the sides. They cut out the sides of each side too. */
  readonly walls: readonly number[];
}

/** The facets of a face are the largest of its proper cuts with the polyhedron's facets. */
export interface SideFinder {
  sidesOf(face: Face, dimension: number): Side[];
  /**
   * @param ranks among equally good apexes, the first of highest rank is taken
   * @param walls those of a face of which this one is a side
   */
  pyramidsOf(face: Face, dimension: number, ranks: Int32Array, walls?: readonly number[]): Pyramids;
}

function hashOf(face: Face): number {
  let hash = 0;
  for (const generator of face) hash = (Math.imul(hash ^ (hash >>> 15) ^ generator, 0x2c1b3c6d) + 1) | 0;
  return hash >> 2;
}

/** Values by their faces, in the order in which they came. */
export class FaceMap<Value extends { readonly face: Face }> {
  readonly values: Value[] = [];
  private readonly latest = new Map<number, number>();
  private readonly earlier: number[] = [];

  find(face: Face): Value | undefined {
    for (let at = this.latest.get(hashOf(face)) ?? -1; at >= 0; at = this.earlier[at]) {
      const other = this.values[at].face;
      if (other.length === face.length && other.every((generator, k) => generator === face[k]))
        return this.values[at];
    }
    return undefined;
  }

  add(value: Value): void {
    const hash = hashOf(value.face);
    this.earlier.push(this.latest.get(hash) ?? -1);
    this.latest.set(hash, this.values.push(value) - 1);
  }
}
