import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { expect } from 'chai';

import { ROOT, Workspace, expectFailure, rowsOf } from '../support/command.js';
import { Dice, SQUARE, cddText } from '../support/inputs.js';

const run = (folder: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
const tool = (name: string) => join(ROOT, 'node_modules/.bin', name);
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

describe('the package', function () {
  this.timeout(240000);
  let tarball: string;

  before(() => {
    const { folder, list, path } = new Workspace();
    run(ROOT, 'npm', 'pack', '--pack-destination', folder);
    tarball = path(list()[0]);
  });

  it('satisfies publint and arethetypeswrong', () => {
    expect(run(ROOT, tool('publint'), 'run', '--strict', tarball)).to.contain('All good');
    expect(run(ROOT, tool('attw'), '--profile', 'node16', '--no-definitely-typed', tarball)).to.contain(
      'cddstream/testing',
    );
  });

  describe('built under this Node and installed', () => {
    const space = new Workspace({
      'package.json': '{ "private": true }',
      'rows.txt': '3 -1 -1\n'.repeat(200000) + '1 -1 -1\n',
      'many.ext': `begin\n***** 3 integer\n${`1 ${'7'.repeat(400)} 1\n`.repeat(120000)}end\n`,
      'job.cjs': `const { Polyhedron, InputError } = require('cddstream');
        const { checkExternal, readExternal, toVerdicts } = require('cddstream/streams');
        const square = Polyhedron.fromInequalities(${JSON.stringify(SQUARE)});
        module.exports = async () => {
          const essential = [];
          await readExternal('rows.txt', square).pipe(checkExternal(square, { threads: 2 }), toVerdicts()).forEach((verdict) => verdict.essential && essential.push(verdict.row));
          return [...essential, await readExternal('absent', square).forEach(() => {}).catch((error) => error instanceof InputError)].join();
        };`,
      'main.cjs': "require('./job.cjs')().then(console.log);",
      'job.test.js':
        "test('the job', async () => expect(await require('./job.cjs')()).toBe('200001,true'), 60000);",
    });
    const install = (...packages: string[]) =>
      run(space.folder, 'npm', 'install', '--prefer-offline', '--no-audit', ...packages);
    before(() => install(tarball, 'jest@30'));

    for (const version of ['20.19.0', '22', '24']) {
      it(`runs under Node ${version}`, () => {
        install('--prefix', `node-${version}`, `node@${version}`);
        const node = space.path(`node-${version}/node_modules/node/bin/node`);
        const [command, data] = ['node_modules/cddstream/bin/cddstream.js', 'node_modules/cddstream/data'];
        expect(run(space.folder, node, '--version')).to.contain(`v${version}`);
        expect(rowsOf(run(space.folder, node, command, `${data}/cube.ine`, '-o', '-'))).to.have.length(8);
        expect(
          run(space.folder, node, command, `${data}/base.ine`, '-o', '-', '--external', 'rows.txt'),
        ).to.match(/\n200001 e:/);
        expect(run(space.folder, node, 'main.cjs')).to.equal('200001,true\n');
        expectFailure(
          space.shell(`${node} --max-old-space-size=24 ${command} many.ext -q`),
          3,
          /out of memory/,
        );
      });
    }

    it('loads in Jest', () => {
      expect(JSON.parse(run(space.folder, 'npx', 'jest', '--json', 'job.test.js')).numPassedTests).to.equal(
        1,
      );
    });

    it('goes on with one thread in a bundle', () => {
      const elsewhere = new Workspace({ 'rows.txt': space.read('rows.txt') });
      run(
        space.folder,
        tool('esbuild'),
        'main.cjs',
        '--bundle',
        '--platform=node',
        `--outfile=${elsewhere.path('bundle.cjs')}`,
      );
      expect(run(elsewhere.folder, process.execPath, 'bundle.cjs')).to.equal('200001,true\n');
    });
  });

  // The git install takes what is committed.
  const sources = { 'a tarball': () => tarball, 'a git URL': () => `git+${pathToFileURL(ROOT)}` };
  for (const [name, source] of Object.entries(sources)) {
    it(`runs, with its workers and types, when installed from ${name}`, () => {
      const space = new Workspace({
        'package.json': '{ "private": true, "type": "module" }',
        'consumer.ts': readFileSync(join(ROOT, 'spec/package/consumer.ts')),
        'square.ine': cddText('H', SQUARE),
        'wide.lp': `max y\nst\n 2 y${Array.from({ length: 500 }, (_, j) => ` + x${j}`).join('')} <= 1\nend\n`,
        'hard.ext': cddText('V', new Dice(1).zeroOnePoints(46, 11)),
      });
      const inSpace = (program: string, ...args: string[]) => run(space.folder, program, ...args);
      const install = (...packages: string[]) =>
        inSpace('npm', 'install', '--prefer-offline', '--no-audit', ...packages);
      const command = (bin: string, ...args: string[]) =>
        inSpace(space.path(`node_modules/.bin/${bin}`), ...args);
      install(source());
      expect(space.has('node_modules/fast-check')).to.equal(false);
      for (const bin of ['cddstream', 'cddr+', 'cddf+'])
        expect(rowsOf(command(bin, 'square.ine'))).to.have.length(4);
      expect(inSpace(space.path('node_modules/cddstream/bin/cddlib/redcheck_gmp'), 'square.ine')).to.contain(
        ' 4 3 rational\n',
      );
      expect(command('cddstream', 'wide.lp')).to.contain('optimal_value : 1/2\n');
      command('cddstream', 'square.ine', '--option', 'facet_listing', '--proof', 'square.proof');
      expect(command('cddstream-check', 'square.proof')).to.contain('4 essential rows');
      expect(rowsOf(command('get_essential', 'square.fis'))).to.have.length(4);
      expect(
        command('cddstream', 'hard.ext', '--threads', '2') ===
          command('cddstream', 'hard.ext', '--threads', '1'),
      ).to.equal(true);

      install(
        ...['fast-check', '@types/node'].map((dependency) => `${dependency}@${devDependencies[dependency]}`),
      );
      inSpace(
        tool('tsc'),
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        '--lib',
        'es2022',
        'consumer.ts',
      );
      expect(inSpace(process.execPath, 'consumer.js')).to.equal('1,-1,0 4 1/2,1/2\n4 3/2 200 2\n');
    });
  }
});
