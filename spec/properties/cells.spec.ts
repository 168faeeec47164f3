import { expect } from 'chai';
import fc from 'fast-check';

import { eliminate } from '../../lib/algebra/linear/bareiss.js';
import { determinantSize, toTwinRow } from '../../lib/algebra/linear/determinant.js';
import { degeneratePolytopes, flatPolytopes, polytopes } from '../../lib/api/testing/index.js';
import { Polyhedron, Rational } from '../../lib/index.js';
import { range } from '../../lib/runtime/steps.js';
import { Dice, cube } from '../support/inputs.js';
import { anySystems, check, rational, valueAt } from '../support/properties.js';

type Point = readonly bigint[];

const QUIET = { onWarning: () => undefined };
const pointSets = (maxDimension: number) =>
  fc.oneof(...[polytopes, degeneratePolytopes, flatPolytopes].map((make) => make({ maxDimension })));
const squareOf = (point: Point) => point.reduce((sum, entry) => sum + entry * entry, 0n);
const grid = (side: number, dimension: number) =>
  range(side ** dimension).map((at) =>
    range(dimension).map((j) => BigInt(Math.floor(at / side ** j) % side)),
  );

/** The simplices are not flat, add up to the volume, and meet side to side: a side is shared by two, or lies in a facet. */
function expectTriangulation(points: readonly (readonly (Rational | bigint)[])[], simplices: number[][]) {
  const hull = Polyhedron.fromGenerators(points);
  const measureOf = (shape: Polyhedron) => (shape.computeRelativeVolume() as { value: Rational }).value;
  const parts = simplices.map((corners) =>
    Polyhedron.fromGenerators(corners.map((corner) => points[corner])),
  );
  expect(new Set(parts.map((part) => part.computeDimension()))).to.deep.equal(
    new Set([hull.computeDimension()]),
  );
  const sum = parts.map(measureOf).reduce((total, part) => total.add(part));
  expect(sum.divide(measureOf(hull)).toNumber()).to.be.closeTo(1, 1e-12);
  const sides = new Map<string, number>();
  for (const side of simplices.flatMap((corners) => corners.map((_, k) => corners.toSpliced(k, 1).join())))
    sides.set(side, (sides.get(side) ?? 0) + 1);
  const facets = hull.computeFaces({ dimension: Math.max(0, hull.computeDimension() - 1) });
  for (const [side, count] of hull.computeDimension() > 0 ? sides : []) {
    const isOuter = facets.some(({ rows }) =>
      side.split(',').every((corner) => rows.includes(Number(corner))),
    );
    expect(count, side).to.equal(isOuter ? 1 : 2);
  }
}

function expectEmptySpheres(points: readonly Point[], simplices: number[][]) {
  for (const corners of simplices) {
    const side = eliminate(corners.map((corner) => [...points[corner], 1n]));
    const lifted = (point: Point) => [...point, 1n, squareOf(point)];
    const signs = points.map(
      (point) => side * eliminate([...corners.map((corner) => points[corner]), point].map(lifted)),
    );
    expect(side).to.not.equal(0);
    expect(signs).to.not.include(-1);
  }
}

const volumeOf = (points: readonly Point[], simplices: number[][]) =>
  simplices.reduce(
    (sum, corners) => sum + determinantSize(corners.map((corner) => toTwinRow([1n, ...points[corner]]))),
    0n,
  );

describe('faces', () => {
  it('are as many as the f-vector says, and each has just the rows that it touches', () =>
    check(
      fc.property(anySystems({ maxDimension: 5, maxRows: 8 }), (system) => {
        const shape = Polyhedron.ofSystem(system);
        if (shape.isEmpty()) return void expect(() => shape.computeFaces()).to.throw(/is empty/);
        const { fVector, dimension } = shape.computeInfo();
        const faces = shape.computeFaces();
        const keysOf = (some: typeof faces) => some.map(({ rows }) => rows.join()).sort();
        expect(new Set(keysOf(faces)).size).to.equal(faces.length);
        fVector.forEach((count, own) => {
          const level = keysOf(faces.filter((face) => face.dimension === own));
          expect(level)
            .to.have.length(count)
            .and.deep.equal(keysOf(shape.computeFaces({ dimension: own })));
        });
        const all = range(system.rows.count);
        for (const { rows, dimension: own } of [...faces, ...shape.computeFaces({ dimension })]) {
          if (system.representation === 'H') {
            const face = Polyhedron.ofSystem({ ...system, linearity: new Set(rows) });
            const isTight = (row: number) => {
              const best = face.maximize(system.rows.rationals(row));
              return best.status === 'optimal' && best.value.numerator === 0n;
            };
            expect([face.computeDimension(), all.filter(isTight)]).to.deep.equal([own, rows]);
            continue;
          }
          const isOn = (facet: Rational[], row: number) => {
            const [lead, ...rest] = system.rows.integers(row).map(rational);
            return valueAt(facet.with(0, facet[0].multiply(lead)), rest).numerator === 0n;
          };
          const isCone = all.every((row) => system.rows.leadingSign(row) === 0);
          const around = shape
            .computeFacets()
            .filter((facet) => rows.every((row) => isOn(facet, row)) && !(isCone && facet[0].numerator));
          expect(all.filter((row) => around.every((facet) => isOn(facet, row)))).to.deep.equal(rows);
        }
      }),
      60,
    ));
});

