import { expect } from 'chai';

import { combine } from '../../../../lib/algebra/linear/vectors.js';
import { RowTable } from '../../../../lib/algebra/numbers/row-table.js';
import { ImplicationTester } from '../../../../lib/lp/redundancy/implication.js';
import { MultipleIndex } from '../../../../lib/lp/redundancy/multiples.js';
import { range } from '../../../../lib/runtime/steps.js';
import { Dice, type Entry, SQUARE, cube } from '../../../support/inputs.js';

const table = (rows: Entry[][]) =>
  RowTable.of(
    rows[0].length,
    rows.map((row) => row.map(BigInt)),
  );

/** The answers with the kernel, which must be those without it, and how many needed integer pivoting. */
function judge(base: Entry[][], targets: Entry[][]) {
  const [fast, plain] = [true, false].map((usesKernel) => {
    const tester = new ImplicationTester(table(base), usesKernel);
    for (const id of range(base.length)) tester.activate(id);
    const rows = table(targets);
    const answers = range(rows.count).map((index) => tester.implies(rows, index));
    tester.dispose();
    return { answers, exactTests: tester.exactTests };
  });
  expect(fast.answers).to.eql(plain.answers);
  return fast;
}

const inverseModulo = (value: bigint, modulus: bigint): bigint =>
  value % modulus === 1n ? 1n : modulus - (modulus * inverseModulo(modulus % value, value) - 1n) / value;

describe('the index of multiples', () => {
  it('compares hardly any rows exactly, at 100 columns and in mixed units', () => {
    const dice = new Dice(6);
    const rows = dice
      .halfspaces(600, 100, 1000)
      .map((row) => row.map((entry, j) => entry * (j === 3 ? 1e9 : 1)));
    const index = new MultipleIndex(table(rows));
    for (const id of range(300)) index.add(id);
    const targets = table([...rows.slice(300), rows[7].map((entry) => 3 * entry)]);
    expect(range(301).map((row) => index.find(targets, row))).to.eql([...range(300).fill(-1), 7]);
    expect(index.comparisons).to.be.below(4);
  });
});

describe('the floating simplex', () => {
  it('proves generic rows by its error bounds', () => {
    const dice = new Dice(3);
    const { answers, exactTests } = judge(dice.halfspaces(60, 6, 1000), dice.halfspaces(300, 6, 1200, 2400));
    expect(answers).to.include.members([true, false]);
    expect(exactTests).to.equal(0);
  });

  it('proves degenerate rows by integer certificates', () => {
    const dice = new Dice(4);
    const touching = range(300).map(() => range(5).map(() => dice.between(-2, 3)));
    const targets = touching.map((normal, index) => [
      normal.reduce((sum, entry) => sum + Math.abs(entry), -(index % 2)),
      ...normal,
    ]);
    const { answers, exactTests } = judge([...cube(5), [5, 1, 1, 1, 1, 1]], targets);
    expect(answers).to.eql(targets.map((_, index) => index % 2 === 0));
    expect(exactTests).to.equal(0);
  });

  it('gives the same answers on rows so sparse that it skips their zeros, and on denser ones among them', () => {
    const dice = new Dice(8);
    const sparse = (count: number) =>
      range(count).map((at) => {
        const row = range(25).fill(0).with(0, dice.between(3, 9));
        for (let entry = 0; entry <= at % 4; entry++) row[dice.between(1, 25)] = dice.between(-3, 4);
        return row;
      });
    const { answers, exactTests } = judge([...cube(24), ...sparse(40)], sparse(60));
    expect(answers).to.include.members([true, false]);
    expect(exactTests).to.be.below(6);
  });

  for (const digits of [17n, 20n, 400n]) {
    it(`leaves a margin of one in 10^${digits} to integer pivoting`, () => {
      const big = 10n ** digits;
      const { answers, exactTests } = judge(
        SQUARE,
        [-1n, 0n, 1n].map((margin) => [2n * big + margin, -big, -big]),
      );
      expect(answers).to.eql([false, true, true]);
      expect(exactTests).to.equal(3);
    });
  }

  it('does not take a rounded integer certificate for an exact one', () => {
    // Each target lies just outside the cone of the two rows, and its products with them pass 2^53.
    for (const [first, second] of [
      [34534051n, 24531649n],
      [40000003n, 28657031n],
      [61803399n, 38196602n],
    ]) {
      const targets = range(200)
        .map((k) => first * BigInt(k) + inverseModulo(second, first))
        .map((x) => [x, (x * second) / first]);
      expect(targets.every(([x, y]) => x * second - y * first === 1n)).to.equal(true);
      expect(
        judge(
          [
            [first, second],
            [1, 2],
          ],
          targets,
        ).answers,
      ).not.to.include(true);
    }
  });

  it('allows for the rounding of a long target, where doubles leave no residual', () => {
    const dice = new Dice(7);
    const targets = range(300).map(() => {
      const [first, second] = range(2).map(() => 2n ** 60n + BigInt(dice.between(0, 4096)));
      return [first, second, first + second - 1n];
    });
    expect(
      judge(
        [
          [1, 0, 1],
          [0, 1, 1],
          [0, 0, 1],
        ],
        targets,
      ).answers,
    ).not.to.include(true);
  });

  it('sees a row leave the span of the others by one part in 2^55', () => {
    const [first, second] = [34534051n, 24531649n];
    const targets = range(80)
      .map((k) => first * BigInt(k) + inverseModulo(second, first))
      .map((x) => [x, (x * second) / first]);
    expect(judge([[first, second]], targets).answers).not.to.include(true);
  });

  it('is right on rows that miss a vertex by one part in 2^50', () => {
    const dice = new Dice(5);
    for (let round = 0; round < 40; round++) {
      const base = dice.halfspaces(4, 3, 900, 1100).map((row) => row.map(BigInt));
      const weights = [0n, ...range(3).map(() => BigInt(dice.between(1, 2 ** 40)))];
      const onFace = range(4).map((j) => base.reduce((sum, row, at) => sum + weights[at] * row[j], 0n));
      const { answers } = judge(base, [
        onFace,
        ...range(4).flatMap((j) => [1n, -1n].map((step) => onFace.with(j, onFace[j] + step))),
      ]);
      expect(answers.filter(Boolean)).to.have.length(5);
    }
  });
});

