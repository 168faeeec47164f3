// The canonical image of a set names its orbit. The search moves one point to each base point in turn, and follows
// only the choices whose hash is least. The hash is the same for all images that the later levels can reach, so the
// result depends on the orbit alone, whatever the collisions. Two paths to the same image give an element of the
// set's stabilizer, which prunes the rest of the search, as in McKay's nauty.
import { Group, type Level } from './group.js';
import {
  type Permutation,
  type RowSet,
  identityOn,
  imagesOf,
  inverseOf,
  orbitLabels,
  toRowSet,
} from './permutations.js';

const WORK_PER_NODE = 2500;
const WORK_PER_IMAGE = 2;
const WORK_PER_LABEL = 5;

export class CanonicalImage {
  set: RowSet = '';
  /** What the search has cost. */
  work = 0;
  private bestPath?: number[];
  private bestElement?: Permutation;
  private readonly path: number[] = [];
  private readonly leastHashes: number[] = [];
  private readonly symmetries: Permutation[] = [];

  /** It may reorder the points. */
  constructor(
    private readonly group: Group,
    points: Uint16Array,
  ) {
    this.visit(0, points);
  }

  /** An element of the group that takes the given set to its image. */
  mapping(): Permutation {
    return (this.bestElement ??= this.elementOf(this.bestPath ?? []));
  }

  /** The stabilizer of the image. */
  stabilizer(): Group {
    const { degree, base } = this.group;
    if (this.symmetries.length === 0) return new Group({ degree, base: [], generators: [] });
    const mapping = this.mapping();
    const back = inverseOf(mapping);
    return new Group({
      degree,
      base,
      generators: this.symmetries.map((symmetry) => imagesOf(imagesOf(back, symmetry), mapping)),
    });
  }

  orbitSize(): bigint {
    return this.symmetries.length === 0 ? this.group.order : this.group.order / this.stabilizer().order;
  }

  /** Returns the depth at which the search goes on. */
  private visit(depth: number, points: Uint16Array): number {
    if (depth === this.group.levels.length) return this.reachLeaf(toRowSet(points.sort()));
    const level = this.group.levels[depth];
    this.work += WORK_PER_NODE + WORK_PER_IMAGE * points.length * Math.min(points.length, level.orbit.length);
    const { hash, choices } = leastChoices(level, points);
    const { leastHashes, symmetries, path } = this;
    if (hash > leastHashes[depth]) return depth;
    if (hash < leastHashes[depth]) {
      leastHashes.length = depth;
      this.bestPath = undefined;
    }
    leastHashes[depth] = hash;
    let labels: Uint16Array | undefined;
    let tried: Set<number> | undefined;
    for (let place = 0, known = 0; place < choices.length; place++) {
      if (place > 0 && symmetries.length > known) {
        const found = (labels = this.labelsAt(depth));
        [known, tried] = [symmetries.length, new Set(choices.slice(0, place).map((choice) => found[choice]))];
      }
      if (labels && tried?.size === tried?.add(labels[choices[place]]).size) continue;
      path[depth] = choices[place];
      const next = this.visit(depth + 1, imagesOf(points, level.toBase(choices[place])));
      if (next < depth) return next;
    }
    return depth;
  }

  private reachLeaf(image: RowSet): number {
    const { bestPath, path } = this;
    if (bestPath && image === this.set) {
      this.symmetries.push(imagesOf(this.elementOf(path), inverseOf(this.mapping())));
      return path.findIndex((choice, depth) => choice !== bestPath[depth]);
    }
    if (!bestPath || image < this.set) {
      this.set = image;
      this.bestPath = path.slice();
      this.bestElement = undefined;
    }
    return path.length;
  }

  /** The orbits, in the numbering at this depth, of the known symmetries that fix the points chosen so far. */
  private labelsAt(depth: number): Uint16Array {
    const { degree, base } = this.group;
    this.work += WORK_PER_NODE + WORK_PER_LABEL * degree * (depth + this.symmetries.length);
    if (depth === 0) return orbitLabels(degree, this.symmetries);
    const back = inverseOf(this.elementOf(this.path.slice(0, depth)));
    const chosen = base.slice(0, depth).map((point) => back[point]);
    const labels = orbitLabels(
      degree,
      this.symmetries.filter((symmetry) => chosen.every((point) => symmetry[point] === point)),
    );
    return imagesOf(back, labels);
  }

  private elementOf(path: readonly number[]): Permutation {
    const { levels, degree } = this.group;
    if (path.length === 0) return identityOn(degree);
    return path
      .map((choice, depth) => levels[depth].toBase(choice))
      .reduce((first, second) => imagesOf(first, second));
  }
}

/** The set's own points in the level's orbit come into question, or else the whole orbit. */
function leastChoices(level: Level, points: Uint16Array): { hash: number; choices: number[] } {
  const own: number[] = [];
  for (let at = 0; at < points.length; at++) if (level.has(points[at])) own.push(points[at]);
  const hashes = level.orbitHashes;
  let least = Infinity;
  const choices: number[] = [];
  for (const choice of own.length > 0 ? own : level.orbit) {
    const element = level.toBase(choice);
    let hash = 0;
    for (let at = 0; at < points.length; at++) hash = (hash + hashes[element[points[at]]]) | 0;
    if (hash < least) {
      least = hash;
      choices.length = 0;
    }
    if (hash === least) choices.push(choice);
  }
  return { hash: least, choices };
}
