// Work within one kernel that threads share through its memory: the host's side of `kernel/chunks.ts`.

import { Kernel, instantiate } from './kernel-host.js';
import { type Work, PAUSE } from './steps.js';
import type { Workers, SharedKernel } from './workers.js';

export interface ChunkExports {
  doChunks(chunks: number, limit: number): number;
}

const CHUNKS_BETWEEN_PAUSES = 32;
/** Waking a thread costs about as much as a few chunks. */
const CHUNKS_WORTH_WAKING = 6;
/** Starting a thread takes about this long, so it can pay once the chunks have. */
const MILLISECONDS_BEFORE_HELP = 30;

/** No result depends on who does a chunk. */
export class SharedChunks {
  private milliseconds = 0;

  /** @param address of the kernel's `Chunks` */
  constructor(
    private readonly kernel: Kernel<ChunkExports>,
    private readonly address: number,
    private readonly workers?: Workers,
    private readonly mostHelpers = Infinity,
  ) {}

  /** Works through the chunks that the kernel has opened, with any helpers. */
  *finish(count: number): Work<void> {
    const isLarge = this.wake(count);
    while (
      (isLarge ? this.work(CHUNKS_BETWEEN_PAUSES) : this.kernel.exports.doChunks(this.address, count)) > 0
    )
      yield PAUSE;
  }

  /** Tells the helpers of so many new chunks, and returns whether those were worth it. */
  wake(count: number): boolean {
    if (count < CHUNKS_WORTH_WAKING) return false;
    if (this.kernel.isShared) Atomics.notify(this.kernel.int32, this.address >>> 2);
    return true;
  }

  /** Does some chunks on this thread, and returns how many are unfinished. */
  work(limit: number): number {
    const { kernel, address, mostHelpers } = this;
    const started = performance.now();
    const unfinished = kernel.exports.doChunks(address, limit);
    this.milliseconds += performance.now() - started;
    if (this.workers?.recruit && !kernel.isShared && this.milliseconds > MILLISECONDS_BEFORE_HELP) {
      kernel.isShared = true;
      this.workers.recruit({ module: kernel.module, memory: kernel.memory, address, mostHelpers });
    }
    return unfinished;
  }
}

/** The life of a helper thread: it sleeps until there are unclaimed chunks. It ends by being terminated. */
export function helpKernel({ module, memory, address }: SharedKernel): never {
  const exports = instantiate<ChunkExports>(module, memory, () => ({}));
  const unclaimed = new Int32Array(memory.buffer, address >>> 0, 1);
  for (;;) {
    Atomics.wait(unclaimed, 0, 0);
    exports.doChunks(address, CHUNKS_BETWEEN_PAUSES);
  }
}
