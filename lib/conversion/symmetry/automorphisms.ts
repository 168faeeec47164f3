// The linear maps between sets of vectors, by refining their colours and fixing one point at a time, as in McKay's
// nauty. Each candidate is checked exactly.
import { PAUSE, type Work } from '../../runtime/steps.js';
import { Colours } from './colours.js';
import { Group } from './group.js';
import { type Configuration, LinearMaps } from './linear-maps.js';
import { type Permutation, mix, orbitLabels } from './permutations.js';

function hashOfLabels(labels: Int32Array): number {
  return labels.reduce((sum, label) => (sum + label) | 0, 0);
}

/** The first point of a largest class of equal labels, or -1 if all differ. Large classes make a short base. */
function pointOfLargestClass(labels: Int32Array): number {
  const sizes = new Map<number, number>();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  let point = -1;
  let size = 1;
  labels.forEach((label, other) => {
    if ((sizes.get(label) ?? 0) > size) [point, size] = [other, sizes.get(label) ?? 0];
  });
  return point;
}

/** Vectors whose symmetries, and whose maps to other vectors, are wanted. */
export class ColouredVectors {
  private readonly colours: Colours;
  private readonly base: number[] = [];
  /** The labels before the first point of the base, and after each. */
  private readonly stages: Int32Array[];
  private readonly hashes: number[];
  private maps?: LinearMaps;

  constructor(private readonly configuration: Configuration) {
    const colours = (this.colours = Colours.of(configuration));
    const { base } = this;
    const stages: Int32Array[] = (this.stages = [
      Int32Array.from<number>(configuration.kinds, (kind, point) =>
        mix(4 * colours.between(point, point) + kind),
      ),
    ]);
    for (let point; (point = pointOfLargestClass(stages[base.length])) >= 0; base.push(point))
      stages.push(colours.refine(stages[base.length], point));
    this.hashes = stages.map(hashOfLabels);
  }

  /** Vectors with an isomorphism between them have the same one, unless their colours needed different primes. */
  get invariant(): string {
    const { vectors } = this.configuration;
    return `${vectors.length} ${vectors[0].length} ${this.hashes[0]}`;
  }

  /** @param other has the same invariant */
  isomorphismTo(other: ColouredVectors): Work<Permutation | undefined> {
    return this.extend(other, 0, other.stages[0]);
  }

  *automorphisms(): Work<Group> {
    const { base, stages, colours } = this;
    const generators: Permutation[] = [];
    const degree = stages[0].length;
    for (let depth = base.length - 1; depth >= 0; depth--) {
      const labels = stages[depth];
      const tried = [base[depth]];
      let orbits = orbitLabels(degree, generators);
      for (let image = 0; image < degree; image++) {
        if (labels[image] !== labels[base[depth]] || tried.some((point) => orbits[point] === orbits[image]))
          continue;
        const found = yield* this.extend(this, depth + 1, colours.refine(labels, image));
        if (found) orbits = orbitLabels(degree, (generators.push(found), generators));
        else tried.push(image);
      }
    }
    return new Group({ degree, base, generators });
  }

  /** A map that takes the first `depth` points of the base to those points of the target that gave it these labels. */
  private *extend(target: ColouredVectors, depth: number, labels: Int32Array): Work<Permutation | undefined> {
    const { base, stages } = this;
    yield PAUSE;
    if (hashOfLabels(labels) !== this.hashes[depth]) return undefined;
    if (depth === base.length) {
      const places = new Map(Array.from(labels, (label, point) => [label, point]));
      if (stages[depth].some((label) => !places.has(label))) return undefined;
      const permutation = Uint16Array.from(stages[depth], (label) => places.get(label) ?? 0);
      this.maps ??= new LinearMaps(this.configuration);
      return this.maps.isSymmetry(permutation, target.configuration) ? permutation : undefined;
    }
    const wanted = stages[depth][base[depth]];
    for (let next = labels.indexOf(wanted); next >= 0; next = labels.indexOf(wanted, next + 1)) {
      const found = yield* this.extend(target, depth + 1, target.colours.refine(labels, next));
      if (found) return found;
    }
    return undefined;
  }
}

export function* findAutomorphisms(configuration: Configuration): Work<Group> {
  if (configuration.vectors.length === 0) return new Group({ degree: 0, base: [], generators: [] });
  return yield* new ColouredVectors(configuration).automorphisms();
}
