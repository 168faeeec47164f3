import { expect } from 'chai';
import fc from 'fast-check';

import { parseNumber } from '../../../../lib/algebra/numbers/number-token.js';
import { systemText } from '../../../../lib/formats/cdd/matrix-text.js';
import { parseProblem } from '../../../../lib/formats/problem.js';
import { InputError } from '../../../../lib/index.js';
import { SQUARE, cddText } from '../../../support/inputs.js';
import { anySystems, check } from '../../../support/properties.js';

const parse = (text: string) => parseProblem(text, 'f');
const rowsIn = (text: string) => systemText(parse(text).system);
const square = (options: string, kind: 'H' | 'V' = 'H') => cddText(kind, SQUARE, options);

describe('the parser', () => {
  const CLEAN = 'H-representation\nbegin\n2 3 rational\n1 1/2 0\n-1 0 1/4\nend\n';
  const SAME = {
    'no representation line': 'begin\n2 3 integer\n1 1/2 0\n-1 0 1/4\nend',
    'any letter case': 'h-REPRESENTATION\nBEGIN\n2 3 Rational\n1 1/2 0\n-1 0 1/4\nEnd\n',
    'titles, one starting with a keyword':
      'Begin with a wedge\n3 sides\nlinearity is absent\ndigits 100\nbegin\n2 3 real\n1 1/2 0\n-1 0 1/4\nend\n',
    'other spellings of numbers': 'begin\n2 3 real\n+1. .5 -0.0\n\u22121.e0 0E5 2.5D-01\nend\n',
    'tabs and odd spaces': '\ufeffbegin\n\n2\t3\u00a0integer\n1\t1/2\u00a00\n\n \u2003-1 0 1/4 \nend\n\u001a',
    'wrapped rows and size': 'begin 2\n3\nrational\n1\n1/2 0\n-1 0\n1/4 end\n',
    'comments between and after rows':
      'begin\n* size\n2 3 integer * rows\n1 1/2 0 # one\n***** 3 stars\n% two\n-1 0 1/4 end of the list\nend\n* maximize\n',
    'a remark after the end': 'begin\n2 3 integer\n1 1/2 0\n-1 0 1/4\nend\n2 rows in all\n',
    'incidence counts': 'begin\n2 3 integer\n1 1/2 0 : 2\n-1 0 1/4 : 1\nend\n',
    "lrs's output":
      '*lrs:lrslib v.7.1\nname\nH-representation\nbegin\n***** 3 rational\nF#1 B#1 h=0 vertices/rays  1 2 I#2\n 1  1/2  0 \n-1  0  1/4 \nend\n*Totals: facets=2\n',
    "lrs's output after an overflow":
      'H-representation\nbegin\n***** 3 rational\n 1 1/2 0\n*lrs:lrslib v.7.1 gmp\nname\nH-representation\nbegin\n***** 3 rational\n 1 1/2 0\n-1 0 1/4\nend\n',
    "lcdd's output": 'begin\n 2 3 rational\n 1 1/2 0\n -1 0 1/4\nendsize = 6 x 4\nNumber Type = integer\n',
    "cddlib's output":
      'ine_file: Inequalities\nH-representation\nbegin\n 2 3 real\n  1  5.000000000E-01  0\n -1  0  2.500000000E-01\nend\n* Computation started\n',
  };
  for (const [name, text] of Object.entries(SAME))
    it(`reads ${name}`, () => void expect(rowsIn(text)).to.equal(rowsIn(CLEAN)));

  it('reads back what it prints', () =>
    check(
      fc.property(
        anySystems(),
        (system) => void expect(rowsIn(systemText(system))).to.equal(systemText(system)),
      ),
    ));

  it('gives the same value on its short path as on its long one', () => {
    const digits = fc.stringMatching(/^\d{1,18}$/);
    const tail = fc.oneof(
      fc.constant(''),
      digits.map((text) => `/1${text}`),
      fc.stringMatching(/^(\.\d{0,17})?([eE][-+]?\d{1,2})?$/),
    );
    const word = fc.tuple(fc.constantFrom('', '-', '+'), digits, tail).map((parts) => parts.join(''));
    return check(
      fc.property(fc.array(word, { minLength: 1, maxLength: 4 }), (words) => {
        expect(parse(cddText('H', [words])).system.rows.rationals(0)).to.eql(
          words.map((text) => parseNumber(text)),
        );
      }),
      1000,
    );
  });

  it('adds the rows that nonnegative stands for', () => {
    expect(rowsIn('nonnegative\nbegin\n1 3 integer\n1 -1 -1\nend')).to.contain(' 1 -1 -1\n 0 1 0\n 0 0 1\n');
  });

  const FAULTS: [string, RegExp][] = [
    ['begin\n1 2 integer\n1 2x\nend', /^f:3: "2x" is not a number/],
    ['begin\n1 2 integer\n1 O\nend', /^f:3: "O" is not a number/],
    ['begin\n1 2 integer\n1 1/0\nend', /^f:3: .*zero denominator/],
    ['begin\n1 2 real\n1 0,5\nend', /^f:3: .*decimal comma/],
    ['begin\n1 2 real\n1 NaN\nend', /^f:3: .*not a finite/],
    ['begin\n1 2 real\n1 -Infinity\nend', /^f:3: .*not a finite/],
    ['begin\n2 2 integer\n1 2\nend', /^f:4: .*too few rows: 1, where line 2 declares 2/],
    ['begin\n1 2 integer\n1 2\n3 4\nend', /^f:4: .*more rows than the 1/],
    ['begin\n2 2 integer\n1 2 3\n4\nend', /^f:3: row 1 has 3 numbers/],
    ['begin\n2 3 integer\n1 2\n3 4 5 6\nend', /^f:3: row 1 has 2 numbers/],
    ['begin\n***** 3 integer\n1 2 3\n4 5\nend', /^f:4: row 2 has 2 numbers/],
    ['begin\n1 2 integer\n1 2\n', /^f:3: .*no "end"/],
    ['begin\n1 2 float\n1 2\nend', /^f:2: "float" is not integer, rational or real/],
    ['begin\n1 0 integer\nend', /^f:2: "0" is not a column count/],
    ['1 0 0\n1 1 0\n', /^f:1: .*--from points/],
    ['', /^f:1: the file is empty/],
    ['V-representation\nbegin\n2 2 integer\n1 0\n-1 2\nend', /^f:5: .*negative first entry/],
    ['begin\n1 2 integer\n-1 2\nend\nhull', /^f:3: .*negative first entry/],
    ['V-representation\nlinearity 1 1\nbegin\n1 2 integer\n1 2\nend', /^f:5: .*must start with 0/],
    ['linearity 1 2\nbegin\n***** 2 integer\n1 2\nend', /^f:1: linearity names row 2/],
    ['linearity 2 1\nbegin\n1 2 integer\n1 2\nend', /^f:2: linearity needs/],
    ['linearity 1 1 2\nbegin\n2 2 integer\n1 2\n1 2\nend', /^f:1: .*lists more/],
    ['begin\n1 2 integer\n1 2\nend\n3 4', /^f:5: .*stands after "end"/],
    [CLEAN + CLEAN, /^f:8: a second matrix/],
    ['begin\n2000000000 9999 integer\nend', /^f:3: .*too few rows/],
    ['begin\n1 10001 integer\nend', /^f:2: .*limit of 10000/],
    ['begin\n1 1 real\n1e999999999\nend', /^f:3: the exponent .* limit/],
    [`begin\n1 1 integer\n${'7'.repeat(100001)}\nend`, /^f:3: .*more than 100000 digits/],
    ['linearity 999999999\nbegin', /^f:1: .*limit/],
    [square('maximize\n0 1'), /^f:9: maximize needs an objective of 3 numbers/],
    [square('minimize 0 1 1\n1'), /^f:9: minimize needs .* but has 4/],
    [square('equality 1 5'), /^f:9: .*row 5, which is out of range/],
    [square('strict_inequality\n2 1'), /^f:9: .*announces 2 rows but lists 1/],
    [square('preprojection 1 3'), /^f:9: .*variable 3, which is out of range/],
    [square('random 65536'), /^f:9: random needs a seed/],
    [square('random\nlexmin'), /^f:9: random needs a seed/],
    [square('zero_tolerance -1'), /^f:9: zero_tolerance needs/],
    [square('output_digits 1001'), /^f:9: output_digits needs/],
    [square('lexmin 3'), /^f:9: lexmin takes no number/],
    [square('vertex_listing'), /^f:9: vertex_listing is for V-representations/],
    [square('tope_listing\nhull'), /^f:9: tope_listing is for H-representations/],
  ];
  for (const [text, message] of FAULTS)
    it(`refuses with ${message}`, () => void expect(() => parse(text)).to.throw(InputError, message));

  it('lets the last of each group win, and the others combine', () => {
    const { options } = parse(
      square(
        'maximize 0 1 1\nrandom\n7\nincidence\nlexmax\nminimize\n1\n2 3\ncriss-cross\ndual_simplex\n#incidence\nadjacency\nequality 1 1\nlinearity 2 4 2',
      ),
    );
    expect(options).to.deep.include({
      job: 'minimize',
      ordering: { rule: 'lexmax' },
      method: 'dual-simplex',
      tightRows: [1, 3],
    });
    expect(options.objective.join()).to.equal('1,2,3');
    expect([...options.written.keys()])
      .to.include.members(['#incidence', 'adjacency'])
      .and.not.include('incidence');
  });
});
