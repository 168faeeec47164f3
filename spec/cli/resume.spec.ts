import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect } from 'chai';

import { ROOT, Workspace, body, exitOf, expectFailure, until } from '../support/command.js';
import { Dice, SQUARE, cddText, cube, cutVectors, momentCurve } from '../support/inputs.js';

describe('--resume', () => {
  it('continues a killed conversion to the same bytes', async () => {
    const space = new Workspace({
      'p.ext': cddText(
        'V',
        cutVectors(7)
          .slice(1)
          .map((cut) => [0, ...cut]),
        'logfile_on\nstdout_off',
      ),
    });
    const whole = space.run(['p.ext', '--out-dir', 'whole']);
    const child = space.start(['p.ext', '-q', '--threads', '1']);
    await until(() => space.has('p.ine.checkpoint'));
    child.kill('SIGKILL');
    await exitOf(child);
    const saved = readFileSync(space.path('p.ine.checkpoint'));
    const given = Number(/"rowsGiven":(\d+)/.exec(saved.toString('latin1', 0, 512))[1]);
    const fresh = body(space.run(['p.ext', '--resume', '--only-new']).stdout);
    expect(fresh.join() === body(whole.stdout).toSpliced(1, given).join()).to.equal(true);
    space.write('p.ine.checkpoint', saved);
    const resumed = space.run(['p.ext', '--resume']);
    expect([resumed.stderr, resumed.stdout === whole.stdout, body(whole.stdout).length - 1]).to.eql([
      '',
      true,
      38780,
    ]);
    for (const name of ['p.ine', 'p.ddl'])
      expect(space.read(name) === space.read(`whole/${name}`)).to.equal(true);
    expect(space.list()).to.eql(['p.ddl', 'p.ext', 'p.ine', 'whole']);
  });

  it('continues a killed reverse search to the same bytes', async () => {
    const space = new Workspace({ 'p.ext': cddText('V', momentCurve(28, 12), 'stdout_off') });
    const flags = ['p.ext', '--method', 'reverse-search'];
    const whole = space.run([...flags, '-o', 'whole.ine']);
    const child = space.start([...flags, '--threads', '1']);
    child.stdout.on(
      'data',
      () =>
        space.has('p.ine.checkpoint') ||
        void setTimeout(() => child.stdout.resume(), 20, child.stdout.pause()),
    );
    await until(() => space.has('p.ine.checkpoint'));
    child.kill('SIGKILL');
    await exitOf(child);
    const resumed = space.run([...flags, '--resume']);
    expect([resumed.stderr, resumed.stdout === whole.stdout, body(whole.stdout).length - 1]).to.eql([
      '',
      true,
      94962,
    ]);
    expect(space.list()).to.eql(['p.ext', 'p.ine', 'whole.ine']);
  });

  const dice = new Dice(13);
  const lines = cddText('H', dice.halfspaces(9000, 3, 1000, 3000)).split('\n');
  const base = cddText('H', dice.halfspaces(12, 3, 1000), 'facet_listing_external\nstdout_off');
  const brokenThenMended = () => {
    const space = new Workspace({ 'p.ine': base, 'p.ine.external': lines.with(8002, '1 2 x 4').join('\n') });
    const run = space.run(['p.ine']);
    expectFailure(run, 2, /^p.ine.external:8003: "x" is not a number/);
    expect([/\n7999 .*\n$/.test(run.stdout), space.has('p.fis')]).to.eql([true, false]);
    space.write('p.ine.external', lines.join('\r\n'));
    return space;
  };

  it('continues after a mended row, and says when there is nothing to continue', () => {
    const space = brokenThenMended();
    const resumed = space.run(['p.ine', '--resume', '--threads', '1']);
    const afresh = space.run(['p.ine', '--resume', '-o', 'afresh.fis']);
    expect([resumed.stderr, resumed.stdout === afresh.stdout, space.read('p.fis') === afresh.stdout]).to.eql([
      '',
      true,
      true,
    ]);
    expect(afresh.stderr).to.contain('there is no checkpoint');
    expect(space.list()).to.eql(['afresh.fis', 'p.fis', 'p.ine', 'p.ine.external']);
  });

  it('prints only the new rows if asked, and writes them all', () => {
    for (const format of ['cdd', 'csv', 'ndjson']) {
      const space = brokenThenMended();
      const flags = ['p.ine', '-o', 'p.fis', '--format', format];
      const fresh = space.run([...flags, '--resume', '--only-new']).stdout;
      const file = space.read('p.fis');
      const whole = space.run(flags).stdout.split('\n');
      const first = whole.findIndex((line) => /^1[ ,]|"row":1,/.test(line));
      expect([fresh === whole.toSpliced(first, 7999).join('\n'), file === space.read('p.fis')]).to.eql([
        true,
        true,
      ]);
    }
    expectFailure(new Workspace().run(['-', '--only-new']), 2, /needs --resume/);
    for (const format of ['npy', 'porta'])
      expectFailure(
        new Workspace().run(['-', '--only-new', '--resume', '--format', format]),
        2,
        /would lose rows/,
      );
  });

  it('continues an external check that was killed', async () => {
    const space = new Workspace({ 'p.ine': base });
    const child = space.start(['p.ine', '-q', '--external', '-']);
    child.stdin.write(`${lines.slice(0, 5000).join('\n')}\n`);
    await until(() => space.has('p.fis.checkpoint'));
    child.kill('SIGKILL');
    await exitOf(child);
    const [resumed, afresh] = [['--resume'], []].map((flags) =>
      space.run(['p.ine', '--external', '-', ...flags], { input: lines.join('\n') }),
    );
    expect([resumed.stderr, resumed.stdout === afresh.stdout]).to.eql(['', true]);
  });

  it('notices a changed row in any part of a long file, however the file is cut', () => {
    const long = cddText('H', dice.halfspaces(40_000, 3, 1000, 3000)).split('\n');
    const space = new Workspace({ 'p.ine': base, 'p.ine.external': long.with(39_000, '1 2 x 4').join('\n') });
    expect(space.run(['p.ine', '-q']).status).to.equal(2);
    for (const line of [5, 20_000, 38_999]) {
      space.write('p.ine.external', long.with(line, '1 1 1 1').join('\n'));
      expectFailure(space.run(['p.ine', '--resume', '-q']), 2, /belongs to another external file/);
    }
    space.write('p.ine.external', long.map((line) => line.replaceAll(' ', '   ')).join('\n'));
    const [resumed, afresh] = [['--resume'], []].map((flags) => space.run(['p.ine', ...flags]));
    expect([resumed.stderr, resumed.stdout === afresh.stdout]).to.eql(['', true]);
  });

  it('refuses, by name, a checkpoint that is foreign or damaged', () => {
    const space = brokenThenMended();
    const good = readFileSync(space.path('p.fis.checkpoint'));
    const expectRefusal = (reason: string, ...flags: string[]) =>
      expectFailure(
        space.run(['p.ine', '--resume', ...flags]),
        2,
        new RegExp(`^p.fis.checkpoint: the checkpoint ${reason}`),
      );
    space.write('changed', lines.with(10, '1 1 1 1').join('\n'));
    space.write('short', '1 1 1 1\n');
    expectRefusal('belongs to another input or other options', '--option', 'logfile_on');
    for (const name of ['changed', 'short'])
      expectRefusal('belongs to another external file', '--external', name);
    for (const bytes of [
      good.subarray(0, -1),
      Buffer.from(good).fill(77, 900, 901),
      Buffer.from(good).fill(49, 45, 46),
      Buffer.alloc(0),
    ]) {
      space.write('p.fis.checkpoint', bytes);
      expectRefusal('is damaged');
    }
    space.write('p.fis.checkpoint', Buffer.from(good).fill('7', 21, 22));
    expectRefusal('has format version 7');
  });

  it('opens the checkpoints of format version 1', () => {
    const stored = (name: string) => readFileSync(join(ROOT, 'spec/fixtures/0.1.0', name));
    const space = new Workspace({
      'p.ine': cddText('H', SQUARE),
      'p.fis.checkpoint': stored('external-v1.checkpoint'),
      'q.ine': cddText(
        'H',
        [[2n ** 70n + 1n, -(2n ** 69n), -(2n ** 69n), -(2n ** 69n)], ...cube(3)],
        'minindex',
      ),
      'q.ext.checkpoint': stored('conversion-v1.checkpoint'),
    });
    const external = space.run(['p.ine', '--external', '-', '--resume'], {
      input: '3 -1 -1\n2 -2 0\n1 -1 -1\n',
    });
    expect(body(external.stdout).map((line) => line.slice(0, 4))).to.eql(['1 r:', '2 r:', '3 e:']);
    expect(`${external.stderr}${space.run(['q.ine', '--resume']).stderr}`).not.to.contain('warning');
    expect(space.run(['verify', 'q.ine', 'q.ext']).stdout).to.contain('10 rows, each valid');
  });
});
