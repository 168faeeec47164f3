// The tools on the kinds of input that they meet in a loop, and on doubles.
import { range } from '../../lib/runtime/steps.js';
import { Workspace, body } from '../support/command.js';
import { Dice, cddText } from '../support/inputs.js';
import { measureOurs, ourCommand } from './race.js';
import { bell } from './symmetric.js';
import { runOnce } from './timing.js';

interface ToolWorkload {
  /** The texts of the files `first` and `second`. */
  files(dice: Dice): string[];
  /** A command whose output takes the place of the first. */
  prepare?: string[];
  command: string[];
  answer(output: string): string;
  mostSeconds: number;
}

const ONTO = ['project', '--onto', '1,2,3,4,5,6', 'first'];
const facetCount = (output: string) => `${body(output).length - 1} facets`;
const lastLine = (output: string) => output.trim().split('\n').at(-1)!;

/** One step of a controllable set: slabs around the origin in six states and one input. */
const slabs = (dice: Dice, count: number) =>
  cddText(
    'H',
    range(count).flatMap(() => {
      const normal = dice.direction(7);
      return [1, -1].map((side) => [1, ...normal.map((entry) => side * entry)]);
    }),
    '',
    'real',
  );

const cloud = (dice: Dice, shift: number) =>
  cddText(
    'V',
    range(30).map(() => [1, ...range(5).map(() => (shift + 0.15 * dice.normal()).toFixed(15))]),
    '',
    'real',
  );

const circle = (count: number) =>
  cddText(
    'V',
    range(count).map((step) => [
      1,
      ...[Math.cos, Math.sin].map((part) => part((2 * Math.PI * step) / count)),
    ]),
    'vertex_listing',
    'real',
  );

const WORKLOADS: Record<string, ToolWorkload> = {
  'drop-one': {
    files: (dice) => [slabs(dice, 14)],
    command: [...ONTO, '--tolerance', '1e-9'],
    answer: facetCount,
    mostSeconds: 1,
  },
  'drop-one-exactly': {
    files: (dice) => [slabs(dice, 14)],
    command: ONTO,
    answer: facetCount,
    mostSeconds: 2,
  },
  'clouds-volume': {
    files: (dice) => [cloud(dice, 0), cloud(dice, 0.02)],
    prepare: ['intersect', 'first', 'second'],
    command: ['volume', '--decimal', 'first'],
    answer: lastLine,
    mostSeconds: 3,
  },
  'circle-listing': {
    files: () => [circle(10000)],
    command: ['first', '-o', '-'],
    answer: (output) => `${output.match(/^\d+ e:/gm)?.length} essential`,
    mostSeconds: 2,
  },
  'bell-faces': {
    files: () => [bell(3, 3)],
    command: ['info', 'first'],
    answer: (output) =>
      `${lastLine(output)
        .split(' ')
        .slice(1)
        .reduce((sum, count) => sum + Number(count), 0)} faces`,
    mostSeconds: 5,
  },
};

/** Yields the workload, the answer, the seconds, the peak memory and the target. */
export async function* toolFigures(isWanted: (name: string) => boolean, seed: number, runs: number) {
  const space = new Workspace();
  for (const [name, { files, prepare, command, answer, mostSeconds }] of Object.entries(WORKLOADS)) {
    if (!isWanted(name)) continue;
    files(new Dice(seed)).forEach((text, place) => space.write(['first', 'second'][place], text));
    if (prepare) {
      await runOnce(space.folder, ourCommand(...prepare), 600);
      space.write('first', space.read('stdout'));
    }
    const { seconds, megabytes } = (await measureOurs(space.folder, command, runs)).ours;
    yield [
      name,
      answer(space.read('stdout')),
      seconds.toFixed(2),
      megabytes?.toFixed(0) ?? '',
      `${mostSeconds} s${seconds > mostSeconds ? ' MISSED' : ''}`,
    ];
  }
}
