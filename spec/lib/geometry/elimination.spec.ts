import { expect } from 'chai';
import fc from 'fast-check';

import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { type System, systemOf } from '../../../lib/algebra/system.js';
import { DropCheck } from '../../../lib/check/drops.js';
import { isSameRange } from '../../../lib/check/ranges.js';
import { Row } from '../../../lib/check/row.js';
import { Rule } from '../../../lib/check/rule.js';
import { project } from '../../../lib/geometry/operations/projection.js';
import { ExactArithmetic } from '../../../lib/jobs/exact-arithmetic.js';
import { TolerantArithmetic } from '../../../lib/jobs/tolerant-arithmetic.js';
import { thinnedOut } from '../../../lib/lp/redundancy/thinning.js';
import { finish, range } from '../../../lib/runtime/steps.js';
import { Dice } from '../../support/inputs.js';
import { check, hSystems } from '../../support/properties.js';
import { withThresholds } from '../../support/thresholds.js';

const [ELIMINATION, HULL] = [{ challengersZeal: 1e12 }, { challengersZeal: 0 }];
const inDoubles = (rows: number[][]): System => ({
  representation: 'H',
  rows: RowTable.ofDoubles(rows[0].length, rows),
  linearity: new Set(),
});

describe('projection by elimination', () => {
  it('gives the rows that the hull method gives', () =>
    check(
      fc.property(
        hSystems({ minDimension: 2, maxDimension: 5, maxRows: 10 }),
        fc.nat(),
        fc.nat(),
        (system, pick, turn) => {
          const dimension = system.rows.width - 1;
          const columns = range(1 + (pick % (dimension - 1))).map(
            (place) => dimension - ((place + turn) % dimension),
          );
          const [eliminated, hull] = [ELIMINATION, HULL].map((thresholds) =>
            withThresholds(thresholds, () => finish(project(system, columns, new ExactArithmetic()))),
          );
          expect([eliminated.rows.toIntegerRows(), eliminated.linearity]).to.eql([
            hull.rows.toIntegerRows(),
            hull.linearity,
          ]);
        },
      ),
      20,
    ));

  it('gives them within a tolerance too, where rounding has spoiled the ties', () => {
    const dice = new Dice(5);
    const axes = range(5).map(() => dice.direction(5));
    const signs = range(32).map((bits) => range(5).map((axis) => ((bits >> axis) & 1 ? 1 : -1)));
    const system = inDoubles(
      signs.map((own) => [
        1,
        ...range(5).map((j) => own.reduce((sum, sign, axis) => sum + sign * axes[axis][j], 0)),
      ]),
    );
    const [eliminated, hull] = [{ ...ELIMINATION, rowsOfFirstThinning: 20 }, HULL].map((thresholds) => {
      const methods = new TolerantArithmetic(1e-9);
      const { rows } = withThresholds(thresholds, () => finish(project(system, [4, 1, 2], methods)));
      expect(methods.takeWarnings()).to.eql([]);
      return range(rows.count).map((row) =>
        [...rows.valuesOf(row)].map((entry, _, all) => (entry / all[0]).toFixed(7)).join(),
      );
    });
    expect(eliminated).to.have.members(hull).and.have.length.above(7);
  });

  for (const [size, cut] of [
    [1e5, 1e-4],
    [1e7, 0.01],
    [1e9, 1],
  ])
    it(`keeps a facet that cuts ${cut} off the corner of a box of ${size}`, () => {
      const along = (axis: number, sign: number) => range(4).map((j) => (j === axis ? sign : 0));
      const system = inDoubles([
        ...range(4).flatMap((axis) => [
          [0, ...along(axis, 1)],
          [size, ...along(axis, -1)],
        ]),
        [-cut, 1, 1, 0, 0],
      ]);
      const { rows } = withThresholds(ELIMINATION, () =>
        finish(project(system, [1, 2, 3], new TolerantArithmetic(1e-6))),
      );
      expect(
        range(rows.count)
          .map((row) => rows.leadingSign(row))
          .sort(),
      ).to.eql([-1, 0, 0, 0, 1, 1, 1]);
    });
});

