import { instantiate } from '../kernels/kernel.js';
import { PAUSE, type Work } from '../steps.js';
import type { SharedSearch, Workers } from '../workers.js';
import type { ConeKernel } from './cone-kernel.js';
import type { Cone } from './cone.js';

const CHUNKS_BETWEEN_PAUSES = 32;
/** Waking a thread costs about as much as a few chunks. */
const CHUNKS_WORTH_WAKING = 6;
/** Starting a thread takes about this long, so it can pay once the searches have. */
const MILLISECONDS_BEFORE_HELP = 30;

/** Runs the searches for adjacent pairs in one cone, and the long arithmetic on them. The pairs do not depend on who finds them. */
export class PairSearch {
  private milliseconds = 0;

  constructor(
    private readonly cone: Cone,
    private readonly workers?: Workers,
  ) {}

  /** Runs the search that the kernel has prepared, and returns the number of pairs. */
  *run(alwaysHash = false): Work<number> {
    const { exports } = this.cone;
    const search = exports.search.value;
    exports.indexEntries(alwaysHash);
    for (;;) {
      yield* this.share(exports.openSearch(search));
      const pairs = exports.closeSearch();
      if (pairs >= 0) return pairs;
    }
  }

  /** Works through the chunks that the kernel has opened, with any helpers. */
  *share(chunks: number): Work<void> {
    const { kernel, exports } = this.cone;
    const search = exports.search.value;
    const isLarge = chunks >= CHUNKS_WORTH_WAKING;
    if (isLarge && kernel.isShared) Atomics.notify(kernel.int32, search >>> 2);
    for (let unfinished = 1; unfinished > 0;) {
      const started = isLarge ? performance.now() : 0;
      unfinished = exports.searchChunks(search, CHUNKS_BETWEEN_PAUSES);
      if (isLarge) this.account(performance.now() - started, search);
      if (unfinished > 0) yield PAUSE;
    }
  }

  private account(milliseconds: number, search: number): void {
    const { kernel } = this.cone;
    this.milliseconds += milliseconds;
    if (!this.workers?.recruit || kernel.isShared || this.milliseconds < MILLISECONDS_BEFORE_HELP) return;
    kernel.isShared = true;
    this.workers.recruit({ module: kernel.module, memory: kernel.memory, search });
  }
}

/** The life of a helper thread: it sleeps until a search has unclaimed chunks. It ends by being terminated. */
export function helpSearch({ module, memory, search }: SharedSearch): never {
  const exports = instantiate<ConeKernel>(module, memory, () => ({}));
  const unclaimed = new Int32Array(memory.buffer, search >>> 0, 1);
  for (;;) {
    Atomics.wait(unclaimed, 0, 0);
    exports.searchChunks(search, CHUNKS_BETWEEN_PAUSES);
  }
}