describe('triangulations', () => {
  it('by pulling make up the polytope, from either representation', () =>
    check(
      fc.property(pointSets(4), ({ points }) => {
        const hull = Polyhedron.fromGenerators(points);
        expectTriangulation(points, hull.computeTriangulation());
        expectTriangulation(hull.computeVertices(), hull.computeCanonical().computeTriangulation());
      }),
      10,
    ));

  it('by Delaunay make up the hull, use the first of equal sites, and have empty spheres', () =>
    check(
      fc.property(pointSets(4), ({ points, dimension }) => {
        const simplices = Polyhedron.fromGenerators(points).computeDelaunay(QUIET);
        expectTriangulation(points, simplices);
        const firsts = points.map((point) => points.findIndex((other) => other.join() === point.join()));
        expect(new Set(simplices.flat())).to.deep.equal(new Set(firsts));
        if (simplices[0].length > dimension) expectEmptySpheres(points, simplices);
      }),
      25,
    ));

  it('are as good in exact doubles, by error bounds and in long integers', () => {
    const dice = new Dice(4);
    const sphere = grid(7, 3).filter((point) => squareOf(point.map((entry) => entry - 3n)) === 9n);
    for (const points of [
      grid(6, 2),
      grid(3, 3),
      sphere,
      range(30).map(() => dice.onSphere(3, 1e6).map(BigInt)),
    ]) {
      const simplices = Polyhedron.fromGenerators(points).computeDelaunay();
      expectEmptySpheres(points, simplices);
      for (const scale of [
        new Rational(10n ** 8n + 1n),
        new Rational(10n ** 20n + 1n, 3n ** 45n),
        new Rational(1n, 7n ** 200n),
      ]) {
        const moved = points.map((point) => point.map((entry) => rational(entry + 1000n).multiply(scale)));
        const own = Polyhedron.fromGenerators(moved).computeDelaunay();
        expectEmptySpheres(points, own);
        expect(volumeOf(points, own)).to.equal(volumeOf(points, simplices));
      }
    }
  });

  it('see a nudge that doubles lose, and go beyond the dimensions of doubles', () => {
    const dice = new Dice(5);
    const nudged = grid(4, 2).map((point) =>
      point.map((entry) => entry * 10n ** 17n + BigInt(dice.between(-30, 30))),
    );
    const wide = range(14).map(() => dice.onSphere(11, 100).map(BigInt));
    for (const points of [nudged, wide])
      expectEmptySpheres(points, Polyhedron.fromGenerators(points).computeDelaunay());
  });

  it('measure distances within a flat set, also a noisy one', () => {
    const dice = new Dice(6);
    const plain = range(25).map(() => [dice.between(0, 1000), dice.between(0, 1000)]);
    const keysOf = (points: number[][], tolerance = 0) =>
      Polyhedron.fromGenerators(points)
        .computeDelaunay({ tolerance, ...QUIET })
        .map(String)
        .sort();
    const tilted = (noise: number) => plain.map(([x, y]) => [3 * x, 4 * x + noise * dice.normal(), 5 * y]);
    expect(keysOf(tilted(0))).to.deep.equal(keysOf(plain));
    expect(keysOf(tilted(1e-10), 1e-6)).to.deep.equal(keysOf(plain));
    expect(Polyhedron.fromInequalities(cube(5)).computeTriangulation()).to.have.length(120);
  });
});

