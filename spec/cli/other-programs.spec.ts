import { expect } from 'chai';

import { Workspace, body, expectFailure, rowsOf } from '../support/command.js';
import { cddText, cutVectors } from '../support/inputs.js';

const run = (input: string, ...args: string[]) => new Workspace().run([...args, '-'], { input });
const warningsIn = (input: string, ...args: string[]) =>
  run(input, ...args)
    .stderr.split('\n')
    .filter((line) => line.startsWith('warning'))
    .join('\n');

describe('where solvers differ', () => {
  it('a limit of 1e20 gets a warning if the answer may rest on it', () => {
    const model = (sense: string) => `${sense}\n x\nst\n x - y <= 1\nbounds\n y <= 1e20\nend\n`;
    expect(warningsIn(model('max'))).to.match(
      /^[^\n]*rests on the limit 1e\+20 of "y \(upper bound\)"[^\n]*$/,
    );
    expect(warningsIn(model('min'))).to.equal('');
    expect(warningsIn(model('min'), 'ranges')).to.contain('the set has the limit 1e+20');
  });

  it("the warning of an objective's constant has the optimum of HiGHS", () => {
    const model = 'NAME\nROWS\n N obj\n G low\nCOLUMNS\n x obj 2 low 1\nRHS\n b low 3 obj 10\nENDATA\n';
    expect(warningsIn(model)).to.match(/:8: .*would print -4$/);
    expect(warningsIn(model, '--option', 'minimize 0 1')).to.equal('');
  });

  it('a model that is infeasible by a rounding names --tolerance', () => {
    const model = (side: string) => `min\n x\nst\n x + y = ${side}\n 7 x + 7 y = 1\nend\n`;
    for (const flags of [[], ['--method', 'auto']])
      expect(warningsIn(model('0.142857142857'), ...flags)).to.contain('try --tolerance 1e-6');
    expect(run(model('0.142857142857'), '--tolerance', '1e-6').stdout).to.contain('optimal_value');
    expect(warningsIn(model('0.14'))).to.equal('');
  });
});

describe('a result for another program', () => {
  const POINTS = 'inflow,NaNo\n0,0\n0.12345678901234567,0.91\n0.7,0.23456789012345678\n';

  it('in LP has numbers and names that solvers read, or a warning', () => {
    for (const command of [[], ['canonical']]) {
      const args = [...command, '--from', 'points', '--format', 'lp'];
      expect(warningsIn(POINTS, ...args)).to.contain('--decimal gives scaled rows');
      const { stdout, stderr } = run(POINTS, ...args, '--decimal');
      expect(stderr).not.to.contain('warning');
      expect(stdout)
        .to.contain(' _inflow free\n _NaNo free\n')
        .and.not.to.match(/ \d{15}/);
    }
    const withSlope = (slope: number) =>
      warningsIn(cddText('H', [[1, slope, 1]]), 'canonical', '--format', 'lp');
    expect(withSlope(1_000_000)).to.equal('');
    expect(withSlope(1_000_001)).to.contain('--decimal');
    const steep = cddText('H', [[10n ** 18n, -(10n ** 18n), -3]]);
    expect(run(steep, 'canonical', '--format', 'lp', '--decimal').stdout).to.contain(
      ' 1000000000000 x1 + 0.000003 x2 <= 1000000000000\n',
    );
  });

  it("in PORTA's format warns of what PORTA would misread", () => {
    const segment = (end: string, type = 'integer') => `begin\n2 2 ${type}\n0 1\n${end}\nend\n`;
    const warnings = (text: string) => warningsIn(text, '--format', 'porta');
    expect(warnings(segment('2147483647 -1'))).to.equal('');
    expect(warnings(segment('2147483648 -1'))).to.contain('32 bits');
    expect(warnings(segment('1 -0.7', 'real'))).to.contain('rounded decimals');
    expect(warnings(segment('-1 -1'))).to.contain('as the origin');
  });
});

describe("PANDA's maps", () => {
  it('are the group of orbits', () => {
    const start = 'Names:\nx y\nMaps:\n-x+1 y\n';
    for (const rows of ['Vertices:\n0 0\n0 1\n1 0\n1 1\n', 'Inequalities:\nx>=0\ny>=0\nx<=1\ny<=1\n'])
      expect(run(start + rows, 'orbits').stdout).to.contain(
        `*group order: 2\n*orbits: ${rows.startsWith('V') ? 3 : 2}\n`,
      );
    const { status, stderr } = run(`${start}Vertices:\n0 0\n0 1\n1 0\n`, 'orbits');
    expect([status, /:4: generator 1 is no symmetry/.test(stderr)]).to.eql([2, true]);
  });
});

describe('the command', () => {
  it('prints a conversion in decimals', () => {
    const { stdout } = run('begin\n2 2 integer\n0 1\n1 -3\nend\n', '--decimal');
    expect([body(stdout)[0], ...rowsOf(stdout)]).to.eql(['***** 2 real', '1 0', '1 3.33333333e-01']);
  });

  it('names an unknown command as one', () => {
    expectFailure(
      new Workspace().run(['edges', 'x.ext']),
      2,
      /"edges" is neither .* nearest command is "\w+"/,
    );
  });

  it('names the method to which a run has turned', () => {
    const space = new Workspace({
      'cut.ext': cddText(
        'V',
        cutVectors(7).map((cut) => [1, ...cut]),
      ),
    });
    expect(space.run(['cut.ext']).stdout.slice(-200)).to.contain('end\n*Method: symmetry\n');
    expect(space.read('cut.ine').slice(0, 300))
      .to.contain('*Method: symmetry\n')
      .and.not.to.contain('HyperplaneOrder');
  });
});
