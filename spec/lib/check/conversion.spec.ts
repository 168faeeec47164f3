import { expect } from 'chai';

import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { ConversionChecker } from '../../../lib/check/conversion.js';
import { Rule } from '../../../lib/check/rule.js';

describe('the checker of a conversion', () => {
  /** The quadrant at (30, 30), with its corner cut off by so much. The known points are the two vertices. */
  function faultOfCorner(cut: number) {
    const rows = RowTable.ofDoubles(3, [
      [-30.000001, 1, 0],
      [-30.000001, 0, 1],
      [-60.000002 - cut, 1, 1],
      [1, 0, 0],
    ]);
    const result = RowTable.ofDoubles(3, [
      [1, 30.000001, 30.000001 + cut],
      [1, 30.000001 + cut, 30.000001],
      [0, 0, 1],
      [0, 1, 0],
    ]);
    const input = { representation: 'H', rows: rows.slice(0, 3), linearity: new Set<number>() } as const;
    const checker = new ConversionChecker(
      new Rule(input, 1e-6, result.slice(0, 2)),
      { rows, equations: [], rank: 2 },
      { first: 1e5, forEachRow: 0 },
    );
    const zeros = [
      [0, 2],
      [1, 2],
      [0, 3],
      [1, 3],
    ];
    zeros.forEach((own, index) => expect(checker.admit(result, index, own)).to.equal(undefined));
    return checker.findUnmerged(true)?.reason;
  }

  it('doubts the vertices of an unbounded set that all lie within the noise of one', () => {
    expect(faultOfCorner(1e-6)).to.contain('the vertices differ only');
    expect(faultOfCorner(1e-2)).to.equal(undefined);
  });
});
