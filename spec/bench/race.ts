// One workload against the peers, with every answer checked.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { firstValueFrom } from 'rxjs';

import { dot, primitive } from '../../lib/algebra/linear/vectors.js';
import { parseNumber } from '../../lib/algebra/numbers/number-token.js';
import { type System, splitRows } from '../../lib/algebra/system.js';
import { parseProblem } from '../../lib/formats/problem.js';
import { eliminate } from '../support/reference/elimination.js';
import { range } from '../../lib/runtime/steps.js';
import { readProblem } from '../../streams/read/rows.js';
import { binPath, body } from '../support/command.js';
import { subsets } from '../support/properties.js';
import { PEERS, withoutCorner } from './peers.js';
import { MODEL_TARGET, PROGRAM_TARGET, type PeerName, TARGETS, type Target } from './targets.js';
import { type Measurement, measure, measureInTurns } from './timing.js';

export interface RaceSettings {
  /** Where results and the peers' files go. */
  scratch: string;
  runs: number;
  peers: PeerName[];
  /** A peer that does not set the target is stopped after this many seconds. */
  patience: number;
  /** Another built checkout of cddstream, to run in turns with this one. */
  against?: string;
}

export interface Race {
  ours: Measurement;
  other?: Measurement;
  answer: string;
  isRight: boolean;
  target?: Target;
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

/** Times this checkout, in turns with another if there is one. Its own result is the last to be written. */
export async function measureOurs(scratch: string, args: string[], runs: number, against?: string) {
  const others = against ? [[process.execPath, join(against, 'bin/cddstream.js'), ...args]] : [];
  const [ours, other] = (await measureInTurns(scratch, [...others, ourCommand(...args)], runs)).reverse();
  return { ours, other };
}

export async function race(
  path: string,
  name: string,
  { scratch, runs, peers, patience, against }: RaceSettings,
): Promise<Race> {
  const resultPath = join(scratch, 'result');
  const isModel = /\.mps(?:\.gz)?$/.test(path);
  const flags = TARGETS[name]?.flags ?? [];
  const { ours, other } = await measureOurs(
    scratch,
    [path, '-o', resultPath, '--out-dir', scratch, ...flags],
    runs,
    isModel ? undefined : against,
  );
  const { system, options, numberType } = await firstValueFrom(readProblem(path));
  const text = readFileSync(resultPath, 'utf8');
  if (options.job === 'tope_listing') {
    const topes = body(text).slice(1);
    const isRight =
      new Set(topes).size === topes.length && topes.length === (genericTopeCount(system) ?? topes.length);
    return { ours, other, answer: `${topes.length} topes`, isRight, peers: [] };
  }
  const job = options.job.endsWith('_listing')
    ? 'listing'
    : options.job.endsWith('imize')
      ? 'program'
      : options.job;
  const target = TARGETS[name] ?? (job === 'program' ? (isModel ? MODEL_TARGET : PROGRAM_TARGET) : undefined);
  const { ordinary: rows = [], linear = [] } =
    job === 'convert' ? splitRows(parseProblem(text, resultPath).system) : {};
  const optimum = /optimal_value\s*:\s*(\S+)/.exec(text)?.[1];
  const figure =
    job === 'convert'
      ? rows.length
      : optimum
        ? parseNumber(optimum).subtract(options.objective[0]).toNumber()
        : (text.match(/^\d+ e:/gm)?.length ?? 0);
  function agrees(answer: bigint[][] | number) {
    if (typeof answer === 'number') return Math.abs(answer - figure) <= 1e-8 * Math.abs(figure);
    if (numberType === 'real') return answer.length === rows.length;
    // Rows that may differ by equations or lines can only be counted.
    if (linear.length > 0) return withoutCorner(answer).length === withoutCorner(rows).length;
    return asSet(answer) === asSet(rows);
  }

  const results: Race['peers'] = [];
  for (const peer of peers.filter(
    (other) => PEERS[other].job === job && (patience > 0 || other === target?.peer),
  )) {
    const command = PEERS[peer].prepare(system, scratch, options);
    if (!command) continue;
    // Floating point may fail outright, which counts as a wrong answer.
    const time = await measure(scratch, command, runs, peer === target?.peer ? undefined : patience).catch(
      () => null,
    );
    results.push({
      name: peer,
      time: time ?? undefined,
      agrees: time === null ? false : time && agrees(PEERS[peer].answer(system, scratch)),
    });
  }
  const checks = results.filter(
    ({ name: peer, time }) => time && job !== 'listing' && (peer !== 'qconvex' || numberType === 'real'),
  );
  const isLarge = rows.length > 50000 || (job === 'convert' && system.rows.count > 50000);
  const isRight =
    checks.length > 0
      ? checks.every((check) => check.agrees)
      : isVerified(path, resultPath, ...flags, ...(isLarge ? ['--quick'] : []));
  const answer =
    job === 'convert' ? `${figure} rows` : optimum ? figure.toPrecision(9) : `${figure} essential`;
  return { ours, other, answer, isRight, target, peers: results };
}
