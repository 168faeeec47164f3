import { expect } from 'chai';

import { range } from '../../lib/runtime/steps.js';
import { Workspace, body, exitOf, expectFailure, until } from '../support/command.js';
import { MODEL, cutsFile, verdictsIn } from '../support/cuts.js';
import { SQUARE, cddText } from '../support/inputs.js';

const check = (cuts: string, ...flags: string[]) =>
  new Workspace({ 'model.lp': MODEL, cuts }).run(['model.lp', '--external', 'cuts', ...flags]);
const warningsIn = (stderr: string) => stderr.split('\n').filter((line) => line.startsWith('warning'));

describe('a model of cuts', () => {
  const mps = (bounds = '') =>
    `NAME\nROWS\n N obj\n L far\nCOLUMNS\n v far 1\n u far 1\nRHS\n rhs far 10\n${bounds}ENDATA\n`;

  it('has only its written rows judged, with one warning of the default bounds', () => {
    for (const cuts of [cutsFile('far: v + u <= 10'), mps()]) {
      const { status, stdout, stderr } = check(cuts, '--fail-on-essential');
      expect([status, verdictsIn(stdout)]).to.eql([0, ['1 r far']]);
      expect(warningsIn(stderr)).to.have.length(1);
      expect(stderr).to.match(/cuts:\d: .*default lower bound of 0 on "v"/);
    }
  });

  it('has a written bound judged, even one of 0', () => {
    for (const cuts of [
      cutsFile('far: v + u <= 10', 'Bounds', 'v >= 0', 'u free'),
      mps('BOUNDS\n LO b v 0\n FR b u\n'),
    ]) {
      const { stdout, stderr } = check(cuts);
      expect([verdictsIn(stdout), warningsIn(stderr)]).to.eql([['1 r far', '2 e v (lower bound)'], []]);
    }
  });

  it('gets no warning of default bounds that the polyhedron implies', () => {
    const space = new Workspace({ 'p.ine': cddText('H', SQUARE), cuts: cutsFile('x2 - x1 <= 1') });
    const { stdout, stderr } = space.run(['p.ine', '--external', 'cuts']);
    expect([verdictsIn(stdout), warningsIn(stderr)]).to.eql([['1 r c1'], []]);
  });

  it('has equations, and the two ends of a range together', () => {
    const cuts = cutsFile('band: -20 <= u + v <= 5', 'edge: u + v = 6', 'sum: u + v <= 6');
    const space = new Workspace({ 'model.lp': MODEL, cuts });
    expect(verdictsIn(space.run(['model.lp', '--external', 'cuts']).stdout)).to.eql([
      '1 r band (lower bound)',
      '2 e band (upper bound)',
      '3 e edge',
      '4 r sum',
    ]);
    expect(space.run(['verify', 'model.lp', 'model.fis', '--external', 'cuts']).stdout).to.contain(
      '4 verdicts, each right',
    );
    expect(space.run(['essential', 'model.fis']).status).to.equal(0);
  });

  it('is refused if it is cut short, with no verdict on its last number', () => {
    const run = check('Minimize\nSubject To\n a: u <= 50\n b: v <= 1');
    expectFailure(run, 2, /^cuts:4: .*no End line/);
    expect(run.stdout).not.to.contain('* b');
  });

  it('is read whole for a listing that judged its default bounds', () => {
    const space = new Workspace({
      'model.lp': MODEL,
      'cuts.lp': cutsFile('wide: -20 <= u + v <= 20', 'tight: v <= 1'),
      'model.fis': `* cddstream: exact polyhedral computation
*Essential File:model.lp(6x3)
*Input File:cuts.lp(5x3)
*Facet listing external is chosen.
begin
1 r: 1 2 3  * wide (lower bound)
2 e: 1 6  * tight
3 r: 1 2 3  * wide (upper bound)
4 e: 3 6  * u (lower bound)
5 e: 2 5  * v (lower bound)
end
`,
    });
    expect(space.run(['verify', 'model.lp', 'model.fis', '--external', 'cuts.lp']).stdout).to.contain(
      '5 verdicts, each right',
    );
    expect(body(space.run(['essential', 'model.fis']).stdout)).to.include('0 1 0');
  });
});

