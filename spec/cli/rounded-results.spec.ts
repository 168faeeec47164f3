import { expect } from 'chai';

import { Workspace, expectFailure } from '../support/command.js';
import { cddText } from '../support/inputs.js';

const SIDE = 10_000_000;

describe('verify on a result that calls itself real', () => {
  const space = new Workspace({
    'origin.ine': cddText('H', [
      [0, 1],
      [0, -1],
    ]),
    'none.ext': 'V-representation\nbegin\n0 2 real\nend\n',
    'pentagon.ine': cddText('H', [
      [0, 1, 0],
      [0, 0, 1],
      [SIDE, -1, 0],
      [SIDE, 0, -1],
      [2 * SIDE - 1, -1, -1],
    ]),
    'square.ext': cddText(
      'V',
      [
        [1, 0, 0],
        [1, SIDE, 0],
        [1, 0, SIDE],
        [1, SIDE, SIDE],
      ],
      '',
      'real',
    ),
    'nearly-whole.ine': cddText('H', [
      [-1, 1],
      [4_000_000_000_001, -1_000_000_000_000],
    ]),
    'narrow.ext': cddText('V', [
      [0, 1, -2e9, 0, 1e9],
      [0, 0, 1, 2e9, -1],
      [0, 0, -1, -2e9, 1],
      [0, 2e9, -2e9, 2, -1],
      [0, 1, 0, -1, 0],
      [0, -1e9, -2, 2, -1],
      [0, 2, -2, 2, -1],
    ]),
    'triangle.ext': cddText(
      'V',
      [
        [1, 0, 0],
        [1, 4, 0],
        [1, 1, 1],
        [1, 0, 4],
      ],
      'vertex_listing',
    ),
    'empty.ine': cddText('H', [
      [-1, 1],
      [0, -1],
    ]),
    'empty.lrs': '\n*lrs:lrslib v.7.1\n*No feasible solution\n',
  });
  const verify = (line: string) => space.shell(`cddstream verify ${line}`);

  it('allows nothing for rounding where all numbers are whole', () =>
    expectFailure(verify('pentagon.ine square.ext'), 1, /row 4 violates row 5 of the input\n/));

  it('misses the origin where that is the whole polyhedron', () => {
    for (const flags of ['', '--tolerance 1e-6'])
      expectFailure(verify(`origin.ine none.ext ${flags}`), 1, /a row is missing/);
  });

  it('accepts our own rounding of an exact answer, but not a part of it', () => {
    for (const [input, flags] of [
      ['nearly-whole.ine', '--decimal -o own'],
      ['narrow.ext', '--format npy -o own.npy'],
      ['narrow.ext', '--decimal -o own'],
    ]) {
      space.shell(`cddstream ${input} -q --force ${flags}`);
      expect(verify(`${input} ${flags.split(' ').at(-1)}`).stdout).to.include('none is missing');
    }
    space.write('part', space.read('own').replace(/^3( +5 +real\n).*\n/m, '2$1'));
    expectFailure(verify('narrow.ext part'), 1, /a row is missing: there must be 3, not 2/);
  });

  it('reads the essential rows of a listing as an array', () => {
    space.shell('cddstream triangle.ext -q --format npy -o essential.npy');
    expect(verify('triangle.ext essential.npy').stdout).to.include('3 rows of the input');
  });

  it('reads what lrs says of an empty set', () => {
    expect(verify('empty.ine empty.lrs').stdout).to.include('0 rows');
    expectFailure(verify('pentagon.ine empty.lrs'), 1, /a row is missing/);
  });
});
