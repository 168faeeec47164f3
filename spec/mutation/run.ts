// npm run test:mutation -- [REGEX]: plants each fault in a copy of the project, and sees whether a test fails.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { ROOT, Workspace } from '../support/command.js';
import { FAULTS } from './faults.js';

const { folder } = new Workspace();
const isCopied = (path: string) => !/(?:node_modules|\.git)$/.test(path);
cpSync(ROOT, folder, { recursive: true, filter: isCopied });
symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
const SECONDS = 120;
const statusOf = (...args: string[]) =>
  spawnSync(process.execPath, args, { cwd: folder, timeout: 1000 * SECONDS, killSignal: 'SIGKILL' }).status;
// With its configuration, Mocha would start a child that outlives a kill.
const MOCHA = ['--import=tsx/esm', 'node_modules/mocha/bin/mocha.js', '--no-config', '--bail', '--timeout=0'];

/** A fault may make a test run for ever, which also counts as noticing it. */
function outcomeOf(tests: string[]) {
  for (const name of tests) {
    const status = statusOf(...MOCHA, `spec/${name}.spec.ts`);
    if (status !== 0) return status === null ? `no end in ${SECONDS} s` : 'noticed';
  }
  return undefined;
}

for (const { file, from, to, tests, survives } of FAULTS.filter((fault) =>
  new RegExp(process.argv[2] ?? '').test(`${fault.file} ${fault.from}`),
)) {
  const path = join(folder, file);
  const source = readFileSync(path, 'utf8');
  const kernel = /^lib\/(.+)\/kernel\//.exec(file)?.[1];
  writeFileSync(
    path,
    source.replace(from, () => to),
  );
  const steps = [
    ...(kernel ? [`kernel:${kernel}`] : []),
    ...(tests.some((name) => name.startsWith('cli/')) ? ['command'] : []),
  ];
  const isPlanted =
    source.includes(from) && (steps.length === 0 || statusOf('build.config.js', ...steps) === 0);
  const verdict = !isPlanted
    ? 'NOT PLANTED'
    : (outcomeOf(tests) ?? (survives ? `survives (${survives})` : 'SURVIVED'));
  if (verdict === 'NOT PLANTED' || verdict === 'SURVIVED') process.exitCode = 1;
  console.log(`${verdict}: ${file}: ${from}`);
  writeFileSync(path, source);
  if (kernel)
    cpSync(
      join(ROOT, `lib/${kernel}/kernel.generated.ts`),
      join(folder, `lib/${kernel}/kernel.generated.ts`),
    );
}
