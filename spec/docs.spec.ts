// Runs the printed examples: each `console` block as a shell session, and each `js` block as a module whose output
// is the `text` block after it. In expected output, a line "..." stands for any lines.
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

import { expect } from 'chai';

import { ROOT, Workspace, binPath } from './support/command.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** A folder like a checkout in which the package is installed. */
function playground() {
  const space = new Workspace({ 'package.json': '{ "type": "module" }' });
  const isExample = (path: string) =>
    !/\.(?:[ei][ca]d|[fvt]is|lps|ddl|solved)$|cube\.ext$|points\.ine$/.test(path);
  for (const folder of ['data', 'docs/examples'])
    cpSync(join(ROOT, folder), space.path(folder), { recursive: true, filter: isExample });
  mkdirSync(space.path('node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, space.path('node_modules/cddstream'));
  for (const name of ['rxjs', 'fast-check', 'convex-hull'])
    symlinkSync(join(ROOT, 'node_modules', name), space.path(`node_modules/${name}`));
  for (const name of ['cddstream', 'cddr+', 'cddf+', 'get_essential'])
    symlinkSync(binPath(name), space.path(`node_modules/.bin/${name}`));
  symlinkSync(join(ROOT, 'dist/checker/cddstream-check.js'), space.path('node_modules/.bin/cddstream-check'));
  return space;
}

function expectOutput(space: Workspace, command: string, expected: string) {
  const { status, stdout, stderr } = space.shell(`PATH="$PWD/node_modules/.bin:$PATH"\n${command}`);
  expect(status, `${command}\n${stderr}`).to.equal(0);
  const pattern = expected
    .split(/^\.\.\.\n/m)
    .map((part) => part.replace(/[^\w\s]/g, '\\$&'))
    .join('(?:.*\\n)*?');
  expect(new RegExp(`^${pattern}$`).test(stdout), `${command} printed\n${stdout}`).to.equal(true);
}

describe('the examples', () => {
  it('in Python prints what it says, where NumPy is installed', function () {
    const space = playground();
    const python = ['python3', '/usr/bin/python3'].find(
      (name) => space.shell(`${name} -c 'import numpy'`).status === 0,
    );
    if (!python) this.skip();
    const [, program, output] = /^```python\n([^]*?)^```\n+```text\n([^]*?)^```$/m.exec(
      readFileSync(join(ROOT, 'docs/output.md'), 'utf8'),
    );
    space.write('example.py', program);
    expectOutput(space, `${python} example.py`, output);
  });

  for (const page of PAGES) {
    const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(
      ([, language, text]) => ({ language, text }),
    );
    if (!blocks.some(({ language }) => language === 'js' || language === 'console')) continue;
    it(`of ${page} print what it says`, () => {
      const space = playground();
      blocks.forEach(({ language, text }, place) => {
        if (language === 'js') {
          space.write('example.js', text);
          expectOutput(
            space,
            `"${process.execPath}" example.js`,
            blocks[place + 1]?.language === 'text' ? blocks[place + 1].text : '',
          );
        }
        if (language !== 'console') return;
        for (const step of text.split(/^\$ /m).slice(1))
          expectOutput(space, step.slice(0, step.indexOf('\n')), step.slice(step.indexOf('\n') + 1));
      });
    });
  }
});
