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

/** The medians of up to `runs` runs. A slow command is run fewer times, since noise matters less to it. */
export async function measure(folder: string, command: string[], runs: number, limitSeconds = 600) {
  const results: Measurement[] = [];
  for (let spent = 0; results.length < runs && spent < 4 * runs; spent += results.at(-1)!.seconds) {
    const result = await runOnce(folder, command, limitSeconds);
    if (!result) return undefined;
    results.push(result);
  }
  const megabytes = results[0].megabytes && median(results.map((result) => result.megabytes!));
  return { seconds: median(results.map(({ seconds }) => seconds)), megabytes };
}
