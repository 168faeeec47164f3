import { readFileSync } from 'node:fs';

import { expect } from 'chai';

import { cpuQuota } from '../../streams/workers/cores.js';
import { threadCount } from '../../streams/workers/threads.js';
import { Workspace, body, exitOf, expectFailure, rowsOf, until } from '../support/command.js';
import { SQUARE, cddText, cube, cutVectors } from '../support/inputs.js';

const onLinux = process.platform === 'linux' ? it : it.skip;
const withSquare = (files = {}) => new Workspace({ 'p.ine': cddText('H', SQUARE), ...files });

describe('a table', () => {
  const volume = (input: string, columns = 'x,y') =>
    new Workspace().run(['volume', '--from', 'points', '--columns', columns], { input });
  const TABLES: [string, string, string][] = [
    ['ids that start with #', 'id,x,y\n#1,0,0\nB,1,0\n# a remark, with, commas\nC,0,1\n#4,1,1\n', '1'],
    ['an empty first cell', 'name\tx\ty\tn\na\t0\t0\t9\n\t1\t0\t"9"\nc\t0\t1\t9\n', '1/2'],
    ['a line break in a cell', 'note,x,y\n"a\n\n1,5,5",0,0\nB,1,0\nC,0,1\n', '1/2'],
    ['other delimiters in its text', 'note,x,y\na; b|c,0,0\n5" nail,1,0\nend,0,1\n', '1/2'],
    ['names in capitals', 'Id,X,Y\n1,0,0\n2,1,0\n3,0,1\n', '1/2'],
    ['decimal commas', 'name;x;y\na, b;0;0\nc;1.000,5;0\nd;0;0,5\n', '2001/8'],
    ['a header that NumPy wrote', '# x,y\n0,0\n1,0\n0,1\n', '1/2'],
  ];
  for (const [name, table, expected] of TABLES)
    it(`with ${name} is read as it was meant`, () =>
      void expect(volume(table).stdout).to.equal(`${expected}\n`));

  it('names a row of totals, a doubtful name and a doubtful point', () => {
    expectFailure(volume('id,x,y\n1,0,0\n2,2,0\n3,0,1\nTotal,2,1\n'), 2, /^stdin:5: .*totals/);
    expect(volume('id,x,y\n1,0,0\n2,2,0\n3,0,1\n,2,1\n').stderr).to.match(/warning: stdin:5: .*totals/);
    expectFailure(volume('Xa,xA,y\n0,0,0\n', 'xa,y'), 2, /two columns/);
    expectFailure(volume('x;y\n1.500;0\n0;0,5\n'), 2, /^stdin:2: .*thousands/);
    expectFailure(volume('n,x,y\n"a\nb",0,0\nc,1,oops\n'), 2, /^stdin:4: /);
  });
});

