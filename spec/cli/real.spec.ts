import { expect } from 'chai';

import { Polyhedron } from '../../lib/api/polyhedron.js';
import { range } from '../../lib/runtime/steps.js';
import { Workspace, body, exitOf, rowsOf, until } from '../support/command.js';
import { Dice, type Entry, SQUARE, cddText, cell600, momentCurve } from '../support/inputs.js';

const run = (kind: 'H' | 'V', rows: Entry[][], options = '', ...flags: string[]) =>
  new Workspace().run(['-', ...flags], { input: cddText(kind, rows, `stdout_off\n${options}`, 'real') });
const typed = (digits: number, units = [1, 1, 1, 1]) =>
  cell600().map((point) => [1, ...point.map((entry, j) => (entry * units[j]).toPrecision(digits))]);
const BULGE = [
  [1, 0, 0],
  [1, 1, 0],
  [1, 0, 1],
  [1, 1, 1],
  [1, 0.5, -1e-8],
];

describe('real input', () => {
  it('gives the 600-cell and its dual their true facets, in any units and any order', () => {
    for (const units of [
      [1, 1, 1, 1],
      [1e-9, 1e7, 1, 3],
    ]) {
      const { stdout, stderr } = run('V', typed(10, units));
      expect([rowsOf(stdout).length, stderr]).to.eql([600, '']);
    }
    const dual = rowsOf(run('H', typed(10)).stdout).map((row) => row.split(' '));
    for (const order of ['lexmin', 'mincutoff', 'random 3'])
      expect(rowsOf(run('V', dual, order).stdout), order).to.have.length(120);
    expect(rowsOf(run('V', dual, '', '--exact').stdout)).to.have.length.above(120);
  });

  it('follows zero_tolerance', () => {
    expect(
      ['', 'zero_tolerance 1.e-10', 'zero_tolerance 0'].map(
        (option) => rowsOf(run('V', BULGE, option).stdout).length,
      ),
    ).to.eql([4, 5, 5]);
  });

  it('keeps, without a warning, a corner that stands alone at the tolerance or lies far from the origin', () => {
    const near = run('V', BULGE.with(4, [1, 0.5, -1e-6]));
    const far = run(
      'V',
      [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
        [0.5, 1.1],
      ].map(([x, y]) => [1, 5e6 + x, 5e6 + y]),
    );
    for (const { stdout, stderr } of [near, far]) expect([rowsOf(stdout).length, stderr]).to.eql([5, '']);
    expect(rowsOf(run('V', momentCurve(20, 8)).stdout)).to.have.length(2275);
  });

  it('keeps a tiny polytope and a huge bound', () => {
    expect(
      rowsOf(
        run('H', [
          [0, 1],
          [1e-9, -1],
        ]).stdout,
      ),
    ).to.eql(['1 0', '1 1.00000000e-09']);
    expect(rowsOf(run('H', SQUARE.with(2, [1e30, -1, 0])).stdout)).to.eql([
      '1 0 0',
      '1 0 1',
      '1 1.00000000e+30 0',
      '1 1.00000000e+30 1',
    ]);
  });

  it('follows round_output_off and output_digits, which exact input ignores', () => {
    const rows = [
      [0, 1],
      [2.0000001, -1],
    ];
    expect(
      ['', 'round_output_off', 'round_output_off\noutput_digits 3'].map(
        (options) => rowsOf(run('H', rows, options).stdout)[1],
      ),
    ).to.eql(['1 2', '1 2.00000010e+00', '1 2.000e+00']);
    expect(rowsOf(run('H', rows, 'output_digits 3\nzero_tolerance 0.1', '--exact').stdout)[1]).to.equal(
      '1 20000001/10000000',
    );
  });

  it('applies the tolerance to listings, topes and linear programs', () => {
    const counts = (kind: 'H' | 'V', rows: Entry[][], option: string, pattern: RegExp) =>
      [[], ['--exact']].map(
        (flags) => body(run(kind, rows, option, ...flags).stdout).filter((line) => pattern.test(line)).length,
      );
    expect(counts('V', BULGE, 'vertex_listing', / e:/)).to.eql([4, 5]);
    expect(
      counts(
        'H',
        [
          [-1, 3, 0],
          [-1, 0, 3],
          [0.6666666667, -1, -1],
        ],
        'tope_listing',
        /^[-+]/,
      ),
    ).to.eql([6, 7]);
    expect(
      counts(
        'H',
        [
          [-1, 3],
          [0.3333333333, -1],
        ],
        'maximize 0 1',
        /optimal_value/,
      ),
    ).to.eql([1, 0]);
  });
});

