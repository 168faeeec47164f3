// The benchmark's inputs, from a seed, and what each is raced against.
import { range } from '../../lib/steps.js';
import {
  Dice,
  type Entry,
  cddText,
  crossPolytope,
  cube,
  cutVectors,
  momentCurve,
  pairsOf,
} from '../support/inputs.js';

/** The triangle and perimeter inequalities of the metric polytope. */
function metricRows(nodes: number) {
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

const externalRows = {
  facets: (dice: Dice, count: number): Entry[][] => dice.halfspaces(count, 8, 1550, 4050),
  points: (dice: Dice, count: number): Entry[][] =>
    range(count).map(() => [1, ...dice.onSphere(6, 7700 * dice.uniform())]),
};

export function generateWorkloads(seed: number): Record<string, string> {
  const dice = new Dice(seed);
  return {
    'cut7.ext': cddText(
      'V',
      cutVectors(7).map((cut) => [1, ...cut]),
    ),
    'cutcone7.ext': cddText(
      'V',
      cutVectors(7)
        .slice(1)
        .map((cut) => [0, ...cut]),
    ),
    'zeroone12.ext': cddText('V', dice.zeroOnePoints(60, 12)),
    'sphere6.ext': cddText('V', dice.spherePoints(300, 6, 1000)),
    'cyclic30-10.ext': cddText('V', momentCurve(30, 10)),
    'cube16.ine': cddText('H', cube(16)),
    'cross12.ine': cddText('H', crossPolytope(12)),
    'metric6.ine': cddText('H', metricRows(6)),
    'sphere3.ext': cddText('V', dice.spherePoints(20000, 3, 1e6)),
    'facets.ine': cddText('H', dice.halfspaces(200, 8, 1000), 'facet_listing_external'),
    'facets.ine.external': cddText('H', externalRows.facets(dice, 200000)),
    'points.ext': cddText('V', dice.spherePoints(200, 6, 10000), 'vertex_listing_external'),
    'points.ext.external': cddText('V', externalRows.points(dice, 200000)),
    'redundant.ine': cddText('H', dice.halfspaces(5000, 6, 1000, 2000), 'facet_listing'),
    'tall.ine': cddText(
      'H',
      dice.halfspaces(40000, 30, 1000),
      `maximize\n0 ${dice.onSphere(30, 100).join(' ')}`,
    ),
    'topes.ine': cddText('H', dice.halfspaces(30, 4, 100, 1000), 'tope_listing'),
  };
}

export type PeerName = 'normaliz' | 'lrs' | 'scdd_gmp' | 'qconvex';

/** Our time is to be at most `ratio` times the peer's, with Node's start twice added where `allowsStart`. */
export type Target = { ratio: number } & ({ peer: PeerName; allowsStart?: boolean } | { cddInUnits: number });

/** cdd+ is not packaged, so its floating-point times are given in units of the time of lrs on this workload. */
export const UNIT_WORKLOAD = 'sphere6';

export const TARGETS: Record<string, Target> = {
  cut7: { peer: 'normaliz', ratio: 0.25 },
  cutcone7: { peer: 'normaliz', ratio: 0.25 },
  'mit729-9': { peer: 'normaliz', ratio: 1 },
  zeroone12: { peer: 'lrs', ratio: 1 },
  sphere6: { peer: 'lrs', ratio: 1 },
  'cyclic30-10': { peer: 'lrs', ratio: 1 },
  cube16: { peer: 'lrs', ratio: 1 },
  cross12: { peer: 'normaliz', ratio: 1, allowsStart: true },
  prodmT5: { peer: 'normaliz', ratio: 1, allowsStart: true },
  metric6: { peer: 'normaliz', ratio: 1, allowsStart: true },
  sphere3: { peer: 'qconvex', ratio: 5 },
  facets: { cddInUnits: 2.6, ratio: 0.5 },
  points: { cddInUnits: 1.6, ratio: 0.5 },
  redundant: { cddInUnits: 0.92, ratio: 0.5 },
  topes: { cddInUnits: 1.1, ratio: 0.5 },
  tall: { cddInUnits: 0.27, ratio: 1.5 },
};

export const MEAN_TARGET = {
  workloads: ['mit729-9', 'zeroone12', 'sphere6', 'cyclic30-10', 'cube16'],
  ratio: 0.6,
};
