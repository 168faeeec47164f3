import { ResourceError } from '../lib/errors.js';

/** V8 keeps this much of its limit for the young generation. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;
const HEAP_SHARE = 0.8;
const MACHINE_SHARE = 0.9;

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20)} MB`;
}

export function machineMemory(): number {
  return Math.min(process.getBuiltinModule('node:os').totalmem(), process.constrainedMemory() || Infinity);
}

/** V8 aborts when its heap is full and the system kills when the machine is; this tells when either is near. */
export function findMemoryShortage(): ResourceError | undefined {
  const v8 = process.getBuiltinModule('node:v8');
  const heapLimit = v8.getHeapStatistics().heap_size_limit - YOUNG_GENERATION_BYTES;
  const oldSpaces = v8.getHeapSpaceStatistics().filter((space) => !space.space_name.startsWith('new_'));
  if (
    heapLimit > 0 &&
    oldSpaces.reduce((sum, space) => sum + space.space_used_size, 0) > HEAP_SHARE * heapLimit
  ) {
    return new ResourceError(
      `out of memory: the run needs more than Node's heap of ${megabytes(heapLimit)}; --max-old-space-size raises that`,
    );
  }
  const machineLimit = machineMemory();
  if (process.memoryUsage.rss() < MACHINE_SHARE * machineLimit) return undefined;
  return new ResourceError(
    `out of memory: the run needs more than the ${megabytes(machineLimit)} that this machine gives`,
  );
}
