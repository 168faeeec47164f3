// What release 0.1.0 offered and stored. The files in `fixtures/0.1.0` were written by it, and never change.
import { expect } from 'chai';

import { body, rowsOf } from '../support/command.js';
import { expectFlags, expectSameOutput, storedBy } from '../support/released.js';

const letters = (listing: string) => body(listing).map((line) => line.split(':')[0]);

const stored = () => storedBy('0.1.0');

describe('from commit 5ed264e', () => {
  it('a program still compiles, and prints the same', () =>
    expectSameOutput('spec/released/program.ts', '0.1.0'));

  it('every flag is still known', () => expectFlags('0.1.0'));

  it('result files still verify', () => {
    const space = stored();
    for (const args of [
      ['cut.ine', 'cut.ext'],
      ['cut.ine', 'cut.fis'],
      ['cut.ine', 'cut.lps', '--option', 'maximize 0 1 2 3'],
      ['icosahedron.ext', 'icosahedron.ine'],
      ['icosahedron.ext', 'icosahedron.vis'],
      ['doubles.ine', 'doubles.ext'],
      ['doubles.ine', 'doubles-own.fis'],
      ['doubles.ine', 'doubles.lps', '--option', 'minimize 0 1 2 3'],
      ['doubles.ine', 'doubles-whole.fis', '--external', 'doubles.rows'],
      ['fractions.ine', 'fractions-whole.fis', '--external', 'fractions.rows'],
    ])
      expect(space.run(['verify', ...args]), args.join(' ')).to.include({ status: 0, stderr: '' });
  });

  it('result files still convert, relate, merge and give their essential rows', () => {
    const space = stored();
    const printed = (...args: string[]) => space.run([...args, '-o', '-']).stdout;
    expect(
      [
        rowsOf(printed('cut.ext')),
        rowsOf(printed('icosahedron.ine')),
        rowsOf(printed('essential', 'cut.fis')),
      ].map(({ length }) => length),
    ).to.eql([7, 12, 7]);
    expect(printed('merge', 'doubles.2of2.fis', 'doubles.1of2.fis')).to.equal(
      space.read('doubles-whole.fis'),
    );
    const adjacency = space.read('cut.ead');
    expect(space.run(['cut.ine', '--option', 'postanalysis adjacency']).status).to.equal(0);
    expect(space.read('cut.ead')).to.equal(adjacency);
  });

  it('a shard still merges with a new one', () => {
    const space = stored();
    space.run(['doubles.ine', '--external', 'doubles.rows', '--shard', '2/2']);
    expect(letters(space.run(['merge', 'doubles.1of2.fis', 'doubles.2of2.fis']).stdout)).to.eql(
      letters(space.read('doubles-whole.fis')),
    );
  });

  it('checkpoints on long decimals and fractions still resume', () => {
    const space = stored();
    for (const name of ['doubles', 'fractions']) {
      const run = space.run([
        `${name}.ine`,
        '--external',
        `${name}.rows`,
        '--resume',
        '--option',
        'stdout_off',
      ]);
      const whole = space.read(`${name}-whole.fis`);
      expect([run.stderr, letters(run.stdout), body(run.stdout).slice(0, 7)]).to.eql([
        '',
        letters(whole),
        body(whole).slice(0, 7),
      ]);
    }
    expect(space.run(['long.ext', '--exact', '--resume', '-q'])).to.include({ status: 0, stderr: '' });
    expect(space.run(['verify', '--exact', 'long.ext', 'long.ine']).stdout).to.contain('24 rows, each valid');
  });
});
