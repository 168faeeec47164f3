import { disposing, type Work } from '../../runtime/steps.js';
import { sampleTree } from './estimate.js';
import { SearchKernel } from './search-kernel.js';
import type { SearchTree } from './tree.js';

/** The tree is sampled once the search has run this long, and again each time that its age has grown by half. */
const FIRST_SAMPLE_MILLISECONDS = 800;
/** A larger sample would take more memory than the search, so samples of one size are averaged instead. */
const SAMPLE_SIZE = 24;
/** No further sample is begun after this share of the time so far. */
const SAMPLING_SHARE = 0.015;
/** A sample may take this many units of work for each millisecond so far. */
const SAMPLE_WORK_PER_MILLISECOND = 1.5e4;

/** The share of a tree's nodes that a search has visited. It is only shown, and no result depends on it. */
export class ProgressEstimate {
  private readonly started = performance.now();
  private nextSample = FIRST_SAMPLE_MILLISECONDS;
  private sampleCount = 0;
  private sampledNodes = 0;

  constructor(
    private readonly tree: SearchTree,
    private readonly shards: number,
  ) {}

  *shareAfter(nodes: number): Work<number | undefined> {
    const elapsed = performance.now() - this.started;
    if (elapsed > this.nextSample) {
      yield* disposing(new SearchKernel(this.tree), (kernel) => this.sample(kernel, elapsed));
      this.nextSample *= 1.5;
    }
    // The estimate may be too small, so the share only creeps towards 1.
    const ratio = (nodes * this.shards * this.sampleCount) / this.sampledNodes;
    return Number.isNaN(ratio) ? undefined : ratio < 0.9 ? ratio : 1 - 0.09 / ratio;
  }

  private *sample(kernel: SearchKernel, elapsed: number): Work<void> {
    for (const end = performance.now() + SAMPLING_SHARE * elapsed; performance.now() < end;) {
      const sample = yield* sampleTree(
        kernel,
        SAMPLE_SIZE,
        this.sampleCount + 1,
        SAMPLE_WORK_PER_MILLISECOND * elapsed,
      );
      if (!sample.isComplete) return;
      this.sampleCount++;
      this.sampledNodes += sample.nodes;
    }
  }
}
