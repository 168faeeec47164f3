import { seededRandom } from '../../lib/algebra/numbers/random.js';
import { range } from '../../lib/runtime/steps.js';

export type Entry = number | bigint | string;

export function cddText(
  kind: 'H' | 'V',
  rows: readonly (readonly Entry[])[],
  options = '',
  type = 'integer',
) {
  const lines = rows.map((row) => ` ${row.join(' ')}\n`).join('');
  return `${kind}-representation\nbegin\n${rows.length} ${rows[0].length} ${type}\n${lines}end\n${options}${options && '\n'}`;
}

export const cube = (dimension: number) =>
  range(2 * dimension).map((row) => [
    1,
    ...range(dimension).map((axis) => (axis === row % dimension ? (row < dimension ? 1 : -1) : 0)),
  ]);

export const crossPolytope = (dimension: number) =>
  range(2 ** dimension).map((signs) => [
    1,
    ...range(dimension).map((axis) => ((signs >> axis) & 1 ? -1 : 1)),
  ]);

export const pairsOf = (nodes: number) =>
  range(nodes).flatMap((first) =>
    range(nodes)
      .slice(first + 1)
      .map((second) => [first, second]),
  );

export const cutVectors = (nodes: number) =>
  range(2 ** (nodes - 1)).map((side) =>
    pairsOf(nodes).map(([first, second]) => ((side >> first) ^ (side >> second)) & 1),
  );

export const momentCurve = (count: number, dimension: number) =>
  range(count).map((step) =>
    range(dimension + 1).map((power) => BigInt(step - (count >> 1)) ** BigInt(power)),
  );

/** Seeded data. */
export class Dice {
  readonly uniform: () => number;

  constructor(seed: number) {
    this.uniform = seededRandom(seed);
  }

  between = (least: number, bound: number) => least + Math.floor(this.uniform() * (bound - least));

  normal = () => Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());

  direction(dimension: number) {
    const entries = range(dimension).map(this.normal);
    const length = Math.hypot(...entries);
    return entries.map((entry) => entry / length);
  }

  onSphere = (dimension: number, radius: number) =>
    this.direction(dimension).map((entry) => Math.round(entry * radius) || 0);

  spherePoints = (count: number, dimension: number, radius: number) =>
    range(count).map(() => [1, ...this.onSphere(dimension, radius)]);

  /** Halfspaces that hold the origin, with normals of length 1000. */
  halfspaces = (count: number, dimension: number, least: number, bound = least + 1) =>
    range(count).map(() => [this.between(least, bound), ...this.onSphere(dimension, 1000)]);

  zeroOnePoints(count: number, dimension: number) {
    const corners = new Set<number>();
    while (corners.size < count) corners.add(this.between(0, 2 ** dimension));
    return [...corners].map((corner) => [1, ...range(dimension).map((axis) => (corner >> axis) & 1)]);
  }
}

export const SQUARE = [
  [0, 1, 0],
  [0, 0, 1],
  [1, -1, 0],
  [1, 0, -1],
];

/** The 120 vertices of the 600-cell, in doubles. */
export function cell600() {
  const phi = (1 + Math.sqrt(5)) / 2;
  const evenOrders = [
    '0123',
    '0231',
    '0312',
    '1032',
    '1203',
    '1320',
    '2013',
    '2130',
    '2301',
    '3021',
    '3102',
    '3210',
  ];
  const seeds = [
    [1, 1, 1, 1],
    [2, 0, 0, 0],
    [phi, 1, 1 / phi, 0],
  ];
  const points = seeds.flatMap((seed) =>
    evenOrders.flatMap((order) =>
      range(16).map((signs) =>
        [...order].map((from, axis) => ((signs >> axis) & 1 ? -1 : 1) * seed[Number(from)] || 0),
      ),
    ),
  );
  return [...new Map(points.map((point) => [point.join(), point])).values()];
}
