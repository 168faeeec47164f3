import { ResourceError } from '../lib/runtime/errors.js';

/** V8 keeps this much of its limit for the young generation; from Node 24 on, four times as much. */
const YOUNG_GENERATION_BYTES = (parseInt(process.versions.v8) < 13 ? 48 : 192) * 2 ** 20;
const HEAP_SHARE = 0.8;
const MACHINE_SHARE = 0.9;

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MB`;
}

export function machineMemory(): number {
  return Math.min(process.getBuiltinModule('node:os').totalmem(), process.constrainedMemory() || Infinity);
}

function oldGenerationLimit(wholeLimit: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const chosen = [...flags.matchAll(/max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return chosen ? Number(chosen) * 2 ** 20 : Math.max(wholeLimit - YOUNG_GENERATION_BYTES, wholeLimit / 2);
}

/** V8 aborts when its heap is full; this tells when that is near. */
export function findHeapShortage(): ResourceError | undefined {
  const v8 = process.getBuiltinModule('node:v8');
  const heapLimit = oldGenerationLimit(v8.getHeapStatistics().heap_size_limit);
  const spaces = v8.getHeapSpaceStatistics();
  const isYoung = ({ space_name: name }: (typeof spaces)[number]): boolean => name.startsWith('new_');
  // One scavenge may promote the whole young generation, so that counts too, up to a part of a very small heap.
  const usedIn = (young: boolean): number =>
    spaces.reduce((sum, space) => sum + (isYoung(space) === young ? space.space_used_size : 0), 0);
  if (usedIn(false) + Math.min(usedIn(true), heapLimit / 4) > HEAP_SHARE * heapLimit) {
    return new ResourceError(
      `out of memory: the run needs more than Node's heap of ${megabytes(heapLimit)}; --max-old-space-size raises that`,
    );
  }
  return undefined;
}

/** The system kills a process when the machine is full; this tells when that is near. */
export function findMachineShortage(): ResourceError | undefined {
  const machineLimit = machineMemory();
  if (process.memoryUsage.rss() < MACHINE_SHARE * machineLimit) return undefined;
  return new ResourceError(
    `out of memory: the run needs more than the ${megabytes(machineLimit)} that this machine gives`,
  );
}
