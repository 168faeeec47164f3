// A permutation group as a chain of stabilizers (Sims). Each level fixes the base points of the levels before it.
import { PAUSE, type Work } from '../../runtime/steps.js';
import { type Permutation, identityOn, imagesOf, inverseOf, mix, orbitLabels } from './permutations.js';

/** A base, and generators of which those that fix the first base points generate the stabilizer of those points. */
export interface GroupData {
  readonly degree: number;
  readonly base: readonly number[];
  readonly generators: readonly Permutation[];
}

export class Level {
  /** The orbit of the base point under the generators of this level. */
  readonly orbit: number[];
  /** For each point of the orbit, the generator that first reached it; -1 for other points. */
  private readonly reachedBy: Int32Array;
  private readonly inverses: Permutation[] = [];
  private readonly returns: (Permutation | undefined)[];
  private hashes?: Int32Array;

  constructor(
    readonly degree: number,
    readonly point: number,
    readonly generators: readonly Permutation[],
  ) {
    this.orbit = [point];
    this.returns = new Array<Permutation | undefined>(degree);
    this.reachedBy = new Int32Array(degree).fill(-1);
    this.reachedBy[point] = 0;
    for (const from of this.orbit) {
      generators.forEach((generator, place) => {
        if (this.has(generator[from])) return;
        this.reachedBy[generator[from]] = place;
        this.orbit.push(generator[from]);
      });
    }
  }

  /** For each point, a hash of its orbit under the next level. */
  get orbitHashes(): Int32Array {
    const { degree, point, generators } = this;
    return (this.hashes ??= Int32Array.from(
      orbitLabels(
        degree,
        generators.filter((generator) => generator[point] === point),
      ),
      mix,
    ));
  }

  has(point: number): boolean {
    return this.reachedBy[point] >= 0;
  }

  /** An element of this level that takes a point of the orbit to the base point. */
  toBase(point: number): Permutation {
    return this.returns[point] ?? this.findReturn(point);
  }

  private findReturn(point: number): Permutation {
    const inverseAt = (at: number): Permutation =>
      (this.inverses[this.reachedBy[at]] ??= inverseOf(this.generators[this.reachedBy[at]]));
    const path: number[] = [];
    let at = point;
    for (; at !== this.point && !this.returns[at]; at = inverseAt(at)[at]) path.push(at);
    let element = (this.returns[at] ??= identityOn(this.degree));
    for (const next of path.reverse()) element = this.returns[next] = imagesOf(inverseAt(next), element);
    return element;
  }
}

export class Group implements GroupData {
  readonly degree: number;
  readonly base: readonly number[];
  readonly generators: readonly Permutation[];
  readonly levels: Level[] = [];
  readonly order: bigint;

  constructor({ degree, base, generators }: GroupData) {
    let left = generators;
    for (const point of base) {
      const fixing = left.filter((generator) => generator[point] === point);
      if (fixing.length < left.length) this.levels.push(new Level(degree, point, left));
      left = fixing;
    }
    [this.degree, this.generators] = [degree, generators];
    this.base = this.levels.map(({ point }) => point);
    this.order = this.levels.reduce((product, { orbit }) => product * BigInt(orbit.length), 1n);
  }

  /** The group that any permutations generate, by the method of Schreier and Sims. */
  static *generatedBy(degree: number, given: readonly Permutation[]): Work<Group> {
    let group = new Group({ degree, base: [], generators: [] });
    const takes = (element: Permutation): boolean => {
      const rest = group.sift(element);
      const moved = rest.findIndex((image, point) => image !== point);
      if (moved < 0) return false;
      const base = group.base.every((point) => rest[point] === point) ? [...group.base, moved] : group.base;
      group = new Group({ degree, base, generators: [...group.generators, rest] });
      return true;
    };
    for (const generator of given) takes(generator);
    // The chain is complete when it holds all the Schreier generators of each level.
    for (let depth = group.levels.length - 1; depth >= 0; depth--) {
      const level = group.levels[depth];
      for (const point of level.orbit) {
        const fromBase = inverseOf(level.toBase(point));
        yield PAUSE;
        if (
          !level.generators.some((generator) =>
            takes(imagesOf(imagesOf(fromBase, generator), level.toBase(generator[point]))),
          )
        )
          continue;
        depth = group.levels.length;
        break;
      }
    }
    return group;
  }

  /** The plain data, for another thread. */
  toData(): GroupData {
    return { degree: this.degree, base: this.base, generators: this.generators };
  }

  /** The stabilizer of the first base point. */
  next(): Group {
    const [point, ...base] = this.base;
    return new Group({
      degree: this.degree,
      base,
      generators: this.generators.filter((generator) => generator[point] === point),
    });
  }

  /** What is left of a permutation once the levels have undone all that they can; the identity for an element. */
  private sift(permutation: Permutation): Permutation {
    let rest = permutation;
    for (const level of this.levels) {
      if (!level.has(rest[level.point])) break;
      rest = imagesOf(rest, level.toBase(rest[level.point]));
    }
    return rest;
  }
}
