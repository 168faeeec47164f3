import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { ROOT, Workspace, rowsOf } from '../support/command.js';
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
    expect(run(ROOT, tool('attw'), '--profile', 'esm-only', '--no-definitely-typed', tarball)).to.contain(
      'cddstream/testing',
    );
  });

  // The git install takes what is committed.
  const sources = { 'a tarball': () => tarball, 'a git URL': () => `git+${pathToFileURL(ROOT)}` };
  for (const [name, source] of Object.entries(sources)) {
    it(`runs, with its workers and types, when installed from ${name}`, () => {
      const space = new Workspace({
        'package.json': '{ "private": true, "type": "module" }',
        'consumer.ts': readFileSync(join(ROOT, 'spec/package/consumer.ts')),
        'square.ine': cddText('H', SQUARE),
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
      command('cddstream', 'square.ine', '--option', 'facet_listing');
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
      expect(inSpace(process.execPath, 'consumer.js')).to.equal('4 3/2 200 2\n');
    });
  }
});