describe('bare cuts', () => {
  it('may have labels, comments and either side first', () => {
    const { stdout, stderr } = check('# mine\nfar: u + v <= 10\n\n1 >= v;\n3rd: 2u - 2 * v <= 4 // twice\n');
    expect([verdictsIn(stdout), warningsIn(stderr)]).to.eql([['1 r far', '2 e c2', '3 r 3rd'], []]);
  });

  it('may have variables on both sides', () => {
    expect(verdictsIn(check('u <= v\nsum: u - 1 <= 5 - v\n').stdout)).to.eql(['1 e c1', '2 r sum']);
  });

  it('call the coordinates of a cdd file x1, x2 and so on', () => {
    const run = new Workspace({ 'p.ine': cddText('H', SQUARE) }).run(['p.ine', '--external', '-'], {
      input: 'x2 <= 1\nx2 + x1 <= 1\n',
    });
    expect(verdictsIn(run.stdout)).to.eql(['1 r c1', '2 e c2']);
  });

  it('are answered one by one on a pipe', async () => {
    const child = new Workspace({ 'model.lp': MODEL }).start(['model.lp', '--external', '-']);
    let seen = '';
    child.stdout.on('data', (data) => (seen += data));
    for (const [line, verdict] of [
      ['a: u <= 9\n', '1 r:'],
      ['b: u <= 1\n', '2 e:'],
    ]) {
      child.stdin.write(line);
      await until(() => seen.includes(verdict));
    }
    child.stdin.end();
    expect(await exitOf(child)).to.equal(0);
  });

  it('fail at once on a pipe whose first line has an unknown variable', async () => {
    for (const line of ['u + w <= 1\n', 'a: w <= 1\n']) {
      const child = new Workspace({ 'model.lp': MODEL }).start(['model.lp', '--external', '-']);
      child.stdin.write(line);
      expect(await exitOf(child)).to.equal(2);
    }
  });

  it('are refused by line and cause', () => {
    const cases = {
      'w <= 1\n': /^cuts:1: .*no variable "w"/,
      'u <= 1\nu + w <= 1\n': /^cuts:2: .*no variable "w"/,
      'u <= 1\nu + v\n <= 1\n': /^cuts:2: .*each cut on one line/,
      'u <= 1,5\n': /^cuts:1: "," follows the right-hand side/,
      'u <= v <= 1\n': /^cuts:1: a range must have one number at each end/,
      'My cuts\nu <= 1\n': /^cuts:1: "My cuts" is not a cut; .* starts with #/,
      'Week 3:\n\na: u <= 1\n': /^cuts:1: "Week 3:" is not a cut/,
      'u <= 1\n1 2 3\n': /^cuts:2: /,
    };
    for (const [cuts, message] of Object.entries(cases)) expectFailure(check(cuts, '-o', '-'), 2, message);
  });

  it('are not mistaken for the title or the remarks of other rows', () => {
    for (const cuts of [
      `u + v <= 10\n${cddText('H', [[10, -1, -1]])}`,
      'size: n = 1\n10 -1 -1\n',
      'rows with u <= 10\n10 -1 -1\n',
      '10 -1 -1 u + v <= 10\n',
    ])
      expect(verdictsIn(check(cuts).stdout), cuts).to.eql(['1 r']);
  });
});

describe('a long LP file of cuts', () => {
  const lines = range(6000).map(
    (at) => `cut${at}: ${(at % 7) - 3} u + ${at % 5} v ${at % 500 === 3 ? '=' : '<='} ${at % 41}`,
  );
  const run = (space: Workspace, ...flags: string[]) =>
    space.run(['model.lp', '--external', 'cuts.lp', ...flags]);

  it('resumes to the same bytes, unless a row, a name or a relation has changed', () => {
    const space = new Workspace({
      'model.lp': MODEL,
      'cuts.lp': cutsFile(...lines.with(5000, 'bad: w <= 1')),
    });
    expectFailure(run(space, '-q'), 2, /^cuts.lp:5003: .*--resume/);
    for (const line of [
      lines[3].replace('= 3', '= 4'),
      lines[3].replace('cut', 'other'),
      lines[3].replace('=', '<='),
    ]) {
      space.write('cuts.lp', cutsFile(...lines.with(3, line)));
      expectFailure(run(space, '-q', '--resume'), 2, /belongs to another external file/);
    }
    space.write('cuts.lp', cutsFile(...lines));
    const resumed = run(space, '--resume');
    expect(resumed.stderr).not.to.contain('checkpoint');
    expect(resumed.stdout === run(space, '--threads', '1').stdout).to.equal(true);
    expect(verdictsIn(resumed.stdout)).to.have.length(lines.length);
  });

  it('merges from shards into the bytes of one run', () => {
    const space = new Workspace({ 'model.lp': MODEL, 'cuts.lp': cutsFile(...lines) });
    for (const shard of ['1/2', '2/2']) run(space, '-q', '--shard', shard);
    const merged = space.run(['merge', 'model.1of2.fis', 'model.2of2.fis']);
    expect(merged.stdout === run(space).stdout).to.equal(true);
  });

  it('passes through a heap that cannot hold it', () => {
    const cuts = `Minimize\nSubject To\n${'a_long_name_of_a_cut: 2 u + 3 v <= 100\n'.repeat(200_000)}End\n`;
    const space = new Workspace({ 'model.lp': MODEL, cuts });
    const { status, stderr } = space.run(['model.lp', '--external', 'cuts', '-q'], {
      nodeFlags: ['--max-old-space-size=48'],
    });
    expect(status, stderr).to.equal(0);
    expect(verdictsIn(space.read('model.fis'))).to.have.length(200_000);
  });
});
