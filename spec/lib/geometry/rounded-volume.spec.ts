import { expect } from 'chai';
import fc from 'fast-check';

import { determinantSize, toTwinRow } from '../../../lib/algebra/linear/determinant.js';
import { abs } from '../../../lib/algebra/numbers/integers.js';
import { ROUNDED_MASSES } from '../../../lib/geometry/measures/masses.js';
import { roundedDeterminantSize } from '../../../lib/geometry/measures/rounded-determinant.js';
import { check } from '../../support/properties.js';

describe('a rounded determinant', () => {
  const row = fc.array(fc.bigInt(-(1n << 700n), 1n << 700n), { minLength: 4, maxLength: 4 });

  it('has 60 true bits, however nearly its rows depend on each other', () =>
    check(
      fc.property(fc.array(row, { minLength: 4, maxLength: 4 }), fc.bigInt(0n, 720n), (rows, closeness) => {
        const last = rows[3].map((entry, j) => rows[0][j] - rows[1][j] + (entry >> closeness));
        const twins = rows.with(3, last).map(toTwinRow);
        const exact = determinantSize(twins);
        expect(abs(roundedDeterminantSize(twins) - exact) << 60n <= exact).to.equal(true);
      }),
    ));
});

describe('rounded masses', () => {
  const masses = ROUNDED_MASSES;

  it('pass through sizes that no double holds', () => {
    const huge = masses.add(masses.unit(1), masses.unit(1), 3n << 5000n);
    expect(masses.amountOf(masses.scale(huge, 1n, 1n << 5002n)).toString()).to.equal('3/4');
  });

  it('give no amount once their roundings may have reached the twelfth digit', () => {
    const after = (count: number) => {
      let mass = masses.unit(1);
      for (let step = 0; step < count; step++) mass = masses.scale(mass, 1000n, 999n);
      return masses.amountOf(mass);
    };
    expect([after(1000) === undefined, after(2000) === undefined]).to.eql([false, true]);
  });
});
