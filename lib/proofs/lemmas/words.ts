// The elements of a group as products of its generators, for a checker that knows no stabilizer chain.
import type { Group, Level } from '../../conversion/symmetry/group.js';
import { type Permutation, identityOn, imagesOf, inverseOf } from '../../conversion/symmetry/permutations.js';

/** How a point of a level's orbit is reached from the base point. */
interface Path {
  readonly parent?: Path;
  readonly generator: number;
  /** The element that undoes the path. */
  back?: Permutation;
  /** Its number among the lemma's elements, once it has one. */
  element?: number;
}

export class Words {
  /** The lines that must stand in the lemma before any word. */
  readonly lines: string[];
  private readonly paths: Map<number, Path>[];
  private readonly inverses: Permutation[];

  constructor(private readonly group: Group) {
    this.lines = group.generators.map((generator) => `generator ${generator.join(' ')}`);
    this.inverses = group.generators.map(inverseOf);
    this.paths = group.levels.map((level) => this.pathsIn(level));
  }

  /** The factors of an element of the group, of which the first acts first; none for the identity. */
  factorsOf(element: Permutation): number[] {
    const images = this.group.base.map((point) => element[point]);
    const factors: number[] = [];
    this.paths.forEach((paths, depth) => {
      const path = paths.get(images[depth]) as Path;
      if (!path.parent) return;
      const back = this.backOf(path);
      for (let later = depth + 1; later < images.length; later++) images[later] = back[images[later]];
      factors.push(this.numberOf(path));
    });
    return factors.reverse();
  }

  private pathsIn({ point, generators, degree }: Level): Map<number, Path> {
    const paths = new Map<number, Path>([[point, { generator: -1, back: identityOn(degree) }]]);
    const numbers = generators.map((generator) => this.group.generators.indexOf(generator));
    for (const [from, parent] of paths)
      generators.forEach((generator, place) => {
        if (!paths.has(generator[from])) paths.set(generator[from], { parent, generator: numbers[place] });
      });
    return paths;
  }

  private backOf(path: Path): Permutation {
    return (path.back ??= imagesOf(this.inverses[path.generator], this.backOf(path.parent as Path)));
  }

  private numberOf(path: Path): number {
    const { parent, generator } = path;
    if (!parent?.parent) return generator;
    if (path.element === undefined) {
      const line = `element ${this.numberOf(parent)}*${generator}`;
      path.element = this.lines.push(line) - 1;
    }
    return path.element;
  }
}
