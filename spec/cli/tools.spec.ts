import { expect } from 'chai';
import { Workspace, expectFailure, rowsOf } from '../support/command.js';
import { SQUARE, cddText, cell600, cube } from '../support/inputs.js';

describe('the geometry commands', () => {
  const space = new Workspace({
    'cube.ine': cddText('H', cube(3)),
    'square.ine': cddText('H', SQUARE),
    'ray.ext': cddText('V', [[0, 1, 1]]),
    'side.ine': cddText('H', [[0, -1, 0]]),
  });

  it('chain in a pipe', () => {
    const line =
      'cddstream project --onto 3,1 < cube.ine | cddstream minkowski square.ine - | cddstream info --annotate | cddstream intersect - side.ine | cddstream canonical | cddstream volume';
    expect(space.shell(line)).to.eql({ status: 0, stdout: '3\n', stderr: '' });
  });

  it('find implicit equations, and give either normal form', () => {
    expect(space.run(['intersect', 'square.ine', 'side.ine']).stdout).to.contain(
      'linearity 1  1\nbegin\n3  3  rational\n 0 1 0\n 0 0 1\n 1 0 -1\nend',
    );
    expect(rowsOf(space.run(['canonical', '--to', 'generators', 'ray.ext']).stdout)).to.eql([
      '0 1 1',
      '1 0 0',
    ]);
  });

  it('say when a volume is zero or infinite, and count faces', () => {
    expect(space.run(['volume', 'ray.ext']).stdout).to.match(/^0\n\* the volume is zero: .*flat/);
    expect(space.run(['volume', 'side.ine']).stdout).to.match(/^infinite\n/);
    expect(space.run(['info', 'cube.ine']).stdout)
      .to.contain('bounded: yes')
      .and.contain('f-vector: 8 12 6\n');
  });

  it('draw, mark what is clipped, and keep a file name as text', () => {
    const name = '<script>&\u0001".ine';
    space.write(name, cddText('H', SQUARE.slice(1)));
    const { stdout } = space.run(['draw', name]);
    expect(stdout)
      .to.contain('&#60;script&#62;&#38;\ufffd&#34;.ine')
      .and.contain('class="clipped"')
      .and.not.contain('<script');
    expect(space.run(['draw', 'square.ine']).stdout).not.to.contain('clipped');
    space.run(['draw', 'cube.ine', '-o', 'cube.off']);
    expect(space.read('cube.off')).to.match(/^OFF\n8 6 12\n/);
  });

  it('refuse bad arguments and mismatched dimensions with one line and exit 2', () => {
    space.write('four.ine', cddText('H', cube(4)));
    const misuses = [
      'project cube.ine',
      'project --onto 0 cube.ine',
      'project --onto 1,1 cube.ine',
      'project --onto x cube.ine',
      'minkowski cube.ine square.ine',
      'intersect - -',
      'draw four.ine',
      'volume none.ine',
      'merge',
    ];
    for (const line of misuses) expectFailure(space.run(line.split(' ')), 2);
  });
});

describe('verify', () => {
  /** Its answers for each edit of a true result. */
  function answers(input: string, resultName: string, edits: [string | RegExp, string][], files = {}) {
    const space = new Workspace({ 'p.ine': input, ...files });
    space.run(['p.ine']);
    const result = space.read(resultName).replace(/^\d+( +\d+ +r)/m, '*****$1');
    expect(space.run(['verify', 'p.ine', resultName]).status).to.equal(0);
    return edits.map(([old, text]) => {
      space.write(resultName, result.replace(old, text));
      const { status, stderr } = space.run(['verify', 'p.ine', resultName]);
      return status === 0 ? 'passed' : `${status} ${stderr.trim().slice(resultName.length + 2)}`;
    });
  }

  it('names the row of a conversion that was dropped, added or changed', () => {
    const [dropped, added, repeated, changed] = answers(cddText('H', SQUARE), 'p.ext', [
      [' 1 1 1\n', ''],
      [/^end/m, '1 1/2 0\nend'],
      [/^end/m, '2 2 2\nend'],
      [' 1 1 1', ' 1 1 2'],
    ]);
    expect(dropped).to.match(/^1 a row is missing: the one on the input rows 3 4$/);
    expect([added, repeated, changed].join()).to.match(
      /^1 row 5 is not extreme,1 row 5 repeats row \d,1 row \d violates row 4 of the input$/,
    );
  });

  it('says what --quick leaves out, and when it allowed for rounding', () => {
    const space = new Workspace({
      'p.ine': cddText('H', SQUARE),
      'p.ext': cddText('V', [[1, 0, 0]]),
      'r.ext': cddText(
        'V',
        cell600().map((point) => [1, ...point]),
        '',
        'real',
      ),
    });
    expect(space.run(['verify', '--quick', 'p.ine', 'p.ext']).stdout).to.contain('leaves out completeness');
    space.run(['r.ext']);
    expect(space.run(['verify', 'r.ext', 'r.ine']).stdout).to.contain(
      'none is missing (within the zero tolerance',
    );
    expect(space.run(['verify', '--exact', 'r.ext', 'r.ine']).status).to.equal(1);
  });

  it('checks the certificates of a linear program', () => {
    const edits: [string, string][] = [
      ['1 :  1\n', '1 :  2\n'],
      ['value : 3', 'value : 4'],
      ['4 :  2', '4 :  -2'],
      ['  4 :  2\n', ''],
      ['  2 :  1\n', ''],
    ];
    expect(answers(cddText('H', SQUARE, 'maximize 0 1 2'), 'p.lps', edits)).to.eql([
      '1 primal_solution violates row 3 of the input',
      '1 optimal_value is not the objective at primal_solution',
      '1 the multiplier of row 4 has the wrong sign',
      '1 the multipliers of dual_solution do not cancel variable 2',
      '1 primal_solution has 1 entries instead of 2',
    ]);
    expect(
      answers(
        cddText(
          'H',
          [
            [-1, 1],
            [0, -1],
          ],
          'maximize 0 1',
        ),
        'p.lps',
        [['2 :  1', '2 :  2']],
      )[0],
    ).to.contain('do not cancel');
    expect(answers(cddText('H', [[0, 1]], 'maximize 0 1'), 'p.lps', [['1 :  1', '1 :  0']])[0]).to.contain(
      'does not improve',
    );
  });

  it('checks verdicts and their certificates, and of another program the verdicts alone', () => {
    const edits: [RegExp, string][] = [
      [/1 r:/, '1 e:'],
      [/2 e:/, '2 r:'],
      [/1 r:.*/, '1 r: 1 2'],
      [/2 e:.*\n/, ''],
      [/^end/m, '3 r:\nend'],
      [/^\* cdd[^]*1 r:.*/, 'begin\n1 r: 5 9'],
    ];
    expect(
      answers(cddText('H', SQUARE, 'facet_listing_external'), 'p.fis', edits, {
        'p.ine.external': '3 -1 -1\n1 -1 -1\n',
      }),
    ).to.eql([
      '1 row 1 is marked essential but is redundant',
      '1 row 2 is marked redundant but is essential',
      '1 row 1 has the right verdict, but the rows after it do not prove that',
      '1 row 2 has no verdict',
      '1 row 3 has a verdict too many',
      'passed',
    ]);
    const circular = answers(
      cddText(
        'H',
        [
          [0, 1],
          [0, 2],
        ],
        'facet_listing',
      ),
      'p.fis',
      [[/1 e:.*/, '1 r: 2']],
    );
    expect(circular).to.eql(['1 row 1 is marked redundant but is essential']);
  });
});
