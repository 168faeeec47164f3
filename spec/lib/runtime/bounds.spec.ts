// Inputs at the edges of the kernels' error bounds, where a bound that is too loose gives a wrong answer.
import { expect } from 'chai';
import fc from 'fast-check';

import { combine } from '../../../lib/algebra/linear/vectors.js';
import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { systemOf } from '../../../lib/algebra/system.js';
import { convertWhole } from '../../../lib/conversion/convert.js';
import { parseProblem } from '../../../lib/formats/problem.js';
import { plainImplies } from '../../support/reference/plain-farkas.js';
import { ExternalChecker, checkBatch } from '../../../lib/lp/redundancy/external.js';
import { ImplicationTester } from '../../../lib/lp/redundancy/implication.js';
import { unpackVerdicts } from '../../../lib/lp/redundancy/verdicts.js';
import { finish, range } from '../../../lib/runtime/steps.js';
import { Dice, cddText } from '../../support/inputs.js';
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
  it('tells apart two rows at distances that round to the same double', () => {
    const [a, b, c] = [1548008755920n, 2504730781961n, 4052739537881n];
    for (const pair of [
      [
        [b, -a, 0n],
        [c, -b, 0n],
      ],
      [
        [c, -b, 0n],
        [b, -a, 0n],
      ],
    ]) {
      const [searched, described] = bothMethods(
        systemOf('H', 3, [[0n, 1n, 0n], [0n, 0n, 1n], [1n, 0n, -1n], ...pair]),
      );
      expect(searched).to.eql(described);
    }
  });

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
      200,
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

describe('a batch of external rows', () => {
  it('gets the verdicts of integer pivoting, for rows that miss a face of the cone by 1', () =>
    check(
      fc.property(
        seeds,
        fc.constantFrom(3, 12, 24, 40),
        fc.constantFrom(2, 20, 50, 70),
        (seed, rowBits, weightBits) => {
          const dice = new Dice(seed);
          const width = dice.between(3, 6);
          const rows = range(width + dice.between(2, 8)).map(() => [
            1n << BigInt(rowBits),
            ...range(width - 1).map(() => longNumber(dice, rowBits) - longNumber(dice, rowBits)),
          ]);
          const targets = range(20).map(() =>
            range(dice.between(1, width + 1))
              .reduce(
                (sum) => combine(1n, sum, longNumber(dice, weightBits), rows[dice.between(0, rows.length)]),
                rows[0].map(() => 0n),
              )
              .map((entry, j) => entry + BigInt(j > 0 && dice.uniform() < 0.5 ? dice.between(-1, 2) : 0)),
          );
          // Long entries as decimals of up to 25 digits are the ones that doubles round.
          const table = parseProblem(cddText('H', targets), 'targets').system.rows;
          const [fast, plain] = [true, false].map((usesKernel) => {
            const checker = new ExternalChecker(systemOf('V', width, rows), { usesKernel });
            const verdicts = unpackVerdicts(
              checkBatch({ rows: table, firstRow: 1, rowStep: 1, linearity: new Set() }, () => checker),
            );
            checker.dispose();
            return verdicts;
          });
          const outline = ({ essential, multipleOf }) => [essential, multipleOf];
          expect(fast.map(outline)).to.eql(plain.map(outline));
          for (const { essential, basis, row } of fast)
            if (!essential)
              expect(
                finish(
                  plainImplies(
                    basis.map((id) => rows[id - 1]),
                    targets[row - 1],
                  ),
                ),
              ).to.equal(true);
        },
      ),
      200,
      { usual: {} },
    ));
});

describe('a flood along edges', () => {
  it('gives the rays of a scan, also when rows come that pass through rays', () =>
    check(
      fc.property(
        seeds,
        fc.integer({ min: 2, max: 5 }),
        fc.constantFrom(6, 40, 1e4, 1e15),
        (seed, dimension, radius) => {
          const points = new Dice(seed).spherePoints(40, dimension, radius).map((row) => row.map(BigInt));
          const [flooded, scanned] = (['flood', 'scan'] as const).map((gathering) =>
            finish(
              convertWhole(systemOf('V', dimension + 1, points), {
                gathering,
                ordering: { rule: 'minindex' },
                method: 'double-description',
                keepsOrder: true,
              }),
            ).system.rows.toIntegerRows(),
          );
          expect(flooded.map(String).sort()).to.eql(scanned.map(String).sort());
        },
      ),
      60,
      { usual: {} },
    ));
});
