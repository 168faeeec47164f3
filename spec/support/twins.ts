// An integer polyhedron, and its copy in doubles: turned, stretched, moved, and in other units.
import fc from 'fast-check';

import { axesOf } from '../../lib/algebra/linear/axes.js';
import { range } from '../../lib/runtime/steps.js';
import { Dice } from './inputs.js';

export interface Disguise {
  readonly seed: number;
  /** Decimal exponents: of the stretch along the turned axes, of the distance, and of the widest ratio of units. */
  readonly stretch: number;
  readonly distance: number;
  readonly units: number;
}

export const disguises: fc.Arbitrary<Disguise> = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  stretch: fc.integer({ min: 0, max: 2 }),
  distance: fc.integer({ min: 0, max: 3 }),
  units: fc.constantFrom(0, 0, 3, 6),
});

/** Maps the rows of a file, of either representation, by x -> U (Q S x + t). A cone is not moved. */
export function disguiser(dimension: number, { seed, stretch, distance, units }: Disguise, isCone: boolean) {
  const dice = new Dice(seed);
  const draw = (of: () => number) => range(dimension).map(of);
  const axes = axesOf(
    dimension,
    range(dimension).map(() => Float64Array.from(draw(() => dice.uniform() - 0.5))),
    0,
  ).axes;
  const stretches = draw(() => 10 ** (stretch * dice.uniform()));
  const shift = draw(() => (isCone ? 0 : 10 ** distance * (dice.uniform() - 0.5)));
  const scales = draw(() => 10 ** (units * (dice.uniform() - 0.5)));
  return (kind: 'H' | 'V', [first, ...rest]: number[]) => {
    const turned = range(dimension).map((j) =>
      rest.reduce((sum, entry, i) => sum + axes[i][j] * entry * stretches[i] ** (kind === 'V' ? 1 : -1), 0),
    );
    if (kind === 'V') return [first, ...turned.map((entry, j) => (entry + first * shift[j]) * scales[j])];
    return [
      turned.reduce((sum, entry, j) => sum - entry * shift[j], first),
      ...turned.map((entry, j) => entry / scales[j]),
    ];
  };
}
