// Inputs on which one method or one order of the rows is far behind another.
import { range } from '../../lib/runtime/steps.js';
import { type Dice, cddText, momentCurve } from '../support/inputs.js';

type Points = (number | bigint)[][];

const unit = (dimension: number, axis: number) => range(dimension).map((j) => Number(j === axis));
const hull = (points: Points) =>
  cddText(
    'V',
    points.map((point) => [1, ...point]),
  );

/** The Cartesian power. */
function power(factor: Points, exponent: number): Points {
  return exponent === 0
    ? [[]]
    : power(factor, exponent - 1).flatMap((start) => factor.map((end) => [...start, ...end]));
}

/** The free sum of so many quadrilaterals. */
const quadrilaterals = (count: number) =>
  range(count).flatMap((own) =>
    [
      [2, 0],
      [0, 1],
      [-1, 1],
      [0, -3],
    ].map((corner) => range(count).flatMap((other) => (other === own ? corner : [0, 0]))),
  );

/** The whole points x >= 0 whose weights add up to at most the capacity. */
function knapsack([weight, ...others]: number[], capacity: number): Points {
  if (weight === undefined) return [[]];
  return range(Math.floor(capacity / weight) + 1).flatMap((count) =>
    knapsack(others, capacity - count * weight).map((rest) => [count, ...rest]),
  );
}

/** The steady states of a network in which each reaction turns one substance into another, and some also a cofactor. */
function fluxCone(dice: Dice, substances: number, reactions: number) {
  const balances = range(substances + 1).map(() => range(reactions + 1).fill(0));
  for (const reaction of range(reactions)) {
    const from = reaction % substances;
    balances[from][reaction + 1] = -1;
    balances[(from + dice.between(1, substances)) % substances][reaction + 1] = 1;
    balances[substances][reaction + 1] = reaction % 6 === 0 ? (reaction % 12) / 3 - 1 : 0;
  }
  const signs = range(reactions).map((reaction) => unit(reactions + 1, reaction + 1));
  const equations = range(balances.length).map((row) => row + 1);
  return `linearity ${equations.length} ${equations.join(' ')}\n${cddText('H', [...balances, ...signs])}`;
}

/** Its group only permutes the apexes, so it is large and saves nothing. */
function pyramids(base: Points, count: number): Points {
  const [{ length: dimension }] = base;
  return [
    ...base.map((point) => [...point, ...range(count).fill(0)]),
    ...range(count).map((apex) => unit(dimension + count, dimension + apex)),
  ];
}

export const HARD_FAMILIES: Record<string, (dice: Dice) => string> = {
  'simplex-product.ext': () =>
    hull(
      power(
        range(61).map((axis) => unit(60, axis)),
        2,
      ),
    ),
  'dwarfed-cube.ext': () =>
    hull([
      range(100).fill(0),
      ...range(100 * 100).map((pair) => {
        const [long, short] = [pair % 100, Math.floor(pair / 100)];
        return range(100).map((axis) => (axis === long ? 2 : Number(axis === short)));
      }),
    ]),
  'cube-corners.ext': () => hull(power([[0], [1]], 13)),
  'knapsack.ext': () => hull(knapsack([2, 3, 5, 8, 13, 21, 34, 55], 80)),
  'cyclic-product.ext': () =>
    hull(
      power(
        momentCurve(12, 4).map((row) => row.slice(1)),
        3,
      ),
    ),
  'polygon-sums.ext': () => hull(power(quadrilaterals(3), 3)),
  'pyramids.ext': (dice) =>
    hull(
      pyramids(
        dice.zeroOnePoints(50, 11).map((row) => row.slice(1)),
        7,
      ),
    ),
  'flux-modes.ine': (dice) => fluxCone(dice, 22, 56),
};
