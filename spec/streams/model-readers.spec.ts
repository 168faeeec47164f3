import { expect } from 'chai';
import fc from 'fast-check';

import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { overCommonDenominator } from '../../lib/algebra/numbers/rational.js';
import { SparseTable, storedRows } from '../../lib/algebra/sparse-system.js';
import { parseCoefficient, toRational } from '../../lib/formats/models/coefficients.js';
import { range } from '../../lib/runtime/steps.js';
import { expectFault, linesOf, read, warningsOf } from '../support/exchange.js';
import { check } from '../support/properties.js';

const lp = (constraints: string, rest = '') =>
  `Maximize\n obj: x + y\nSubject To\n${constraints}\n${rest}End\n`;
const constraintsOf = async (text: string, count = 1) => linesOf(await read(text)).slice(0, count);

describe('the numbers of a model', () => {
  const digits = (most: number) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
  const size = fc.oneof(
    digits(17),
    fc.tuple(digits(3), digits(4)).map((parts) => parts.join('.')),
    fc.tuple(digits(9), digits(20)).map((parts) => parts.join('.')),
    fc.tuple(digits(2), digits(14), fc.integer({ min: -20, max: 20 })).map(([a, b, c]) => `${a}.${b}e${c}`),
    fc.constantFrom('.5', '5.', '1/3', '999999999999999', '0.000000000000001', '1.000000000000000e+00'),
  );
  const number = fc.tuple(fc.constantFrom('+', '-'), size).map((parts) => parts.join(''));

  it('are exact and in lowest terms, short or long', () =>
    check(
      fc.property(number, (word) => {
        expect(toRational(parseCoefficient(word, 'in', 1))).to.eql(parseNumber(word));
      }),
      3000,
      { usual: {} },
    ));

  it('make rows over their least denominator, dense or sparse', () =>
    check(
      fc.asyncProperty(fc.tuple(number, number, number), fc.boolean(), async ([b, x, y], isWide) => {
        const others = range(isWide ? 60 : 0).map((j) => ` z${j} free\n`);
        const { system } = await read(lp(` ${y} y ${x} x >= ${b}`, `Bounds\n${others.join('')}`));
        const { integers, denominator } = overCommonDenominator([b, x, y].map((word) => parseNumber(word)));
        expect(storedRows(system) instanceof SparseTable).to.equal(isWide);
        expect([system.rows.integers(0).slice(0, 3), system.rows.denominator(0)]).to.eql([
          integers.with(0, -integers[0]),
          denominator,
        ]);
      }),
      400,
      { usual: {} },
    ));
});

describe('an LP file', () => {
  it('keeps signs within the brackets of a name', async () => {
    const names = ['ship[NY-LA]', 'f(a-b,+1)', 't[a[1]-b]', 'go[A->B]', 'at[New York - 2]', 'x(1)', 'y(2)'];
    const problem = await read(`min\nst\n cap[a-b]: ${names.join('-')} <= 4\nend\n`);
    expect([problem.names.variables, problem.names.rows[0]]).to.eql([names, 'cap[a-b]']);
    expect(await warningsOf(lp(' x + f(a - b) <= 1'))).to.match(/^in:4: the name "f\(a" ends here/);
  });

  it('tells a variable from the keyword that it spells', async () => {
    for (const name of ['gen', 'bin', 'end', 'st', 'max', 'bounds', 'begin', 'semi']) {
      const problem = await read(
        `Maximize\n y + 3\n ${name}\nSubject To\n ${name} + y <= 10\n ${name}\n >= -2\nBinaries\n ${name}\n y\nEnd\n`,
      );
      expect([problem.options.objective.join(' '), ...linesOf(problem)], name).to.eql([
        '0 1 3',
        '10 -1 -1',
        '2 0 1',
        '0 1 0',
        '1 -1 0',
        '0 0 1',
        '1 0 -1',
      ]);
      expect(problem.warnings, name).to.have.length(1);
    }
  });

  it('says which it took where the layout leaves a doubt', async () => {
    const flush = 'Maximize\ngen + y\nSubject To\nc: gen + y <= 10\nBinaries\ngen\ny\nEnd\n';
    expect(linesOf(await read(flush))).to.have.length(5);
    expect(await warningsOf(flush)).to.match(/in:6: "gen" is both .* taken for the variable/);
    const indented = 'max\n gen + y\nst\n c: gen + y <= 10\nbin\ngen\n y\nend\n';
    expect(linesOf(await read(indented))).to.have.length(3);
    expect(await warningsOf(indented)).to.match(/in:6: "gen" is both .* taken for the keyword/);
  });

  it('may have variables on both sides of a relation', async () => {
    expect(await constraintsOf(lp(' x <= y\n 2 x + 1 >= 3 y - x + 4\n a: x = -y b: x <= 2 * y'), 4)).to.eql([
      '0 -1 1',
      '-3 3 -3',
      '= 0 -1 -1',
      '0 -1 2',
    ]);
    expect(await constraintsOf(lp(' x <= 3\n - y >= -2'), 2)).to.eql(['3 -1 0', '2 0 -1']);
    expect(await constraintsOf(lp(' x <= y', 'Bounds -2 <= x\n'), 2)).to.eql(['0 -1 1', '2 1 0']);
    expect(await warningsOf(lp(' x <= 10 kg'))).to.match(/^in:4: "kg" is taken for a variable/);
    await expectFault(lp(' x <= y\n - y >= -2'), /^in:5: this line may go on with the right-hand side/);
    await expectFault(lp(' x <= y <= 3'), /^in:4: a range must have one number at each end/);
    await expectFault(lp(' a: x <=\n b: y <= 3'), /^in:5: a number must stand here/);
    await expectFault(lp(' a: x <=', 'Bounds\n'), /^in:5: a number must stand here/);
  });

  it('has a comment from a backslash to the end of its line', async () => {
    expect(await constraintsOf(lp(' \\* cap *\\ x + y <= 3\n x + y <= 10'))).to.eql(['10 -1 -1']);
  });

  it('says that a binary variable loses its wider bounds', async () => {
    const withBound = (bound: string) => warningsOf(lp(' x + y <= 9', `Bounds\n ${bound}\nBinary\n x\n`));
    for (const bound of ['x <= 5', 'x free', 'x >= -1'])
      expect(await withBound(bound)).to.match(/"x" is binary and has wider/);
    expect(await withBound('0 <= x <= 1')).not.to.match(/wider/);
  });

  it('skips no text without a word', async () => {
    expect(await warningsOf(`${lp(' x <= 1')}y <= 2\n`)).to.match(/^in:6: "y" and all that follows/);
    expect(await constraintsOf(`Problem\n my model\n${lp(' x <= 1')}`)).to.eql(['1 -1 0']);
    await expectFault(`Problem\n name\n x + y\n${lp(' x <= 1')}`, /^in:3: Minimize or Maximize must/);
  });
});

