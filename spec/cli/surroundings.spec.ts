import { once } from 'node:events';
import { chmodSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { Workspace, expectFailure, rowsOf, until } from '../support/command.js';
import { SQUARE, cddText } from '../support/inputs.js';

const onLinux = process.platform === 'linux' ? it : it.skip;
const withSquare = (files = {}) => new Workspace({ 'p.ine': cddText('H', SQUARE), ...files });

describe('a destination', () => {
  onLinux('that is an open descriptor is appended to, once', () => {
    for (const line of [
      'p.ine -o /dev/stdout >> log',
      'p.ine -q -o /dev/fd/5 5>> log',
      'canonical p.ine -o link >> log',
    ]) {
      const space = withSquare({ log: 'earlier\n' });
      expect(space.shell(`ln -s /dev/stdout link; cddstream ${line}`).status).to.equal(0);
      expect(space.read('log')).to.match(/^earlier\n\* cddstream/);
      expect([space.read('log').match(/^begin/gm)?.length, rowsOf(space.read('log')).length]).to.eql([1, 4]);
    }
  });

  onLinux('keeps its mode when it is replaced', () => {
    const space = withSquare({ out: '' });
    chmodSync(space.path('out'), 0o640);
    space.run(['p.ine', '-o', 'out']);
    expect([statSync(space.path('out')).mode & 0o777, rowsOf(space.read('out')).length]).to.eql([0o640, 4]);
  });

  onLinux('is never open while a checkpoint is renamed over it, which Windows forbids', () => {
    const strict = `const fs = require('node:fs'), { renameSync } = fs;
      const target = (fd) => { try { return fs.readlinkSync('/proc/self/fd/' + fd); } catch {} };
      fs.renameSync = (from, to) => {
        if (fs.readdirSync('/proc/self/fd').some((fd) => target(fd) === require('node:path').resolve(to))) throw Object.assign(new Error('open'), { code: 'EPERM' });
        renameSync(from, to);
      };`;
    const space = withSquare({ 'strict.cjs': strict });
    const args = ['p.ine', '-q', '--external', '-', '--resume'];
    space.run(args, { input: '3 1 1\nx\n' });
    expect(space.run(args, { input: '3 1 1\n4 1 1\n', nodeFlags: ['--require', './strict.cjs'] })).to.include(
      { status: 0, stderr: '' },
    );
  });
});

describe('a terminal', () => {
  it('has the progress line back after each batch of verdicts', async () => {
    const space = withSquare({
      'tty.cjs':
        'process.stderr.isTTY = true; process.stdout.write = (data, done) => process.stderr.write(data, done);',
    });
    const child = space.start(['p.ine', '--external', '-'], ['--require', './tty.cjs']);
    let screen = '';
    child.stderr.on('data', (data) => (screen += data));
    child.stdin.write('3 1 1\n');
    await until(() => screen.includes('row 1:'));
    child.stdin.end('4 1 1\n');
    await once(child, 'close');
    expect(screen).to.match(/2 r:.*\nrow \d: 0 essential/);
  });
});

describe('a row above the first good one', () => {
  const volume = (input: string, ...flags: string[]) =>
    new Workspace().run(['volume', '--from', 'points', ...flags], { input });
  const external = (input: string | Uint8Array) =>
    withSquare().run(['p.ine', '-q', '--external', '-', '--fail-on-essential'], { input });

  it('is an error if it has a number or a missing value', () => {
    for (const row of ['9,NA', 'NA,NA', '12%,30%', '#N/A,#N/A', '$5,$6', 'null,x', '?,?']) {
      expectFailure(volume(`x,y\n${row}\n0,0\n1,0\n0,1\n`), 2, /^stdin:2: /);
      expectFailure(volume(`${row.replace(',', ';')}\n0;0\n1;0\n0;1\n`), 2, /^stdin:1: /);
      expectFailure(external(`${row.replace(',', ' ')} x\n3 1 1\n`), 2, /^stdin:1: /);
    }
    expectFailure(volume('0,0\n1,0\n#N/A,#N/A\n0,1\n'), 2, /^stdin:3: /);
  });

  it('is otherwise named as a header', () => {
    expect(volume('Survey of 2024\nx,y\n0,0\n1,0\n0,1\n')).to.eql({
      status: 0,
      stdout: '1/2\n',
      stderr:
        'note: stdin:1: "Survey of 2024" is skipped as a header\nnote: stdin:2: "x,y" is skipped as a header\n',
    });
    expect(external('b a1 a2\n3 1 1\n')).to.include({
      status: 0,
      stderr: 'note: stdin:1: "b a1 a2" is skipped as a header\n',
    });
  });

  it('may name the columns to read', () => {
    const table = 'id,name,y,x,note\n1,Oslo,0,0,\n2,"Rio, RJ",0,3,#2\n3,Rome,1,0,NA\n';
    for (const columns of ['x,y', '4,3', 'x,3'])
      expect(volume(table, '--columns', columns).stdout).to.equal('3/2\n');
    expect(
      rowsOf(
        new Workspace().run(['canonical', '--to', 'generators', '--from', 'points', '--columns', 'x,y'], {
          input: table,
        }).stdout,
      ),
    ).to.include('1 3 0');
    expectFailure(volume(table, '--columns', 'x,z'), 2, /no column "z"/);
    expectFailure(volume(table, '--columns', 'x,name'), 2, /^stdin:2: "Oslo"/);
  });

  it('is not lost behind a gzip member', () => {
    const [first, second, padding] = [gzipSync('3 1 1\n'), gzipSync('1 -1 -1\n'), Buffer.alloc(70000)];
    for (const rest of [
      [padding, second],
      [Buffer.alloc(2), second],
      [Buffer.from('1 -1 -1\n')],
      [Buffer.from('\n')],
    ])
      expectFailure(external(Buffer.concat([first, ...rest])), 2, /gzip/);
    expect([[second], [padding]].map((rest) => external(Buffer.concat([first, ...rest])).status)).to.eql([
      1, 0,
    ]);
  });
});

describe('words from elsewhere', () => {
  const warning = (option: string) => withSquare().run(['p.ine', '-q', '--option', option]).stderr;

  it('get our equivalent, or a spelling only if it is near', () => {
    expect(warning('project 1 2')).to.contain('cddstream project --onto');
    expect(warning('redund 0 0')).to.contain('facet_listing');
    expect(warning('volume')).to.contain('cddstream volume');
    expect(warning('adjacancy')).to.contain('"adjacency"');
    expect(warning('verbose')).to.match(/is ignored\n$/);
    expectFailure(withSquare().run(['volme', 'p.ine']), 2, /did you mean "volume"/);
    expectFailure(withSquare().run(['projct', '--onto', '1', 'p.ine']), 2, /did you mean "project"/);
    expect(withSquare().run(['--resume', 'volume', 'p.ine'])).to.eql({
      status: 0,
      stdout: '1\n',
      stderr: 'warning: volume ignores --resume\n',
    });
  });

  it("are read after redund's matrix, and written on one line", () => {
    const space = withSquare({
      'r.ine': cddText('H', SQUARE, '*Input had 6 rows and 3 columns\n* 2 redundant row(s) found:\n 5 6\n'),
    });
    expect(rowsOf(space.run(['r.ine']).stdout)).to.have.length(4);
    space.run(['p.ine', '--option', 'verify_input equality 1 2']);
    expect(space.read('p.solved')).to.match(/^partial_enumeration 1 2$/m);
  });
});