describe("Voronoi's cells", () => {
  const bisectors = (points: readonly Point[], site: Point) =>
    points.map((other) => [
      squareOf(other) - squareOf(site),
      ...site.map((entry, j) => 2n * (entry - other[j])),
    ]);

  function expectCells(points: readonly Point[], within?: Polyhedron) {
    const cells = Polyhedron.fromGenerators(points).computeVoronoi({ within, ...QUIET });
    expect(cells).to.have.length(new Set(points.map(String)).size);
    for (const { site, neighbours, cell } of cells) {
      const all = Polyhedron.fromInequalities(bisectors(points, points[site]));
      expect(cell.equals(within ? all.computeIntersection(within) : all)).to.equal(true);
      const rows = cell.toLists() as { inequalities: Rational[][] };
      if (cell.computeEquations().length === 0)
        expect(rows.inequalities).to.have.length(cell.computeFacets().length);
      neighbours.forEach((other, at) => {
        const middle = points[site].map((entry, j) => new Rational(entry + points[other][j], 2n));
        expect(valueAt(rows.inequalities[at], middle).numerator).to.equal(0n);
      });
    }
  }

  it('are the points nearest to each site, with one row for each facet', () =>
    check(
      fc.property(pointSets(4), fc.boolean(), ({ points, dimension }, isClipped) =>
        expectCells(points, isClipped ? Polyhedron.fromInequalities(cube(dimension)) : undefined),
      ),
      20,
    ));

  it('of a grid have no neighbours across a corner, also when clipped or noisy', () => {
    expectCells(grid(3, 3));
    const [{ cell }] = Polyhedron.fromGenerators([['1/3000000019'], ['1/7']]).computeVoronoi();
    expect(cell.computeVertices()).to.deep.equal([[new Rational(3000000026n, 42000000266n)]]);
    expectCells(
      grid(5, 2),
      Polyhedron.fromGenerators([
        [0, 0],
        [5, '1/2'],
        [4, 4],
        ['1/2', 3],
      ]),
    );
    const dice = new Dice(7);
    const noisy = grid(3, 2).map((point) => point.map((entry) => Number(entry) + 1e-12 * dice.normal()));
    const { neighbours } = Polyhedron.fromGenerators(noisy).computeVoronoi({ tolerance: 1e-6, ...QUIET })[4];
    expect(neighbours).to.deep.equal([1, 3, 5, 7]);
  });

  it('have the neighbours of a grid that is turned and noisy, in the plane and in space', () => {
    const dice = new Dice(8);
    const neighboursOf = (points: number[][], options = {}) =>
      Polyhedron.fromGenerators(points)
        .computeVoronoi({ ...options, ...QUIET })
        .map(({ neighbours }) => neighbours);
    for (const dimension of [2, 3])
      for (const noise of [0, 1e-10]) {
        const plain = grid(3, dimension).map((point) => point.map(Number));
        const turned = plain.map(([x, y, z = 0]) =>
          [x * Math.cos(1) - y * Math.sin(1), x * Math.sin(1) + y * Math.cos(1), z].map(
            (entry) => 50 + entry + noise * dice.normal(),
          ),
        );
        expect(neighboursOf(turned, { tolerance: 1e-6 })).to.deep.equal(neighboursOf(plain));
      }
    const near = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.3, 0.3],
      [0.1 + 0.2, 0.3],
    ];
    expect(neighboursOf(near, { tolerance: 1e-6 })).to.deep.equal(neighboursOf(near));
  });

  it('keep their facets with an outlier under a tolerance', () => {
    const sites = Polyhedron.fromGenerators([
      [0, 0],
      [1, 0],
      [2, 0],
      [3, 0],
      [2e7, 1e8],
      [-2e7, -1e8],
    ]);
    expect(sites.computeVoronoi({ tolerance: 1e-6, ...QUIET })[1].neighbours).to.deep.equal([0, 2, 4, 5]);
  });

  it('have the neighbours of an exact grid where noisy walls lie on their facets', () => {
    const dice = new Dice(9);
    const neighboursOf = (noise: number, tolerance: number) => {
      const spoiled = (points: number[][]) =>
        Polyhedron.fromGenerators(points.map((point) => point.map((entry) => entry + noise * dice.normal())));
      const within = spoiled([
        [0.5, 0.5],
        [2.5, 0.5],
        [0.5, 3.5],
        [2.5, 3.5],
      ]);
      return spoiled(grid(5, 2).map((point) => point.map(Number)))
        .computeVoronoi({ within, tolerance, ...QUIET })
        .map(({ neighbours }) => neighbours);
    };
    for (const noise of [0, 1e-15, 1e-10])
      expect(neighboursOf(noise, 1e-6)).to.deep.equal(neighboursOf(0, 0));
  });

  it('have no neighbours where they only touch the walls', () => {
    const within = Polyhedron.fromGenerators([
      [0, 0],
      [1, 0],
      [1, 2],
      [0, 2],
    ]);
    const cells = Polyhedron.fromGenerators([
      [0, 0],
      [2, 0],
      [0, 2],
      [2, 2],
    ]).computeVoronoi({ within });
    expect(cells.map(({ neighbours }) => neighbours)).to.deep.equal([[2], [], [0], []]);
  });
});
