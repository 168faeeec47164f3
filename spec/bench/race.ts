// One workload against the peers, with every answer checked.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseProblem } from '../../lib/format/problem.js';
import { dot, primitive } from '../../lib/linalg/vectors.js';
import { range } from '../../lib/steps.js';
import { type System, splitRows } from '../../lib/system.js';
import { eliminate } from '../../lib/verify/elimination.js';
import { binPath, body } from '../support/command.js';
import { subsets } from '../support/properties.js';
import { PEERS, withoutCorner } from './peers.js';
import { type Measurement, measure } from './timing.js';
import type { PeerName } from './workloads.js';

export interface RaceSettings {
  /** Where results and the peers' files go. */
  scratch: string;
  runs: number;
  peers: PeerName[];
  /** The peer that sets the target; the others are stopped after `patience` seconds. */
  rival?: PeerName;
  patience: number;
}

export interface Race {
  ours: Measurement;
  answer: string;
  isRight: boolean;
  peers: { name: PeerName; time?: Measurement; agrees?: boolean }[];
}

export const ourCommand = (...args: string[]) => [process.execPath, binPath(), ...args];

const asSet = (rows: bigint[][]) =>
  withoutCorner(rows)
    .map((row) => primitive(row).join())
    .sort()
    .join(' ');

/** Zaslavsky's count for general position; undefined if the arrangement is not in it. */
function genericTopeCount({ rows }: System) {
  const all = [...rows.toIntegerRows(), range(rows.width).map((column) => BigInt(column === 0))];
  for (const chosen of subsets(range(all.length), rows.width - 1)) {
    const { lines } = eliminate(
      chosen.map((row) => all[row]),
      rows.width,
    );
    if (lines.length > 1 || all.filter((row) => dot(row, lines[0]) === 0n).length > chosen.length)
      return undefined;
  }
  return range(rows.width).reduce((sum, size) => sum + [...subsets(range(rows.count), size)].length, 0);
}

function isVerified(...args: string[]) {
  const [program, ...rest] = ourCommand('verify', ...args);
  return spawnSync(program, rest).status === 0;
}

export async function race(
  path: string,
  { scratch, runs, peers, rival, patience }: RaceSettings,
): Promise<Race> {
  const resultPath = join(scratch, 'result');
  const ours = (await measure(scratch, ourCommand(path, '-o', resultPath, '--out-dir', scratch), runs))!;
  const { system, options } = parseProblem(readFileSync(path, 'utf8'), path);
  const text = readFileSync(resultPath, 'utf8');
  if (options.job === 'tope_listing') {
    const topes = body(text).slice(1);
    const isRight =
      new Set(topes).size === topes.length && topes.length === (genericTopeCount(system) ?? topes.length);
    return { ours, answer: `${topes.length} topes`, isRight, peers: [] };
  }
  if (options.job !== 'convert') {
    const answer = options.job.includes('listing')
      ? `${text.match(/^\d+ e:/gm)?.length ?? 0} essential`
      : 'certificate';
    return { ours, answer, isRight: isVerified(path, resultPath), peers: [] };
  }

  const rows = splitRows(parseProblem(text, resultPath).system).ordinary;
  const results: Race['peers'] = [];
  for (const name of peers) {
    const command = PEERS[name].prepare(system, scratch);
    if (!command) continue;
    // Floating point may fail outright, which counts as a wrong answer.
    const time = await measure(scratch, command, runs, name === rival ? undefined : patience).catch(
      () => null,
    );
    const answer = time && PEERS[name].answer(system, scratch);
    const agrees =
      time === null
        ? false
        : typeof answer === 'number'
          ? answer === rows.length
          : answer && asSet(answer) === asSet(rows);
    results.push({ name, time: time ?? undefined, agrees });
  }
  const exactChecks = results.filter(({ name, time }) => name !== 'qconvex' && time);
  const isRight =
    exactChecks.length > 0
      ? exactChecks.every(({ agrees }) => agrees)
      : isVerified(path, resultPath, ...(rows.length > 50000 ? ['--quick'] : []));
  return { ours, answer: `${rows.length} rows`, isRight, peers: results };
}
