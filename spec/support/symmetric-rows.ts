import fc from 'fast-check';

import { shuffle } from '../../lib/algebra/numbers/random.js';
import { systemOf } from '../../lib/algebra/system.js';
import { range } from '../../lib/runtime/steps.js';
import { Dice } from './inputs.js';

/** The orbits of a few rows under a group of signed permutations of the coordinates, with its generators. */
function symmetricRows(dice: Dice, dimension: number, leading: () => number) {
  const moves = range(dice.between(1, 3)).map(() => ({
    order: shuffle(range(dimension), dice.between(0, 1e6)),
    signs: range(dimension).map(() => (dice.uniform() < 0.25 ? -1 : 1)),
  }));
  const images = moves.map(({ order, signs }) => ([first, ...rest]) => [
    first,
    ...order.map((from, j) => signs[j] * rest[from] || 0),
  ]);
  const rows = new Map<string, number[]>();
  for (let seeds = dice.between(1, 4); seeds > 0; seeds--) {
    const row = [leading(), ...range(dimension).map(() => dice.between(-1, 2))];
    const orbit = new Map([[row.join(), row]]);
    for (const member of orbit.values())
      for (const image of images) orbit.set(image(member).join(), image(member));
    if (rows.size === 0 || rows.size + orbit.size < 50)
      for (const [key, member] of orbit) rows.set(key, member);
  }
  const keys = [...rows.keys()];
  return {
    rows: [...rows.values()],
    generators: images.map((image) => [...rows.values()].map((row) => keys.indexOf(image(row).join()))),
  };
}

export const symmetric = fc
  .tuple(
    fc.integer(),
    fc.integer({ min: 1, max: 5 }),
    fc.constantFrom<'H' | 'V'>('H', 'V'),
    fc.constantFrom(0, 0.7, 1),
  )
  .map(([seed, dimension, kind, shareOfOnes]) => {
    const dice = new Dice(seed);
    const { rows, generators } = symmetricRows(dice, dimension, () =>
      dice.uniform() < shareOfOnes ? (kind === 'H' ? dice.between(1, 3) : 1) : 0,
    );
    return {
      dice,
      kind,
      rows,
      generators,
      system: systemOf(
        kind,
        dimension + 1,
        rows.map((row) => row.map(BigInt)),
      ),
    };
  });
