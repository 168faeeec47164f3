import { expect } from 'chai';
import fc from 'fast-check';

import { formatDecimal, formatExactly } from '../../../../lib/algebra/numbers/decimals.js';
import { abs, gcd } from '../../../../lib/algebra/numbers/integers.js';
import { parseNumber } from '../../../../lib/algebra/numbers/number-token.js';
import { TextBuffer } from '../../../../lib/algebra/numbers/text-buffer.js';
import { InputError, Rational } from '../../../../lib/index.js';
import { check } from '../../../support/properties.js';

const euclid = (a: bigint, b: bigint): bigint => (b === 0n ? abs(a) : euclid(b, a % b));
const long = fc
  .integer({ min: 1, max: 1500 })
  .chain((bits) => fc.bigInt({ min: -(1n << BigInt(bits)), max: 1n << BigInt(bits) }));

describe('numbers', () => {
  it("have Euclid's gcd at every length", () =>
    check(
      fc.property(
        long,
        long,
        long,
        (a, b, common) => void expect(gcd(a * common, b * common)).to.equal(euclid(a * common, b * common)),
      ),
    ));

  it('print as bytes like their strings', () =>
    check(
      fc.property(
        fc.oneof(
          fc.maxSafeInteger(),
          fc.integer(),
          fc.nat(9007198).map((high) => high * 1e9 + 999999999),
        ),
        (value) => {
          const text = new TextBuffer(1);
          text.integer(32, value);
          expect(text.toString()).to.equal(` ${value}`);
        },
      ),
      1000,
    ));

  it('read back from their exact decimals', () =>
    check(
      fc.property(long, fc.nat(40), fc.nat(40), fc.constantFrom(1n, 3n), (top, twos, fives, rest) => {
        const value = new Rational(top, 2n ** BigInt(twos) * 5n ** BigInt(fives) * rest);
        expect(parseNumber(formatExactly(value))).to.eql(value);
      }),
    ));

  it('print in scientific notation, or as the integer that they nearly are', () => {
    const show = (text: string, digits = 8, roundsToIntegers = true) => {
      const { numerator, denominator } = parseNumber(text);
      return formatDecimal(numerator, denominator, Infinity, { digits, isFixed: true, roundsToIntegers });
    };
    expect(['1/3', '-2/3', '2.0000005', '-1e-9', '2.00001', '1e400', '0'].map((text) => show(text))).to.eql([
      '3.33333333e-01',
      '-6.66666667e-01',
      '2',
      '0',
      '2.00001000e+00',
      '1.00000000e+400',
      '0',
    ]);
    expect([show('9.9996', 3), show('2.0000005', 7, false), show('1/7', 25)]).to.eql([
      '1.000e+01',
      '2.0000005e+00',
      '1.4285714285714285714285714e-01',
    ]);
  });

  it('are exact fractions', () => {
    const [third, half] = [new Rational(-2n, -6n), new Rational(1n, 2n)];
    expect([third.add(half), third.subtract(half), third.multiply(half), third.divide(half)].join()).to.equal(
      '5/6,-1/6,1/6,2/3',
    );
    expect([
      third.compare(half),
      JSON.stringify(half),
      new Rational(10n ** 400n, 4n * 10n ** 400n + 1n).toNumber(),
    ]).to.eql([-1, '"1/2"', 0.25]);
    expect(() => new Rational(1n, 0n)).to.throw(InputError);
  });
});
