import { expect } from 'chai';

import { Workspace, expectFailure, rowsOf } from '../support/command.js';
import { cddText, cube } from '../support/inputs.js';

describe('project with names', () => {
  const space = new Workspace({
    'model.lp': 'Maximize\n corn\nSubject To\n corn + 2 x(1,2) + 3 wheat <= 6\nEnd\n',
    'numbers.mps': 'NAME\nROWS\n L c\nCOLUMNS\n 2 c 1\n 1 c 2\nRHS\n r c 2\nENDATA\n',
    'points.csv': 'mass,speed,size\n0,0,0\n1,0,5\n0,2,7\n',
    'twice.csv': 'mass,mass\n0,0\n1,2\n',
    'cube.ine': cddText('H', cube(3)),
  });
  const project = (line: string) => space.run(['project', '--onto', ...line.split(' ')]);

  it('mixes names with numbers, and keeps the names', () => {
    const { stdout } = project('wheat,1 model.lp');
    expect(rowsOf(stdout)).to.deep.equal(['0 0 1', '0 1 0', '6 -3 -1']);
    expect(stdout).to.contain('Variables: wheat corn\n');
    expect(project('x(1,2),corn model.lp --format csv').stdout).to.match(
      /^constant,"x\(1,2\)",corn\n[^]*6,-2,-1\n/,
    );
  });

  it("takes those of a table's header, and x1, x2 and so on where there are none", () => {
    const { stdout } = project('speed,mass points.csv --from points');
    expect(rowsOf(stdout)).to.deep.equal(['0 0 1', '0 1 0', '2 -1 -2']);
    expect(stdout).to.contain('Variables: speed mass\n');
    expect(project('x3,1 cube.ine --format csv').stdout).to.match(/^constant,x3,x1\n/);
    expect(project('3,1 cube.ine --format csv').stdout).to.match(/^constant,x1,x2\n/);
  });

  it('warns where a number is also the name of another variable', () => {
    const { stdout, stderr } = project('1 numbers.mps');
    expect(rowsOf(stdout)).to.deep.equal(['0 1', '2 -1']);
    expect(stderr).to.contain('--onto takes 1 as a place');
  });

  it('refuses a name that is unknown, ambiguous or repeated', () => {
    expectFailure(
      project('Wheat model.lp'),
      2,
      /model\.lp: there is no variable "Wheat"; did you mean "wheat"\?/,
    );
    expectFailure(project('barley cube.ine'), 2, /the variables are "x1, x2, x3"/);
    expectFailure(project('mass twice.csv --from points'), 2, /two variables are named "mass"/);
    expectFailure(project('corn,1 model.lp'), 2, /each named once/);
    expectFailure(project('corn,,1 model.lp'), 2, /names or numbers/);
  });
});
