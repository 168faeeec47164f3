import { expect } from 'chai';

import { Workspace, expectFailure } from '../support/command.js';
import { MODEL, verdictsIn } from '../support/cuts.js';
import { SQUARE, cddText } from '../support/inputs.js';

const FLAGS = ['model.lp', '--external', 'rows.csv', '--from', 'inequalities'];
const check = (table: string, ...flags: string[]) =>
  new Workspace({ 'model.lp': MODEL, 'rows.csv': table }).run([...FLAGS, ...flags]);

describe("a table's header", () => {
  it('is matched to the variables by name', () => {
    // Each says u <= 5, which is redundant where v <= 5 is not.
    for (const table of [
      'b,u,v\n5,-1,0\n',
      'rhs,v,u\n5,0,-1\n',
      'V;U;b\n0;-1;5\n',
      'b v u\n5 0 -1\n',
      '# b,v,u\n5,0,-1\n',
      'My cuts\nb,v,u\n5,0,-1\n',
    ])
      expect(verdictsIn(check(table).stdout), table).to.eql(['1 r']);
    expect(verdictsIn(check('v,note,u,b\n0,a,-1,5\n', '--columns', 'b,v,u').stdout)).to.eql(['1 r']);
  });

  it('is an error if it matches in part', () => {
    const cases = {
      'b,u,w\n5,-1,0\n': /"w" is not among "u, v"/,
      'b,u\n5,-1\n': /no column is named "v"/,
      'b,u,v,u\n5,-1,0,0\n': /two columns are named "u"/,
      'u,v,rhs\n1,0,5\n': /"rhs" is no variable/,
      'u,v\n1,0\n': /no column is left for the constant/,
      'key,b,u,v\n1,5,-1,0\n': /"key" is not among .*--id/,
    };
    for (const [table, cause] of Object.entries(cases))
      expectFailure(check(table), 2, new RegExp(`^rows.csv:1: .*only in part: ${cause.source}`));
  });

  it('gets a warning if it matches nothing', () => {
    const { stdout, stderr } = check('b,p,q\n5,0,-1\n');
    expect(verdictsIn(stdout)).to.eql(['1 e']);
    expect(stderr).to.match(/rows.csv:1: .*names none of the polyhedron's variables/);
  });

  it('must not promise another order above bare rows', () => {
    const space = new Workspace({ 'model.lp': MODEL, rows: 'b v u\n5 0 -1\n' });
    expectFailure(space.run(['model.lp', '--external', 'rows']), 2, /^rows:1: .*give --from inequalities/);
  });

  it('is matched to the header of another table', () => {
    const space = new Workspace({ 'a.csv': 'x,y\n0,0\n4,0\n0,1\n', 'b.csv': 'y,x\n0,3\n' });
    expect(verdictsIn(space.run(['a.csv', '--external', 'b.csv', '--from', 'points']).stdout)).to.eql([
      '1 r',
    ]);
    expect(space.run(['contains', 'a.csv', 'b.csv', '--from', 'points']).status).to.equal(0);
  });
});

describe('the names in verdicts', () => {
  const KEYED = 'b,v,key,u\n12,-2,17,-2\n1,-1,"=a,b",0\n';

  it('follow the released columns of CSV', () => {
    expect(check(KEYED, '--id', 'key', '--format', 'csv').stdout.split('\n')).to.eql([
      'row,name,verdict,basis,multiple_of,basis_names,multiple_of_name',
      '1,17,redundant,1,1,"sum","sum"',
      `2,"'=a,b",essential,1 6,,"sum; v (upper bound)",`,
      '',
    ]);
  });

  it('are fields of NDJSON', () => {
    const [, first] = check(KEYED, '--id', '3', '--format', 'ndjson').stdout.split('\n');
    expect(JSON.parse(first)).to.eql({
      ...{ type: 'verdict', row: 1, essential: false, basis: [1], multipleOf: 1 },
      ...{ name: '17', basisNames: ['sum'], multipleOfName: 'sum' },
    });
  });

  it('are left out where no row has one', () => {
    const space = new Workspace({ 'p.ine': cddText('H', SQUARE), rows: '2 -2 0\n' });
    expect(space.run(['p.ine', '--external', 'rows', '--format', 'csv']).stdout).to.equal(
      'row,verdict,basis,multiple_of\n1,redundant,3,3\n',
    );
  });

  it("come from the key of the polyhedron's own table", () => {
    const space = new Workspace({
      'p.csv': 'site,x\nwest,0\nmid,1\neast,2\n',
      'q.ext': cddText('V', [[1, 2]]),
    });
    const run = (...flags: string[]) =>
      space.run(['p.csv', '--from', 'points', '--id', 'site', ...flags]).stdout;
    expect(verdictsIn(run('--option', 'vertex_listing'))).to.eql(['1 e west', '2 r mid', '3 e east']);
    expect(run('--external', 'q.ext', '--format', 'csv')).to.contain('"east"\n');
  });

  it('leave a listing that verify can check', () => {
    const space = new Workspace({ 'model.lp': MODEL, 'rows.csv': KEYED });
    space.run([...FLAGS, '--id', 'key']);
    expect(space.run(['verify', ...FLAGS, 'model.fis', '--id', 'key']).stdout).to.contain('each right');
  });

  it('are not taken from a checkpoint that lacks them', () => {
    const space = new Workspace({ 'model.lp': MODEL, 'rows.csv': `${KEYED}1,x,k,1\n` });
    expectFailure(space.run([...FLAGS, '--columns', 'b,u,v', '-q']), 2, /--resume/);
    space.write('rows.csv', KEYED);
    const { stdout, stderr } = space.run([...FLAGS, '--id', 'key', '--resume']);
    expect(stderr).to.contain('lacks the names of the rows');
    expect(verdictsIn(stdout)).to.eql(['1 r 17', '2 e =a,b']);
  });

  it('need the column that --id asks for', () => {
    expectFailure(check(KEYED, '--id', 'kex'), 2, /^rows.csv:2: there is no column "kex"/);
    expectFailure(check('u <= 1\n', '--id', 'key'), 2, /^rows.csv: .*column "key"/);
    const space = new Workspace({ 'p.csv': 'x\n0\n1\n' });
    expectFailure(space.run(['p.csv', '--from', 'points', '--id', 'key']), 2, /^p.csv: .*column "key"/);
    expectFailure(space.run(['p.csv', '--id', 'key']), 2, /give --from/);
  });
});
