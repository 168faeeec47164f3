// The benchmark's inputs, from a seed.
import { range } from '../../lib/runtime/steps.js';
import { Dice, cddText, crossPolytope, cube, cutVectors, momentCurve, pairsOf } from '../support/inputs.js';
import { HARD_FAMILIES } from './hard-families.js';

/** The triangle and perimeter inequalities of the metric polytope. */
export function metricRows(nodes: number) {
  const pairs = pairsOf(nodes);
  const triples = pairs.flatMap(([a, b]) =>
    range(nodes)
      .slice(b + 1)
      .map((c) => [a, b, c]),
  );
  return triples.flatMap((triple) => {
    const sides = range(pairs.length).filter((pair) => pairs[pair].every((node) => triple.includes(node)));
    const row = (constant: number, sign: (pair: number) => number) => [
      constant,
      ...pairs.map((_, pair) => (sides.includes(pair) ? sign(pair) : 0)),
    ];
    return [...sides.map((long) => row(0, (pair) => (pair === long ? -1 : 1))), row(2, () => -1)];
  });
}

/** The hull of the permutations of 1 to `size`: one equation, and an inequality for each proper subset. */
function permutahedron(size: number) {
  const rowOf = (subset: number) => {
    const members = range(size).map((axis) => (subset >> axis) & 1);
    const count = members.filter(Boolean).length;
    return [(-count * (count + 1)) / 2, ...members];
  };
  return `linearity 1 1\n${cddText(
    'H',
    range(2 ** size - 1).map((subset) => rowOf(2 ** size - 1 - subset)),
  )}`;
}

/** The doubly stochastic matrices, with each equation as two inequalities. */
function birkhoff(size: number) {
  const cells = range(size * size);
  const sums = range(2 * size).map((line) => [
    -1,
    ...cells.map((cell) =>
      Number(line < size ? cell % size === line : Math.floor(cell / size) === line - size),
    ),
  ]);
  return cddText('H', [
    ...cells.map((own) => [0, ...cells.map((cell) => Number(cell === own))]),
    ...sums,
    ...sums.map((row) => row.map((entry) => -entry)),
  ]);
}

type Files = (dice: Dice) => string | [base: string, external: string];

const doubles = (count: number, row: () => number[], kind: 'H' | 'V', options = '') =>
  cddText(kind, range(count).map(row), options, 'real');
const FACETS = 'facet_listing_external';
const POINTS = 'vertex_listing_external';

const WORKLOADS: Record<string, Files> = {
  'cut7.ext': () =>
    cddText(
      'V',
      cutVectors(7).map((cut) => [1, ...cut]),
    ),
  'cutcone7.ext': () =>
    cddText(
      'V',
      cutVectors(7)
        .slice(1)
        .map((cut) => [0, ...cut]),
    ),
  'zeroone12.ext': (dice) => cddText('V', dice.zeroOnePoints(60, 12)),
  'sphere6.ext': (dice) => cddText('V', dice.spherePoints(300, 6, 1000)),
  'cyclic30-10.ext': () => cddText('V', momentCurve(30, 10)),
  'c30-15.ext': () => cddText('V', momentCurve(30, 15)),
  'cube16.ine': () => cddText('H', cube(16)),
  'cross12.ine': () => cddText('H', crossPolytope(12)),
  'metric6.ine': () => cddText('H', metricRows(6)),
  'perm9.ine': () => permutahedron(9),
  'birkhoff6.ine': () => birkhoff(6),
  'sphere3.ext': (dice) => cddText('V', dice.spherePoints(20000, 3, 1e6)),
  'long6.ext': (dice) => cddText('V', dice.spherePoints(300, 6, 1e15)),
  'doubles3.ext': (dice) => doubles(20000, () => [1, ...dice.direction(3)], 'V'),
  'doubles6.ext': (dice) => doubles(300, () => [1, ...dice.direction(6)], 'V'),
  'doubles3-large.ext': (dice) => doubles(200000, () => [1, ...dice.direction(3)], 'V'),
  'doubles6-large.ext': (dice) => doubles(2000, () => [1, ...dice.direction(6)], 'V'),
  'long-vertices8.ine': (dice) => doubles(120, () => [1, ...dice.direction(8)], 'H'),
  'cloud3.ext': (dice) => doubles(1e6, () => [1, dice.normal(), dice.normal(), dice.normal()], 'V'),
  ...HARD_FAMILIES,
  'facets.ine': (dice) => [
    cddText('H', dice.halfspaces(200, 8, 1000), FACETS),
    cddText('H', dice.halfspaces(200000, 8, 1550, 4050)),
  ],
  'points.ext': (dice) => [
    cddText('V', dice.spherePoints(200, 6, 10000), POINTS),
    cddText(
      'V',
      range(200000).map(() => [1, ...dice.onSphere(6, 7700 * dice.uniform())]),
    ),
  ],
  'x-doubles.ine': (dice) => [
    doubles(200, () => [1, ...dice.direction(8)], 'H', FACETS),
    doubles(100000, () => [1.55 + 2.5 * dice.uniform(), ...dice.direction(8)], 'H'),
  ],
  'x-fractions.ine': (dice) => {
    const nearby = (entry: number, denominator = dice.between(100, 10000)) =>
      `${Math.round((entry * denominator) / 1000)}/${denominator}`;
    const rows = dice.halfspaces(100000, 8, 1550, 4050).map((row) => row.map((entry) => nearby(entry)));
    return [cddText('H', dice.halfspaces(200, 8, 1000), FACETS), cddText('H', rows, '', 'rational')];
  },
  'x-wide.ine': (dice) => [
    cddText('H', dice.halfspaces(300, 50, 1000), FACETS),
    cddText('H', dice.halfspaces(5000, 50, 5000, 11000)),
  ],
  'x-big-base.ext': (dice) => [
    cddText('V', dice.spherePoints(20000, 5, 1e5), POINTS),
    cddText(
      'V',
      range(50000).map(() => [1, ...dice.onSphere(5, 1e5 * dice.uniform() ** 0.2)]),
    ),
  ],
  'redundant.ine': (dice) => cddText('H', dice.halfspaces(5000, 6, 1000, 2000), 'facet_listing'),
  'topes.ine': (dice) => cddText('H', dice.halfspaces(30, 4, 100, 1000), 'tope_listing'),
  'tall.ine': (dice) =>
    cddText('H', dice.halfspaces(40000, 30, 1000), `maximize 0 ${dice.onSphere(30, 100).join(' ')}`),
  'lp-dense.ine': (dice) =>
    cddText('H', dice.halfspaces(400, 99, 1000), `maximize 0 ${dice.onSphere(99, 1000).join(' ')}`),
  'lp-doubles.ine': (dice) =>
    doubles(2000, () => [1, ...dice.direction(50)], 'H', `maximize 0 ${dice.direction(50).join(' ')}`),
};

/** Each workload has dice of its own, so that it does not depend on which others are chosen. */
export function generateWorkloads(seed: number, isWanted: (file: string) => boolean): Record<string, string> {
  return Object.fromEntries(
    Object.entries(WORKLOADS).flatMap(([file, make]) =>
      isWanted(file)
        ? [make(new Dice(seed))].flat().map((text, place) => [place === 0 ? file : `${file}.external`, text])
        : [],
    ),
  );
}
