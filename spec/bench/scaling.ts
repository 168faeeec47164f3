// cddstream against itself: threads, size, live output and checkpoints.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';

import { ENV } from '../support/command.js';
import { Dice, cddText } from '../support/inputs.js';
import { ourCommand } from './race.js';
import { serialShare } from './serial-share.js';
import { type Measurement, measureInTurns } from './timing.js';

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
export async function* scalingFigures(
  folder: string,
  runs: number,
  against?: string,
): AsyncGenerator<string[]> {
  async function compare(top: string, bottom: string, checkout?: string) {
    const commands = [top, bottom].map((line) => ourCommand('-o', 'result', ...line.split(' ')));
    if (checkout) commands[1][1] = join(checkout, 'bin/cddstream.js');
    const sides = await measureInTurns(folder, commands, runs);
    return (name: string, figure: keyof Measurement = 'seconds') => {
      const [a, b] = sides.map((measured) => measured[figure] ?? NaN);
      const shown =
        figure === 'seconds' ? `${a.toFixed(2)} / ${b.toFixed(2)} s` : `${a.toFixed(0)} / ${b.toFixed(0)} MB`;
      return [name, shown, (a / b).toFixed(2)];
    };
  }
  const byThreads = async (name: string, line: string) =>
    (await compare(`${line} --threads 1`, `${line} --threads 2`))(`${name}: 1 thread / 2`);

  yield await byThreads('cut7 by double description', 'cut7.ext --method double-description');
  for (const file of ['facets.ine', 'points.ext', 'x-doubles.ine']) {
    const { name } = parse(file);
    const [, , size, ...rows] = readFileSync(join(folder, `${file}.external`), 'utf8')
      .replace(/end\n$/, '')
      .split('\n');
    writeFileSync(
      join(folder, 'long'),
      `begin\n${size.replace(/^\d+/, '$&0')}\n${rows.join('\n').repeat(10)}end\n`,
    );
    const count = (rows.length - 1).toLocaleString('en');
    yield await byThreads(`${name}, ten times the rows`, `${file} --external long`);
    yield [
      `${name}, ten times the rows: CPU time that stays on the main thread / all`,
      '',
      serialShare(folder, ourCommand(file, '--external', 'long', '-o', 'result')).toFixed(2),
    ];
    if (against)
      yield (await compare(`${file} --external long`, `${file} --external long`, against))(
        `${name}, ten times the rows: this / other checkout`,
      );
    const bySize = await compare(`${file} --external long`, file);
    yield bySize(`${name}: ten times the rows / ${count}`);
    yield bySize(`${name}: the same in peak memory`, 'megabytes');
  }
  writeFileSync(join(folder, 'long'), cddText('V', new Dice(1).spherePoints(200000, 3, 1e6)));
  yield (await compare('long', 'sphere3.ext'))('sphere3: 200,000 points / 20,000');
  yield (await compare('cube16.ine --option adjacency', 'cube16.ine'))('cube16: with adjacency / without');
  yield (await compare('cube16.ine', 'cube16.ine -q'))('cube16: live / quiet');
  yield (await compare('cutcone7.ext', 'cutcone7.ext -q'))('cutcone7: live / quiet');
  yield (await compare('cut7.ext', 'cut7.ext -o -'))('cut7: with result file and checkpoints / without');
  yield (await compare('facets.ine', 'facets.ine -o -'))(
    'facets: with result file and checkpoints / without',
  );
  yield [
    'cutcone7: time to the first facet / whole run',
    '',
    (await shareBeforeFirstRow(folder, 'cutcone7.ext')).toFixed(2),
  ];
}
