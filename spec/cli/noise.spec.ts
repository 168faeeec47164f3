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
