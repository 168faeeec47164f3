import { expect } from 'chai';

import { Workspace, body, expectFailure, rowsOf } from '../support/command.js';
import { Dice, SQUARE, cddText, cube, cutVectors } from '../support/inputs.js';

/** A strip that is open to the right, with a row that touches it in one corner. */
const STRIP = [
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, -1],
  [0, 1, 1],
];
const RELATIONS = 'incidence\ninput_incidence\nadjacency\ninput_adjacency';
const RELATION_FILES = ['p.ecd', 'p.icd', 'p.ead', 'p.iad'];

describe('the options for relations', () => {
  it('write the four files, with the row at infinity', () => {
    const space = new Workspace({ 'p.ine': cddText('H', STRIP, `minindex\n${RELATIONS}`) });
    space.run(['p.ine']);
    expect(body(space.read('p.ext')).slice(1)).to.eql(['1 0 0', '0 1 0', '1 0 1']);
    expect(RELATION_FILES.map((name) => body(space.read(name)))).to.eql([
      ['3 4 5', '-2 : 3 5', '-2 : 1 4', '2 : 1 3'],
      ['4 3 3', '-1 : 2', '-1 : 3', '-1 : 1', '1 : 1', '1 : 2'],
      ['3', '1 2 : 2 3', '2 2 : 1 3', '3 2 : 1 2'],
      ['5', '1 2 : 2 3', '2 2 : 1 3', '3 2 : 1 2', '4 0 :', '5 0 :'],
    ]);
    expect(space.read('p.iad')).to.contain(
      '*row 5 is redundant;dominated by: 2 3\n*row 4 is redundant;dominated by: 1 2\n',
    );
  });

  it('follow the result as comments where no file is written', () => {
    const { stdout } = new Workspace().run(['-'], { input: cddText('H', SQUARE, 'adjacency') });
    expect(stdout).to.match(/^\* +4 2 : \d \d$/m);
    expect(new Workspace().run(['-', '-q'], { input: stdout })).to.include({ status: 0, stderr: '' });
  });

  it('give the same files by postanalysis, which checks the partner', () => {
    const space = new Workspace({ 'p.ine': cddText('H', STRIP, RELATIONS) });
    const analyse = () => space.run(['p.ine', '--option', 'postanalysis', '--out-dir', 'later']);
    expectFailure(analyse(), 2, /p.ext, which does not exist/);
    space.run(['p.ine']);
    expect(analyse().status).to.equal(0);
    for (const name of RELATION_FILES) expect(space.read(`later/${name}`)).to.equal(space.read(name));
    const strangers = [
      [
        [1, 0, 0],
        [1, 0, 2],
        [0, 1, 0],
      ],
      [
        [1, 0, 0],
        [1, 0, 1],
      ],
      [
        [1, 0, 0],
        [1, 0, 1],
        [0, 1, 0],
        [1, 1, 0],
      ],
      [[1, 0]],
    ];
    for (const rows of strangers) {
      space.write('p.ext', cddText('V', rows));
      expectFailure(analyse(), 2, /p.ext does not belong/);
    }
  });

  it('check a partner that is too large to compute again by its edges', () => {
    const space = new Workspace({ 'p.ine': cddText('H', cube(15)) });
    const analyse = () =>
      space.run(['p.ine', '-q', '--option', 'postanalysis', '--option', 'input_adjacency']);
    space.run(['p.ine', '-q']);
    expect(analyse().status).to.equal(0);
    space.write('p.ext', space.read('p.ext').replace(/32768 {2}16 {2}rational\n.*\n/, '32767 16 rational\n'));
    expectFailure(analyse(), 2, /do not close up/);
  });
});

describe('the options for linear programs', () => {
  const WEDGE = [
    [0, 1, 0],
    [0, 0, 1],
    [4, -1, -2],
    [6, -3, -1],
  ];
  const solve = (options: string, input = '') =>
    new Workspace({ 'p.ine': cddText('H', WEDGE, options) }).run(['p.ine'], { input });
  const OPTIMUM = [
    'primal_solution',
    '1 : 8/5',
    '2 : 6/5',
    'dual_solution',
    '3 : 2/5',
    '4 : 1/5',
    'optimal_value : 14/5',
  ];

  it('write both solutions, whatever the restrictions', () => {
    expect(body(solve('maximize 0 1 1\nequality 1 1\nstrict_inequality 1 3').stdout)).to.eql(OPTIMUM);
    expect(body(solve('minimize\n1/2 -1 -1\ncriss-cross').stdout).slice(3)).to.eql([
      'dual_solution',
      '3 : -2/5',
      '4 : -1/5',
      'optimal_value : -23/10',
    ]);
    expect(body(solve('find_interior').stdout).at(-1)).to.equal('optimal_value : 1');
  });

  it('take different paths by method, and on the tableau by ordering', () => {
    const space = new Workspace({
      'p.ine': cddText('H', new Dice(8).halfspaces(40, 4, 1000), 'maximize 0 1 2 3 4\nlogfile_on'),
    });
    const runs = ['dual-simplex', 'criss-cross'].flatMap((method) =>
      ['minindex', 'maxindex', 'lexmin'].map((order) => [
        body(space.run(['p.ine', '--option', method, '--option', order]).stdout).join(),
        space
          .read('p.ddl')
          .match(/^pivot .*/gm)
          ?.join(),
      ]),
    );
    expect([0, 1].map((part) => new Set(runs.map((run) => run[part])).size)).to.eql([1, 4]);
  });

  it('show a tableau before the first pivot and after each', () => {
    const { stdout, stderr } = solve('maximize 0 1 1\nshow_tableau');
    expect(stderr.match(/^objective/gm)).to.have.length(Number(/operations = (\d+)/.exec(stdout)?.[1]) + 1);
    expect(stderr.replace(/ +/g, ' ')).to.contain(
      'tight row | value | 1 2\n row 3 | + | - -\n row 4 | + | - -\nobjective | 0 | + +\n',
    );
  });

  it('take pivots by hand, ask again after an illegal one, and finish at the end of input', () => {
    const byHand = solve('maximize 0 1 1\nmanual_pivot', '1 1\n9 1\n3 7\nwhat\n4 1\n3 2\n');
    expect([body(byHand.stdout), byHand.stderr.match(/illegal pivot/g)?.length]).to.eql([OPTIMUM, 4]);
    expect(byHand.stdout).to.contain('operations = 2');
    const cutShort = solve('maximize 0 1 1\nmanual_pivot', '3 1\n');
    expect([cutShort.status, body(cutShort.stdout)]).to.eql([0, OPTIMUM]);
  });
});

