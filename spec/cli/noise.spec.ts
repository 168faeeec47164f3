import { expect } from 'chai';

import { Polyhedron } from '../../lib/api/polyhedron.js';
import { arithmeticWithin } from '../../lib/jobs/choose-arithmetic.js';
import { range } from '../../lib/runtime/steps.js';
import { Workspace, body, rowsOf } from '../support/command.js';
import { Dice, type Entry, cddText, cube } from '../support/inputs.js';
import { systemFrom, writer } from '../support/noisy-shapes.js';

const run = (kind: 'H' | 'V', rows: Entry[][], options = '', ...flags: string[]) =>
  new Workspace().run(['-', ...flags], { input: cddText(kind, rows, `stdout_off\n${options}`, 'real') });
const marksOf = (text: string) =>
  body(text)
    .map((line) => line.split(' ')[1][0])
    .join('');
const WARNED = /warning: (?!the tolerance has changed the answer)/;

/** Noise on every coordinate, the zeros too. */
function jittered(rows: number[][], noise: number, from = 0) {
  const dice = new Dice(1);
  return rows.map((row) =>
    row.map((entry, j) => (j < from ? entry : entry + noise * (2 * dice.uniform() - 1))),
  );
}

const UNIT_CUBE = cube(3).map((row) => row.with(0, Number(row.includes(-1))));
const CORNERS = range(8).map((bits) => [1, bits & 1, (bits >> 1) & 1, bits >> 2]);

describe('noise in place of zeros', () => {
  for (const noise of [2e-16, 1e-14, 1e-9]) {
    it(`of ${noise} leaves a cube its vertices, facets and verdicts`, () => {
      const rows = jittered(UNIT_CUBE, noise);
      const cuts = jittered([...UNIT_CUBE, ...UNIT_CUBE.map((row) => row.with(0, row[0] - 0.01))], 2 * noise);
      const space = new Workspace({
        'p.ine': cddText('H', rows, '', 'real'),
        rows: cuts.map((row) => row.join(' ')).join('\n'),
      });
      const results = [
        run('H', rows),
        run('V', jittered(CORNERS, noise, 1), 'vertex_listing'),
        space.run(['p.ine', '--external', 'rows', '-o', '-']),
      ];
      expect([
        rowsOf(results[0].stdout).length,
        marksOf(results[1].stdout),
        marksOf(results[2].stdout),
      ]).to.eql([8, 'eeeeeeee', 'rrrrrreeeeee']);
      for (const { stderr } of results) expect(stderr).to.not.match(WARNED);
    });

    it(`of ${noise} leaves a cone its apex`, () => {
      const quadrant = jittered(
        [
          [0, 1, 0],
          [0, 0, 1],
          [0, 1, 1],
        ],
        noise,
      );
      expect(run('H', quadrant).stdout).to.contain('Vertices =1, Rays =2');
    });
  }

  it('is never the entry to which a facet is scaled', () => {
    const entries = rowsOf(run('V', jittered(CORNERS, 1e-13, 1)).stdout).flatMap((row) =>
      row.split(' ').map(Number),
    );
    expect(Math.max(...entries.map(Math.abs))).to.be.below(1.01);
  });
});

describe('a tolerant answer on the command line', () => {
  const turned = (kind: 'H' | 'V', rows: number[][], format = 'doubles' as const) =>
    writer(new Dice(2), rows[0].length - 1, format)(kind, rows);

  it('keeps a slab that is thin beside its length, but not beside 1', () => {
    const { stdout, stderr } = run(
      'H',
      turned('H', [
        [0, 1, 0],
        [1e-4, -1, 0],
        [1000, 0, 1],
        [1000, 0, -1],
      ]),
    );
    expect([rowsOf(stdout).length, stderr]).to.eql([4, '']);
  });

  it('does not walk along a line that noise has tilted', () => {
    const prism = [
      [0, 1, 0, 0],
      [0, 0, 1, 0],
      [1, -1, -1, 0],
      [3, -1, -2, 0],
    ];
    const [cost, ...rows] = turned('H', [[0, 3, 4, 0], ...prism]).map((row) =>
      row.map((entry) => Number(entry).toPrecision(8)),
    );
    const value = /optimal_value *: *(\S+)/.exec(run('H', rows, `maximize ${cost.join(' ')}`).stdout)?.[1];
    expect(Number(value)).to.be.closeTo(4 / 5, 1e-6);
  });

  it('warns where the noise is too near the tolerance, and verify accepts what the suggested tolerance gives', () => {
    const space = new Workspace({ 'p.ext': cddText('V', jittered(CORNERS, 3e-6, 1), '', 'real') });
    const [, suggested] = /noise is too near the tolerance: try --tolerance (\S+)/.exec(
      space.run(['p.ext']).stderr,
    );
    const { stdout, stderr } = space.run(['p.ext', '--tolerance', suggested]);
    expect([rowsOf(stdout).length, WARNED.test(stderr)]).to.eql([6, false]);
    expect(space.run(['verify', 'p.ext', 'p.ine', '--tolerance', suggested]).stdout).to.contain(
      'none is missing',
    );
  });
});

