import type { Handover } from '../../lib/conversion/pilot.js';
import { rowFilter } from '../../lib/conversion/repeats.js';
import { Agenda } from '../../lib/search/agenda.js';
import { sampleTree, shardDepth } from '../../lib/search/estimate.js';
import { type SearchKernel, hasLongRows, rootTask, unpackRows } from '../../lib/search/search-kernel.js';
import { WHOLE_TREE } from '../../lib/search/tree.js';
import { type Work, relay } from '../../lib/steps.js';
import type { ConversionCheckpoints } from '../checkpoint/conversion.js';
import type { Shard } from '../model/events.js';
import { SearchPool } from '../workers/search-pool.js';
import type { Steps } from './job.js';

/** The tree is sampled for the progress report once the search has run this long, and again each time that grows by half. */
const FIRST_SAMPLE_MILLISECONDS = 800;
/** A larger sample would take more memory than the search, so samples of one size are averaged instead. */
const SAMPLE_SIZE = 24;
/** No further sample is begun after this share of the time so far. */
const SAMPLING_SHARE = 0.015;
/** A sample may take this many units of work for each millisecond so far. */
const SAMPLE_WORK_PER_MILLISECOND = 1.5e4;

export interface SearchSettings {
  readonly threads?: number;
  readonly shard?: Shard;
  readonly checkpoints?: ConversionCheckpoints;
}

/** The share of the tree's nodes that a search has visited. No result depends on it. */
class Gauge {
  private readonly started = performance.now();
  private nextSample = FIRST_SAMPLE_MILLISECONDS;
  private sampleCount = 0;
  private sampledNodes = 0;

  constructor(
    private readonly kernel: SearchKernel,
    private readonly shards: number,
  ) {}

  *share(nodes: number): Work<number | undefined> {
    const elapsed = performance.now() - this.started;
    if (elapsed > this.nextSample) {
      for (const end = performance.now() + SAMPLING_SHARE * elapsed; performance.now() < end;) {
        const sample = yield* sampleTree(
          this.kernel,
          SAMPLE_SIZE,
          this.sampleCount + 1,
          SAMPLE_WORK_PER_MILLISECOND * elapsed,
        );
        if (!sample.isComplete) break;
        this.sampleCount++;
        this.sampledNodes += sample.nodes;
      }
      this.nextSample *= 1.5;
    }
    // The estimate may be too small, so the share only creeps towards 1.
    const ratio = (nodes * this.shards * this.sampleCount) / this.sampledNodes;
    return Number.isNaN(ratio) ? undefined : ratio < 0.9 ? ratio : 1 - 0.09 / ratio;
  }
}

/** The rays of a tree that were not given earlier, on all threads and in an order that depends on the tree alone. */
export function* searchRays(
  { tree, hiddenEquations, earlier }: Handover,
  { threads, shard, checkpoints }: SearchSettings,
): Steps<void> {
  const share = shard
    ? { index: shard.index - 1, count: shard.count, depth: yield* shardDepth(tree, shard.count) }
    : WHOLE_TREE;
  const course = { hiddenEquations, earlier, isReordered: false, work: 0 };
  const [agenda, isNew, saved] = [
    new Agenda(rootTask(tree)),
    rowFilter(earlier),
    checkpoints?.savedResults(),
  ];
  const pool = new SearchPool(tree, share, threads);
  const gauge = new Gauge(pool.kernel, share.count);
  try {
    for (let nodes = 0, rowCount = 0; agenda.window.length > 0;) {
      const result =
        saved?.next().value ??
        (yield* relay(pool.first(agenda.window), (until) => [{ type: 'wait', until } as const]));
      const rows = unpackRows(result.found, earlier.width, tree.findsPoints);
      agenda.advance(result.leftovers);
      yield isNew({ type: 'rays', rows });
      yield* checkpoints?.record(result, hasLongRows(result.found, earlier.width), course) ?? [];
      yield {
        type: 'search',
        nodes: (nodes += result.nodes),
        rowCount: (rowCount += rows.count),
        share: yield* gauge.share(nodes),
      };
    }
  } finally {
    pool.close();
  }
}
