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
// A fault may make a test run for ever, which counts as noticing it.
const passes = (...args: string[]) =>
  spawnSync(process.execPath, args, { cwd: folder, timeout: 90_000, killSignal: 'SIGKILL' }).status === 0;

for (const { file, from, to, tests, survives } of FAULTS.filter((fault) =>
  new RegExp(process.argv[2] ?? '').test(`${fault.file} ${fault.from}`),
)) {
  const path = join(folder, file);
  const source = readFileSync(path, 'utf8');
  const kernel = /assembly\/(\w+)\//.exec(file)?.[1];
  writeFileSync(
    path,
    source.replace(from, () => to),
  );
  const steps = [
    ...(kernel ? [`kernel:${kernel}`] : []),
    ...(tests.some((name) => name.startsWith('cli/')) ? ['command'] : []),
  ];
  const isPlanted = source.includes(from) && (steps.length === 0 || passes('build.config.js', ...steps));
  const survived =
    isPlanted &&
    tests.every((name) => passes('node_modules/mocha/bin/mocha.js', '--bail', `spec/${name}.spec.ts`));
  const verdict = !isPlanted
    ? 'NOT PLANTED'
    : !survived
      ? 'noticed'
      : survives
        ? `survives (${survives})`
        : 'SURVIVED';
  if (!isPlanted || (survived && !survives)) process.exitCode = 1;
  console.log(`${verdict}: ${file}: ${from}`);
  writeFileSync(path, source);
  if (kernel)
    cpSync(
      join(ROOT, `lib/kernels/${kernel}.generated.ts`),
      join(folder, `lib/kernels/${kernel}.generated.ts`),
    );
}
