// npm run bench -- [FOLDER] [--only REGEX] [--runs N] [--seed N] [--patience SECONDS] [--scaling]
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Workspace } from '../support/command.js';
import { PEERS } from './peers.js';
import { type Race, race } from './race.js';
import { scalingFigures } from './scaling.js';
import { isInstalled, measure } from './timing.js';
import { MEAN_TARGET, type PeerName, TARGETS, UNIT_WORKLOAD, generateWorkloads } from './workloads.js';

const text = (value: string) => ({ type: 'string', default: value }) as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: text(''),
    runs: text('5'),
    seed: text('2'),
    patience: text('5'),
    scaling: { type: 'boolean' },
  },
});
const [runs, patience] = [Number(values.runs), Number(values.patience)];
const generated = () => new Workspace(generateWorkloads(Number(values.seed))).folder;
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
  const peers = names.filter(isInstalled);
  const nodeStart = (await measure(scratch, [process.execPath, '-e', '0'], 9))!.seconds;
  console.log(
    `node -e 0: ${nodeStart.toFixed(3)} s. Peers skipped, since they are not installed: ${names.filter((name) => !peers.includes(name)).join(', ') || 'none'}.\n`,
  );
  const files = readdirSync(folder).filter(
    (file) => /\.(ine|ext)$/.test(file) && new RegExp(values.only).test(file),
  );
  const rank = (file: string) => Object.keys(TARGETS).indexOf(parse(file).name) + 1 || Infinity;
  const ratios = new Map<string, number>();
  let unit: number | undefined;
  printHead(['Workload', 'Answer', 'Seconds', 'Peak MB', 'Ratio', 'Target', 'Peers: seconds (our ratio)']);
  for (const file of files.sort((a, b) => rank(a) - rank(b) || 0)) {
    const { name } = parse(file);
    const target = TARGETS[name];
    const rival = target && 'peer' in target ? target.peer : undefined;
    const result = await race(join(folder, file), { scratch, runs, peers, rival, patience });
    const rivalSeconds = result.peers.find((peer) => peer.name === rival)?.time?.seconds;
    if (name === UNIT_WORKLOAD) unit = rivalSeconds;
    const allowed = !target
      ? undefined
      : 'peer' in target
        ? rivalSeconds && rivalSeconds + (target.allowsStart ? 2 * nodeStart : 0)
        : unit && unit * target.cddInUnits;
    const ratio = allowed && result.ours.seconds / allowed;
    if (ratio) ratios.set(name, ratio);
    if (!result.isRight) process.exitCode = 1;
    const against = !target
      ? ''
      : 'peer' in target
        ? `${target.peer}${target.allowsStart ? ' + 2 starts' : ''}`
        : `${target.cddInUnits} L`;
    printRow([
      name,
      `${result.answer}${result.isRight ? '' : ' WRONG'}`,
      result.ours.seconds.toFixed(2),
      result.ours.megabytes?.toFixed(0) ?? '',
      ratio ? `${ratio.toFixed(2)}${ratio > target.ratio ? ' MISSED' : ''}` : '',
      target ? `${target.ratio}× ${against}` : '',
      describePeers(result),
    ]);
  }
  const mean = MEAN_TARGET.workloads.filter((name) => ratios.has(name));
  const product = mean.reduce((total, name) => total * ratios.get(name)!, 1);
  if (mean.length > 0)
    console.log(
      `\nGeometric mean of ${mean.join(', ')}: ${(product ** (1 / mean.length)).toFixed(2)} (target ${MEAN_TARGET.ratio})`,
    );
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
if (values.scaling) {
  printHead(['Comparison', 'Measured', 'Ratio']);
  for await (const row of scalingFigures(generated(), runs)) printRow(row);
} else await raceAll(positionals[0] ? resolve(process.env.INIT_CWD ?? '.', positionals[0]) : generated());