describe('the tolerance', () => {
  const LOOSE_BOX = [
    [0, 1, 0],
    [0, 0, 1],
    [-1, 1, 1],
    [-1, 0.5, 1.5],
    [1e9, -1, 0],
    [1e9, 0, -1],
  ];
  const BARELY_EMPTY = [
    [-6e-9, -1, 0],
    [-8e-9, 1, 0],
    [2.5, 0, 1],
    [-2.25, 0, -1],
  ];

  it('erases nothing beside a loose box', () => {
    const { stdout, stderr } = run('H', LOOSE_BOX);
    expect([rowsOf(stdout), stderr]).to.eql([
      [
        '1 0 1',
        '1 0 1000000000',
        '1 1000000000 0',
        '1 1000000000 1000000000',
        '1 2 0',
        '1 5.00000000e-01 5.00000000e-01',
      ],
      '',
    ]);
    expect(stdout).to.not.contain('taken as zero');
  });

  it('does not apply to whole numbers, unless it is set', () => {
    const points = BULGE.map(([lead, x, y]) => [lead, 1e8 * x, 1e8 * y + 1e8]);
    const [plain, asked] = ['', 'zero_tolerance 1e-6'].map((option) => run('V', points, option).stdout);
    expect([rowsOf(plain).length, rowsOf(asked).length]).to.eql([5, 4]);
    expect(plain).to.contain('3  real').and.not.contain('Zero tolerance');
  });

  it('says what it took as zero: in the result, on stderr above the rounding of doubles, and in NDJSON', () => {
    const { stdout, stderr } = run('V', BULGE);
    expect(stdout).to.match(/^\*Largest distance taken as zero: [5-9]\.\d\de-9, at row 5$/m);
    expect(stderr).to.match(/^warning: .*taken as zero: .*row 5\n$/);
    const tiny = run('V', BULGE.with(4, [1, 0.5, -1e-17]));
    expect([/taken as zero/.test(tiny.stdout), tiny.stderr]).to.eql([true, '']);
    const { merged } = JSON.parse(
      run('V', BULGE, 'vertex_listing', '--format', 'ndjson').stdout.trim().split('\n').at(-1),
    );
    expect(merged).to.eql({ distance: 1e-8, row: 5, isRounding: false });
    const points = BULGE.map((row) => row.slice(1));
    expect(
      [{ tolerance: 1e-6 }, {}].map(
        (options) => Polyhedron.fromGenerators(points).computeLargestMerge(options)?.row,
      ),
    ).to.eql([5, undefined]);
  });

  it('names the deepest cut that an external check forgave, also after merging shards', () => {
    const rows = '-2e-9 1 0\n-3e-8 0 1\n-3e-6 0 1\n999999999.9999 -1 0\n-500 1 0\n';
    const space = new Workspace({ 'p.ine': cddText('H', LOOSE_BOX, '', 'real'), rows });
    const { stdout } = space.run(['p.ine', '--external', 'rows']);
    expect(body(stdout).map((line) => line.split(' ')[1])).to.eql(['r:', 'r:', 'e:', 'r:', 'e:']);
    expect(stdout).to.match(/taken as zero: (9\.9\de-5|1\.0\de-4), at external row 4/);
    for (const part of ['1/2', '2/2']) space.run(['p.ine', '--external', 'rows', '--shard', part]);
    expect(space.run(['merge', 'p.1of2.fis', 'p.2of2.fis']).stdout).to.equal(stdout);
  });

  it('gives one verdict on a set that is barely empty', () => {
    const space = new Workspace({ 'p.ine': cddText('H', BARELY_EMPTY, '', 'real') });
    expect(rowsOf(space.run(['p.ine']).stdout)).to.have.length(2);
    expect(space.run(['p.ine', '--option', 'maximize 0 1 0']).stdout).to.contain('optimal_value');
    expect(space.run(['info', 'p.ine', '--tolerance', '1e-6']).stdout).to.contain('dimension: 1');
    expect(space.run(['verify', 'p.ine', 'p.ext']).status).to.equal(0);
    space.run(['p.ine', '--exact']);
    expect(space.run(['verify', 'p.ine', 'p.ext']).status).to.equal(1);
  });

  it('holds in reverse search, and a shard warns before a row that is in doubt', () => {
    expect(rowsOf(run('V', BULGE, '', '--method', 'reverse-search').stdout)).to.have.length(4);
    expect(run('V', BULGE, '', '--shard', '1/1').stderr).to.contain('a shard cannot merge');
    expect(run('V', BULGE.with(4, [1, 0.5, -0.25]), '', '--shard', '1/1').stderr).to.equal('');
  });

  it('lets a killed conversion resume to the same bytes', async () => {
    const dice = new Dice(1);
    const space = new Workspace({
      'p.ine': cddText(
        'H',
        range(110).map(() => [1, ...dice.direction(8)]),
        '',
        'real',
      ),
    });
    const child = space.start(['p.ine', '-q']);
    await until(() => space.has('p.ext.checkpoint'));
    child.kill('SIGKILL');
    await exitOf(child);
    const resumed = space.run(['p.ine', '--resume', '--option', 'stdout_off']);
    expect(resumed.stderr).to.equal('');
    expect(resumed.stdout === space.run(['p.ine']).stdout).to.equal(true);
  });
});
