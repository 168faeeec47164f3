// The default against each explicit choice of method and order.
import { basename } from 'node:path';

import { firstValueFrom } from 'rxjs';

import { readProblem } from '../../streams/read/rows.js';
import { Workspace, body } from '../support/command.js';
import { ourCommand } from './race.js';
import { measure } from './timing.js';

const CHOICES = [
  ...['reverse-search', 'symmetry', 'double-description'].map((method) => ['--method', method]),
  ...['lexmin', 'minindex', 'maxcutoff'].map((order) => ['--option', order]),
];

/** The default may take this many times the seconds of the best choice, and this many more. */
const MOST = { times: 2, seconds: 0.5 };

/** For each exact conversion, yields the file, its rows, the default's seconds, the best choice with its seconds, and the limit. */
export async function* choiceFigures(paths: string[], runs: number) {
  const { folder, read } = new Workspace();
  const rowCount = () => body(read('result')).length - 1;
  for (const path of paths) {
    const { options, numberType } = await firstValueFrom(readProblem(path));
    if (options.job !== 'convert' || numberType === 'real') continue;
    const time = (flags: string[], limit?: number) =>
      measure(folder, ourCommand(path, '-q', '-o', 'result', ...flags), runs, limit);
    const { seconds } = (await time([]))!;
    const expected = rowCount();
    let best = { name: 'none is quicker', seconds };
    let agrees = true;
    for (const flags of CHOICES) {
      // A choice that is slower than the best so far decides nothing. Symmetry refuses some inputs.
      const taken = await time(flags, best.seconds).catch(() => undefined);
      if (!taken) continue;
      agrees &&= rowCount() === expected;
      best = { name: flags[1], seconds: taken.seconds };
    }
    const limit = MOST.times * best.seconds + MOST.seconds;
    if (!agrees) process.exitCode = 1;
    yield [
      basename(path),
      `${expected} rows${agrees ? '' : ' DIFFER'}`,
      seconds.toFixed(2),
      `${best.name}: ${best.seconds.toFixed(2)}`,
      `${limit.toFixed(2)} s${seconds > limit ? ' MISSED' : ''}`,
    ];
  }
}
