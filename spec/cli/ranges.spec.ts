import { expect } from 'chai';

import { Workspace, expectFailure } from '../support/command.js';
import { cddText } from '../support/inputs.js';

describe('ranges', () => {
  const space = new Workspace({
    'model.lp': 'Maximize\n x\nSubject To\n 3 x + y <= 1\n z - y <= 0\nBounds\n z free\n w >= 2\nEnd\n',
    'points.csv': '"mass, kg",=speed\n1,-2.5\n3,0.5\n',
    'empty.ine': cddText('H', [
      [-1, 1],
      [0, -1],
    ]),
    'noisy.ine': cddText(
      'H',
      [
        [0, 1, 0],
        [1, -1, 0],
        ['-1.000000000001', 0, 1],
        [1, 0, -1],
      ],
      '',
      'real',
    ),
  });
  const output = (line: string) => space.shell(`cddstream ranges ${line}`).stdout;

  it('prints exact ends, or decimals, under the names of a model', () => {
    expect(output('model.lp')).to.equal('x 0 1/3\ny 0 1\nz -inf 1\nw 2 inf\n');
    expect(output('--decimal < model.lp')).to.equal('x 0 0.333333333333333\ny 0 1\nz -inf 1\nw 2 inf\n');
  });

  it("takes names from a table's header, and keeps them one cell", () => {
    expect(output('--from points points.csv')).to.equal('"mass, kg" 1 3\n=speed -5/2 1/2\n');
    expect(output('--from points points.csv --format csv')).to.equal(
      `name,least,greatest\n"mass, kg",1,3\n"'=speed",-5/2,1/2\n`,
    );
  });

  it('writes NDJSON with numbers as strings', () => {
    const records = output('model.lp --format ndjson')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(records.map(({ type }) => type).join()).to.equal('header,range,range,range,range,summary');
    expect(records[3]).to.deep.equal({ type: 'range', name: 'z', least: '-inf', greatest: '1' });
  });

  it('says that a set is empty, and prints and writes nothing', () => {
    const result = space.run(['ranges', 'empty.ine', '--format', 'csv']);
    expectFailure(result, 2, /empty\.ine: the polyhedron is empty/);
    expect(result.stdout).to.equal('');
    space.run(['ranges', 'empty.ine', '-o', 'box.txt']);
    expect(space.has('box.txt')).to.equal(false);
  });

  it('is exact unless a tolerance is asked for', () => {
    expectFailure(space.run(['ranges', 'noisy.ine']), 2, /is empty/);
    expect(output('noisy.ine --tolerance 1e-6')).to.match(/^x1 0 1\nx2 1(\.0{11}\d+)? 1(\.0{11}\d+)?\n$/);
    expectFailure(
      space.run(['ranges', 'noisy.ine', '--exact', '--option', 'zero_tolerance 1e-6', '-q']),
      2,
      /is empty/,
    );
  });

  it('refuses a format that holds only polyhedra', () => {
    expectFailure(space.run(['ranges', 'model.lp', '--format', 'lp']), 2, /lp/);
    expectFailure(space.run(['--format', 'lp', 'ranges', 'model.lp']), 2, /lp/);
  });
});
