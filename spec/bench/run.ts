// npm run bench -- [FOLDER] [--only REGEX] [--runs N] [--seed N] [--patience SECONDS] [--against CHECKOUT]
//                   [--choices | --tools | --proofs | --scaling | --symmetry | --volumes | --models]
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

import { Workspace } from '../support/command.js';
import { choiceFigures } from './choices.js';
import { modelFigures } from './models.js';
import { PEERS } from './peers.js';
import { proofFigures } from './proofs.js';
import { type Race, race } from './race.js';
import { scalingFigures } from './scaling.js';
import { symmetricFigures } from './symmetric.js';
import { type PeerName, TARGETS } from './targets.js';
import { isInstalled, measure } from './timing.js';
import { toolFigures } from './tools.js';
import { volumeFigures } from './volumes.js';
import { generateWorkloads } from './workloads.js';

const text = (value: string) => ({ type: 'string', default: value }) as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: text(''),
    runs: text('5'),
    seed: text('2'),
    patience: text('5'),
    choices: { type: 'boolean' },
    tools: { type: 'boolean' },
    proofs: { type: 'boolean' },
    scaling: { type: 'boolean' },
    symmetry: { type: 'boolean' },
    volumes: { type: 'boolean' },
    models: { type: 'boolean' },
    against: { type: 'string' },
  },
});
const [runs, patience] = [Number(values.runs), Number(values.patience)];
const nameOf = (file: string) => file.replace(/(?:\.ine|\.ext|(?<=\.mps))(?:\.gz)?$/, '');
const fromUser = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);
const against = values.against && fromUser(values.against);
const filesIn = (folder: string) =>
  readdirSync(folder).filter((file) => /\.(?:ine|ext|mps)(?:\.gz)?$/.test(file) && isNeeded(file));
const isNeeded = (file: string) => new RegExp(values.only).test(nameOf(file));
const generated = () => new Workspace(generateWorkloads(Number(values.seed), isNeeded)).folder;
const printRow = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`);

function printHead(titles: string[]) {
  printRow(titles);
  printRow(titles.map(() => '---'));
}

function describePeers({ ours, peers }: Race) {
  const describe = ({ name, time, agrees }: Race['peers'][number]) =>
    `${name} ${time ? `${time.seconds.toFixed(2)} (${(ours.seconds / time.seconds).toFixed(2)}×)` : agrees === false ? 'failed' : `> ${patience}`}${time && !agrees ? ' differs' : ''}`;
  return peers.map(describe).join(', ');
}

async function raceAll(folder: string) {
  const scratch = new Workspace().folder;
  const names = Object.keys(PEERS) as PeerName[];
  const peers = names.filter((name) => isInstalled(name) && (name !== 'mplrs' || isInstalled('mpirun')));
  const nodeStart = (await measure(scratch, [process.execPath, '-e', '0'], 9))!.seconds;
  console.log(
    `node -e 0: ${nodeStart.toFixed(3)} s. Peers skipped, since they are not installed: ${names.filter((name) => !peers.includes(name)).join(', ') || 'none'}.\n`,
  );
  const files = filesIn(folder);
  const rank = (file: string) => Object.keys(TARGETS).indexOf(nameOf(file)) + 1 || Infinity;

  printHead([
    'Workload',
    'Answer',
    'Seconds',
    'Peak MB',
    'Other checkout',
    'Target',
    'Peers: seconds (our ratio)',
  ]);
  for (const file of files.sort((a, b) => rank(a) - rank(b) || 0)) {
    const name = nameOf(file);
    const result = await race(join(folder, file), name, { scratch, runs, peers, patience, against });
    const { peer, starts = 0, ratio = NaN } = result.target ?? {};
    const limit =
      ratio *
      ((result.peers.find((other) => other.name === peer)?.time?.seconds ?? NaN) + starts * nodeStart);
    if (!result.isRight) process.exitCode = 1;
    printRow([
      name,
      `${result.answer}${result.isRight ? '' : ' WRONG'}`,
      result.ours.seconds.toFixed(2),
      result.ours.megabytes?.toFixed(0) ?? '',
      result.other
        ? `${result.other.seconds.toFixed(2)} (${(result.ours.seconds / result.other.seconds).toFixed(2)}×)`
        : '',
      Number.isFinite(limit) ? `${limit.toFixed(2)} s${result.ours.seconds > limit ? ' MISSED' : ''}` : '',
      describePeers(result),
    ]);
  }
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
if (values.choices) {
  const folder = positionals[0] ? fromUser(positionals[0]) : generated();
  const paths = filesIn(folder).map((file) => join(folder, file));
  printHead(['Workload', 'Answer', 'Seconds', 'Best explicit choice', 'Target']);
  for await (const row of choiceFigures(paths, runs)) printRow(row);
} else if (values.proofs) {
  printHead(['Work', 'Seconds', 'Peak MB', 'Plain run', 'Target']);
  for await (const row of proofFigures(isNeeded, Number(values.seed), runs)) printRow(row);
} else if (values.tools) {
  printHead(['Workload', 'Answer', 'Seconds', 'Peak MB', 'Target']);
  for await (const row of toolFigures(isNeeded, Number(values.seed), runs)) printRow(row);
} else if (values.scaling) {
  printHead(['Comparison', 'Measured', 'Ratio']);
  for await (const row of scalingFigures(generated(), runs, against)) printRow(row);
} else if (values.symmetry) {
  printHead(['Workload', 'Answer', 'Seconds', 'Peak MB', 'In C', 'Target']);
  for await (const row of symmetricFigures(isNeeded, runs)) printRow(row);
} else if (values.models) {
  printHead(['Workload', 'Answer', 'Seconds', 'Peak MB', 'HiGHS loop: seconds (our ratio)', 'Target']);
  for await (const row of modelFigures(isNeeded, { seed: Number(values.seed), runs })) printRow(row);
} else if (values.volumes) {
  const folder = fromUser(positionals[0]);
  printHead(['Workload', 'Seconds', 'Other checkout', 'Normaliz']);
  for await (const row of volumeFigures(
    filesIn(folder).map((file) => join(folder, file)),
    runs,
    patience,
    against,
  ))
    printRow(row);
} else await raceAll(positionals[0] ? fromUser(positionals[0]) : generated());