describe('long numbers in a column that follows from the others', () => {
  for (const factor of [2n ** 53n + 1n, 2n ** 64n])
    it(`leave the tests to the kernel, with the factor ${factor}`, () => {
      const dice = new Dice(3);
      const corners = range(8).map((own) => range(8).map((j) => BigInt(j === 0 || j === own)));
      const inner = range(40)
        .map(() => [dice.between(0, 8), dice.between(0, 8)].map((own) => corners[own]))
        .map(([first, second]) => first.map((entry, j) => 3n * entry + 5n * second[j]));
      const lift = (row: bigint[]) => [...row, factor * row[3] - row[5]];
      const { answers, exactTests } = judge([...corners, ...inner].map(lift), inner.map(lift));
      expect([answers.includes(false), exactTests]).to.eql([false, 0]);
    });
});

describe('a row that leaves the span of the active rows by a hair', () => {
  it('is not implied, though its rounded multipliers are integers', () => {
    for (const bits of [16n, 18n, 20n, 22n, 24n]) {
      const [first, second] = [2n ** bits + 1n, 2n ** bits - 1n];
      const tester = new ImplicationTester(
        table([
          [first, second],
          [0, 1],
        ]),
      );
      tester.activate(0);
      const half = first / 2n;
      const targets = table([
        [half + 1n, half],
        [half, half - 1n],
        [first + half, second + half - 1n],
      ]);
      expect(range(3).map((index) => tester.implies(targets, index))).to.eql([false, false, false]);
      tester.dispose();
    }
  });
});

describe('a basis of Fibonacci neighbours', () => {
  it('implies no row with a negative multiplier, however that is rounded', () => {
    const dice = new Dice(8);
    for (let [a, b] = [987n, 1597n]; b < 2n ** 27n; [a, b] = [b, a + b]) {
      const base = [
        [a, b],
        [b, a + b],
      ];
      const weights = range(200)
        .map((k) => [BigInt(-(k % 2)), BigInt(Math.ceil(2 ** (26 * dice.uniform())))])
        .map((pair, k) => (k % 4 < 2 ? pair : pair.reverse()));
      const tester = new ImplicationTester(table(base), true, Float64Array.of(1, 1));
      for (const id of [0, 1]) tester.activate(id);
      const targets = table(weights.map(([first, second]) => combine(first, base[0], second, base[1])));
      expect(weights.map((_, index) => tester.implies(targets, index))).to.eql(
        weights.map((pair) => !pair.includes(-1n)),
      );
      tester.dispose();
    }
  });
});

describe('a basis whose inverse has huge entries', () => {
  it('proves nothing unless the error bound shows it to be regular, however clear the multipliers are', () => {
    const exactTests = [2n ** 6n, 2n ** 13n].map((big) => {
      // With each row scaled to size 1, the inverse of this bidiagonal matrix has the entry big^4.
      const base = range(5).map((i) => range(5).map((j) => (j === i ? 1n : j === i - 1 ? -big : 0n)));
      base[0][0] = big;
      const tester = new ImplicationTester(table(base), true, new Float64Array(5).fill(1));
      for (const id of range(5)) tester.activate(id);
      const sum = range(5).map((j) => base.reduce((total, row) => total + row[j], 0n));
      expect(tester.implies(table([sum]), 0)).to.equal(true);
      tester.dispose();
      return tester.exactTests;
    });
    expect(exactTests).to.eql([0, 1]);
  });
});
