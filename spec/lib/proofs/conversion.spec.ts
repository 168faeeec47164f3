import { expect } from 'chai';
import fc from 'fast-check';
import { combine, isZero } from '../../../lib/algebra/linear/vectors.js';
import { splitRows, systemOf } from '../../../lib/algebra/system.js';
import { convertWhole } from '../../../lib/conversion/convert.js';
import { findConversionFault } from '../../../lib/proofs/conversion.js';
import { finish } from '../../../lib/runtime/steps.js';
import { anySystems, check } from '../../support/properties.js';

describe('the check of a conversion', () => {
  const spoilt = fc
    .tuple(anySystems({ minDimension: 2, maxDimension: 5, maxRows: 12 }), fc.nat())
    .map(([input, pick]) => {
      const result = finish(convertWhole(input)).system;
      const { ordinary, linear } = splitRows(result);
      const faultWith = (rows: bigint[][], lines = linear, isQuick = false) =>
        finish(
          findConversionFault(input, systemOf(result.representation, input.rows.width, rows, lines), {
            isQuick,
          }),
        );
      return { ordinary, linear, faultWith, at: pick % Math.max(1, ordinary.length) };
    });

  it('misses no dropped row, unless it is quick', () =>
    check(
      fc.property(spoilt, ({ ordinary, linear, faultWith, at }) => {
        // The origin and 1 >= 0 may go unwritten.
        fc.pre(ordinary.length > 0 && !isZero(ordinary[at].slice(1)));
        expect(faultWith(ordinary.toSpliced(at, 1))).to.match(/missing/);
        expect(faultWith(ordinary.toSpliced(at, 1), linear, true)).to.equal(undefined);
        if (linear.length > 0) expect(faultWith(ordinary, linear.slice(1))).to.match(/missing/);
      }),
    ));

  it('decides exactly where its prime hides the rank, and where doubles overflow', () =>
    check(
      fc.property(anySystems(), fc.constantFrom(67108859n, 10n ** 400n), (input, factor) => {
        const { ordinary, linear } = splitRows(input);
        const [scaled, scaledLinear] = [ordinary, linear].map((rows) =>
          rows.map((row) => row.map((entry) => entry * factor)),
        );
        const disguised = systemOf(input.representation, input.rows.width, scaled, scaledLinear);
        expect(finish(findConversionFault(disguised, finish(convertWhole(input)).system))).to.equal(
          undefined,
        );
      }),
    ));

  it('names a repeated, a redundant and an invalid row', () =>
    check(
      fc.property(spoilt, ({ ordinary, linear, faultWith, at }) => {
        fc.pre(ordinary.length > 1);
        const [row, other] = [ordinary[at], ordinary.at(at - 1)!];
        const last = `row ${linear.length + ordinary.length + 1}`;
        expect(faultWith([...ordinary, combine(3n, row, 0n, row)])).to.equal(
          `${last} repeats row ${linear.length + at + 1}`,
        );
        expect(faultWith([...ordinary, combine(1n, row, 1n, other)])).to.equal(`${last} is not extreme`);
        expect(faultWith([...ordinary, combine(2n ** 90n, row, -1n, other)])).to.contain(`${last} violates`);
      }),
    ));
});
