import { expect } from 'chai';

import { RowTable } from '../../../../lib/algebra/numbers/row-table.js';
import { orderRows } from '../../../../lib/algebra/sets/ordering.js';

describe('the lexicographic order', () => {
  it('tells apart fractions whose cross products doubles cannot', () => {
    const rows = new RowTable(2);
    for (const step of [1n, 3n, 2n, 0n]) rows.append([2n ** 30n + step, 0n], 2n ** 30n + step + 1n);
    expect([...orderRows(rows, { rule: 'lexmin' })]).to.eql([3, 0, 2, 1]);
  });
});
