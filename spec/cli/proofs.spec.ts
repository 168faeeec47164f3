import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

import { expect } from 'chai';

import { ROOT, Workspace, expectFailure } from '../support/command.js';
import { cddText, cube, cutVectors } from '../support/inputs.js';

const CHECKER = join(ROOT, 'dist/checker/cddstream-check.js');
const data = (name: string) => readFileSync(join(ROOT, 'data', name), 'utf8');
const FLAT = 'V-representation\nbegin\n4 4 rational\n1 0 0 1\n1 2 0 1\n1 0 1/2 1\n0 1 1 0\nend\n';

/** With a copy of the checker that has nothing around it. */
function workspace(files: Record<string, string> = {}) {
  const space = new Workspace({
    'cube.ine': cddText('H', cube(3)),
    'network.lp': data('network.lp'),
    'cuts.lp': data('network.cuts.lp'),
    ...files,
  });
  copyFileSync(CHECKER, space.path('alone.mjs'));
  const run = (line: string) =>
    space.shell(`set -e; check() { "${process.execPath}" alone.mjs "$@"; }\n${line}`);
  const output = (line: string) => {
    const { status, stdout, stderr } = run(line);
    expect(status, stderr).to.equal(0);
    return stdout;
  };
  return { space, run, output };
}

describe('--proof and cddstream-check', () => {
  it('prove an external check with its names, through gzip, and in shards', () => {
    const { space, run, output } = workspace();
    expect(output('cddstream network.lp --external cuts.lp -q --proof p.gz; check - < p.gz')).to.match(
      /^proven: of 4 external rows, 1 would/,
    );
    expect(gunzipSync(readFileSync(space.path('p.gz'))).toString()).to.match(
      /^row .* # "ash \(lower bound\)"$[^]*^essential 3 ; .* # "west_vans"$/m,
    );
    expect(
      output('cddstream network.lp --external - -q --shard 1/2 -o - --proof - < cuts.lp | check -'),
    ).to.contain('2 external rows (numbered 1, 3 and so on), 1 would');
    expect(output('cddstream verify network.lp p.gz --external cuts.lp')).to.contain('is about the input');
    expectFailure(
      run('sed s/110/111/ cuts.lp > other.lp; cddstream verify network.lp p.gz --external other.lp'),
      1,
      /another row 1 than/,
    );
    expectFailure(run('cddstream verify cube.ine p.gz'), 1, /^p.gz:2: the proof is about other rows/);
    expectFailure(run('head -c 300 p.gz | check -'), 1, /not proven/);
    expectFailure(
      run('zcat p.gz | sed s/1:1/1:2/ | check -'),
      1,
      /^-:31: not proven: the multipliers do not add up/,
    );
    expectFailure(
      run(`echo garbage | "${process.execPath}" ${CHECKER.replace(/\.js$/, '')} -`),
      1,
      /a proof starts with/,
    );
    expectFailure(
      run('zcat p.gz | sed s/milling/other/ | cddstream verify network.lp - --external cuts.lp'),
      1,
      /another row 1/,
    );
    expectFailure(run('cddstream verify network.lp p.gz'), 1, /does not answer the job/);
    expectFailure(run('check missing'), 2, /cannot check/);
  });

  it('prove all the rows of a resumed run', () => {
    const rows = (last: string) => `${'2 1 0 0\n'.repeat(300)}${last}\n`;
    const { space, run, output } = workspace({ rows: rows('oops') });
    expect(run('cddstream cube.ine --external rows -q --proof p').status).to.equal(2);
    expect([space.has('p'), space.has('cube.fis.checkpoint')]).to.eql([false, true]);
    space.write('rows', rows('0 1 0 0'));
    expect(output('cddstream cube.ine --external rows -q --resume --proof p; check p')).to.contain(
      'of 301 external rows, 1 would',
    );
  });

  it('prove listings, programs, conversions, their shards and orbits', () => {
    const { output } = workspace({
      'cut.ext': cddText(
        'V',
        cutVectors(5).map((cut) => [1, ...cut]),
      ),
    });
    const proven = (words: string) => output(`cddstream ${words} -q --proof p > /dev/null; check p`);
    expect(proven('cube.ine --option facet_listing')).to.contain('6 essential rows suffice');
    expect(proven('cube.ine --option "minimize 1 1 1 1"')).to.match(/the minimum .* is -2\n/);
    expect(proven('cube.ine --option find_interior')).to.match(/the maximum .* is 1\n/);
    expect(proven('cube.ine --option "strict_inequality 1 1"')).to.contain('8 vertices');
    expect(proven('cube.ine --shard 2/2')).to.contain('may have others');
    expect(proven('orbits cut.ext')).to.contain('2 facets');
  });

  it('refuse a run that has a tolerance, and a path that the run needs', () => {
    const { run } = workspace({ 'noisy.ine': data('octahedron.ine') });
    expectFailure(run('cddstream noisy.ine --proof p'), 2, /a proof is exact.*--exact/);
    expectFailure(run('cddstream cube.ine --proof cube.ext'), 2, /would replace a result/);
    expectFailure(run('cddstream cube.ine --proof cube.ine'), 2, /would replace an input/);
  });
});

