// Proofs, each as a multiple of the plain run whose result it is about.
import { join } from 'node:path';

import { range } from '../../lib/runtime/steps.js';
import { ROOT, Workspace } from '../support/command.js';
import { Dice, cddText } from '../support/inputs.js';
import { ourCommand } from './race.js';
import { WORKLOADS as SYMMETRIC } from './symmetric.js';
import { type Measurement, measureInTurns } from './timing.js';
import { generateWorkloads } from './workloads.js';

const CHECKER = [process.execPath, join(ROOT, 'dist/checker/cddstream-check.js')];

/** For each conversion, the multiple of its time that `verify` may take, and the seconds that are added. */
const CONVERSIONS: Record<string, [factor: number, seconds: number]> = {
  'sphere6.ext': [3, 1],
  'cube16.ine': [3, 1],
  'cyclic30-10.ext': [3, 1],
  'voronoi.ine': [3, 1],
  'box.ext': [3, 1],
  'zeroone12.ext': [10, 0],
  'cut7.ext': [10, 0],
};

const ownWorkloads = (dice: Dice) => ({
  'voronoi.ine': cddText(
    'H',
    dice.spherePoints(3000, 4, 1e9).map(([, ...site]) => {
      const entries = site.slice(1).map(BigInt);
      return [
        entries.reduce((sum, entry) => sum + entry * entry, 0n),
        ...entries.map((entry) => -2n * entry),
        1,
      ];
    }),
  ),
  'box.ext': cddText(
    'V',
    range(1000).map(() => [1, ...range(6).map(() => dice.between(0, 5))]),
  ),
  'base.ine': cddText('H', dice.halfspaces(200, 8, 1000)),
  'rows.ine': cddText('H', dice.halfspaces(100_000, 8, 1550, 4050)),
});

function rowOf(work: string, own: Measurement, plain: Measurement, factor: number, seconds: number) {
  const limit = factor * plain.seconds + seconds;
  const target = `${limit.toFixed(2)} s${own.seconds > limit ? ' MISSED' : ''}`;
  return [work, own.seconds.toFixed(2), own.megabytes?.toFixed(0) ?? '', plain.seconds.toFixed(2), target];
}

export async function* proofFigures(isNeeded: (name: string) => boolean, seed: number, runs: number) {
  const space = new Workspace({
    ...generateWorkloads(seed, (file) => file in CONVERSIONS && isNeeded(file)),
    ...ownWorkloads(new Dice(seed)),
  });
  if (isNeeded('external')) {
    const check = ourCommand('base.ine', '--external', 'rows.ine');
    const [plain, written, checked] = await measureInTurns(
      space.folder,
      [check, [...check, '--proof', 'proof'], [...CHECKER, 'proof']],
      runs,
    );
    yield rowOf('writing the proof of 100,000 verdicts', written, plain, 4, 2);
    yield rowOf('checking it', checked, plain, 4, 2);
  }
  const verified = (...run: string[]) =>
    measureInTurns(
      space.folder,
      [ourCommand(...run, '-o', 'result'), ourCommand('verify', run.at(-1), 'result')],
      runs,
    );
  for (const [file, [factor, seconds]] of Object.entries(CONVERSIONS).filter(([name]) => isNeeded(name))) {
    const [plain, own] = await verified(file);
    yield rowOf(`verify ${file}`, own, plain, factor, seconds);
  }
  for (const name of ['cut7', 'metric7', 'bell222'].filter((own) => isNeeded(`orbits-${own}`))) {
    space.write(name, SYMMETRIC[name][0]());
    const [plain, own] = await verified('orbits', name);
    yield rowOf(`verify the orbits of ${name}`, own, plain, 10, 0);
  }
}
