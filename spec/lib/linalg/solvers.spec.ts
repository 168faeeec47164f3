import { expect } from 'chai';
import fc from 'fast-check';

import { determinantSize, determinantSizeInIntegers, toTwinRow } from '../../../lib/linalg/determinant.js';
import { ExactSolver } from '../../../lib/linalg/lifting.js';
import { FIRST_PRIME, primeBelow, toSparse } from '../../../lib/linalg/modular.js';
import { findSpan, rankOf } from '../../../lib/linalg/span.js';
import { combine, dot } from '../../../lib/linalg/vectors.js';
import { RowTable } from '../../../lib/numbers/row-table.js';
import { finish, range } from '../../../lib/steps.js';
import { eliminate } from '../../../lib/verify/elimination.js';
import { check } from '../../support/properties.js';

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

function expectSolved(matrix: bigint[][], side: bigint[]) {
  const solver = ExactSolver.of(matrix.map(toSparse));
  expect(solver === undefined).to.equal(determinantSizeInIntegers(matrix) === 0n);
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
    const product = BigInt(FIRST_PRIME) * BigInt(primeBelow(FIRST_PRIME));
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
        const { independent: ids, lines } = finish(findSpan(RowTable.of(rows[0].length, rows)));
        const nullity = eliminate(rows, rows[0].length).lines.length;
        expect([lines.length, ids.length, eliminate(lines, rows[0].length).lines.length]).to.eql([
          nullity,
          rows[0].length - nullity,
          ids.length,
        ]);
        expect(lines.every((line) => rows.every((row) => dot(row, line) === 0n))).to.equal(true);
      }),
    ));

  it('finds in doubles the determinant of integers, or leaves it to them', () =>
    check(
      fc.property(tables(0), (matrix) => {
        expect(determinantSize(matrix.map(toTwinRow))).to.equal(determinantSizeInIntegers(matrix));
      }),
      600,
    ));
});
