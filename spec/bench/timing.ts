import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENV } from '../support/command.js';

export interface Measurement {
  seconds: number;
  /** Missing without GNU time. */
  megabytes?: number;
}

const GNU_TIME = '/usr/bin/time';

export const isInstalled = (program: string) => spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** One whole process, with its standard output in the file `stdout`; undefined if it outlasts the limit. */
export async function runOnce(
  folder: string,
  command: string[],
  limitSeconds: number,
): Promise<Measurement | undefined> {
  const [output, memoryFile] = [openSync(join(folder, 'stdout'), 'w'), join(folder, 'memory')];
  const [program, ...args] = existsSync(GNU_TIME)
    ? [GNU_TIME, '-f', '%M', '-o', memoryFile, ...command]
    : command;
  const started = performance.now();
  const child = spawn(program, args, {
    cwd: folder,
    env: ENV,
    stdio: ['ignore', output, 'ignore'],
    detached: true,
  });
  const timer = setTimeout(() => process.kill(-child.pid!, 'SIGKILL'), 1000 * limitSeconds);
  const [code] = await once(child, 'exit');
  const seconds = (performance.now() - started) / 1000;
  clearTimeout(timer);
  closeSync(output);
  if (seconds >= limitSeconds) return undefined;
  if (code !== 0) throw new Error(`${command.join(' ')} failed with exit ${code}`);
  return {
    seconds,
    megabytes: existsSync(GNU_TIME) ? Number(readFileSync(memoryFile, 'utf8')) / 1024 : undefined,
  };
}

/**
 * For each command, the medians of up to `runs` runs. They take turns, so that a drift in the machine's speed hits all.
 * Slow ones are run fewer times, since noise matters less to them. Empty if one outlasts the limit.
 */
export async function measureInTurns(
  folder: string,
  commands: string[][],
  runs: number,
  limitSeconds = 600,
): Promise<Measurement[]> {
  const all = commands.map((): Measurement[] => []);
  for (let spent = 0; all[0].length < runs && spent < 4 * runs * commands.length;) {
    for (const [place, command] of commands.entries()) {
      const result = await runOnce(folder, command, limitSeconds);
      if (!result) return [];
      all[place].push(result);
      spent += result.seconds;
    }
  }
  return all.map((results) => ({
    seconds: median(results.map(({ seconds }) => seconds)),
    megabytes: results[0].megabytes && median(results.map(({ megabytes }) => megabytes!)),
  }));
}

export const measure = async (folder: string, command: string[], runs: number, limitSeconds?: number) =>
  (await measureInTurns(folder, [command], runs, limitSeconds)).at(0);
