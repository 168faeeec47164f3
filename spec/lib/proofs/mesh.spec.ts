import { expect } from 'chai';
import fc from 'fast-check';
import convexHull from 'convex-hull';

import { InvariantError, assertHull, degeneratePolytopes } from '../../../lib/api/testing/index.js';
import { InputError } from '../../../lib/runtime/errors.js';
import { range } from '../../../lib/runtime/steps.js';
import { Dice } from '../../support/inputs.js';

// prettier-ignore
const [PYRAMID, FACES] = [
  [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [1, 1, 1], [1, 1, 0], [1, 1, 0.5]],
  [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4], [0, 2, 1], [0, 3, 2]],
];
const SQUARE = PYRAMID.slice(0, 4).map((point) => point.slice(0, 2));
const turned = (faces: number[][]) => faces.map((face) => face.toReversed());
const fails = (points, faces, message: RegExp, options?) =>
  expect(() => assertHull(points, faces, options)).to.throw(InvariantError, message);

describe('assertHull', () => {
  it('takes coplanar triangles, polygons, repeated points and either orientation', () => {
    const sides = FACES.slice(0, 4);
    const fan = range(4).map((corner) => [5, (corner + 1) % 4, corner]);
    for (const faces of [
      FACES,
      turned(FACES),
      [...sides, [3, 2, 1, 0]],
      [...sides, ...fan],
      FACES.with(0, [0, 1, 7]),
    ])
      expect(() => assertHull([...PYRAMID, PYRAMID[4]], faces)).not.to.throw();
  });

  it('names a hole, an overlap, a flipped face and a point outside', () => {
    fails(PYRAMID, FACES.slice(1), /^there is a hole beside faces\[\d\]/);
    fails(PYRAMID, [...FACES, FACES[2]], /^faces overlap beside faces\[\d\]/);
    fails(PYRAMID, [...FACES, ...FACES], /^faces\[\d+\] overlaps faces\[\d+\]/);
    fails(PYRAMID, [...FACES, [0, 3, 1], [0, 1, 3]], /^faces\[7\] is flipped/);
    fails(PYRAMID, FACES.with(3, [0, 3, 4]), /^faces\[3\] is flipped/);
    fails([...PYRAMID, [1, 1, -1e-300]], FACES, /^points\[7\] is outside faces\[4\]/);
    fails(
      PYRAMID,
      FACES.map((face) => face.map((corner) => (corner === 4 ? 6 : corner))),
      /^points\[4\] is outside/,
    );
    fails(PYRAMID, [], /no area/);
    fails(PYRAMID, FACES.with(0, [0, 1, 7]), /faces\[0\] has the corner 7, which is no point/);
    fails(PYRAMID, FACES.with(0, [0, 1]), /faces\[0\] has 2 corners, and needs 3/);
    expect(() => assertHull(PYRAMID, FACES.flat() as never)).to.throw(InputError, /list of lists/);
  });

  it('takes hulls in the plane, in four dimensions, and flat in space', () => {
    assertHull(SQUARE, [[0, 1, 2, 3]]);
    assertHull(
      SQUARE,
      range(4).map((corner) => [(corner + 1) % 4, corner]),
    );
    fails(SQUARE, [[0, 1, 2]], /points\[3\] is outside/);
    fails(SQUARE, [[0, 1, 2, 3, 0, 1, 2, 3]], /overlaps/);
    const simplex = range(5).map((point) => range(4).map((j) => Number(j === point)));
    const facets = range(5)
      .map((omitted) => range(5).toSpliced(omitted, 1))
      .map(([a, b, ...rest], at) => (at % 2 ? [b, a, ...rest] : [a, b, ...rest]));
    assertHull(simplex, facets);
    fails(simplex, facets.slice(1), /hole/);
    const base = FACES.slice(4);
    assertHull(PYRAMID.slice(0, 4), [...base, ...turned(base)]);
    fails(PYRAMID.slice(0, 4), [base[0], ...turned(base)], /is outside/);
    fails(PYRAMID.slice(0, 2), [[0, 1, 0]], /too flat/);
  });

  it('allows noise within a tolerance, also where it tilts a sliver, and no more', () => {
    const raised = [...PYRAMID, [1, 1, -1e-9]];
    assertHull(raised, FACES, { tolerance: 1e-8 });
    fails(raised, FACES, /is outside/, { tolerance: 1e-10 });
    const sliver = [...FACES.slice(0, 5), [0, 3, 7], [7, 3, 2], [0, 7, 2]];
    const dented = [...PYRAMID, [1 - 1e-9, 1 + 1e-9, 1e-9]];
    assertHull(dented, sliver, { tolerance: 1e-8 });
    fails(dented, sliver, /is outside/);
    fails(dented.with(7, [0.9, 1.1, 0.1]), sliver, /is outside/, { tolerance: 1e-8 });
  });

  it('measures a tolerance across each plane, at any scale', () => {
    const stretched = (factors: (number | bigint)[], points = PYRAMID) =>
      points.map((point) =>
        point.map((entry, j) =>
          typeof factors[j] === 'bigint' ? BigInt(2 * entry) * factors[j] : entry * factors[j],
        ),
      );
    const options = { tolerance: 1e-3 };
    for (const factors of [
      [1e7, 1, 1],
      [1e7, 1e7, 1],
      [1, 1, 1e7],
      [1e-300, 1e-300, 1e-300],
      [1e300, 1e300, 1e300],
      range(3).map(() => 10n ** 400n),
    ]) {
      assertHull(stretched(factors), FACES, options);
      fails(stretched(factors, [...PYRAMID, [1, 1, 1.5]]), FACES, /points\[7\] is outside/, options);
    }
  });

  it('passes exact hulls of a grid that is turned in doubles', () => {
    for (const angle of [0.3, 1.1, 2.5]) {
      const turn = ([x, y, z]: number[]) => [
        z,
        x * Math.cos(angle) - y * Math.sin(angle),
        x * Math.sin(angle) + y * Math.cos(angle),
      ];
      const points = range(27).map((at) => turn(turn([at % 3, Math.floor(at / 3) % 3, Math.floor(at / 9)])));
      for (const options of [undefined, { tolerance: 1e-9 }])
        expect(() => assertHull(points, convexHull(points), options)).not.to.throw();
    }
  });

  it("passes a library's hulls of degenerate points, and fails them without any one face", () =>
    fc.assert(
      fc.property(
        degeneratePolytopes({ minDimension: 3, maxDimension: 3, hugeNumbers: false }),
        fc.integer(),
        (shape, seed) => {
          const points = shape.points.map((point) => point.map(Number));
          const faces = convexHull(points);
          const at = new Dice(seed).between(0, faces.length - 1);
          assertHull(points, faces);
          fails(points, faces.toSpliced(at, 1), /hole|outside/);
        },
      ),
      { seed: 1, numRuns: 60 },
    ));
});
