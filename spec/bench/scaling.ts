// cddstream against itself: threads, size, live output and checkpoints.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENV } from '../support/command.js';
import { Dice, cddText } from '../support/inputs.js';
import { ourCommand } from './race.js';
import { measure } from './timing.js';

/** The part of the run that has passed when the first row is on stdout. */
async function shareBeforeFirstRow(folder: string, file: string) {
  const [program, ...args] = ourCommand(file, '-o', 'result');
  const started = performance.now();
  const child = spawn(program, args, { cwd: folder, env: ENV, stdio: ['ignore', 'pipe', 'ignore'] });
  let first: number | undefined;
  child.stdout.on('data', (data) => (first ??= /^ -?\d/m.test(String(data)) ? performance.now() : undefined));
  await once(child, 'exit');
  return (first! - started) / (performance.now() - started);
}

/** The lines of a table, for the generated workloads in `folder`. */
export async function* scalingFigures(folder: string, runs: number): AsyncGenerator<string[]> {
  const time = async (...args: string[]) =>
    (await measure(folder, ourCommand(...args, '-o', 'result'), runs))!;
  const ratio = (name: string, top: number, bottom: number, unit = 's') => [
    name,
    `${top.toFixed(2)} / ${bottom.toFixed(2)} ${unit}`,
    (top / bottom).toFixed(2),
  ];

  yield ratio(
    'cut7: 1 thread / 2',
    (await time('cut7.ext', '--threads', '1')).seconds,
    (await time('cut7.ext', '--threads', '2')).seconds,
  );
  for (const file of ['facets.ine', 'points.ext']) {
    const [, , size, ...rows] = readFileSync(join(folder, `${file}.external`), 'utf8')
      .replace(/end\n$/, '')
      .split('\n');
    writeFileSync(
      join(folder, 'long'),
      `begin\n${size.replace(/^\d+/, '$&0')}\n${rows.join('\n').repeat(10)}end\n`,
    );
    const [short, long] = [await time(file), await time(file, '--external', 'long')];
    yield ratio(`${file}: 1 thread / 2`, (await time(file, '--threads', '1')).seconds, short.seconds);
    yield ratio(
      `${file}, 2,000,000 rows: 1 thread / 2`,
      (await time(file, '--external', 'long', '--threads', '1')).seconds,
      long.seconds,
    );
    yield ratio(`${file}: time of 2,000,000 rows / 200,000`, long.seconds, short.seconds);
    if (long.megabytes && short.megabytes)
      yield ratio(`${file}: memory of 2,000,000 rows / 200,000`, long.megabytes, short.megabytes, 'MB');
  }
  writeFileSync(join(folder, 'long'), cddText('V', new Dice(1).spherePoints(200000, 3, 1e6)));
  yield ratio(
    'sphere3: 200,000 points / 20,000',
    (await time('long')).seconds,
    (await time('sphere3.ext')).seconds,
  );
  yield ratio(
    'cube16: with adjacency / without',
    (await time('cube16.ine', '--option', 'adjacency')).seconds,
    (await time('cube16.ine')).seconds,
  );
  for (const file of ['cube16.ine', 'zeroone12.ext'])
    yield ratio(`${file}: live / quiet`, (await time(file)).seconds, (await time(file, '-q')).seconds);
  const withoutFiles = (await measure(folder, ourCommand('cut7.ext', '-o', '-'), runs))!;
  yield ratio(
    'cut7: with result file and checkpoints / without',
    (await time('cut7.ext')).seconds,
    withoutFiles.seconds,
  );
  yield [
    'cutcone7: time to the first facet / whole run',
    '',
    (await shareBeforeFirstRow(folder, 'cutcone7.ext')).toFixed(2),
  ];
}
