import { expect } from 'chai';
import fc from 'fast-check';

import { splitRows } from '../../lib/algebra/system.js';
import { findLatticeFrame } from '../../lib/geometry/integers/lattice-frame.js';
import { LatticeWalk } from '../../lib/geometry/integers/lattice-walk.js';
import { InputError, Polyhedron, Rational } from '../../lib/index.js';
import { finish, range } from '../../lib/runtime/steps.js';
import { Dice, cube } from '../support/inputs.js';
import { check } from '../support/properties.js';

const REACH = 4;
const keysOf = (points: readonly (readonly bigint[])[]) => points.map(String).sort();

function bruteForce(shape: Polyhedron) {
  const { ordinary, linear } = splitRows(Polyhedron.systemOf(shape.computeCanonical()));
  const side = 2 * REACH + 1;
  const valueOf = (row: bigint[], point: bigint[]) =>
    point.reduce((sum, entry, j) => sum + entry * row[j + 1], row[0]);
  return range(side ** shape.ambientDimension)
    .map((at) =>
      range(shape.ambientDimension).map((j) => BigInt((Math.floor(at / side ** j) % side) - REACH)),
    )
    .filter(
      (point) =>
        ordinary.every((row) => valueOf(row, point) >= 0n) &&
        linear.every((row) => valueOf(row, point) === 0n),
    );
}

describe('the lattice points', () => {
  /** Some are nudged by less than doubles can see. */
  const entries = fc
    .tuple(fc.bigInt(-4n, 4n), fc.constantFrom(1n, 1n, 1n, 2n, 3n), fc.constantFrom(0n, 0n, 0n, 0n, 1n, -1n))
    .map(([top, bottom, nudge]) => new Rational(top, bottom).add(new Rational(nudge, 10n ** 25n)));
  const shapes = fc
    .tuple(
      fc.integer({ min: 1, max: 3 }),
      fc.array(fc.array(entries, { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 7 }),
    )
    .map(([dimension, points]) =>
      Polyhedron.fromGenerators(points.map((point) => point.slice(0, dimension))),
    );

  it('are those that brute force finds, from either representation', () =>
    check(
      fc.property(shapes, (shape) => {
        const expected = keysOf(bruteForce(shape));
        for (const own of [shape, shape.computeCanonical()]) {
          expect(keysOf(own.computeLatticePoints())).to.deep.equal(expected);
          expect(own.computeLatticePointCount()).to.equal(BigInt(expected.length));
        }
      }),
      20,
    ));

  it('follow a map that keeps the lattice, however it skews and flattens the set', () =>
    check(
      fc.property(shapes, fc.constantFrom(7n, 10n ** 6n + 3n, 10n ** 30n + 1n), (shape, shear) => {
        const size = shape.ambientDimension;
        const moved = (point: readonly bigint[], constant = 1n) => {
          const image = point.map((entry, j) => entry + shear * (point[j + 1] ?? constant));
          const first = image.map((entry, j) => entry + shear * (image[j - 1] ?? 0n));
          return [...first, first.reduce((sum, entry) => sum + 3n * entry, constant)];
        };
        const columns = range(size + 1).map((k) =>
          moved(
            range(size).map((j) => BigInt(j + 1 === k)),
            BigInt(k === 0),
          ),
        );
        const image = shape.computeImage(range(size + 1).map((i) => columns.map((column) => column[i])));
        expect(keysOf(image.computeLatticePoints())).to.deep.equal(
          keysOf(bruteForce(shape).map((point) => moved(point))),
        );
      }),
      10,
    ));

  it('are the same whether the walk learns from every dead end or from none', () => {
    const dice = new Dice(9);
    for (const dimension of [3, 4, 5, 6]) {
      const rows = [
        ...cube(dimension).map((row) => row.with(0, 3)),
        ...dice.halfspaces(3 * dimension, dimension, 500, 2500),
      ];
      const frame = finish(findLatticeFrame(Polyhedron.systemOf(Polyhedron.fromInequalities(rows))));
      const [eager, never] = [0, Infinity].map((workOfProgram) => {
        const walk = new LatticeWalk(frame, workOfProgram);
        const runs: string[] = [];
        for (let state = walk.advance(); state !== 'done'; state = walk.advance())
          if (state === 'run') runs.push(`${walk.point} ${walk.least} ${walk.greatest}`);
        return runs;
      });
      expect(eager).to.deep.equal(never).and.have.length.above(5);
    }
  });

  it('are found without the vertices, and in a box that is nearly all dead ends', () => {
    const simplex = (dimension: number, size: number) => [
      [size, ...range(dimension).map(() => -1)],
      ...cube(dimension)
        .slice(0, dimension)
        .map((row) => row.with(0, 0)),
    ];
    expect(Polyhedron.fromInequalities([...simplex(30, 3), ...cube(30)]).computeLatticePointCount()).to.equal(
      1n + 30n + 435n + 4060n,
    );
  });

  it('are counted past 2^53, and listed in several batches', () => {
    const box = (...sides: bigint[]) =>
      Polyhedron.fromInequalities(
        cube(sides.length).map((row, at) => [sides[at % sides.length], ...row.slice(1)]),
      );
    expect(box(10n ** 30n, 1n).computeLatticePointCount()).to.equal(6n * 10n ** 30n + 3n);
    expect(box(10n ** 15n, 50n).computeLatticePointCount()).to.equal(101n * (2n * 10n ** 15n + 1n));
    expect(new Set(keysOf(box(3000n, 1n).computeLatticePoints())).size).to.equal(18003);
    expect(() => box(10n ** 30n).computeLatticePoints()).to.throw(InputError, /too wide/);
  });

  it('are none in the empty set, and an error in an unbounded one', () => {
    expect(Polyhedron.fromInequalities([[-1, 0]]).computeLatticePointCount()).to.equal(0n);
    expect(() => Polyhedron.fromInequalities([[0, 1]]).computeLatticePoints()).to.throw(
      InputError,
      /is unbounded/,
    );
  });

  it('include, within a tolerance, those that rounding has left outside', () => {
    const triangle = Polyhedron.fromGenerators([
      [2.9999999999, 0, 1e-10],
      [0, 3.0000000001, 0],
      [0, 1e-10, 2.9999999998],
    ]);
    expect(triangle.computeLatticePointCount()).to.equal(0n);
    expect(triangle.computeLatticePointCount({ tolerance: 1e-6 })).to.equal(10n);
  });
});
