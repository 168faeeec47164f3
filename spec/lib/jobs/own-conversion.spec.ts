import { expect } from 'chai';

import { systemOf } from '../../../lib/algebra/system.js';
import { ExactArithmetic } from '../../../lib/jobs/exact-arithmetic.js';
import { TolerantArithmetic } from '../../../lib/jobs/tolerant-arithmetic.js';
import { compareWithConversion } from '../../../lib/jobs/verify/own-conversion.js';
import { finish } from '../../../lib/runtime/steps.js';

const system = (kind: 'H' | 'V', rows: number[][]) =>
  systemOf(
    kind,
    rows[0].length,
    rows.map((row) => row.map(BigInt)),
  );

describe('a rounded result beside a conversion of the input', () => {
  const points = [
    [1, 0, 0],
    [1, 1, 0],
    [1, 0, 1],
  ];
  const facets = [
    [0, 1, 0],
    [0, 0, 1],
    [1, -1, -1],
  ];
  const compared = (rows: number[][], finding, arithmetic = new ExactArithmetic(), kind: 'H' | 'V' = 'H') =>
    finish(compareWithConversion(system('V', points), system(kind, rows), arithmetic, finding, {}));

  it('lacks a row if it was only probed and has fewer', () => {
    for (const arithmetic of [new ExactArithmetic(), new TolerantArithmetic(1e-6)]) {
      const near = [
        [0, 1, 0],
        [1e9 + 1, -1e9, -1e9],
      ];
      expect(compared(near, { isProbed: true }, arithmetic).fault).to.include('there must be 3, not 2');
      expect(compared([...near, facets[1]], { isProbed: true }, arithmetic)).to.eql({ isProbed: true });
    }
  });

  it('lacks a row if it is a part of the exact answer, however little that row cuts', () =>
    expect(compared(facets.slice(1), {}).fault).to.include('there must be 3, not 2'));

  it('stays refused unless it has just the exact rows', () => {
    const faultOf = (rows: number[][], kind?: 'V') =>
      compared(rows, { fault: 'refused' }, undefined, kind).fault;
    expect([faultOf(facets), faultOf([...facets, [1, 0, 0]])]).to.eql([undefined, undefined]);
    for (const extra of [[-1, 0, 0], facets[0], [2, -1, -1]])
      expect(faultOf([...facets, extra])).to.equal('refused');
    expect(faultOf(facets, 'V')).to.equal('refused');
  });
});
