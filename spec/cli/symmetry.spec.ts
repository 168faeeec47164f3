import { join } from 'node:path';

import { expect } from 'chai';

import { ROOT, Workspace, exitOf, expectFailure, rowsOf, until } from '../support/command.js';
import { cddText, cube, cutVectors } from '../support/inputs.js';

const cuts = (nodes: number, options = '') =>
  cddText(
    'V',
    cutVectors(nodes).map((cut) => [1, ...cut]),
    options,
  );
const totals = (text: string) =>
  text
    .trim()
    .split('\n')
    .slice(-3)
    .map((line) => line.split(': ')[1])
    .join(' ');

describe('orbits', () => {
  it('lists the classes of the cut polytope, with the same bytes on any threads, and verify checks them', () => {
    const space = new Workspace({ 'p.ext': cuts(7) });
    const { stdout } = space.run(['orbits', 'p.ext', '--threads', '1']);
    expect([totals(stdout), space.list()]).to.eql(['322560 11 116764', ['p.ext']]);
    expect(space.run(['orbits', 'p.ext', '--threads', '3', '-q']).stdout).to.equal(stdout);
    const verify = (text: string) => (space.write('o.ine', text), space.run(['verify', 'p.ext', 'o.ine']));
    expect(verify(stdout).stdout).to.match(/11 orbits.*none is missing/);
    expectFailure(
      verify(stdout.replace('orbit size 140,', 'orbit size 141,')),
      1,
      /has the size 140, not 141/,
    );
    expectFailure(verify(stdout.replace('*orbits: 11', '*orbits: 12')), 1, /should say 11/);
  });

  it('verify finds two rows of one orbit', () => {
    const rows = ' 1 1 1  * orbit size 4, incidence 2\n 1 -1 1  * orbit size 4, incidence 2\n';
    const space = new Workspace({
      'p.ine': cddText('H', cube(2)),
      'o.ext': `V-representation\nbegin\n2 3 integer\n${rows}end\n`,
    });
    expectFailure(space.run(['verify', 'p.ine', 'o.ext']), 1, /row 2 is in the same orbit as row 1/);
  });

  it('takes a subgroup of rows or of coordinates, and the output of symmetry', () => {
    const space = new Workspace({
      'p.ine': cddText('H', cube(3)),
      turns: 'coordinates\n(1,2,3)\n',
      mirror: '[ (1,4), (2,5) ]\n',
      bad: '# one\n(1,4)\n(1,2)\n',
      typo: '(1,2',
    });
    space.run(['symmetry', 'p.ine', '--maps', '-o', 'all']);
    expect(
      ['turns', 'mirror', 'all'].map((name) =>
        totals(space.run(['orbits', 'p.ine', '--group', name]).stdout),
      ),
    ).to.eql(['3 4 8', '4 2 8', '48 1 8']);
    expectFailure(
      space.run(['orbits', 'p.ine', '-q', '--group', 'bad']),
      2,
      /^bad:3: generator 2 is no symmetry/,
    );
    expectFailure(space.run(['symmetry', 'p.ine', '--group', 'typo']), 2, /^typo:1: .*no permutation/);
  });

  it('counts what could never be listed, also as NDJSON', () => {
    const { stdout } = new Workspace().run(['orbits', '--format', 'ndjson'], {
      input: cddText('H', cube(40)),
    });
    const [, row, summary] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([row.orbitSize, row.incidence, summary.rowsInAll]).to.eql([String(2 ** 40), 40, String(2 ** 40)]);
  });

  it('refuses noisy numbers', () => {
    for (const name of ['orbits', 'symmetry'])
      expectFailure(new Workspace().run([name, join(ROOT, 'data/octahedron.ine')]), 2, /needs exact numbers/);
  });
});

describe('a long conversion of a symmetric polytope', () => {
  it('uses the group unasked, gives each row once, and resumes to the same bytes', async () => {
    const space = new Workspace({ 'p.ext': cuts(7, 'stdout_off') });
    const whole = space.run(['p.ext', '-o', 'whole.ine']).stdout;
    expect([rowsOf(whole).length, new Set(rowsOf(whole)).size]).to.eql([116764, 116764]);
    const child = space.start(['p.ext', '--threads', '1']);
    // A slow reader makes the run last until it has saved.
    child.stdout.on('data', () => void setTimeout(() => child.stdout.resume(), 20, child.stdout.pause()));
    await until(
      () => space.has('p.ine.checkpoint') && space.read('p.ine.checkpoint').includes('"method":"symmetry"'),
    );
    child.kill('SIGKILL');
    await exitOf(child);
    const resumed = space.run(['p.ext', '--resume']);
    expect([resumed.stderr, resumed.stdout === whole]).to.eql(['', true]);
  });
});
