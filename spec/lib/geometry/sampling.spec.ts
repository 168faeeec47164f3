import { expect } from 'chai';

import { MixingWatch } from '../../../lib/geometry/sampling/mixing.js';
import { InputError, type Mixing, Polyhedron } from '../../../lib/index.js';
import { range } from '../../../lib/runtime/steps.js';
import { Dice, cube } from '../../support/inputs.js';

const simplex = (dimension: number) =>
  range(dimension + 1).map((corner) => range(dimension).map((axis) => Number(axis === corner)));
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const times = (matrix: readonly (readonly number[])[], vector: readonly number[]) =>
  matrix.map((row) => row.reduce((sum, entry, j) => sum + entry * vector[j], 0));

const SHAPES = {
  'a simplex': Polyhedron.fromGenerators(simplex(5)),
  'a needle that lies askew': Polyhedron.fromGenerators([
    [0, 0, 0],
    [1e9, 2e9, 3e9],
    [1, 0, 0],
    [0, 1, 0],
    [1e9, 2e9 + 3, 3e9],
  ]),
  'a flat set with a hidden equation': Polyhedron.fromInequalities([
    [-6, 1, 2, 3, 0],
    [6, -1, -2, -3, 0],
    [0, 1, 0, 0, 0],
    [0, 0, 1, 0, 0],
    [0, 0, 0, 1, 0],
    [0, 0, 0, 0, 1],
    [1, 1, 0, 0, -1],
  ]),
  'a polygon of many sides, far away': Polyhedron.fromGenerators(range(60).map((k) => [1e8 + k, k * k])),
};

describe('the sampler', () => {
  for (const [name, shape] of Object.entries(SHAPES))
    it(`gives the exact centroid and the exact shares of slices of ${name}`, () => {
      let size = 0;
      const points = shape.computeSample(4000, {
        seed: 3,
        onMixing: ({ effectiveSize }) => (size = effectiveSize),
      });
      expect(size).to.be.within(1500, 4000);
      const volumeOf = (part: Polyhedron) =>
        (part.computeRelativeVolume() as { value: unknown }).value as number;
      shape.computeCentroid().forEach((exact, j) => {
        const offsets = points.map((point) => point[j] - exact.toNumber());
        const deviation = Math.sqrt(mean(offsets.map((offset) => offset ** 2)));
        expect(Math.abs(mean(offsets))).to.be.below((4 * deviation) / Math.sqrt(size));
        const cut = exact.toNumber() + deviation;
        const row = [cut, ...range(shape.ambientDimension).map((axis) => -Number(axis === j))];
        const share =
          volumeOf(shape.computeIntersection(Polyhedron.fromInequalities([row]))) / volumeOf(shape);
        expect(mean(points.map((point) => Number(point[j] <= cut)))).to.be.closeTo(
          share,
          4 * Math.sqrt((share * (1 - share)) / size),
        );
      });
      const slacks = (rows: unknown[][], point: number[]) =>
        rows.map((row) => {
          const terms = [1, ...point].map((entry, j) => entry * Number(row[j]));
          return mean(terms) / mean(terms.map(Math.abs));
        });
      const [facets, equations] = [shape.computeFacets(), shape.computeEquations()];
      expect(Math.min(...points.map((point) => Math.min(...slacks(facets, point))))).to.be.above(-1e-14);
      expect(Math.max(0, ...points.flatMap((point) => slacks(equations, point)).map(Math.abs))).to.be.below(
        1e-14,
      );
    });

  it('spreads along a strip that is too thin for doubles', () => {
    const long = 10n ** 30n;
    const strip = Polyhedron.fromInequalities([
      [0, 1, -1],
      [1, -1, 1],
      [0, 1, 1],
      [2n * long, -1, -1],
    ]);
    expect(mean(strip.computeSample(2000).map(([x]) => Number(x < 2.5e29)))).to.be.closeTo(0.25, 0.04);
  });

  it('fills a disc whose walls are too many to remember', () => {
    const walls = range(4000).map((k) =>
      [1, Math.cos(k), Math.sin(k)].map((entry) => Math.round(1e6 * entry)),
    );
    const squares = Polyhedron.fromInequalities(walls)
      .computeSample(500)
      .map(([x, y]) => x * x + y * y);
    expect(mean(squares)).to.be.closeTo(0.5, 0.06);
    expect(Math.max(...squares)).to.be.within(0.98, 1.0001);
  });

  it('gives the first of the same points for a smaller count, and others for another seed', () => {
    const shape = SHAPES['a simplex'];
    expect(shape.computeSample(13, { seed: 5 })).to.deep.equal(
      shape.computeSample(7000, { seed: 5 }).slice(0, 13),
    );
    expect(shape.computeSample(1, { seed: 5 })).to.not.deep.equal(
      shape.computeSample(1, { seed: 5 + 2 ** 32 }),
    );
  });

  it('repeats a lone point, and refuses what has no uniform points', () => {
    expect(Polyhedron.fromGenerators([[1, 2]]).computeSample(2)).to.deep.equal([
      [1, 2],
      [1, 2],
    ]);
    expect(() =>
      Polyhedron.fromInequalities([
        [-1, 1],
        [0, -1],
      ]).computeSample(1),
    ).to.throw(InputError, /is empty/);
    for (const rows of [
      [
        [0, 1, 0],
        [1, -1, 0],
      ],
      [
        [0, 1, 0],
        [1, -1, 0],
        [0, 0, 1],
      ],
    ])
      expect(() => Polyhedron.fromInequalities(rows).computeSample(1)).to.throw(InputError, /is unbounded/);
    for (const count of [-1, 1.5, Infinity])
      expect(() => SHAPES['a simplex'].computeSample(count)).to.throw(InputError, /count/);
  });
});

