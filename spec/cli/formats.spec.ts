import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect } from 'chai';

import { THRESHOLDS } from '../../lib/runtime/thresholds.js';
import { ROOT, Workspace, body, expectFailure, rowsOf } from '../support/command.js';
import { bytesOf, npy } from '../support/exchange.js';
import { SQUARE, cddText } from '../support/inputs.js';

const FARM = readFileSync(join(ROOT, 'data/farm.lp'), 'utf8');

describe('the command with other formats', () => {
  it('names the rows of a listing, which verify and essential still read', () => {
    const space = new Workspace({ 'farm.lp': FARM });
    expect(body(space.run(['farm.lp', '--option', 'facet_listing']).stdout)[0]).to.match(/^1 r:.* \* land$/);
    expect(space.run(['verify', 'farm.lp', 'farm.fis']).stdout).to.contain('5 verdicts, each right');
    expect(space.run(['essential', 'farm.fis', '--format', 'lp']).stdout).to.contain(
      ' labour: 4 corn + wheat <= 13\n',
    );
  });

  it('checks the constraints of an external model by their names, and the rows of an array', () => {
    const space = new Workspace({
      'farm.lp': FARM,
      'new.lp': 'min\nst\n rain: wheat <= 1\n sun: corn <= 9\nend\n',
      'new.npy': npy('<f8', '1, 3', bytesOf(Float64Array.of(1.5, 0, -1))),
    });
    const csv = (file) => space.run(['farm.lp', '--external', file, '--format', 'csv']).stdout;
    expect(csv('new.lp')).to.match(/^row,name,verdict.*\n1,rain,essential,.*\n2,sun,redundant,/);
    expect(csv('new.npy')).to.match(/\n1,essential,/);
  });

  it('keeps names as text in CSV', () => {
    const mps = 'NAME\nROWS\n N c\n L @r\nCOLUMNS\n =1+1 c -1 @r 1\n 007 c 1\nRHS\n b @r 2\nENDATA\n';
    const { stdout } = new Workspace().run(['-', '--format', 'csv'], { input: mps });
    expect(stdout).to.contain(
      `primal_solution,"'=1+1",2\nprimal_solution,"'007",0\ndual_solution,"'@r",-1\n`,
    );
  });

  it("writes the same bytes to stdout and to the file, and replaces nobody's own model", () => {
    const space = new Workspace({ 'square.ine': cddText('H', SQUARE), 'own.poi': 'DIM = 1\n' });
    expect(
      space.shell('cddstream square.ine --format npy > live && cmp live square.ine.npy').status,
    ).to.equal(0);
    for (const round of [1, 2])
      expect(space.run(['square.ine', '--format', 'porta']).stdout, `${round}`).to.equal(
        space.read('square.ine.poi'),
      );
    expectFailure(
      space.run(['square.ine', '--format', 'porta', '-o', 'own.poi']),
      2,
      /not a generated result/,
    );
    expectFailure(space.run(['square.ine', '--format', 'lp']), 2, /holds inequalities/);
    space.run(['square.ine', '-o', 'plain.csv']);
    expect(rowsOf(space.read('plain.csv'))).to.have.length(4);
  });

  it('solves a model with more variables than a cdd file may have, to a margin that doubles cannot see', () => {
    const count = Math.max(THRESHOLDS.widestForOwnSimplex, 10_001);
    const others = Array.from({ length: count }, (_, j) => `\n + x${j}`).join('');
    const input = `max\n 1.00000000000000000001 y ${others} + 1.00000000000000000002 z\nst\n y ${others} + z <= 1\nend\n`;
    const { stdout } = new Workspace().run(['-'], { input });
    expect(stdout).to.contain(`optimal_value : ${5n * 10n ** 19n + 1n}/${5n * 10n ** 19n}\n`);
  });
});

describe("cddlib's commands", () => {
  const PATH = `PATH="${join(ROOT, 'bin/cddlib')}:$PATH"\n`;
  const FLAT = cddText('H', [
    [0, 1, 0, 0],
    [0, 0, 1, 0],
    [2, -2, -1, 0],
    [2, -1, -1, 0],
    [0, 0, 0, 1],
    [0, 0, 0, -1],
    [0, 2, 0, 0],
  ]);

  it('find the minimal form, and take each output as input', () => {
    const space = new Workspace({ 'flat.ine': FLAT });
    const { stdout } = space.shell(
      `${PATH}cddexec_gmp --redcheck < flat.ine | tee minimal | cddexec --repall | tee all | cddexec --rep`,
    );
    expect(space.read('minimal'))
      .to.contain('are: 5 6 \n\nRedundant rows are: 4 7 \n')
      .and.contain(
        ' 1:2 2:3 3:4 4:0 5:1 6:0 7:-1\nH-representation\nlinearity 1  1\nbegin\n 4 4 rational\n 0 0 0 1\n',
      );
    expect(space.read('all')).to.contain(
      '\nFacet adjacency\niad_file: Adjacency of inequalities\nbegin\n  5    5\n 1 -3 : 1 5 \n',
    );
    expect(rowsOf(stdout)).to.eql(['0 0 0 1', '0 0 1 0', '0 1 0 0', '2 -2 -1 0']);
  });

  it('give the graph without a conversion', () => {
    const space = new Workspace({
      'strip.ine': cddText('H', [
        [0, 1, 0],
        [1, -1, 0],
        [0, 0, 1],
      ]),
    });
    expect(space.shell(`${PATH}cddexec --adjacency < strip.ine`).stdout).to.equal(
      'Facet adjacency\nbegin\n  3    3\n 1 1 : 3 \n 2 1 : 3 \n 3 2 : 1 2 \nend\n\n',
    );
  });

  it("write cddlib's files, and say Error:", () => {
    const space = new Workspace({ 'flat.ine': FLAT, 'lp.ine': `${FLAT}maximize\n0 0 1/4 0\n` });
    const { stdout, status } = space.shell(`${PATH}scdd_gmp flat.ine; scdd lp.ine; redcheck absent.ine`);
    expect(space.list().join(' ')).to.equal(
      'flat.ead flat.ecd flat.ext flat.iad flat.icd flat.ine lp.ine lp.lps',
    );
    expect(space.read('lp.lps')).to.contain('  optimal_value :   5.000000000E-01\n');
    expect(stdout).to.match(
      /^input file flat.ine is open\noutput file flat.ext is open\n[^]*\*Input Error: absent.ine: /,
    );
    expect(status).to.equal(1);
  });
});