describe('verify', () => {
  it('reads conversions and orbits in each format that we write, and finds a row missing there', () => {
    const { run, output } = workspace({
      'flat.ext': FLAT,
      'cut.ext': cddText(
        'V',
        cutVectors(5).map((cut) => [1, ...cut]),
      ),
    });
    for (const format of ['csv', 'ndjson', 'npy', 'lp', 'porta'])
      expect(
        output(
          `cddstream flat.ext --format ${format} -o - > r; cddstream verify flat.ext r ${format === 'npy' ? '--from points' : ''}`,
        ),
      ).to.contain('none is missing');
    for (const format of ['lp', 'csv', 'ndjson'])
      expect(output(`cddstream orbits cut.ext --format ${format} > o; cddstream verify cut.ext o`)).to.match(
        /2 orbits.*none is missing/,
      );
    expectFailure(
      run('cddstream cube.ine -o - --format csv 2> /dev/null | sed 3d | cddstream verify cube.ine -'),
      1,
      /a row is missing/,
    );
    expectFailure(run('sed 2d o | cddstream verify cut.ext -'), 2, /^stdin:3: the summary counts 2 rows/);
    expectFailure(
      run('cddstream orbits cut.ext --format csv 2> /dev/null | sed 2d | cddstream verify cut.ext -'),
      1,
      /an orbit is missing/,
    );
  });

  it('reads verdicts and solutions as CSV and NDJSON, and the essential rows alone', () => {
    const { run, output } = workspace();
    for (const format of ['csv', 'ndjson']) {
      expect(
        output(
          `cddstream network.lp --external cuts.lp --format ${format} -o - > v; cddstream verify network.lp v --external cuts.lp`,
        ),
      ).to.contain('4 verdicts, each right');
      expect(
        output(`cddstream network.lp --format ${format} -o - | cddstream verify network.lp -`),
      ).to.contain('the LP is solved');
    }
    expectFailure(
      run(
        'sed \'s/"essential":true/"essential":false/; s/"essential":1/"essential":0/\' v | cddstream verify network.lp - --external cuts.lp',
      ),
      1,
      /row 3 is marked redundant/,
    );
    expect(
      output(
        'cddstream network.lp --option facet_listing --format lp -o r.lp -q; cddstream verify network.lp r.lp --option facet_listing',
      ),
    ).to.contain('none can be spared');
  });

  it("reads meshes and qhull's normals and faces, and writes the proof that it has found", () => {
    const { space, run, output } = workspace({
      'points.csv': 'x,y,z\n0,0,0\n1,0,0\n0,1,0\n0,0,1\n0.1,0.1,0.1\n',
      normals: `4\n4\n-1 0 0 0\n0 -1 0 0\n0 0 -1 0\n${'0.5773502691896258 '.repeat(3)}-0.5773502691896258\n`,
      faces: '4\n0 2 1\n0 1 3\n0 3 2\n1 2 3\n',
      'hull.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1/1 2/1 4/1\nf 1 4 3\nf -3 -2 -1\n',
    });
    expect(output('cddstream verify points.csv normals --from points')).to.contain('none is missing');
    for (const result of ['faces', 'hull.obj'])
      expect(output(`cddstream verify points.csv ${result} --from points`)).to.contain(
        '4 faces, which cover',
      );
    expectFailure(
      run('sed "s/1 2 3/2 1 3/" faces | cddstream verify points.csv - --from points'),
      1,
      /face 4 is flipped/,
    );
    expectFailure(
      run('sed "s/v 0 0 1/v 0 0 2/" hull.obj | cddstream verify points.csv - --from points'),
      1,
      /vertex 4 is outside/,
    );
    expect(
      output('cddstream draw cube.ine --format off > cube.off; cddstream verify cube.ine cube.off'),
    ).to.contain('6 faces');
    expect(output('cddstream cube.ine -q; cddstream verify cube.ine cube.ext --proof p; check p')).to.contain(
      '8 vertices',
    );
    expectFailure(run('cddstream verify cube.ine cube.off --proof q'), 2, /only an exact result/);
    expect(space.has('q')).to.equal(false);
  });
});
