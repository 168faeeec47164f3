import { expect } from 'chai';

import { Workspace, expectFailure, rowsOf } from '../support/command.js';
import { SQUARE, cddText } from '../support/inputs.js';

describe('the set operations', () => {
  const space = new Workspace({
    'square.ine': cddText('H', SQUARE),
    'triangle.ext': cddText('V', [
      [1, 0, 0],
      [1, 4, 0],
      [1, 0, 3],
    ]),
    'quadrant.ine': cddText('H', SQUARE.slice(0, 2)),
    'segment.ext': cddText('V', [
      [1, 0, 0],
      [1, 1, 1],
    ]),
    'empty.ine': cddText('H', [[-1, 0, 0]]),
    'noisy.ext': cddText(
      'V',
      [
        [1, 0, 0],
        [1, 1.0000000001, 0.5],
      ],
      '',
      'real',
    ),
    'sum.txt': '1 1 1\n',
  });
  const output = (line: string) => space.shell(`set -o pipefail; ${line}`).stdout;

  it('give the ball and the centroid', () => {
    expect(output('cddstream chebyshev triangle.ext')).to.equal('centre: 1 1\nradius: 1\n');
    expect(output('cddstream chebyshev segment.ext')).to.equal('centre: 0.5 0.5\nradius: 0\n');
    expect(output('cddstream chebyshev quadrant.ine')).to.equal('radius: infinite\n');
    expect(output('cddstream centroid triangle.ext; cddstream centroid segment.ext --decimal')).to.equal(
      '4/3 1\n0.5 0.5\n',
    );
    for (const args of [
      ['chebyshev', 'empty.ine'],
      ['centroid', 'empty.ine'],
      ['centroid', 'quadrant.ine'],
    ])
      expectFailure(space.run(args), 2, /^\w+\.ine: the polyhedron is (?:empty|unbounded)/);
  });

  it('chain in a pipe', () => {
    expect(output('cddstream difference triangle.ext square.ine | cddstream volume')).to.equal('25/24\n');
    expect(
      rowsOf(output('cddstream transform --map sum.txt square.ine | cddstream canonical --to generators')),
    ).to.eql(['1 1', '1 3']);
    expect(
      output(
        'cddstream transform --map sum.txt square.ine | cddstream transform --preimage --map sum.txt | cddstream contains - square.ine; echo $?',
      ),
    ).to.equal('0\n');
    expect(rowsOf(output('cddstream polar square.ine | cddstream polar | cddstream canonical'))).to.eql(
      rowsOf(output('cddstream canonical square.ine')),
    );
    expectFailure(space.run(['transform', '--preimage', '--map', 'sum.txt', 'square.ine']), 2);
  });

  it('show a point that is not contained, unless it is within the tolerance', () => {
    const { status, stdout } = space.run(['contains', 'square.ine', 'noisy.ext']);
    expect([status, stdout]).to.eql([1, '10000000001/10000000000 1/2\n']);
    expect(space.run(['contains', 'square.ine', 'noisy.ext', '--tolerance', '1e-6']).status).to.equal(0);
    expect(
      ['quadrant.ine', 'empty.ine'].map((inner) => space.run(['contains', 'square.ine', inner]).status),
    ).to.eql([1, 0]);
  });

  it('leave out the f-vector on request', () => {
    expect(output('cddstream info square.ine')).to.equal(
      `${output('cddstream info --no-f-vector square.ine')}f-vector: 4 4\n`,
    );
  });
});
