// What every release is held to, given the folder of its files in `spec/fixtures`.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

import { expect } from 'chai';

import { ROOT, Workspace } from './command.js';

const fixturesOf = (release: string) => join(ROOT, 'spec/fixtures', release);
const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });

export function storedBy(release: string) {
  const space = new Workspace();
  cpSync(fixturesOf(release), space.folder, { recursive: true });
  for (const name of space.list().filter((own) => own.endsWith('.gz')))
    space.write(name.slice(0, -3), gunzipSync(readFileSync(space.path(name))));
  return space;
}

export function expectSameOutput(program: string, release: string) {
  node(
    'node_modules/typescript/bin/tsc',
    ...'--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext'.split(' '),
    program,
  );
  expect(node('--import', 'tsx/esm', program)).to.equal(
    readFileSync(join(fixturesOf(release), 'program.txt'), 'utf8'),
  );
}

export function expectFlags(release: string) {
  const space = new Workspace();
  for (const line of readFileSync(join(fixturesOf(release), 'flags.txt'), 'utf8')
    .trim()
    .split('\n')) {
    const [command, flags] = line.split(':').map((part) => part.split(' ').filter(Boolean));
    expect(space.run([...command, '--help']).stdout.split(/[\s,]+/), line).to.include.members(flags);
  }
}
