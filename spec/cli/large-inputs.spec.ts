import { expect } from 'chai';

import { range } from '../../lib/runtime/steps.js';
import { THRESHOLDS } from '../../lib/runtime/thresholds.js';
import { Workspace, body, expectFailure, rowsOf } from '../support/command.js';
import { Dice, SQUARE, cddText, cube } from '../support/inputs.js';

describe('a large cloud in a file', () => {
  const dice = new Dice(1);
  const inner = range(THRESHOLDS.fewestRowsToPrefilter).map(() => [1, dice.uniform(), dice.uniform()]);
  const outer = [
    [1, -1, -1],
    [1, 2, -1],
    [1, 2, 2],
    [1, -1, 2],
    [1, 0.5, 2.000000001],
  ];
  const space = new Workspace({ 'cloud.ext': cddText('V', [...inner, ...outer], '', 'real') });

  it('has the hull, the size and the row numbers that it has on a pipe, where no point is dropped early', () => {
    const [file, pipe] = [space.run(['cloud.ext']), space.run(['-'], { input: space.read('cloud.ext') })];
    expect(rowsOf(file.stdout)).to.have.length(4).and.eql(rowsOf(pipe.stdout));
    expect(file.stdout)
      .to.contain(`(${inner.length + 5}x3)`)
      .and.match(new RegExp(`taken as zero: .*, at row ${inner.length / 10}[345]\n`));
  });

  it('keeps every vertex through both samples, in whatever order the points come', () => {
    const points = range(60_000).map(() => [1, dice.normal(), 1e3 * dice.normal(), 5 + dice.normal()]);
    for (const rows of [points, points.toSorted((a, b) => a[1] - b[1])]) {
      const input = cddText('V', rows, '', 'real');
      const own = new Workspace({ 'p.ext': input });
      const [file, pipe] = [own.run(['p.ext']), own.run(['-'], { input })];
      expect(rowsOf(file.stdout)).to.have.length(rowsOf(pipe.stdout).length);
      expect(own.run(['verify', '--quick', 'p.ext', 'p.ine']).status).to.equal(0);
    }
  });

  it('is read again for a job that needs all its rows', () => {
    const { stdout } = space.run(['cloud.ext', '--option', `partial_enumeration 1 ${inner.length + 1}`]);
    expect(rowsOf(stdout)).to.eql(['1 0 1', '1 1 0']);
    expect(rowsOf(space.run(['cloud.ext', '--exact']).stdout)).to.have.length(5);
  });
});

describe('external rows that workers read', () => {
  const lines = range(60_000).map((row) => (row % 9000 === 1 ? '* a remark\r' : `${row % 5} -1 -1\r`));
  const run = (rows: string[], ...flags: string[]) =>
    new Workspace({ 'square.ine': cddText('H', SQUARE), rows: `${rows.join('\n')}\n` }).run([
      'square.ine',
      '--external',
      'rows',
      '--option',
      'stdout_off',
      ...flags,
    ]);

  it('get the verdicts that they get when the main thread reads them', () => {
    expect(body(run(lines, '--threads', '2').stdout))
      .to.have.length(60_000 - 7)
      .and.eql(body(run(lines, '--shard', '1/1').stdout));
  });

  it('name the line of a malformed number, after all verdicts before it', () => {
    const result = run(lines.with(50_000, '1 2-3 4'), '--threads', '2');
    expectFailure(result, 2, /^rows:50001: "2-3" is not a number/);
    expect(result.stdout).to.match(/\n49994 [er]:[ \d]*\n$/);
  });
});

describe('long rays that threads share', () => {
  it('come in the same bytes as on one thread', () => {
    const dice = new Dice(1);
    const rows = range(40).map(() => [1, ...dice.direction(7)]);
    const space = new Workspace({ 'long.ine': cddText('H', [...rows, ...cube(7)], '', 'real') });
    const [one, two] = ['1', '2'].map(
      (threads) => space.run(['long.ine', '--exact', '--threads', threads]).stdout,
    );
    expect(one === two && body(one).length > 3000).to.equal(true);
    expect(space.run(['verify', '--quick', '--exact', 'long.ine', 'long.ext']).status).to.equal(0);
  });
});

describe('faces that threads share', () => {
  it('give the volume and the numbers of faces of one thread', () => {
    const space = new Workspace({
      'p.ine': cddText('H', [...new Dice(4).halfspaces(8, 9, 1000), ...cube(9)]),
    });
    for (const tool of ['volume', 'info']) {
      const [one, three] = ['1', '3'].map((threads) => space.run([tool, 'p.ine', '--threads', threads]));
      expect([three.stdout, three.status]).to.eql([one.stdout, 0]);
    }
  });
});
