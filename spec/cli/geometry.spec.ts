import { readFileSync } from 'node:fs';

import { expect } from 'chai';

import { range } from '../../lib/runtime/steps.js';
import { Workspace, exitOf, expectFailure, rowsOf, until } from '../support/command.js';
import { Dice, cddText, cube } from '../support/inputs.js';

describe('the geometry that streams', () => {
  const dice = new Dice(1);
  const space = new Workspace({
    'cube.ine': cddText('H', cube(3)),
    'triangle.ine': cddText('H', [
      [6, -1, -1, -1],
      [-6, 1, 1, 1],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ]),
    'corner.ine': cddText('H', [
      [0, 1, 0],
      [0, 0, 1],
    ]),
    'sites.txt': '0 0\n4 0\n0 4\n4 4\n0 0\n',
    'rows.ine': cddText('H', dice.halfspaces(40, 4, 1000)),
    'queries.txt': range(4000)
      .map(() => `${dice.onSphere(4, 3).join(' ')}\n`)
      .join(''),
  });
  const run = (line: string, input?: string) => space.run(line.split(' '), { input });
  const recordsOf = (line: string, input?: string) =>
    run(`${line} --format ndjson`, input)
      .stdout.trimEnd()
      .split('\n')
      .map((own) => JSON.parse(own));

  it('gives the same samples and nearest points on any number of threads', () => {
    const [one, two] = [1, 2].map((threads) =>
      run(`sample rows.ine --count 8001 --seed 4 --threads ${threads}`),
    );
    expect(two.stdout).to.equal(one.stdout);
    expect(rowsOf(one.stdout)).to.have.length(8001);
    expect(one.stderr)
      .to.match(/^note: 8001 points: least effective sample size \d{4,}, greatest R-hat 1\.00\d$/m)
      .and.not.contain('warning');
    const [alone, shared] = [1, 2].map(
      (threads) => run(`nearest rows.ine queries.txt --threads ${threads}`).stdout,
    );
    expect(shared)
      .to.equal(alone)
      .and.match(/^(?:\S+(?: \S+){4}\n){4000}$/);
  });

  it('samples until its reader stops, but not into a file', () => {
    const { stdout } = space.shell(
      'cddstream sample cube.ine -q | head -n 5000 | wc -l; echo ${PIPESTATUS[0]}',
    );
    expect(stdout.trim().split(/\s+/)).to.deep.equal(['5000', '0']);
    expectFailure(run('sample cube.ine -o points.ext'), 2, /give --count/);
    expectFailure(run('sample cube.ine --format npy'), 2, /give --count/);
    run('sample cube.ine --count 10 --format npy -o points.npy');
    const bytes = readFileSync(space.path('points.npy'));
    expect([bytes.length, bytes.includes('(10, 4)'), bytes.readDoubleLE(128)]).to.deep.equal([
      128 + 320,
      true,
      1,
    ]);
  });

  it('answers a lone point on a pipe at once, and names the line of a bad one', async () => {
    const child = space.start(['nearest', 'cube.ine', '--decimal']);
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].on('data', (chunk) => (seen[name] += chunk));
    child.stdin.write('4 5 0.5\n1e400 0 0\n');
    await until(() => seen.stdout === '5 1 1 0.5\n1e+400 1 0 0\n');
    child.stdin.end('1 x 1\n');
    expect(await exitOf(child)).to.equal(2);
    await until(() => seen.stderr.includes('stdin:3: "x" is not a number'));
    expectFailure(run('nearest cube.ine', '1 2\n'), 2, /stdin:1: each point needs 3 coordinates/);
    expectFailure(
      run('nearest cube.ine --from generators', '1 0 0 0\n0 1 1 1\n'),
      2,
      /stdin: row 2: this is a direction/,
    );
  });

  it('takes the interior point of a flat set away from its vertices', () => {
    run('triangle.ine --option find_interior');
    expect(space.read('triangle.lps').replace(/\s+/g, ' ')).to.contain(
      'primal_solution 1 : 3/2 2 : 3/2 3 : 3 4 : 0',
    );
    expect(run('verify triangle.ine triangle.lps --option find_interior').status).to.equal(0);
  });

  it('writes records', () => {
    expect(recordsOf('nearest cube.ine', '2 0 1/2\n')[1]).to.deep.equal({
      type: 'nearest',
      row: 1,
      squaredDistance: '1',
      point: ['1', '0', '1/2'],
    });
    expect(recordsOf('faces triangle.ine --dimension 2').slice(1)).to.deep.equal([
      { type: 'face', dimension: 2, rows: [1, 2] },
      { type: 'summary', result: 'faces', rows: 1 },
    ]);
    expect(
      recordsOf('triangulate triangle.ine')
        .map(({ type }) => type)
        .join(),
    ).to.equal('header,vertex,vertex,vertex,simplex,summary');
    expect(recordsOf('lattice-points triangle.ine').at(-1)).to.include({ rows: 28 });
    expect(recordsOf('chebyshev triangle.ine')).to.deep.equal([
      { type: 'figures', centre: ['2', '2', '2'], radius: '0' },
    ]);
  });

  it('clips cells by a second file, and tells of repeated sites', () => {
    const { stdout, stderr } = run('voronoi --from points sites.txt --within corner.ine --format csv');
    expect(stdout).to.match(
      /^site,neighbour,constant,x1,x2\n1,2,2,-1,0\n1,3,2,0,-1\n1,,0,0,1\n1,,0,1,0\n2,1,/,
    );
    expect(stderr).to.match(/left out 1 site .* row 5/);
    const picture = run('draw --voronoi --delaunay --from points sites.txt --within corner.ine').stdout;
    expect([/class="cell"/g, /class="edge"/g].map((shape) => picture.match(shape).length)).to.deep.equal([
      4, 5,
    ]);
  });

  it('says that a set is unbounded, and prints nothing', () => {
    for (const command of ['triangulate', 'voronoi', 'lattice-points']) {
      const result = run(`${command} corner.ine --format csv`);
      expectFailure(result, 2, /^corner\.ine: the polyhedron is unbounded/);
      expect(result.stdout).to.equal('');
    }
  });
});

describe('the limits of the geometry tools', () => {
  it('are told: integers that doubles would round, and a count that the tolerance has changed', () => {
    const space = new Workspace({
      'far.ext': cddText('V', [
        [1, 2n ** 53n + 1n],
        [1, 2n ** 53n + 3n],
      ]),
      near: '0 0\n2.9999999 0\n0 2.9999999\n',
    });
    expectFailure(
      space.run(['lattice-points', 'far.ext', '--format', 'npy', '-o', 'far.npy']),
      2,
      /beyond 2\^53/,
    );
    for (const flags of [[], ['--count']])
      expect(
        space.run(['lattice-points', 'near', '--from', 'points', '--tolerance', '1e-6', ...flags]).stderr,
      ).to.contain('give the count 6');
  });

  it('leave room for the edges of a large simplex, and for our own table of points', () => {
    const simplex = range(31).map((point) => range(31).map((j) => Number(j === 0 || j === point)));
    const space = new Workspace({
      'simplex.ext': cddText('V', simplex),
      triangle: '0 1 0\n0 0 1\n1 -1 -1\n',
    });
    expect(
      space.run(['faces', 'simplex.ext', '--dimension', '1']).stdout.match(/^\d+ \d+$/gm),
    ).to.have.length(465);
    expect(
      space.run(['nearest', 'triangle', '--from', 'inequalities'], { input: 'is_point,x1,x2\n1,3,3\n' })
        .stdout,
    ).to.equal('25/2 1/2 1/2\n');
  });
});
