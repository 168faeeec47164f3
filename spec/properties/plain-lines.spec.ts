import { expect } from 'chai';
import fc from 'fast-check';

import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { decimalExponent } from '../../lib/algebra/numbers/split-number.js';
import { verdictsText } from '../../lib/formats/cdd/verdict-text.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { range } from '../../lib/runtime/steps.js';
import { RowDigest } from '../../streams/checkpoint/row-digest.js';
import { read } from '../support/exchange.js';
import { check } from '../support/properties.js';

const number = fc.oneof(
  { weight: 20, arbitrary: fc.stringMatching(/^[-+]?\d{1,9}$/) },
  { weight: 20, arbitrary: fc.stringMatching(/^-?\d{1,17}(\.\d{0,19}0{0,9})?([eE][-+]?\d{1,2})?$/) },
  { weight: 8, arbitrary: fc.stringMatching(/^-?\d{1,17}\/[1-9]\d{0,16}$/) },
  { weight: 2, arbitrary: fc.constantFrom('.5', '1'.repeat(40), '2D1') },
);
const line = fc.oneof(
  {
    weight: 60,
    arbitrary: fc.tuple(fc.constantFrom('1', '1', '0', '2'), number, number).map((words) => words.join(' ')),
  },
  {
    weight: 6,
    arbitrary: fc.constantFrom('', '* a remark', '1 2\n3', '1 2 3 a remark', ' 1\t2  3 ', '1 2 3\r1 2 4'),
  },
  {
    weight: 1,
    arbitrary: fc.constantFrom('1 2 1-2', '1 2 e', '1 2 3/0', '-1 2 3', '1 2 3 4', '1 2,5 3', '1 2 1e99999'),
  },
);

function outline({ system: { rows } }) {
  const digest = new RowDigest();
  digest.addRows(rows);
  return [digest.mark().digest, ...range(rows.count).map((row) => rows.rationals(row).join(' '))];
}

describe('plain lines', () => {
  it('give the rows, the digest and the error that reading line by line gives', () =>
    check(
      fc.asyncProperty(
        fc.array(line, { maxLength: 30, size: 'max' }),
        fc.constantFrom('H', 'V'),
        fc.constantFrom('\n', '\r\n'),
        fc.integer({ min: 20, max: 400 }),
        async (lines, kind, end, size) => {
          const text = [`${kind}-representation`, 'begin', '***** 3 real', ...lines, 'end', ''].join(end);
          const [byBytes, byLines] = await Promise.all(
            [read(text, {}, size), (async () => parseProblem(text, 'in'))()].map((reading) =>
              reading.then(outline, (error) => error.message),
            ),
          );
          expect(byBytes).to.eql(byLines);
        },
      ),
      300,
    ));

  it('end at a lone carriage return, which counts as a line', async () => {
    const error = await read(`begin\n***** 3 real\n${'1 2 3\n'.repeat(4000)}1 2\r3\n1 2 x\nend\n`).catch(
      (caught) => caught,
    );
    expect(error.message).to.match(/^in:4005: /);
  });

  it('have the exact values of their numbers', () =>
    check(
      fc.property(fc.array(number, { minLength: 1, maxLength: 3 }), (words) => {
        const { rows } = parseProblem(
          `begin\n1 ${words.length} real\n${words.join(' ')}\nend\n`,
          'in',
        ).system;
        expect(rows.rationals(0)).to.eql(words.map((word) => parseNumber(word)));
      }),
      2000,
      { usual: {} },
    ));
});

describe('digits', () => {
  it('of a verdict are right at each power of ten', () => {
    for (const row of [
      ...range(9).flatMap((power) => [10 ** (power + 1) - 1, 10 ** (power + 1)]),
      2 ** 31 - 2,
    ]) {
      const block = {
        firstRow: row,
        rowStep: 1,
        count: 1,
        essentialCount: 0,
        codes: Int32Array.of(0, row, 2, 1, row),
      };
      expect(Buffer.from(verdictsText(block)).toString()).to.equal(`${row} r: 1 ${row} =#${row}\n`);
    }
  });

  it('before the point are counted as in scientific notation', () => {
    for (const exponent of range(161).map((step) => step - 80))
      for (const mantissa of [1.0000001, 3, 9.999999])
        expect(decimalExponent(Number(`${mantissa}e${exponent}`))).to.equal(exponent);
  });
});
