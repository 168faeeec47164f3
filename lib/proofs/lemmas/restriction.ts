// How a group acts on some points that it keeps together.
import { seededRandom } from '../../algebra/numbers/random.js';
import { Group } from '../../conversion/symmetry/group.js';
import { type Permutation, identityOn, imagesOf, inverseOf } from '../../conversion/symmetry/permutations.js';
import { range } from '../../runtime/steps.js';

/** The element when each point has the number that `numbers` gives it. */
function conjugate(element: Permutation, numbers: Permutation): Permutation {
  return imagesOf(imagesOf(inverseOf(numbers), element), numbers);
}

export function renumberedGroup({ degree, base, generators }: Group, numbers: Permutation): Group {
  return new Group({
    degree,
    base: base.map((point) => numbers[point]),
    generators: generators.map((generator) => conjugate(generator, numbers)),
  });
}

/** What the levels leave of the images of the first points, and the element that they have applied to those. */
function sift({ levels, degree }: Group, images: Uint16Array): { rest: Uint16Array; applied: Permutation } {
  let rest = images;
  let applied = identityOn(degree);
  for (const level of levels) {
    if (level.point >= rest.length || !level.has(rest[level.point])) break;
    const back = level.toBase(rest[level.point]);
    rest = imagesOf(rest, back);
    applied = imagesOf(applied, back);
  }
  return { rest, applied };
}

/** The same group with an ascending base. Its order is known, so random elements are added until that is reached. */
function withAscendingBase({ degree, levels, order }: Group): Group {
  const random = seededRandom(1);
  let group = new Group({ degree, base: [], generators: [] });
  while (group.order < order) {
    const element = levels.reduce(
      (product, level) =>
        imagesOf(product, level.toBase(level.orbit[Math.floor(random() * level.orbit.length)])),
      identityOn(degree),
    );
    const { rest } = sift(group, element);
    if (rest.some((image, point) => image !== point))
      group = new Group({ degree, base: range(degree), generators: [...group.generators, rest] });
  }
  return group;
}

export class Restriction {
  /** It names the points by their places. */
  readonly group: Group;
  /** The whole group, on numbers that start with those places. */
  private readonly whole: Group;
  private readonly pointAt: Permutation;

  constructor(group: Group, points: readonly number[]) {
    const { length } = points;
    const own = new Set(points);
    this.pointAt = Uint16Array.from([...points, ...range(group.degree).filter((point) => !own.has(point))]);
    this.whole = withAscendingBase(renumberedGroup(group, inverseOf(this.pointAt)));
    const generators = this.whole.generators
      .map((generator) => generator.slice(0, length))
      .filter((images) => images.some((image, point) => image !== point));
    this.group = new Group({ degree: length, base: range(length), generators });
  }

  /** An element of the first group that acts on the points like this one. */
  lift(element: Permutation): Permutation {
    return conjugate(inverseOf(sift(this.whole, element).applied), this.pointAt);
  }
}
