import { SharedChunks } from '../../runtime/shared-chunks.js';
import type { Work } from '../../runtime/steps.js';
import type { Workers } from '../../runtime/workers.js';
import type { Cone } from './cone.js';

const WORK_PER_BYTE = 0.07;

/** Runs the searches for adjacent pairs in one cone, and the long arithmetic on them. */
export class PairSearch extends SharedChunks {
  /** Of all its searches, in units of about a nanosecond. */
  workDone = 0;

  constructor(
    private readonly cone: Cone,
    workers?: Workers,
  ) {
    super(cone.kernel, cone.exports.search.value, workers);
  }

  /** Runs the search that the kernel has prepared, and returns the number of pairs. */
  *run(alwaysHash = false): Work<number> {
    const { exports } = this.cone;
    exports.indexEntries(alwaysHash);
    for (;;) {
      yield* this.finish(exports.openSearch(exports.search.value));
      const pairs = exports.closeSearch();
      if (pairs < 0) continue;
      this.workDone += WORK_PER_BYTE * exports.bytesReadBy(exports.search.value);
      return pairs;
    }
  }
}
