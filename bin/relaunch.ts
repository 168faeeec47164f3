// Node's memory settings are fixed at its start. Where they do not suit the run, the command starts itself again
// with the right ones, so that no user needs a Node flag.
import { existsSync, statSync } from 'node:fs';

import { ResourceError } from '../lib/runtime/errors.js';
import { range } from '../lib/runtime/steps.js';
import { descriptorBehind } from '../streams/files/destination.js';
import { readIfPresent } from '../streams/files/small-reads.js';
import { machineMemory } from './memory-watch.js';
import { STOP_SIGNALS, dieOf } from './signals.js';

const MARK = 'CDDSTREAM_RELAUNCHED';
/** From this size on, a file's rows may not fit Node's default heap. */
const LARGE_INPUT_BYTES = 64 * 2 ** 20;
/** Unless told otherwise, V8 reserves 10 GiB of addresses for each kernel. */
const ADDRESSES_FOR_DEFAULTS = 64 * 2 ** 30;
const PAGE_BYTES = 2 ** 16;

function figureIn(path: string, pattern: RegExp): number {
  return Number(pattern.exec(readIfPresent(path))?.[1] ?? Infinity);
}

/** Batch systems often cap the address space (`ulimit -v`). */
function addressSpaceFlags(): string[] {
  const limit = figureIn('/proc/self/limits', /^Max address space\s+(\d+)/m);
  if (limit > ADDRESSES_FOR_DEFAULTS) return [];
  const spare = limit - 1024 * figureIn('/proc/self/status', /^VmSize:\s+(\d+)/m);
  // Two kernels may be alive at once, and the heap and the threads need the rest.
  const pages = Math.min(65536, Math.max(256, Math.floor(spare / 4 / PAGE_BYTES)));
  return ['--disable-wasm-trap-handler', `--wasm-max-mem-pages=${pages}`];
}

function heapFlags(inputs: readonly string[]): string[] {
  const isLarge = inputs.some((input) => existsSync(input) && statSync(input).size > LARGE_INPUT_BYTES);
  const isChosen = /max[-_]old[-_]space[-_]size/.test([...process.execArgv, process.env.NODE_OPTIONS].join());
  return isLarge && !isChosen ? [`--max-old-space-size=${Math.floor(machineMemory() / 2 ** 20)}`] : [];
}

/** The standard descriptors and those that an argument names, as `--external /dev/fd/3` does, each under its own number. */
function inheritedDescriptors(): (number | 'ignore')[] {
  const named = process.argv.slice(2).flatMap((word) => [word, word.replace(/^(?:--[\w-]+=|-[a-z]*o)/, '')]);
  const kept = [
    0,
    1,
    2,
    ...named.flatMap((path) => (existsSync(path) ? (descriptorBehind(path) ?? []) : [])),
  ];
  return range(Math.max(...kept) + 1).map((descriptor) =>
    kept.includes(descriptor) ? descriptor : 'ignore',
  );
}

/** Returns if this process will do for files that are to be held in memory. Otherwise it waits for one that will, and stops. */
export async function relaunchIfNeeded(inputs: readonly string[]): Promise<void> {
  if (process.env[MARK] && process.channel) {
    // The first process has been killed, and the run must go with it.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
    return;
  }
  const flags = [...addressSpaceFlags(), ...heapFlags(inputs)];
  if (flags.length === 0) return;
  const { spawn } = await import('node:child_process');
  const env = { MALLOC_ARENA_MAX: '1', ...process.env, [MARK]: '1' };
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    env,
    stdio: [...inheritedDescriptors(), 'ipc'],
  });
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill(signal));
  const code = await new Promise<number | null>((resolve, reject) =>
    child.on('exit', resolve).on('error', reject),
  );
  if (code !== null) process.exit(code);
  const signal = STOP_SIGNALS.find((name) => name === child.signalCode);
  if (signal) dieOf(signal);
  throw new ResourceError(`the run was ended by ${child.signalCode}, most likely for want of memory`);
}
