import { expect } from 'chai';

import { SAMPLES, binaryStl, expectFault, linesOf, read, warningsOf } from '../support/exchange.js';

const rowsIn = async (text: string | Uint8Array, settings = {}) => linesOf(await read(text, settings));

describe("PORTA's and PANDA's files", () => {
  it('go on after an END', async () => {
    const text = 'DIM=2\nINDEX\ns t\nCONV_SECTION\n1 5\nEND\nCONE_SECTION\n2 1\nEND\n';
    expect(await rowsIn(text)).to.eql(['1 1 5', '0 2 1']);
    await expectFault(text.replace(/END\n$/, ''), /^in:8: the file stops with no END/);
    await expectFault(text.replace('CONE_', 'CONES_'), /^in:7: "CONES_SECTION" is not a keyword/);
  });

  it('warn of rows that are cut off from their section', async () => {
    const start = 'DIM = 1\nINEQUALITIES_SECTION\nx1 <= 1\n';
    expect(await warningsOf(`${start}END\nx1 >= 0\n`)).to.match(/^in:5: "x1 >= 0" stands after END/);
    expect(await warningsOf(`${start}COMMENT more\nx1 >= 0\nEND\n`)).to.match(/^in:5: .* after COMMENT/);
    expect(await warningsOf(`${start}END\na table\n 1 2\n`)).to.equal('');
    await expectFault('DIM = 1\nCONV_SECTION\n1\nVALID\n1\n2\nEND\n', /^in:6: VALID has only one row/);
  });

  it('may have comments on any line', async () => {
    expect(await rowsIn('DIM = 1 # one\nCOMMENT a ray\nINEQUALITIES_SECTION#\n2x1=<1#half\nEND\n')).to.eql([
      '1 -2',
    ]);
  });

  it("may be in PANDA's own form", async () => {
    expect(await rowsIn('Names:\nb a\n\nEquations:\na +b = 1\nInequalities:\n-a +2b <= 3\n')).to.eql([
      '= 1 -1 -1',
      '3 -2 1',
    ]);
    expect(await rowsIn('Vertices\n1 1/2\nRays:\n0 1\n')).to.eql(['1 1 1/2', '0 0 1']);
    expect(await rowsIn('Inequalities:\n1 -2 -3\nEquations:\n0 1 4\n')).to.eql(['3 -1 2', '= -4 0 -1']);
    await expectFault('Inequalities:\n1 -2 -3\n1 2\n', /^in:3: the row has 2 numbers/);
    await expectFault('Vertices:\n1 2\nRay:\n0 1\n', /^in:3: "Ray:" is not a keyword/);
  });

  it('leave a table or bare rows with such a title alone', async () => {
    expect(await rowsIn('Inequalities\n1 2 3\n', { from: 'inequalities' })).to.eql(['1 2 3']);
    const { system, warnings } = await read('Inequalities:\n1 2 3\n', {
      base: { representation: 'H', width: 3 },
    });
    expect(linesOf({ system })).to.eql(['1 2 3']);
    expect(warnings[0].message).to.match(/^in:1: .*\*\.panda/);
  });

  it('have all the images of their reduced rows', async () => {
    const square = 'Names:\nx y\nMaps:\ny -x+1\n';
    expect(await rowsIn(`${square}Reduced Vertices:\n0 0\n1 1\n`)).to.have.members([
      '1 0 0',
      '1 0 1',
      '1 1 1',
      '1 1 0',
    ]);
    expect(await rowsIn(`${square}Reduced Inequalities:\n2x >= 0\n`)).to.have.members([
      '0 1 0',
      '0 0 1',
      '1 -1 0',
      '1 0 -1',
    ]);
    expect(await rowsIn(`${square}Reduced Rays:\n1 0\n`)).to.have.length(5);
    for (const map of ['2x y', 'x+1 y', 'x+y y'])
      await expectFault(`Names:\nx y\nMaps:\n${map}\nReduced Vertices:\n1 1\n`, /^in:6: .*too many images/);
    await expectFault('Names:\nx y\nMaps:\nx x\nVertices:\n1 1\n', /^in:4: this map has no inverse/);
    await expectFault('Names:\nx y\nMaps:\nx z\nVertices:\n1 1\n', /^in:4: "z" is not one of/);
  });
});