describe('the other options', () => {
  it('list repeated rows, and get_essential gives the minimal system from the listing alone', () => {
    const rows = [[0, 2, 0], ...SQUARE, [3, -1, -1], [6, -2, -2]];
    const { stdout } = new Workspace().run(['-'], { input: cddText('H', rows, 'facet_listing') });
    expect(body(stdout).map((line) => line.replace(/e:.*/, 'e'))).to.eql([
      '1 e',
      '2 r: 1 =#1',
      '3 e',
      '4 e',
      '5 e',
      '6 r: 4 5',
      '7 r: 6 =#6',
    ]);
    expect(body(new Workspace().run([], { bin: 'get_essential', input: stdout }).stdout)).to.eql([
      '4 3 rational',
      '0 2 0',
      '0 0 1',
      '1 -1 0',
      '1 0 -1',
    ]);
  });

  it("find the rows for cdd+'s listing and for an external one in the files that they name", () => {
    const space = new Workspace({
      'p.ine': cddText('H', SQUARE),
      'old.fis': '*Input File:p.ine(4x3)\nbegin\n1 e: 1 2\n2 r: 1 5\n3 e:\n4 r:\nend\n',
      rows: '1 -1 -1\n5 -1 0\n',
    });
    expect(rowsOf(space.run(['essential', 'old.fis']).stdout)).to.eql(['0 1 0', '1 -1 0']);
    space.run(['p.ine', '--external', 'rows']);
    expect(rowsOf(space.run(['essential', 'p.fis']).stdout)).to.eql(['0 0 1', '0 1 0', '1 -1 -1']);
  });

  it('list topes of parallel and repeated hyperplanes, with the all-plus region empty', () => {
    const space = new Workspace({
      'p.ine': cddText(
        'H',
        [
          [-1, 1],
          [0, -1],
          [0, -2],
        ],
        'tope_listing',
      ),
    });
    space.run(['p.ine']);
    expect(rowsOf(space.read('p.tis'))).to.eql(['+ - -', '- + +', '- - -']);
  });

  it('write the preprojection', () => {
    const space = new Workspace({
      'p.ine': cddText(
        'H',
        [
          [0, 1, '-1/2'],
          [0, 0, 1],
          [2, -1, 0],
        ],
        'preprojection 1 1',
      ),
    });
    space.run(['p.ine']);
    expect([body(space.read('psub.ine')).slice(1), rowsOf(space.read('p.ext'))]).to.eql([
      ['0 1', '0 0', '2 -1'],
      ['0 0 0 1', '0 2 1 0'],
    ]);
  });

  it('restrict a hull to the facets on a point', () => {
    const { stdout } = new Workspace().run(['-'], {
      input: cddText(
        'V',
        cutVectors(3).map((cut) => [1, ...cut]),
        'equality 1 1\nstrict_inequality 1 2',
      ),
    });
    expect(rowsOf(stdout)).to.eql(['0 1 1 -1']);
  });

  it('write a .solved file that reads back as the same problem', () => {
    const space = new Workspace({
      'p.ine':
        'linearity 1 2\nbegin\n2 3 real\n1.50 -1D0 1/3\n0 1\n-1e-3\nend\nlexmax\nverify_input\nmaximize\n0 1 0.1\n',
    });
    const first = space.run(['p.ine']).stdout;
    expect(space.read('p.solved')).to.contain(
      'linearity 1  2\nbegin\n2  3  real\n 1.5 -1 1/3\n 0 1 -0.001\nend\nlexmax\nmaximize 0 1 0.1\n',
    );
    expect(body(space.run(['p.solved']).stdout)).to.eql(body(first));
  });

  it('log every job', () => {
    const space = new Workspace({
      'p.ine': cddText('H', SQUARE, 'logfile_on'),
      'p.ine.external': '2 -1 -1\n',
    });
    for (const job of [
      'adjacency',
      'postanalysis',
      'find_interior',
      'facet_listing',
      'tope_listing',
      'preprojection 1 1',
      'facet_listing_external',
    ]) {
      expect(space.run(['p.ine', '--option', 'adjacency', '--option', job]).status).to.equal(0);
      expect(space.read('p.ddl'))
        .to.contain(`*Job: ${job === 'adjacency' ? 'convert' : job.split(' ')[0]}\n`)
        .and.match(/Result: |adjacency: 4 lists/);
    }
    expect(body(space.read('p.fis'))).to.eql(['1 r: 3[1] 4[1]']);
  });
});