describe('the figures of mixing', () => {
  /** Chains in which each value keeps this part of the last. */
  function judge(memory: number, count: number, offsetOfFirst = 0) {
    const dice = new Dice(1);
    const watch = new MixingWatch(8, Float64Array.of(1));
    const values = Float64Array.from(range(8), dice.normal);
    for (let at = 0; at < count; at++) {
      values[at % 8] = memory * values[at % 8] + Math.sqrt(1 - memory ** 2) * dice.normal();
      watch.add(Float64Array.of(values[at % 8] + (at % 8 === 0 ? offsetOfFirst : 0)), 0);
    }
    const mixing = watch.judge() as Mixing;
    return { ...mixing, doubt: watch.doubtAbout(mixing) };
  }

  it('give the known effective size of an autoregression, in short chains and in batches', () => {
    for (const [memory, count] of [
      [0, 1024],
      [0.5, 1024],
      [0.8, 65536],
    ]) {
      const { effectiveSize, doubt } = judge(memory, count);
      expect(effectiveSize / ((count * (1 - memory)) / (1 + memory))).to.be.within(0.7, 1.3);
      expect(doubt).to.equal(undefined);
    }
  });

  it('doubt chains that crawl or that disagree', () => {
    expect(judge(0.99, 4096).doubt).to.match(/mix poorly/);
    expect(judge(0, 4096, 3).rHat).to.be.above(1.3);
  });
});

describe('the largest ellipsoid', () => {
  it('of a simplex is centred at the centroid, and touches each facet', () => {
    for (const shape of [
      SHAPES['a simplex'],
      Polyhedron.fromGenerators([
        [1, 0, 0, 7],
        [0, 200, 0, 7],
        [0, 0, 3, 7],
      ]),
    ]) {
      const { centre, matrix } = shape.computeEllipsoid();
      shape.computeCentroid().forEach((exact, j) => expect(centre[j]).to.be.closeTo(exact.toNumber(), 1e-7));
      for (const [constant, ...normal] of shape.computeFacets().map((row) => row.map(Number)))
        expect(Math.hypot(...times(matrix, normal)) / (constant + times([normal], centre)[0])).to.be.closeTo(
          1,
          1e-6,
        );
    }
  });

  it("of a cube's image is the image of its ball, whatever the redundant rows", () => {
    const map = [
      [3, 1, 0],
      [1, 2, 1],
      [0, 1, 500],
    ];
    const rows = [...new Dice(2).halfspaces(300, 3, 1001, 1100), ...cube(3)];
    const image = Polyhedron.fromInequalities(rows).computeImage(map.map((row, i) => [i, ...row]));
    expect(Polyhedron.fromInequalities(rows).computeEllipsoid().matrix).to.deep.equal(simplex(3).slice(0, 3));
    const { centre, matrix } = image.computeEllipsoid();
    centre.forEach((entry, i) => expect(entry).to.be.closeTo(i, 1e-6));
    matrix.flat().forEach((entry, at) => expect(entry).to.be.closeTo(map.flat()[at], 1e-5));
  });
});