describe('the surroundings', () => {
  onLinux('keep their descriptors when Node is started again', () => {
    for (const flag of [
      '--external /dev/fd/3 3<rows',
      '--external=/dev/fd/11 11<rows',
      '--external <(cat rows)',
    ]) {
      const { stdout } = withSquare({ rows: '3 1 1\n1 -1 -1\n' }).shell(
        `ulimit -v 4000000; cddstream p.ine ${flag}`,
      );
      expect(
        body(stdout).map((line) => line.split(':')[0]),
        flag,
      ).to.eql(['1 r', '2 e']);
    }
  });

  it('tell the nodes of a cluster apart by their whole names', () => {
    const hostOf = (node: string) =>
      `require('node:os').hostname = () => '${node}.${'rack'.repeat(10)}.example';`;
    const keep =
      "require('node:fs').rmSync = require('node:fs').renameSync = () => process.kill(process.pid, 'SIGKILL');";
    const space = withSquare({
      'killed.cjs': hostOf('n1-23') + keep,
      'own.cjs': hostOf('n1-23'),
      'other.cjs': hostOf('n12-3'),
    });
    const leftAfter = (file: string) => {
      space.run(['p.ine', '-q'], { nodeFlags: ['--require', `./${file}`] });
      return space.list().filter((name) => name.endsWith('.tmp')).length;
    };
    expect(['killed.cjs', 'other.cjs', 'own.cjs'].map(leftAfter)).to.eql([1, 1, 0]);
  });

  it("limit the threads by a container's quota", () => {
    const quotaOf = (files) => cpuQuota((path) => files[path] ?? '');
    expect([
      quotaOf({
        '/proc/self/cgroup': '0::/job/step\n',
        '/sys/fs/cgroup/job/cpu.max': '150000 100000\n',
        '/sys/fs/cgroup/job/step/cpu.max': 'max 100000\n',
      }),
      quotaOf({
        '/proc/self/cgroup': '4:cpu,cpuacct:/\n',
        '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '200000\n',
        '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
      }),
      quotaOf({
        '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n',
        '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
      }),
    ]).to.eql([1.5, 2, Infinity]);
    expect(threadCount(1000)).to.equal(32);
  });

  it('get exit 3 and the cause for a full heap in a tool, and for a machine without SIMD', () => {
    const space = new Workspace({
      'p.ine': cddText('H', cube(17)),
      'old.cjs':
        "WebAssembly.Module = function () { throw new WebAssembly.CompileError('Wasm SIMD unsupported'); };",
    });
    for (const megabytes of [24, 64])
      expectFailure(
        space.run(['canonical', '--to', 'generators', 'p.ine'], {
          nodeFlags: [`--max-old-space-size=${megabytes}`],
        }),
        3,
        /out of memory/,
      );
    expectFailure(
      space.run(['p.ine'], { nodeFlags: ['--require', './old.cjs'] }),
      3,
      /SIMD is not available/,
    );
  });

  it('find an input whose name is a keyword, and see no control character in a warning', () => {
    const space = new Workspace({ 'equality.ine': cddText('H', SQUARE), rows: '1 -1 -1\n' });
    space.run(['equality.ine', '--external', 'rows']);
    expect(rowsOf(space.run(['essential', 'equality.fis']).stdout)).to.have.length(3);
    expect(space.run(['equality.ine', '-q', '--option', 'odd\u009b31m\u007f']).stderr).to.match(
      /^warning: [ -~]+\n$/,
    );
  });
});

describe('the parts of a reverse search', () => {
  it('are refused if they cut different trees', async () => {
    const space = new Workspace({ 'p.ine': cddText('H', cube(4)), 'big.ine': cddText('H', cube(21)) });
    for (const part of ['1/2', '2/2']) space.run(['p.ine', '--shard', part]);
    space.write('p.2of2.ext', space.read('p.2of2.ext').replace(/and tree \w/, 'and tree _'));
    expectFailure(space.run(['merge', 'p.1of2.ext', 'p.2of2.ext']), 2, /another search tree/);

    const args = ['big.ine', '-q', '--method', 'reverse-search'];
    const child = space.start(args);
    await until(() => space.has('big.ext.checkpoint'));
    child.kill('SIGKILL');
    await exitOf(child);
    const bytes = readFileSync(space.path('big.ext.checkpoint'));
    const fields = /\{.*\}/.exec(bytes.toString('latin1', 0, 512))[0].replace(/"tree":"\w/, '"tree":"_');
    bytes.write(
      `cddstream checkpoint 3 ${process.getBuiltinModule('node:zlib').crc32(fields)} ${fields}`.padEnd(511),
    );
    space.write('big.ext.checkpoint', bytes);
    expectFailure(space.run([...args, '--resume']), 2, /another tree/);
  });
});

describe('an estimate', () => {
  it('of a very degenerate conversion is only a lower bound', () => {
    const input = cddText(
      'V',
      cutVectors(7).map((cut) => [1, ...cut]),
    );
    const bound = /^rows: at least (\d+) \(only a lower bound\)/.exec(
      new Workspace().run(['estimate'], { input }).stdout,
    )?.[1];
    expect(Number(bound)).to.be.within(0, 116764);
  });
});