describe('a projection within a tolerance', () => {
  const projected = (rows: number[][]) => {
    const methods = new TolerantArithmetic(1e-6);
    const { count } = withThresholds(ELIMINATION, () =>
      finish(project(inDoubles(rows), [4, 3, 2], methods)),
    ).rows;
    return [count, methods.takeWarnings().some(({ message }) => message.includes('projected exactly'))];
  };

  it('stays bounded where the entries of its rows are tiny only through their units', () =>
    expect(
      projected([
        [0.04, 6e-7, 2e-8, -3.4e-9, 1],
        [-6500, -1, 0, 0, 0],
        [-240000, 0, -1, 0, 0],
        [7700, 1, 0, 0.00095, 0],
        [-0.00014, 0, 0, 0, -1],
        [0.016, 3e-7, 0, -1.7e-9, 1],
        [0.0043, 0, 0, 0, 1],
      ]),
    ).to.eql([6, true]));

  it('invents no facet where a ray leaves each row slowly', () =>
    expect(
      projected([
        [-0.014, 0.0012, 1, 0, 0],
        [4.1e-6, 1.1e-6, 0, 0, -1],
        [-0.005, 0.0004, 1, 6.2e-6, 0],
        [0.012, 0.0024, -1, 1.2e-5, 0],
      ]),
    ).to.eql([0, true]));

  it('is refused for an end that is off by far more than the tolerance', () =>
    expect(
      [2.0001, 2.001, Infinity].map((end) => isSameRange([-Infinity, 2], [-Infinity, end], 1e-6)),
    ).to.eql([true, false, false]));
});

describe('thinning out', () => {
  const square = [
    [1, 1, 0],
    [1, -1, 0],
    [1, 0, 1],
    [1, 0, -1],
  ];
  const corners = RowTable.ofDoubles(3, [
    [1, -1, -1],
    [1, 1, 1],
    [1, 1, -1],
    [1, -1, 1],
  ]);
  const checkOf = (system: System, allowance: number) =>
    new DropCheck(new Rule(system, 1e-6, corners), allowance);

  it('drops a row that cuts by a rounding only if the checker allows it', () => {
    const system = inDoubles([...square, [2 - 2 ** -36, 1, 1], [3, 1, 1]]);
    const checks = [undefined, checkOf(system, 2 ** -44), checkOf(system, 2 ** -30)];
    expect(checks.map((own) => finish(thinnedOut(system, own)).rows.count)).to.eql([5, 5, 4]);
    expect(checks[2].merged).to.eql({ distance: 1.03e-11, row: 5, isRounding: false });
  });

  it('adds up the errors of rows that are each dropped for the next', () => {
    const system = inDoubles(range(4).map((place) => [1 + place * 6e-7, 1, 0]));
    const check = checkOf(system, 1e-6);
    const dropsForNext = (place: number) =>
      check.tryDrop(new Row(system.rows, place), [{ row: new Row(system.rows, place + 1), weight: 1 }]);
    expect(range(3).map(dropsForNext)).to.eql([true, true, false]);
  });

  it('refuses a negative multiplier, the row itself, and multipliers that magnify the noise', () => {
    const system = inDoubles([
      [1, 1, 0],
      [-1, -1, 0],
      [0, 1 / 3, 1],
      [2 ** -50, -1 / 3 + 2 ** -50, -1],
    ]);
    const drops = (...weights: number[]) =>
      checkOf(system, 1e-6).tryDrop(
        new Row(system.rows, 0),
        weights.flatMap((weight, row) => (weight === 0 ? [] : { row: new Row(system.rows, row), weight })),
      );
    expect([drops(0, -1), drops(1), drops(0, 0, 2 ** 50, 2 ** 50)]).to.eql([false, false, false]);
  });

  it('keeps the equations', () => {
    const system = systemOf(
      'H',
      3,
      [
        [1n, 1n, 0n],
        [2n, 0n, 1n],
        [1n, -1n, 0n],
      ],
      [[0n, 1n, -1n]],
    );
    const { rows, linearity } = finish(thinnedOut(system));
    expect([rows.count, [...linearity], rows.integers(0)]).to.eql([3, [0], [0n, 1n, -1n]]);
  });
});
