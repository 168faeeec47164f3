// npm run bench:geometry -- [MODEL...] [--only REGEX] [--runs N] [--seed N] [--patience SECONDS]
// Each geometry tool beside its peer, or beside the command of ours that sets its target.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';

import { Workspace } from '../support/command.js';
import { geometryWorkloads } from './geometry-workloads.js';
import { ourCommand } from './race.js';
import { isInstalled, measure } from './timing.js';

interface Row {
  readonly command: string;
  /** Its seconds, times three, are the target. */
  readonly peer?: string;
  readonly seconds?: number;
  /** What to show of the result. */
  readonly answer?: () => string;
  /** The same from the peer, where the two must agree. */
  readonly peerAnswer?: () => string;
}

const text = (value: string) => ({ type: 'string', default: value }) as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text(''), runs: text('3'), seed: text('2'), patience: text('30') },
});
const [runs, patience] = [Number(values.runs), Number(values.patience)];
const space = new Workspace(geometryWorkloads(Number(values.seed)));
const { folder, read, path } = space;
const firstLine = () => read('stdout').split('\n', 1)[0];
const lineCount = () =>
  String(parseInt(spawnSync('wc', ['-l', path('stdout')], { encoding: 'utf8' }).stdout));

/** The seconds for 1,000 effective samples, for the largest ball and for the largest ellipsoid. */
const MODEL_TARGETS: Record<string, (number | undefined)[]> = {
  'e-coli-core': [5, undefined, 2],
  iIT341: [120, 5],
};

function modelRows(model: string): Row[] {
  const [sample, ball, ellipsoid] = MODEL_TARGETS[basename(model).split('.')[0]] ?? [];
  const command = `sample --count 3000 ${model}`;
  const mixing = () =>
    /least effective.*/.exec(space.run([...command.split(' '), '-o', 'sample.txt']).stderr)[0];
  return [
    { command, seconds: sample, answer: mixing },
    {
      command: `chebyshev --relative ${model}`,
      seconds: ball,
      answer: () => /radius.*/.exec(read('stdout'))[0],
    },
    { command: `ellipsoid ${model}`, seconds: ellipsoid },
  ];
}

const models = positionals.map((model) => resolve(process.env.INIT_CWD ?? '.', model));
const ROWS: Row[] = [
  ...(models.length > 0 ? models : ['network.lp']).flatMap(modelRows),
  { command: 'nearest rows.ine queries.txt', seconds: 5, answer: lineCount },
  { command: 'nearest --decimal rows.ine queries.txt', seconds: 5, answer: lineCount },
  { command: 'volume --relative flat.ine', peer: 'cddstream volume --decimal solid.ine', answer: firstLine },
  ...['solid.ine', 'sphere.ext', 'cube.ine'].map((file) => ({
    command: `surface ${file}`,
    peer: `cddstream volume --decimal ${file}`,
    answer: firstLine,
  })),
  ...['rows.ine', 'sphere.ext'].map((file) => ({
    command: `faces ${file}`,
    peer: `cddstream info ${file}`,
    answer: lineCount,
  })),
  {
    command: 'triangulate --from points cloud.txt',
    peer: 'qdelaunay Qt i TI cloud.qhull',
    answer: lineCount,
  },
  {
    command: 'delaunay --from points cloud.txt',
    peer: 'qdelaunay Qt i TI cloud.qhull',
    answer: lineCount,
    peerAnswer: firstLine,
  },
  {
    command: 'voronoi --from points cloud.txt',
    peer: 'qvoronoi o TI cloud.qhull',
    answer: () => `${Math.round(statSync(path('stdout')).size / 1e6)} MB`,
  },
  { command: 'lattice-points round.ine', answer: lineCount },
  ...['skewed', 'magic'].map((name) => ({
    command: `lattice-points --count ${name}.ine`,
    peer: `normaliz -x=2 ${name}.in`,
    answer: firstLine,
    peerAnswer: () => String(parseInt(read(`${name}.out`))),
  })),
];

function time(line: string, limit: number) {
  const [program, ...args] = line.split(' ');
  return measure(folder, program === 'cddstream' ? ourCommand(...args) : [program, ...args], runs, limit);
}

console.log(
  '| Command | Answer | Seconds | Peak MB | Peer | Target |\n| --- | --- | --- | --- | --- | --- |',
);
for (const { command, peer, seconds, answer, peerAnswer } of ROWS.filter((row) =>
  new RegExp(values.only).test(row.command),
)) {
  const ours = await time(`cddstream ${command}`, Math.max(patience, seconds ?? 0));
  const shown = (ours && answer?.()) ?? '';
  const hasPeer = peer !== undefined && (peer.startsWith('cddstream') || isInstalled(peer.split(' ')[0]));
  const other = hasPeer ? await time(peer, patience) : undefined;
  const differs = ours && other && peerAnswer && peerAnswer() !== shown;
  if (differs) process.exitCode = 1;
  // A listing of lattice points has a second for each million.
  const target = other
    ? 3 * other.seconds
    : command.startsWith('lattice-points r')
      ? Number(shown) / 1e6
      : seconds;
  const cells = [
    command
      .split(' ')
      .map((word) => basename(word))
      .join(' '),
    shown,
    ours?.seconds.toFixed(2) ?? 'stopped',
    ours?.megabytes?.toFixed(0) ?? '',
    hasPeer ? `${peer}: ${other?.seconds.toFixed(2) ?? `> ${patience}`}${differs ? ' differs' : ''}` : '',
    target ? `${target.toFixed(2)} s${ours?.seconds <= target ? '' : ' MISSED'}` : '',
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