describe('an MPS file', () => {
  const mps = (columns: string, rest = '') =>
    `NAME\nROWS\n N obj\n L cap\nCOLUMNS\n${columns}\nRHS\n rhs cap 5\n${rest}ENDATA\n`;
  const fixed = (side: string) =>
    `NAME\nROWS\n L  MY CAP\n L  OTHER\nCOLUMNS\n    X         MY CAP    1\nRHS\n    RHS       ${side}\nENDATA\n`;

  it('in fixed columns has the whole of a number that runs past its field', async () => {
    for (const side of [
      'OTHER     900            MY CAP    1.2500000000e+02',
      'MY CAP    1.2500000000000000e+02',
      `${'MY CAP    125'.padEnd(58)}CARD0009`,
    ])
      expect(await constraintsOf(fixed(side)), side).to.eql(['125 -1']);
    await expectFault(fixed('OTHER     900            MY CAP    125           7'), /^in:8: /);
  });

  it('says that a second bound replaces the first', async () => {
    const withBound = (line: string) => warningsOf(mps(' y cap 1', `BOUNDS\n UP b y 1\n ${line}\n`));
    for (const line of ['UP b y 3', 'FR b y'])
      expect(await withBound(line)).to.match(/^in:11: a second bound/);
    for (const line of ['UP b y 1', 'MI b y']) expect(await withBound(line)).not.to.match(/second/);
  });

  it('gives an integer variable without bounds the upper bound 1', async () => {
    const columns = " m 'MARKER' 'INTORG'\n x cap 1\n y cap 1\n z cap 1\n m 'MARKER' 'INTEND'\n w cap 1";
    const text = mps(columns, 'BOUNDS\n LO b y 2\n UP b z 4\n');
    const { names } = await read(text);
    expect(names.rows.filter((name) => name.includes('upper'))).to.eql([
      'x (upper bound)',
      'z (upper bound)',
    ]);
    expect(await warningsOf(text)).to.match(/in:7: .* between 0 and 1[^]*in:8: .* GLPK gives it 1/);
    const base = { representation: 'H', width: 5 } as const;
    expect((await read(text, { base })).names.rows).not.to.include('x (upper bound)');
  });

  it("warns of PuLP's sense, and of text after its end", async () => {
    const text = mps(' x obj 1 cap 1');
    expect(await warningsOf(`*SENSE:Maximize\n${text}`)).to.match(/^in:1: .*PuLP means a maximum/);
    expect(await warningsOf(`*SENSE:Maximize\nOBJSENSE MAX\n${text}`)).to.equal('');
    expect(await warningsOf(`${text}IMPORTANCES\nx 2\n`)).to.match(/^in:10: "IMPORTANCES" and all[^\n]*$/);
    await expectFault(`${text}NAME\nQUADOBJ\n x x 1\nENDATA\n`, /^in:11: the section QUADOBJ/);
  });

  it('finds a second entry in a column that is scattered', () =>
    expectFault(mps(' x cap 1\n y cap 1\n x cap 2'), /^in:8: "x" has a second entry/));
});
