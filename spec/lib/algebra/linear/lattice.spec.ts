import { expect } from 'chai';
import fc from 'fast-check';

import { rankOf } from '../../../../lib/algebra/linear/factorization.js';
import { inOwnLattice } from '../../../../lib/algebra/linear/lattice.js';
import { compareLexically } from '../../../../lib/algebra/linear/vectors.js';
import { RowTable } from '../../../../lib/algebra/numbers/row-table.js';
import { check } from '../../../support/properties.js';

describe('vectors in their own lattice', () => {
  it('have entries of 0 and ±1 in place of signs and their products', () => {
    const signs = [1n, -1n].flatMap((a) => [1n, -1n].map((b) => [1n, a, b, a * b]));
    expect(inOwnLattice(signs)).to.eql([
      [1n, 0n, 0n, 0n],
      [1n, 0n, -1n, 0n],
      [1n, -1n, 0n, 0n],
      [1n, -1n, -1n, 1n],
    ]);
  });

  it('are a linear image of the same rank, in the same order', () => {
    const vector = fc.array(fc.bigInt(-5n, 5n), { minLength: 4, maxLength: 4 });
    const rank = (rows) => rankOf(RowTable.of(rows[0].length, rows));
    return check(
      fc.property(fc.array(vector, { minLength: 1, maxLength: 8 }), fc.bigInt(1n, 6n), (rows, factor) => {
        const given = rows
          .map(([a, b, c, d]) => [a, factor * b + a, 2n * c - b, factor * d])
          .sort(compareLexically);
        const moved = inOwnLattice(given);
        expect(rank(moved)).to.equal(rank(given));
        expect(rank(given.map((row, at) => [...row, ...moved[at]]))).to.equal(rank(given));
        expect([...moved].sort(compareLexically)).to.eql(moved);
      }),
      200,
    );
  });
});
