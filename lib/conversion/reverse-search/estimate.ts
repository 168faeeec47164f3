// The size of a search tree from a sample of it (Knuth, 1975). Level by level, a few nodes stand for all, each with a
// weight; those with more children are likelier to be kept, and then weigh less. Every sum is an unbiased estimate.
import { seededRandom } from '../../algebra/numbers/random.js';
import { disposing, PAUSE, type Work } from '../../runtime/steps.js';
import { SearchKernel } from './search-kernel.js';
import type { SearchTree } from './tree.js';

export interface TreeSize {
  readonly nodes: number;
  readonly rows: number;
  /** Of the whole search, as the kernel counts it. */
  readonly work: number;
  /** The nodes at each depth. */
  readonly levels: readonly number[];
  /** If not, the work ran out before the deepest level, and the sums are too small. */
  readonly isComplete: boolean;
}

interface Sampled {
  readonly node: number;
  /** The position and the new tight row of each child. */
  readonly children: readonly (readonly [number, number])[];
  weight: number;
}

/** Keeps about `size` nodes, each with a chance that its weight then makes up for. */
function thin(nodes: Sampled[], size: number, random: () => number): Sampled[] {
  const promise = ({ weight, children }: Sampled): number => weight * children.length ** 2;
  const sorted = nodes
    .filter(({ children }) => children.length > 0)
    .sort((first, second) => promise(second) - promise(first));
  let rest = sorted.reduce((sum, node) => sum + promise(node), 0);
  let sure = 0;
  while (
    sure < sorted.length &&
    (sorted.length <= size || promise(sorted[sure]) * (size - sure) >= rest) &&
    sure < size
  )
    rest -= promise(sorted[sure++]);
  let accumulatedChance = random();
  return sorted.filter((node, place) => {
    if (place < sure) return true;
    const chance = (promise(node) * (size - sure)) / rest;
    node.weight /= chance;
    if ((accumulatedChance += chance) < 1) return false;
    accumulatedChance--;
    return true;
  });
}

export function* sampleTree(
  { exports, root, dimension }: SearchKernel,
  size: number,
  seed: number,
  mostWork: number,
): Work<TreeSize> {
  const random = seededRandom(seed);
  const sums = { nodes: 0, rows: 0, work: 0, levels: [] as number[] };
  const end = exports.work.value + mostWork;
  const visit = (make: () => number, weight: number): Sampled => {
    const before = exports.work.value;
    const node = make();
    const children: [number, number][] = [];
    for (let position = 0; position < dimension; position++) {
      const row = exports.childRow(node, position);
      if (row >= 0) children.push([position, row]);
    }
    sums.nodes += weight;
    if (exports.isFirstOfVertex(node)) {
      exports.makePointExact(node);
      sums.rows += weight;
    }
    sums.work += weight * (exports.work.value - before);
    return { node, children, weight };
  };
  let level = [visit(() => exports.copyNode(root), 1)];
  while (level.length > 0 && exports.work.value < end) {
    sums.levels.push(level.reduce((sum, { weight }) => sum + weight, 0));
    const next: Sampled[] = [];
    for (const { node, children, weight } of thin(level, size, random)) {
      for (const [position, row] of children)
        next.push(visit(() => exports.pivot(node, position, row), weight));
      yield PAUSE;
    }
    for (const { node } of level) exports.releaseNode(node);
    level = next;
  }
  for (const { node } of level) exports.releaseNode(node);
  return { ...sums, isComplete: level.length === 0 };
}

const SHARD_SAMPLE = 24;
const SHARD_SAMPLE_WORK = 2e9;
/** All shards walk the top of the tree, which may be this part of one shard's work, and at most this many nodes a shard. */
const SHARED_PART = 0.3;
const SHARED_NODES = 50_000;

/** The depth at which to deal out subtrees: the deeper, the more evenly. Every shard finds the same. */
export function* shardDepth(tree: SearchTree, count: number): Work<number> {
  const { nodes, levels } = yield* disposing(new SearchKernel(tree), (kernel) =>
    sampleTree(kernel, SHARD_SAMPLE, 1, SHARD_SAMPLE_WORK),
  );
  const most = Math.min((SHARED_PART * nodes) / count, SHARED_NODES * count);
  let depth = 1;
  for (let shared = 1 + (levels[1] ?? 0); depth + 1 < levels.length && (shared += levels[depth + 1]) <= most;)
    depth++;
  return depth;
}
