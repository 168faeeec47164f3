import { expect } from 'chai';
import fc from 'fast-check';

import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { type System, systemOf } from '../../../lib/algebra/system.js';
import { project } from '../../../lib/geometry/operations/transform.js';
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
});

describe('thinning out', () => {
  const square = [
    [1, 1, 0],
    [1, -1, 0],
    [1, 0, 1],
    [1, 0, -1],
  ];
  const leeway = (growth: number) => ({
    centre: Float64Array.of(1, 0, 0),
    reach: Float64Array.of(1, 2, 2),
    growth,
  });

  it('drops a row that cuts by a rounding only within the leeway', () => {
    const system = inDoubles([...square, [2 - 2 ** -42, 1, 1], [3, 1, 1]]);
    const counts = [undefined, leeway(2 ** -50), leeway(2 ** -30)].map(
      (own) => finish(thinnedOut(system, own)).rows.count,
    );
    expect(counts).to.eql([5, 5, 4]);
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
