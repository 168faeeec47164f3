import type { SetFamily } from '../../algebra/sets/set-family.js';

/** A face, as the ascending numbers of the generators on it. */
export type Face = readonly number[];

/** A facet of a face, and a facet of the polyhedron that cuts it out. */
export interface Side {
  readonly facet: number;
  readonly face: Face;
}

/** The faces of one dimension, numbered from 0; at first the polyhedron alone. Call `dispose` when done. */
export interface FaceLevels {
  readonly count: number;
  sizeOf(face: number): number;
  membersOf(face: number): Face;
  /**
   * Adds sides of the face to the next level, and returns an apex, and for each side its facet and its number there. For
   * pyramids they are those that miss the apex: of the generators on the most sides, one that few faces of the level share, since
   * then more paths meet (Bruns and Ichim, 2021). Otherwise they are all that have a point.
   */
  split(face: number): ArrayLike<number>;
  descend(): void;
  dispose(): void;
}

/** What `FaceLevels` start from. */
export interface Skeleton {
  /** For each vertex or extreme ray, the facets on which it lies. */
  readonly byGenerator: SetFamily;
  readonly dimension: number;
  isPoint(generator: number): boolean;
}

function hashOf(face: Face): number {
  let hash = 0;
  for (const generator of face) hash = (Math.imul(hash ^ (hash >>> 15) ^ generator, 0x2c1b3c6d) + 1) | 0;
  return hash >> 2;
}

/** Numbers faces in the order in which they come. */
export class FaceIndex {
  readonly faces: Face[] = [];
  private readonly latest = new Map<number, number>();
  private readonly earlier: number[] = [];

  numberOf(face: Face): number {
    const hash = hashOf(face);
    for (let at = this.latest.get(hash) ?? -1; at >= 0; at = this.earlier[at]) {
      const other = this.faces[at];
      if (other.length === face.length && other.every((generator, k) => generator === face[k])) return at;
    }
    this.earlier.push(this.latest.get(hash) ?? -1);
    this.latest.set(hash, this.faces.length);
    return this.faces.push(face) - 1;
  }
}