describe('a tolerant answer in the library', () => {
  it('tells its caller when it may rest on noise', () => {
    const warnings = [];
    const points = jittered(CORNERS, 3e-6, 1).map((row) => row.slice(1));
    Polyhedron.fromGenerators(points).computeFacets({
      tolerance: 1e-6,
      onWarning: (message) => warnings.push(message),
    });
    expect(warnings.join()).to.contain('try --tolerance');
  });

  it('gives the first verdicts of a listing before it has tested the last rows', () => {
    const dice = new Dice(1);
    const system = systemFrom(
      'V',
      range(300).map(() => [1, ...dice.direction(3)]),
    );
    const types = [...arithmeticWithin(1e-6).list(system)].map(({ type }) => type);
    expect(types.slice(types.indexOf('verdicts')).filter((type) => type === 'pause')).to.have.length.above(
      200,
    );
  });
});

describe('a shape that misleads the frame', () => {
  it('has entries that are far below the rounding of doubles', () => {
    const axes = range(8).map((at) => range(4).map((j) => (j === at >> 1 ? 2 - 4 * (at & 1) : 0)));
    const cell = [...range(16).map((bits) => range(4).map((j) => 2 * ((bits >> j) & 1) - 1)), ...axes];
    for (const degrees of [15, 30, 60, 75, 105]) {
      const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
      const rows = cell.map(([x, y, z, w]) => [1, cos * x - sin * z, y, sin * x + cos * z, w]);
      for (const kind of ['H', 'V'] as const) {
        const { stdout, stderr } = run(kind, rows);
        expect(rowsOf(stdout), `${kind} ${degrees}`).to.have.length(24);
        if (degrees === 15) {
          const space = new Workspace({ given: cddText(kind, rows, '', 'real'), result: stdout });
          expect(space.run(['verify', 'given', 'result']).status).to.equal(0);
        }
        expect(stderr).to.not.match(WARNED);
      }
    }
  });

  it('is tiny, and has rays with noise in place of zeros', () => {
    const points = CORNERS.map(([, ...place]) => [1, ...place.map((entry) => 1.37e-8 * (entry + 0.1))]);
    const { stdout } = run('V', [...points, [0, 1.37e-8, -8e-25, 3e-24], [0, -8e-25, 1.37e-8, 9e-25]]);
    expect(rowsOf(stdout)).to.have.length(4);
    expect(stdout).to.not.contain('linearity');
  });

  it('is a cone in eight digits, whose apex is not the origin', () => {
    const apex = [32.06770412, -0.896965027, 2.958218019, -30.70732479];
    const rows = range(27).map((at) => {
      const normal = [1, ...[9, 3, 1].map((step) => (Math.floor(at / step) % 3) - 1)].map(
        (entry) => entry / 13.7,
      );
      const constant = -normal.reduce((sum, entry, j) => sum + entry * apex[j], 0);
      return [constant, ...normal].map((entry) => entry.toPrecision(8));
    });
    const { stdout, stderr } = run('H', rows);
    expect(rowsOf(stdout)).to.have.length(7);
    expect(stderr).to.not.match(WARNED);
  });
});

describe('verify on a linear program in a loose box', () => {
  it('refuses a wrong optimum', () => {
    const box = cube(3).map((row) => [1.37e13, ...row.slice(1).map((entry) => entry + 0.1)]);
    const tips = CORNERS.map(([, ...bits]) => [1.2345678e6, ...bits.map((bit) => (2 * bit - 1) / 1.7)]);
    const space = new Workspace({
      'p.ine': cddText('H', [...tips, ...box], 'maximize\n0 1 0.3 0.7', 'real'),
    });
    const { stdout } = space.run(['p.ine', '-o', '-']);
    const verify = (text: string) => space.run(['verify', 'p.ine', '-'], { input: text }).status;
    expect(verify(stdout)).to.equal(0);
    expect(verify(stdout.replace(/optimal_value :.*/, 'optimal_value : 4e6'))).to.equal(1);
  });
});

describe('an external row that cuts the apex off a cone', () => {
  it('is essential, with a warning, unless it does so only by noise', () => {
    const space = new Workspace({
      'p.ine': cddText(
        'H',
        [
          [0, 1 / 3, 0],
          [0, 0, 1 / 7],
        ],
        '',
        'real',
      ),
      deep: '-5e-7 1.1 1.1\n',
      shallow: '-5e-15 1.1 1.1\n',
    });
    const [deep, shallow] = ['deep', 'shallow'].map((rows) =>
      space.run(['p.ine', '--external', rows, '-o', '-']),
    );
    expect([marksOf(deep.stdout), marksOf(shallow.stdout)]).to.eql(['e', 'r']);
    expect(deep.stderr).to.match(WARNED);
    expect(shallow.stderr).to.not.match(WARNED);
  });
});

describe('a listing whose cuts doubles cannot show', () => {
  it('still reports the distance that it has dropped', () => {
    const dice = new Dice(4);
    const rows = range(1000).map((row) =>
      row < 500 ? [1, ...dice.direction(2), 0, 0] : [1, 0, 0, ...dice.direction(2)],
    );
    const { stdout, stderr } = run('H', rows, 'facet_listing');
    expect(Number(/taken as zero: (\S+),/.exec(stdout)[1])).to.be.within(1e-8, 2e-6);
    expect(stderr).to.contain('the tolerance has changed the answer');
  });
});
