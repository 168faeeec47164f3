import { expect } from 'chai';

import { Workspace, body, rowsOf } from '../support/command.js';
import { type Entry, SQUARE, cddText, cell600, momentCurve } from '../support/inputs.js';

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
