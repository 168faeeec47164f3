// What commit 79bcb91 offered and stored. The files in `fixtures/79bcb91` were written by it, and never change.
import { expect } from 'chai';

import { body, rowsOf } from '../support/command.js';
import { expectFlags, expectSameOutput, storedBy } from '../support/released.js';

const stored = () => storedBy('79bcb91');

describe('from commit 79bcb91', () => {
  it('a program still compiles, and prints the same', () =>
    expectSameOutput('spec/released/program-79bcb91.ts', '79bcb91'));

  it('every flag is still known', () => expectFlags('79bcb91'));

  it('result files still verify', () => {
    const space = stored();
    for (const args of [
      ['turned.ine', 'turned.ext'],
      ['turned.ine', 'turned.fis'],
      ['turned.ine', 'turned.lps', '--option', 'maximize 0 1 2 3'],
      ['turned.ine', 'turned-whole.fis', '--external', 'turned.rows'],
      ['whole.ext', 'whole.ine'],
    ])
      expect(space.run(['verify', ...args]), args.join(' ')).to.include({ status: 0, stderr: '' });
  });

  it('shards of a conversion still merge, with each other and with new ones', () => {
    for (const [input, ending] of [
      ['sphere.ext', 'ine'],
      ['long.ine', 'ext'],
    ]) {
      const space = stored();
      const parts = ['1of2', '2of2'].map((part) => input.replace(/\w+$/, `${part}.${ending}`));
      for (const isMixed of [false, true]) {
        if (isMixed) space.run([input, '--shard', '2/2']);
        expect(space.run(['merge', ...parts, '-o', `all.${ending}`]).status).to.equal(0);
        expect(space.run(['verify', input, `all.${ending}`])).to.include({ status: 0, stderr: '' });
      }
    }
  });

  it('checkpoints of both methods and of an external check still resume', () => {
    const space = stored();
    for (const args of [
      ['cuts.ext'],
      ['cube.ine', '--method', 'reverse-search'],
      ['long.ine', '--method', 'reverse-search'],
    ]) {
      const resumed = space.run([...args, '--resume', '--option', 'stdout_off']);
      expect([resumed.status, resumed.stderr]).to.eql([0, '']);
      const fresh = space.run([...args, ...(args[0] === 'long.ine' ? ['--tolerance', '0'] : [])]);
      expect(rowsOf(resumed.stdout).join() === rowsOf(fresh.stdout).join(), args[0]).to.equal(true);
    }
    const run = space.run([
      'turned.ine',
      '--external',
      'turned.rows',
      '-o',
      'rows.fis',
      '--resume',
      '--option',
      'stdout_off',
    ]);
    expect([run.stderr, body(run.stdout).slice(0, 2)]).to.eql([
      '',
      body(space.read('turned-whole.fis')).slice(0, 2),
    ]);
  });
});
