import { seededRandom } from '../../algebra/numbers/random.js';
import { CanonicalImage } from './canonical-image.js';
import { Group } from './group.js';
import type { FacetOrbit } from './orbit-list.js';
import { type RowSet, imagesOf, pointsOf } from './permutations.js';

/** The image under a uniformly random element, which is a product of one transversal element of each level. */
function randomImage(points: Uint16Array, { levels }: Group, random: () => number): Uint16Array {
  return levels.reduce(
    (images, level) => imagesOf(images, level.toBase(level.orbit[Math.floor(random() * level.orbit.length)])),
    points,
  );
}

/**
 * One set of each orbit of a subgroup within an orbit of a group. It walks at random from the sets that it has, and it is
 * complete when the sizes of their orbits add up. Uniform steps find the large orbits, and steps by one generator the small.
 */
export function splitOrbit({ facet, size }: FacetOrbit, group: Group, subgroup: Group): RowSet[] {
  const random = seededRandom(1);
  const known = new Set<RowSet>();
  const sets: RowSet[] = [];
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  let points = pointsOf(facet);
  for (let left = size; ;) {
    const image = new CanonicalImage(subgroup, points);
    if (!known.has(image.set)) {
      known.add(image.set);
      sets.push(image.set);
      if ((left -= image.orbitSize()) === 0n) return sets;
    }
    points = pointsOf(pick(sets));
    points =
      random() < 0.5
        ? randomImage(points, group, random)
        : imagesOf(randomImage(points, subgroup, random), pick(group.generators));
  }
}
