import { expect } from 'chai';
import fc from 'fast-check';

import { Basis } from '../../../../lib/algebra/linear/basis.js';
import { determinantSize, toTwinRow } from '../../../../lib/algebra/linear/determinant.js';
import { factorize, rankOf, solverOf } from '../../../../lib/algebra/linear/factorization.js';
import { residueOf, toSparse } from '../../../../lib/algebra/linear/modular.js';
import { combine, dot, primitive, unitVector } from '../../../../lib/algebra/linear/vectors.js';
import { RowTable } from '../../../../lib/algebra/numbers/row-table.js';
import { eliminate } from '../../../support/reference/elimination.js';
import { finish, range } from '../../../../lib/runtime/steps.js';
import { THRESHOLDS } from '../../../../lib/runtime/thresholds.js';
import { check } from '../../../support/properties.js';
import { withThresholds } from '../../../support/thresholds.js';

const entries = fc
  .constantFrom(2, 20, 51, 200)
  .map((bits) =>
    fc.oneof(fc.constant(0n), fc.bigInt({ min: -(1n << BigInt(bits)), max: 1n << BigInt(bits) })),
  );
const tables = (extra: number) =>
  fc.tuple(fc.integer({ min: 1, max: 9 }), entries).chain(([size, entry]) =>
    fc.array(fc.array(entry, { minLength: size, maxLength: size }), {
      minLength: size + extra,
      maxLength: size + extra,
    }),
  );

const isSingular = (matrix: bigint[][]) => eliminate(matrix, matrix.length).lines.length > 0;

function expectSolved(matrix: bigint[][], side: bigint[]) {
  const solver = withThresholds({ widestForUpdates: 0 }, () =>
    solverOf(range(matrix.length), (row) => toSparse(matrix[row])),
  );
  const size = determinantSize(matrix.map(toTwinRow));
  expect(size === 0n).to.equal(isSingular(matrix));
  if (size === 0n || THRESHOLDS.primes.some((prime) => size % BigInt(prime) !== 0n))
    expect(solver === undefined).to.equal(size === 0n);
  for (const isTransposed of solver ? [false, true] : []) {
    const { numerators, denominator } = solver.solve(side, isTransposed);
    const rows = isTransposed ? matrix.map((_, j) => matrix.map((row) => row[j])) : matrix;
    expect(rows.map((row) => dot(row, numerators))).to.eql(side.map((entry) => entry * denominator));
    expect(denominator > 0n).to.equal(true);
  }
}

describe('exact linear algebra', () => {
  it('solves by lifting what is not singular', () =>
    check(
      fc.property(tables(1), ([side, ...matrix]) => expectSolved(matrix, side)),
      300,
    ));

  it('is not misled by a determinant that its first primes divide', () => {
    const product = BigInt(THRESHOLDS.primes[0] * THRESHOLDS.primes[1]);
    expectSolved(
      [
        [product, 0n],
        [1n, 1n],
      ],
      [1n, 2n],
    );
    const wide = range(30).map((i) => range(30).map((j) => (i === j ? (i === 7 ? product : 1n) : 0n)));
    expect(rankOf(RowTable.of(30, wide))).to.equal(30);
  });

  it('finds the rank and the lines that plain elimination finds', () =>
    check(
      fc.property(tables(0), fc.constantFrom(0, 25), (matrix, padding) => {
        const rows = [...matrix.slice(1), combine(2n, matrix[0], 3n, matrix.at(-1)), matrix[0]].map((row) => [
          ...row,
          ...range(padding).map((j) => row[j % row.length]),
        ]);
        const { independent: ids, lines } = finish(factorize(RowTable.of(rows[0].length, rows)));
        const plain = eliminate(rows, rows[0].length);
        const nullity = plain.lines.length;
        expect([ids, lines]).to.eql([plain.independent, plain.lines.map(primitive)]);
        expect([lines.length, ids.length, eliminate(lines, rows[0].length).lines.length]).to.eql([
          nullity,
          rows[0].length - nullity,
          ids.length,
        ]);
        expect(lines.every((line) => rows.every((row) => dot(row, line) === 0n))).to.equal(true);
      }),
    ));

  it('keeps a row that is a multiple of the prime in its place, among few rows passed over or many', () => {
    for (const copies of [0, 40]) {
      const units = range(30).map((column) => unitVector(30, column));
      const rows = [
        units[7].map((entry) => entry * BigInt(THRESHOLDS.primes[0])),
        ...range(copies).map(() => units[0]),
        ...units,
      ];
      expect(finish(factorize(RowTable.of(30, rows))).independent).to.eql(eliminate(rows, 30).independent);
    }
  });

  it('solves for a fraction whose continued fraction has a huge term', () => {
    for (const primes of [[3], [THRESHOLDS.primes[0]]])
      withThresholds({ primes }, () => expectSolved([[BigInt(primes[0]) ** 70n - 1n]], [1n]));
  });

  it('solves where rounding would let a wrong fraction pass for the solution', () =>
    check(
      fc.property(fc.integer({ min: 3, max: 12 }), fc.bigInt({ min: 1n, max: 1000n }), (digits, small) => {
        // The first digits of this solution in base p are those of a small integer.
        expectSolved([[1n]], [small + BigInt(THRESHOLDS.primes[0]) ** BigInt(4 * digits)]);
      }),
      20,
    ));

  it('finds in doubles the determinant of integers, or leaves it to them', () =>
    check(
      fc.property(tables(0), (matrix) => {
        expect(determinantSize(matrix.map(toTwinRow))).to.equal(
          isSingular(matrix) ? 0n : Basis.spanning(matrix.length, matrix).determinant,
        );
      }),
      600,
    ));
});

describe('integers just past what doubles hold', () => {
  const long = range(40).map((k) => 2n ** 53n + 2n * BigInt(k) ** 9n + 1n);

  it('have their true residues', () => {
    for (const value of long) expect((BigInt(residueOf(value, 1_799_999)) - value) % 1_799_999n).to.equal(0n);
  });

  it('have their true determinants', () => {
    for (const value of long)
      expect(
        determinantSize(
          [
            [value, 1n],
            [value - 2n, 1n],
          ].map(toTwinRow),
        ),
      ).to.equal(2n);
  });
});

describe('a prime that hides', () => {
  const withTwo = (rows: bigint[][]) =>
    withThresholds({ primes: [3], widestForElimination: 0 }, () =>
      finish(factorize(RowTable.of(rows[0].length, rows))),
    );

  it('a column changes no pivot', () => void expect(withTwo([[2n, 1n]]).lines).to.eql([[-1n, 2n]]));

  it('a row changes no rank', () =>
    void expect(
      withTwo([
        [1n, 0n],
        [0n, 2n],
      ]).independent,
    ).to.eql([0, 1]));
});