describe("Normaliz's files", () => {
  it('give generators, in any layout', async () => {
    for (const matrices of [
      'vertices 2\n1 0 2\n0 3\n1 cone 1 1 1',
      'vertices [[1, 0, 2], [0 3 1]] /* and\n a ray */ cone [[1,1]]',
      'vertices transpose 2\n1 0\n0 3\n2 1\ncone 1 sparse\n1:1 2:1;',
    ])
      expect(await rowsIn(`/* a set */\namb_space 2\n${matrices}\n`)).to.eql(['1 1/2 0', '1 0 3', '0 1 1']);
    expect(await rowsIn('amb_space 2\ncone unit_matrix\n')).to.eql(['0 1 0', '0 0 1']);
    expect(await rowsIn('amb_space 3\ncone 1 sparse\n2..3:5;\n')).to.eql(['0 0 5 5']);
    await expectFault('amb_space 1\ncone 1\n010\n', /^in:3: .*octal/);
    expect(await rowsIn('amb_space 3\npolytope 1\n4 5\n')).to.eql(['1 4 5']);
    expect(await rowsIn('amb_space auto\npolytope [[4 5]]\n')).to.eql(['1 4 5']);
  });

  it('give inequalities, and the orthant if they have only equations', async () => {
    const equations = 'amb_space 2\nequations 1\n1 -1\ninhom_equations 1\n1 2 -3\n';
    const rows = ['= 0 1 -1', '= -3 1 2'];
    expect(await rowsIn(equations)).to.eql([...rows, '0 1 0', '0 0 1']);
    expect(await rowsIn(`${equations}inequalities 0\n`)).to.eql(rows);
    expect(await rowsIn('amb_space 1\ninequalities 1\n2\ninhom_inequalities 1\n-1 7\n')).to.eql([
      '0 2',
      '7 -1',
    ]);
  });

  it('are refused by line and cause', async () => {
    const cases = {
      'cone 1\n1 0\ngrading\n1 1': /^in:4: Normaliz's keyword "grading" is not supported/,
      'cone 1\n1 0\nequations 1\n1 1': /^in:4: equations is not supported together with cone/,
      'cone 1\n1 0\n0 1': /^in:4: there are more numbers/,
      'cone 2\n1 0': /^in:3: the file stops where a number/,
      'vertices 1\n1 1 0': /^in:3: a vertex ends with its denominator/,
      'cone [[1 0]\n[1]]': /^in:3: the row has 1 number/,
    };
    for (const [text, message] of Object.entries(cases)) await expectFault(`amb_space 2\n${text}\n`, message);
  });
});

describe('a mesh', () => {
  const TRIANGLE = ['1 0 0 0', '1 3/2 0 0', '1 0 1 0'];
  const off = (keyword: string, ends: string[], rest = '') =>
    `${keyword}\n0 0 0 ${ends[0]}\n1.5 0 0 ${ends[1]}\n0 1 0 ${ends[2]}\n3 0 1 2\n${rest}`;

  it('in OFF may have colours and edges', async () => {
    expect(await rowsIn(off('OFF 3 1 3', ['9 9 9', '9 9 9', '9 9 9'], '0 1\n1 2\n0 2\n'))).to.eql(TRIANGLE);
    await expectFault(off('OFF 3 1 3', ['9 9 9', '', '']), /^in:3: vertex 2 has 3 numbers where 6/);
    await expectFault(off('OFF 3 1 1', ['', '', ''], '0 1\n1 2\n'), /^in:7: "1 2" is not one of/);
  });

  it('in 4OFF is homogeneous, unless it shows four dimensions', async () => {
    const positive = off('4OFF 3 1 0', ['1', '3', '1']);
    expect((await rowsIn(positive))[1]).to.equal('1 1/2 0 0');
    expect(await warningsOf(positive)).to.contain('divided by its last coordinate');
    expect((await rowsIn(off('4OFF 3 1 0', ['0', '3', '1'])))[1]).to.equal('1 3/2 0 0 3');
    expect((await rowsIn(off('4OFF 3 1 3 1', ['1', '3', '1'], '1 0\n')))[1]).to.equal('1 3/2 0 0 3');
  });

  it('in STL may have a header in UTF-16, or lack its last line', async () => {
    for (const title of ['A title in two bytes for each character.', '\ufeffshort'])
      for (const name of ['in', 'a.stl']) {
        const header = Buffer.from(title.padEnd(40), 'utf16le');
        const bytes = binaryStl([[0, 0, 0, 1.5, 0, 0, 0, 1, 0]]).fill(header, 0, 80);
        expect(await rowsIn(bytes, { name })).to.eql(TRIANGLE);
      }
    const open = SAMPLES.stl.replace('endsolid a\n', '');
    expect(await rowsIn(open)).to.eql(TRIANGLE);
    expect(await warningsOf(open)).to.match(/^in:15: .*may be cut short/);
  });

  it('in OBJ may go on after a backslash, which swallows no vertex', async () => {
    expect(await rowsIn('v 0 0 0\ng a\\\nv 1.5 0\\\n0\nv 0 1 0\nf 1 2\\\n 3\n')).to.eql(TRIANGLE);
  });
});

describe("lrs's output", () => {
  it('may list the rows that have slack', async () => {
    const text = 'V-representation\nbegin\n***** 2 rational\nslack ineq: 1 3\n 1 4\nslack ineq:\n 1 0\nend\n';
    expect(await rowsIn(text)).to.eql(['1 4', '1 0']);
  });
});
