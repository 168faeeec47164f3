import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { Workspace, body, exitOf, expectFailure, until } from '../support/command.js';
import { Dice, SQUARE, cddText } from '../support/inputs.js';

const BASE = cddText('H', SQUARE, 'facet_listing_external');

describe('an external check', () => {
  it('finds its file, plain or packed, and gates on request', () => {
    const space = new Workspace({
      'p.ine': BASE,
      'p.ine.external.gz': gzipSync('5 -2 -1\n3/2 -1 -1\n'),
      'fine.csv': 'b,x,y\n2,-2,0\n',
    });
    const { status, stdout } = space.run(['p.ine']);
    expect([status, space.read('p.fis')]).to.eql([0, stdout]);
    expect(body(stdout).map((line) => line.slice(0, 4))).to.eql(['1 r:', '2 e:']);
    expect(space.run(['p.ine', '-q', '--fail-on-essential'])).to.eql({
      status: 1,
      stdout: '',
      stderr: 'p.ine: 1 external row would change the polyhedron\n',
    });
    expect(
      space.run(['p.ine', '--fail-on-essential', '--external', 'fine.csv', '--from', 'inequalities']).status,
    ).to.equal(0);
    expect(body(space.read('p.fis'))).to.eql(['1 r: 3 =#3']);
  });

  it('checks points and rays against a cone', () => {
    const space = new Workspace({
      'p.ext': cddText('V', [
        [0, 1, 0],
        [0, 1, 1],
      ]),
    });
    const { stdout } = space.run(['p.ext', '--external', '-', '--format', 'ndjson'], {
      input: '1 3 1\n0 2 1\n0 0 1\n1 -1 0\n',
    });
    const verdicts = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter(({ type }) => type === 'verdict');
    expect(verdicts.map(({ essential }) => essential)).to.eql([false, false, true, true]);
    expect([verdicts[0].basis, space.has('p.vis')]).to.eql([[1, 2], true]);
  });

  it('answers a lone row on a pipe at once', async () => {
    const child = new Workspace({ 'p.ine': BASE }).start(['p.ine', '--external', '-']);
    let seen = '';
    child.stdout.on('data', (data) => (seen += data));
    for (const [row, verdict] of [
      ['9 -1 -1\r', '1 r:'],
      ['\n1 -1 -1\n', '2 e:'],
    ]) {
      child.stdin.write(row);
      await until(() => seen.includes(verdict));
    }
    child.stdin.end();
    expect(await exitOf(child)).to.equal(0);
  });

  it('stops reading while nobody reads its verdicts', async () => {
    const child = new Workspace({ 'p.ine': BASE }).start(['p.ine', '--external', '-']);
    const send = () =>
      new Promise((resolve) => child.stdin.write('9 -1 -1\n'.repeat(1 << 13), () => resolve(true)));
    let sent = 0;
    await Promise.all([once(child.stdout, 'readable'), send()]);
    while (sent < 400 && (await Promise.race([send(), sleep(500)]))) sent++;
    expect(sent).to.be.below(100);
    child.kill('SIGINT');
    expect(await exitOf(child)).to.equal('SIGINT');
  });

  it('refuses a missing file, another width and a negative generator', () => {
    const space = new Workspace({
      'p.ine': BASE,
      'v.ext': cddText('V', [[1, 0]]),
      wide: cddText('H', [[1, 2, 3, 4]]),
      negative: '1 0\n-1 2\n',
    });
    expectFailure(space.run(['p.ine']), 2, /^p.ine:9: .*p.ine.external does not exist/);
    expectFailure(space.run(['p.ine', '--external', 'wide']), 2, /^wide:3: .*4 columns/);
    expectFailure(space.run(['v.ext', '--external', 'negative']), 2, /^negative:2: .*negative first entry/);
    expect(space.list().filter((name) => /\.[fv]is$/.test(name))).to.eql([]);
  });

  describe('in shards', () => {
    const dice = new Dice(9);
    const rows = dice.halfspaces(5000, 3, 1000, 3000);
    const space = new Workspace({
      'p.ine': cddText('H', dice.halfspaces(12, 3, 1000), 'facet_listing_external'),
      'p.ine.external': `linearity 1 8\n${cddText('H', rows)}`,
    });
    const parts = ['p.3of3.fis', 'p.1of3.fis', 'p.2of3.fis'];
    before(() =>
      [[], ...[1, 2, 3].map((index) => ['--shard', `${index}/3`])].forEach((flags) =>
        space.run(['p.ine', '-q', ...flags]),
      ),
    );

    it('keeps the row numbers, and merges into the bytes of one run', () => {
      expect(
        body(space.read('p.2of3.fis'))
          .slice(0, 2)
          .map((line) => parseInt(line)),
      ).to.eql([2, 5]);
      expect(space.run(['merge', ...parts, '-o', 'all.fis']).status).to.equal(0);
      expect(space.read('all.fis')).to.equal(space.read('p.fis'));
      expect(space.run(['verify', 'p.ine', 'p.2of3.fis']).stdout).to.contain('1667 verdicts');
    });

    it('refuses a missing, repeated, foreign or damaged shard', () => {
      space.write('other', `linearity 1 8\n${cddText('H', rows.with(0, [1, 1, 1, 1]))}`);
      space.run(['p.ine', '--shard', '2/3', '--external', 'other', '-o', 'rows.fis']);
      space.run(['p.ine', '--shard', '2/3', '--option', 'logfile_on', '-o', 'options.fis']);
      space.write('gap.fis', space.read('p.2of3.fis').replace(/^5000 .*\n/m, ''));
      const cases = {
        '': /2\/3 is missing/,
        'p.1of3.fis': /repeated/,
        'rows.fis': /^rows.fis.*foreign/,
        'options.fis': /^options.fis.*foreign/,
        'p.fis': /not a shard/,
        'gap.fis': /^gap.fis.*row 5000 is missing/,
      };
      for (const [third, message] of Object.entries(cases))
        expectFailure(
          space.run(['merge', ...parts.slice(0, 2), ...(third ? [third] : []), '-o', 'bad.fis']),
          2,
          message,
        );
      expect(space.has('bad.fis')).to.equal(false);
    });
  });
});
