// What commit fa1528f offered and stored. The files in `fixtures/fa1528f` were written by it, and never change.
import { expect } from 'chai';

import { body, rowsOf } from '../support/command.js';
import { expectFlags, expectSameOutput, storedBy } from '../support/released.js';

const stored = () => storedBy('fa1528f');
const QUIET = ['--option', 'stdout_off'];

describe('from commit fa1528f', () => {
  it('a program still compiles, and prints the same', () =>
    expectSameOutput('spec/released/program-fa1528f.ts', 'fa1528f'));

  it('every flag is still known', () => expectFlags('fa1528f'));

  it('result files and lists of orbits still verify', () => {
    const space = stored();
    for (const args of [
      ...['cube', 'turned'].flatMap((name) => [
        [`${name}.ine`, `${name}.ext`],
        [`${name}.ine`, `${name}.fis`],
        [`${name}.ine`, `${name}.lps`, '--option', 'maximize 0 1 2 3'],
      ]),
      ['cube.ine', 'whole.fis', '--external', 'cube.rows'],
      ['five.ext', 'five.orbits'],
      ['cube.ine', 'turns.orbits', '--group', 'turns.txt'],
    ])
      expect(space.run(['verify', ...args]), args.join(' ')).to.include({ status: 0, stderr: '' });
  });

  it('group files still give the same orbits', () => {
    const space = stored();
    for (const [input, group, orbits] of [
      ['five.ext', 'five.group', 'five.orbits'],
      ['cube.ine', 'turns.txt', 'turns.orbits'],
    ]) {
      const totals = (text: string) => text.slice(text.indexOf('*group order'));
      expect(totals(space.run(['orbits', input, '--group', group]).stdout)).to.equal(
        totals(space.read(orbits)),
      );
    }
  });

  it('shards of a conversion still merge, with each other and with new ones', () => {
    const space = stored();
    for (const isMixed of [false, true]) {
      if (isMixed) space.run(['five.ext', '--shard', '2/2']);
      expect(space.run(['merge', 'five.1of2.ine', 'five.2of2.ine', '-o', 'all.ine']).status).to.equal(0);
      expect(space.run(['verify', 'five.ext', 'all.ine'])).to.include({ status: 0, stderr: '' });
    }
  });

  for (const [kind, ...args] of [
    ['the double description method', 'five.ext', '--option', 'strict_inequality 1 1', '-o', 'strict.ine'],
    ['reverse search', 'curve.ext', '--method', 'reverse-search'],
    ['a conversion by symmetry', 'cuts.ext', '--method', 'symmetry'],
    ['a conversion within a tolerance', 'globe.ext'],
  ])
    it(`a checkpoint of ${kind} still resumes`, () => {
      const space = stored();
      const resumed = space.run([...args, '--resume', ...QUIET]);
      expect([resumed.status, resumed.stderr]).to.eql([0, '']);
      expect(rowsOf(resumed.stdout)).to.eql(rowsOf(space.run(args).stdout));
    });

  it('a checkpoint of an external check still resumes', () => {
    const space = stored();
    const run = space.run(['cube.ine', '--external', 'cube.rows', '-o', 'rows.fis', '--resume', ...QUIET]);
    const whole = body(space.read('whole.fis'));
    const letters = (lines: string[]) => lines.map((line) => line.split(':')[0]);
    expect([run.stderr, body(run.stdout).slice(0, 3), letters(body(run.stdout))]).to.eql([
      '',
      whole.slice(0, 3),
      letters(whole),
    ]);
  });
});
