import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

import { expect } from 'chai';

import { OPTION_WORDS } from '../../lib/formats/cdd/option-table.js';
import { ROOT, Workspace, body, expectFailure, rowsOf } from '../support/command.js';
import { Dice, SQUARE, cddText, crossPolytope } from '../support/inputs.js';

const CORNERS = ['1 0 0', '1 0 1', '1 1 0', '1 1 1'];
const withSquare = (options = '') => new Workspace({ 'p.ine': cddText('H', SQUARE, options) });

describe('the command, converting', () => {
  it('streams to stdout, writes the file, and reports on stderr', () => {
    const space = withSquare();
    const { status, stdout, stderr } = space.run(['p.ine']);
    expect([status, body(stdout)[0], body(space.read('p.ext'))[0], space.list()]).to.eql([
      0,
      '***** 3 rational',
      '4 3 rational',
      ['p.ext', 'p.ine'],
    ]);
    expect([rowsOf(stdout), rowsOf(space.read('p.ext'))]).to.eql([CORNERS, CORNERS]);
    expect(stderr).to.match(/^done: 4 vertices, 0 rays \(.*\)\n$/m);
  });

  it('goes there and back in a pipe, and writes no file from one', () => {
    const space = withSquare();
    expect(rowsOf(space.shell('cddstream - < p.ine | cddstream -').stdout)).to.eql(
      SQUARE.map((row) => row.join(' ')).sort(),
    );
    expect(rowsOf(space.shell('cddstream <(gzip < p.ine)').stdout)).to.eql(CORNERS);
    expect(space.list()).to.eql(['p.ine']);
  });

  it('is silenced by dynout_off, stdout_off and -q', () => {
    const space = withSquare();
    const loudness = (...flags: string[]) =>
      Object.values(space.run(['p.ine', ...flags]))
        .slice(1)
        .map(Boolean);
    expect([loudness('--option', 'dynout_off'), loudness('--option', 'stdout_off'), loudness('-q')]).to.eql([
      [false, true],
      [true, false],
      [false, false],
    ]);
  });

  it('gives programs the same events as JSON', () => {
    const events = withSquare('#incidence')
      .run(['p.ine', '--format', 'ndjson'])
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(events.map(({ type }) => type)).to.eql(['header', 'row', 'row', 'row', 'row', 'summary']);
    expect(events[1]).to.include({ row: 1, kind: 'vertex', incidence: 2 });
    expect(
      events
        .slice(1, 5)
        .map(({ values }) => values.join(' '))
        .sort(),
    ).to.eql(CORNERS);
  });

  it('says that a cone has an apex, and that an empty set is empty', () => {
    const run = (rows: number[][]) => new Workspace().run(['-'], { input: cddText('H', rows) }).stdout;
    const [cone, origin, empty] = [
      run([[0, 1]]),
      run([
        [0, 1],
        [0, -1],
      ]),
      run([
        [-1, 1],
        [0, -1],
      ]),
    ];
    expect([cone, origin, empty].map(rowsOf)).to.eql([['0 1'], ['1 0'], []]);
    expect(cone).to.contain('the origin is its apex');
    expect(empty).to.contain('The polyhedron is empty');
  });

  it('shows each ordering in its log', () => {
    const space = new Workspace({
      'p.ine': cddText('H', new Dice(7).halfspaces(20, 5, -300, 1500), 'logfile_on'),
    });
    const orderings = [
      'lexmin',
      'lexmax',
      'minindex',
      'maxindex',
      'mincutoff',
      'maxcutoff',
      'mixcutoff',
      'random 1',
      'random 2',
      'initbasis_at_bottom',
    ];
    const orders = orderings.map((option) => {
      space.run(['p.ine', '-q', '--option', option]);
      return space
        .read('p.ddl')
        .split('\n')
        .filter((line) => /^ \d/.test(line))
        .map((line) => Number(line.split(' ')[2]));
    });
    expect(new Set(orders.map(String)).size).to.equal(orderings.length);
    expect([orders[2], orders[3], orders[9]].map((order) => order.slice(0, 4))).to.eql([
      [21, 1, 2, 3],
      [21, 20, 19, 18],
      [20, 19, 18, 17],
    ]);
    expect(space.read('p.ddl')).to.contain('LexMin (chosen by the program)');
  });

  it('stays right, and warns, when nondegenerate is untrue', () => {
    const run = (rows: number[][]) =>
      new Workspace().run(['-'], { input: cddText('H', rows, 'nondegenerate\nstdout_off') });
    const { stdout, stderr } = run(crossPolytope(4));
    expect([run(SQUARE).stderr, rowsOf(stdout).length]).to.eql(['', 8]);
    expect(stderr).to.contain('the input is degenerate');
  });

  it('warns once of points in homogeneous coordinates, and of unknown options', () => {
    const { stdout, stderr } = new Workspace().run(['-'], {
      input: cddText(
        'V',
        [
          [2, 1],
          [4, 6],
        ],
        'adjacancy\nLexmin\nstdout_off',
      ),
    });
    expect(rowsOf(stdout)).to.eql(['-1 2', '3 -2']);
    const warnings = stderr.trim().split('\n');
    expect(warnings).to.have.length(3);
    [/stdin:4: .*homogeneous/, /stdin:7: .*"adjacency"/, /stdin:8: .*case-sensitive: write "lexmin"/].forEach(
      (pattern, at) => expect(warnings[at]).to.match(pattern),
    );
  });

  it('names its files as cdd+ does', () => {
    const space = new Workspace({
      'h.ine': cddText(
        'H',
        [
          [1, 0],
          [1, 1],
        ],
        'hull',
      ),
      'z.ine.gz': gzipSync(cddText('H', SQUARE, 'incidence')),
    });
    space.run(['h.ine']);
    space.run(['z.ine.gz', '--out-dir', 'new/deep']);
    space.run(['z.ine.gz', '-o', 'mine.txt']);
    space.run(['h.ine', '-o', '-', '--option', 'adjacency']);
    expect(space.list()).to.eql(['h.ine', 'h.ine.ine', 'mine.txt', 'new', 'z.ecd', 'z.ine.gz']);
    expect(space.has('new/deep/z.ext') && space.has('new/deep/z.ecd')).to.equal(true);
  });

  it("replaces its own results, but somebody's work only with --force and its input never", () => {
    const space = withSquare();
    expect([space.run(['p.ine']).status, space.run(['p.ine']).status]).to.eql([0, 0]);
    const before = space.read('p.ine');
    expectFailure(space.run(['p.ext']), 2, /^p.ine: .*--force/);
    expect([space.run(['p.ine', '-o', './p.ine', '--force']).status, space.read('p.ine')]).to.eql([
      2,
      before,
    ]);
    expect([space.run(['p.ext', '--force']).status, space.read('p.ine') === before]).to.eql([0, false]);
  });

  it('keeps any file name a comment', () => {
    const name = 'a\nbegin\n1 1 integer\r end \u2028V-representation.ine';
    const space = new Workspace({ [name]: cddText('H', SQUARE) });
    const { stdout } = space.run([name, '-o', '-']);
    expect(stdout.match(/(?<!\S)(?:begin|end)(?!\S)/g)).to.eql(['begin', 'end']);
    expect(rowsOf(stdout)).to.eql(CORNERS);
  });

  it('refuses bad input and usage with one line and exit 2, and leaves no file', () => {
    const space = new Workspace({
      'bad.ine': 'begin\n1 2 integer\n1 1/0\nend\n',
      'p.ine': cddText('H', SQUARE),
    });
    expect(space.run(['bad.ine'])).to.eql({
      status: 2,
      stdout: '',
      stderr: 'bad.ine:3: "1/0" has a zero denominator\n',
    });
    const misuses = [
      [],
      ['none.ine'],
      ['.'],
      ['p.ine', '--thread', '2'],
      ['p.ine', '--threads', '0'],
      ['p.ine', '--shard', '3/2'],
      ['p.ine', '--shard', '1/2', '--option', 'facet_listing'],
      ['p.ine', '--method', 'guess'],
      ['p.ine', '--option', 'random x'],
      ['p.ine', 'more'],
    ];
    for (const args of misuses) expectFailure(space.run(args), 2);
    expect(space.list()).to.eql(['bad.ine', 'p.ine']);
  });

  it('answers to the names of cdd+, and asks for the file', () => {
    const space = new Workspace({
      'p.ine': cddText(
        'H',
        [
          [0, 1],
          [0.1, -0.3],
        ],
        '',
        'real',
      ),
      'p.ext': 'mine',
      'q.ine': cddText('H', [
        [0, 1],
        [1, -3],
      ]),
    });
    expect(space.run([], { bin: 'cddr+', input: 'p.ine\n' }).status).to.equal(0);
    expect(rowsOf(space.read('p.ext'))).to.eql(['1 0', '1 1/3']);
    expect(rowsOf(space.run(['q.ine'], { bin: 'cddf+' }).stdout)).to.eql(['1 0', '1 3.33333333e-01']);
  });

  it('prints no exact entry as 0, however tiny its unit', () => {
    const tiny = (numerator: number) => `${numerator}/1${'0'.repeat(25)}`;
    const space = new Workspace({
      'segment.ext': cddText(
        'V',
        [
          [1, 0, 0],
          [1, tiny(1), 1000000],
        ],
        '',
        'rational',
      ),
      'box.ine': cddText(
        'H',
        [
          [0, 1, 0],
          [10n ** 25n, -1, 0],
          [0, 0, 1],
          [tiny(3), 0, -1],
        ],
        '',
        'rational',
      ),
    });
    expect(body(space.run(['segment.ext', '--decimal']).stdout)[1]).to.match(/^0 -?1\.0+e\+31 -?1$/);
    expect(rowsOf(space.run(['box.ine', '--decimal']).stdout)).to.include('1 1.00000000e+25 3.00000000e-25');
  });

  it('has a version, and help and a reference that cover every option', () => {
    const space = new Workspace();
    expect(space.run(['--version']).stdout.trim()).to.equal(
      JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version,
    );
    expect(space.run(['--help']).stdout)
      .to.contain('Examples:')
      .and.contain('tope_listing');
    const reference = readFileSync(join(ROOT, 'docs/options.md'), 'utf8');
    expect(OPTION_WORDS.filter((word) => !reference.includes(`\`${word}`))).to.eql([]);
  });
});
