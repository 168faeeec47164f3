// Inputs at the edges of the kernels' error bounds, where a bound that is too loose gives a wrong answer.
import { expect } from 'chai';
import fc from 'fast-check';

import { convertWhole } from '../../../lib/conversion/convert.js';
import { combine } from '../../../lib/linalg/vectors.js';
import { RowTable } from '../../../lib/numbers/row-table.js';
import { ImplicationTester } from '../../../lib/redundancy/implication.js';
import { finish, range } from '../../../lib/steps.js';
import { systemOf } from '../../../lib/system.js';
import { plainImplies } from '../../../lib/verify/plain-farkas.js';
import { Dice } from '../../support/inputs.js';
import { check, rowSet } from '../../support/properties.js';
import { withThresholds } from '../../support/thresholds.js';

const seeds = fc.noShrink(fc.integer());
const bothMethods = (system) =>
  (['reverse-search', 'double-description'] as const).map((method) =>
    rowSet(finish(convertWhole(system, { method, keepsOrder: true })).system),
  );
function longNumber(dice: Dice, bits: number) {
  return (
    BigInt.asUintN(
      bits,
      range(1 + (bits >> 4)).reduce((sum) => (sum << 16n) + BigInt(dice.between(0, 65535)), 0n),
    ) + 1n
  );
}

describe('reverse search', () => {
  it('keeps the ties of a degenerate polytope whose rows and columns have long factors, or are moved by 1', () =>
    check(
      fc.property(
        seeds,
        fc.constantFrom(8, 12, 13, 14, 18, 26, 27, 28, 54, 55, 70, 150, 420, 700),
        fc.constantFrom('H', 'V'),
        fc.nat(3),
        (seed, bits, kind, style) => {
          const dice = new Dice(seed);
          const dimension = dice.between(3, 5);
          const units = range(dimension + 1).map((j) => (style === 1 && j % 2 ? 1n : longNumber(dice, bits)));
          const rows = range(dice.between(8, 14)).map(() => {
            const factor = style === 2 && dice.uniform() < 0.5 ? longNumber(dice, bits) : 1n;
            const jitter = () => BigInt(style % 2 === 1 && dice.uniform() < 0.3 ? dice.between(-1, 1) : 0);
            return units.map(
              (unit, j) =>
                factor * unit * BigInt(j === 0 ? 2 : dice.between(-1, 1)) + (j > 0 ? jitter() : 0n),
            );
          });
          const [searched, described] = bothMethods(systemOf(kind, dimension + 1, rows));
          expect(searched).to.eql(described);
        },
      ),
      1200,
    ));
});

describe('the test of implication', () => {
  it('tells a combination of the rows from one that is off by 1, at any length and with lines', () =>
    check(
      fc.property(
        seeds,
        fc.constantFrom(4, 10, 17, 24, 26, 28, 44, 50, 53, 56),
        fc.constantFrom(1, 3, 20, 28, 45, 52),
        (seed, rowBits, weightBits) => {
          const dice = new Dice(seed);
          const width = dice.between(2, 4);
          const common = range(width).map(() => longNumber(dice, rowBits));
          // Rows that are nearly parallel, or far apart, and perhaps too few to span the space.
          const spread = dice.uniform() < 0.5 ? 2 : rowBits;
          const rows = range(dice.between(width - 1, width + 2)).map(() =>
            common.map((entry) => entry - longNumber(dice, spread)),
          );
          const targets = range(12).map(() =>
            rows
              .reduce(
                (sum, row) =>
                  combine(
                    1n,
                    sum,
                    dice.uniform() < 0.5 ? longNumber(dice, weightBits) : BigInt(dice.between(-1, 1)),
                    row,
                  ),
                common.map(() => 0n),
              )
              .map((entry) => entry + BigInt(dice.uniform() < 0.3 ? dice.between(-1, 1) : 0)),
          );
          const tester = withThresholds(
            { widestToPrecondition: 0 },
            () => new ImplicationTester(RowTable.of(width, rows)),
          );
          rows.forEach((_, id) => tester.activate(id));
          const answers = targets.map((target) => tester.implies(RowTable.of(width, [target]), 0));
          tester.dispose();
          expect(answers).to.eql(targets.map((target) => finish(plainImplies(rows, target))));
        },
      ),
      1500,
    ));
});
