import { once } from 'node:events';

import { expect } from 'chai';

import { Workspace, exitOf, expectFailure, rowsOf } from '../support/command.js';
import { Dice, cddText, cube, cutVectors } from '../support/inputs.js';

const EARLIER = '* cddstream: an earlier result\n';
const onLinux = process.platform === 'linux' ? it : it.skip;

/** A run that has begun, and cannot end, since nobody reads what it prints. */
async function stalled(space: Workspace, args: string[]) {
  const child = space.start(args);
  await once(child.stdout, 'readable');
  return child;
}

describe('a fault', () => {
  const withCube = () => new Workspace({ 'p.ine': cddText('H', cube(14), 'incidence'), 'p.ext': EARLIER });
  const expectUntouched = (space: Workspace) =>
    expect([space.list().filter((name) => !name.endsWith('.checkpoint')), space.read('p.ext')]).to.eql([
      ['p.ext', 'p.ine'],
      EARLIER,
    ]);

  it('by Ctrl-C leaves the earlier result and nothing else', async () => {
    const space = withCube();
    const child = await stalled(space, ['p.ine']);
    child.kill('SIGINT');
    expect(await exitOf(child)).to.equal('SIGINT');
    expectUntouched(space);
  });

  it('by a signal ends a step that never returns to the event loop', async () => {
    const space = withCube();
    const hang = `const { write } = process.stdout;
      process.stdout.write = (data, done) => {
        if (!/^ 1 /.test(Buffer.from(data))) return write.call(process.stdout, data, done);
        for (require('node:fs').writeSync(2, 'busy'); ; );
      };`;
    const hook = new Workspace({ 'hang.cjs': hang }).path('hang.cjs');
    for (const signal of ['SIGTERM', 'SIGHUP'] as const) {
      const child = space.start(['p.ine', '--option', 'stdout_off'], ['--require', hook]);
      await once(child.stderr, 'data');
      child.kill(signal);
      expect(await exitOf(child)).to.equal(signal);
      expectUntouched(space);
    }
  });

  it('by a signal while the files are being completed removes them', async () => {
    const space = withCube();
    const hook = new Workspace({
      'stall.cjs':
        "require('node:fs').fsync = () => { setInterval(() => {}, 99); console.error('flushing'); };",
    });
    const child = space.start(['p.ine', '-q'], ['--require', hook.path('stall.cjs')]);
    await once(child.stderr, 'data');
    expect(space.list().filter((name) => name.endsWith('.tmp'))).to.have.length(1);
    child.kill('SIGTERM');
    expect(await exitOf(child)).to.equal('SIGTERM');
    expectUntouched(space);
  });

  onLinux('of standard error costs no result', () => {
    for (const redirection of ['2> /dev/full', '2>&-', '2> >(true)']) {
      const space = withCube();
      expect(space.shell(`cddstream p.ine --option nonsense > /dev/null ${redirection}`).status).to.equal(0);
      expect([space.list(), rowsOf(space.read('p.ext')).length]).to.eql([
        ['p.ecd', 'p.ext', 'p.ine'],
        2 ** 14,
      ]);
    }
  });

  it('by kill -9 leaves the earlier result, and the next run tidies up', async () => {
    const space = withCube();
    const child = await stalled(space, ['p.ine']);
    child.kill('SIGKILL');
    await exitOf(child);
    expect([space.read('p.ext'), space.has('p.ecd')]).to.eql([EARLIER, false]);
    space.run(['p.ine', '-q']);
    expect(space.list()).to.eql(['p.ecd', 'p.ext', 'p.ine']);
  });

  it('by a closed pipe ends the run quietly', () => {
    const space = withCube();
    expect(space.shell('set -o pipefail; cddstream p.ine --option stdout_off | head -1')).to.include({
      status: 0,
      stderr: '',
    });
    expectUntouched(space);
  });

  onLinux('by a full disk gives exit 3 and damages nothing', () => {
    const space = withCube();
    for (const line of [
      'ulimit -f 200; cddstream p.ine -q',
      'cddstream p.ine --option stdout_off > /dev/full',
      'cddstream p.ine -q -o /dev/full',
    ]) {
      expectFailure(space.shell(line), 3, /cannot write/);
      expectUntouched(space);
    }
  });

  it('of the destination is reported before any work', () => {
    const space = withCube();
    for (const flags of [
      ['-o', 'no/such/p.ext'],
      ['--out-dir', 'p.ine/under'],
      ['-o', '.'],
    ]) {
      const run = space.run(['p.ine', ...flags]);
      expectFailure(run, 3, /cannot write/);
      expect(run.stdout).to.equal('');
    }
  });

  it('of a worker gives exit 3', () => {
    const dice = new Dice(10);
    const space = new Workspace({
      'die.cjs': "if (!require('node:worker_threads').isMainThread) process.exit(9);",
      'c.ext': cddText(
        'V',
        cutVectors(7).map((cut) => [1, ...cut]),
      ),
      'p.ine': cddText('H', dice.halfspaces(400, 12, 1000), 'facet_listing_external'),
      'p.ine.external': `${dice.halfspaces(1, 12, 2000)[0].join(' ')}\n`.repeat(400000),
    });
    for (const input of ['c.ext', 'p.ine'])
      expectFailure(
        space.run([input, '-q', '--threads', '2'], { nodeFlags: ['--require', './die.cjs'] }),
        3,
        /a worker thread died/,
      );
    expect(space.has('c.ine') || space.has('p.fis')).to.equal(false);
  });

  it('for want of heap gives exit 3 and a sentence', () => {
    const input = `begin\n***** 3 integer\n${`1 ${'7'.repeat(400)} 1\n`.repeat(120000)}end\n`;
    expectFailure(
      new Workspace().run(['-', '-q'], { input, nodeFlags: ['--max-old-space-size=24'] }),
      3,
      /^cddstream: out of memory/,
    );
  });

  onLinux('is not made of a cap on addresses', () => {
    expect(rowsOf(withCube().shell('ulimit -v 4000000; cddstream p.ine').stdout)).to.have.length(2 ** 14);
  });

  it('is not made of two runs at once: the files are those of one', async () => {
    const space = withCube();
    const first = await stalled(space, ['p.ine', '--option', 'lexmax']);
    expect(space.run(['p.ine', '-q']).status).to.equal(0);
    first.stdout.resume();
    expect(await exitOf(first)).to.equal(0);
    space.run(['p.ine', '-q', '--option', 'lexmax', '--out-dir', 'alone']);
    for (const name of ['p.ext', 'p.ecd'])
      expect(space.read(name) === space.read(`alone/${name}`)).to.equal(true);
  });
});
