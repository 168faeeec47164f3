import { expect } from 'chai';

import { range } from '../../lib/runtime/steps.js';
import { Workspace, body, expectFailure, rowsOf } from '../support/command.js';
import { cddText, cube, momentCurve } from '../support/inputs.js';

describe('a conversion in shards', () => {
  // A prism over a line, so that each shard starts with a linearity.
  const prism = cddText(
    'H',
    cube(9).map((row) => [...row, 0]),
  );
  const sharded = () => {
    const space = new Workspace({ 'p.ine': prism, 'q.ine': cddText('H', cube(10)) });
    for (const index of [1, 2, 3]) space.run(['p.ine', '-q', '--shard', `${index}/3`, '-o', `${index}.ext`]);
    return space;
  };

  it('merges into the rows of one run, in any order of the files', () => {
    const space = sharded();
    const merged = space.run(['merge', '3.ext', '1.ext', '2.ext', '-o', 'p.ext']);
    expect([
      merged.status,
      ...[1, 2, 3].map((index) => rowsOf(space.read(`${index}.ext`)).length < 400),
    ]).to.eql([0, true, true, true]);
    expect(space.read('p.ext')).to.match(/Vertices = ?512\b/);
    expect(space.run(['verify', 'p.ine', 'p.ext']).stdout).to.contain('513 rows, each valid');
  });

  it('refuses a missing, repeated, foreign or damaged shard', () => {
    const space = sharded();
    space.run(['q.ine', '-q', '--shard', '3/3', '-o', 'foreign.ext']);
    space.write('cut.ext', space.read('3.ext').replace(/\n.*\nend/, '\nend'));
    for (const last of [[], ['2.ext'], ['foreign.ext'], ['cut.ext']])
      expectFailure(space.run(['merge', '1.ext', '2.ext', ...last, '-o', 'p.ext']), 2);
    expect(space.has('p.ext')).to.equal(false);
  });
});

describe('reverse search', () => {
  it('prints the same bytes on any number of threads, and writes the side files', () => {
    const space = new Workspace({
      'p.ine': cddText('H', [...cube(13), [11, ...range(13).map(() => 1)]], 'incidence'),
    });
    const [one, three] = ['1', '3'].map(
      (threads) => space.run(['p.ine', '--method', 'reverse-search', '--threads', threads]).stdout,
    );
    expect(one === three).to.equal(true);
    expect(rowsOf(one)).to.eql(
      rowsOf(space.run(['p.ine', '--method', 'double-description', '--out-dir', 'dd']).stdout),
    );
    expect(body(space.read('p.ecd')).sort()).to.eql(body(space.read('dd/p.ecd')).sort());
  });
});

describe('estimate', () => {
  const estimate = (rows) => new Workspace().run(['estimate', '-'], { input: cddText('V', rows) }).stdout;

  it('counts a small result', () => {
    expect(estimate(cube(3))).to.match(/^rows: 8 \(counted\)\nseconds: /);
  });

  it('is within a factor of 3 for a cyclic polytope with 1.6 million facets', () => {
    // 40 / 34 * C(34, 6) facets, by Gale's evenness condition.
    const facets = (40 / 34) * range(6).reduce((product, k) => (product * (34 - k)) / (k + 1), 1);
    const [rows, low, high] = /^rows: (\S+) \(likely (\S+) to (\S+)\)/
      .exec(estimate(momentCurve(40, 12)))
      .slice(1)
      .map(Number);
    expect(rows)
      .to.be.within(facets / 3, 3 * facets)
      .and.within(low, high);
  });
});
