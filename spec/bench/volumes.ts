// The volumes of polytopes that are given by inequalities, against Normaliz.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { range } from '../../lib/runtime/steps.js';
import { Workspace } from '../support/command.js';
import { rational } from '../support/properties.js';
import { measureOurs } from './race.js';
import { measure } from './timing.js';

/** Yields the file, our seconds and those of another checkout, Normaliz's, and whether it agrees. */
export async function* volumeFigures(paths: string[], runs: number, patience: number, against?: string) {
  const { folder, read } = new Workspace();
  for (const path of paths) {
    const { ours, other } = await measureOurs(folder, ['volume', path], runs, against);
    const { rows } = parseProblem(readFileSync(path, 'utf8'), path).system;
    const normalized = range(rows.width - 1).reduce(
      (value, k) => value.multiply(rational(k + 1)),
      parseNumber(read('stdout').trim()),
    );
    const matrix = rows
      .toIntegerRows()
      .map((row) => `${row.join(' ')}\n`)
      .join('');
    writeFileSync(
      join(folder, 'peer.in'),
      `amb_space ${rows.width}\ninequalities ${rows.count}\n${matrix}grading\nunit_vector 1\nVolume\n`,
    );
    const peer = await measure(folder, ['normaliz', '-x=2', 'peer.in'], runs, patience);
    const agrees = !peer || read('peer.out').includes(`multiplicity = ${normalized}\n`);
    if (!agrees) process.exitCode = 1;
    yield [
      basename(path),
      ours.seconds.toFixed(2),
      other?.seconds.toFixed(2) ?? '',
      peer ? `${peer.seconds.toFixed(2)}${agrees ? '' : ' differs'}` : `> ${patience}`,
    ];
  }
}
