import { type Work, disposing } from '../runtime/steps.js';
import { ONE_THREAD } from '../runtime/workers.js';
import { Bidding, type Standing } from './bids.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import { withEquations } from './hidden-equations.js';
import type { EntrantSettings, MethodRun, Plan } from './method.js';
import type { Presolve } from './presolve.js';
import { type TreeSize, sampleTree, shardDepth } from './reverse-search/estimate.js';
import { ProgressEstimate } from './reverse-search/progress.js';
import { SEARCH_TASKS, SearchKernel, rootTask, unpackRows } from './reverse-search/search-kernel.js';
import { TaskOrder } from './reverse-search/task-order.js';
import { type SearchTree, WHOLE_TREE, buildSearchTree } from './reverse-search/tree.js';

/** The first sample keeps this many nodes of each level, and may take this much work. */
const FIRST_SAMPLE = { size: 6, work: 1e7 };
const GROWTH_BETWEEN_SAMPLES = 5;
const LARGEST_SAMPLE_SIZE = 150;
/** The threads of a search take about this long to start. */
const WORK_TO_START = 1e8;
/** Samples miss most of a tree with more nodes than this for each row. */
export const MOST_NODES_PER_ROW = 20;
const DOUBT_IF_DEGENERATE = 30;
/** An unfinished sample misses the depths of the tree. Only with many rows does it show what each will cost. */
const DOUBT_IF_UNFINISHED = 1000;
/** A tree's size has a heavy tail, so a very small sample mostly gives far too little. */
const DOUBT_OF_FIRST_SAMPLE = 5;
const FEWEST_ROWS_TO_JUDGE = 20_000;
/** On the rows for each node, a sample counts as much as this many nodes of the search itself. */
const WEIGHT_OF_SAMPLE = 1000;

/** The cone's lines, and its tree unless it has no ray. */
export function treeOfCone(
  problem: ConeProblem,
  hiddenEquations: readonly number[],
): ReturnType<typeof buildSearchTree> {
  // Unlike the double description method, a search takes the strict rows too.
  return buildSearchTree(withEquations({ ...problem, order: problem.basisOrder }, hiddenEquations));
}

/** What a search expects once it has visited so many nodes. One that outlasts its sample is taken to be half done. */
function prospectsOf(
  { nodes, rows, work, isComplete }: TreeSize,
  visited: { readonly nodes: number; readonly rows: number },
  doubt = 1,
): Omit<Standing, 'work'> {
  const isDegenerate = nodes > MOST_NODES_PER_ROW * rows;
  const isShallow = !isComplete && (isDegenerate || rows < FEWEST_ROWS_TO_JUDGE);
  const doubted = doubt * (isDegenerate ? DOUBT_IF_DEGENERATE : 1) * (isShallow ? DOUBT_IF_UNFINISHED : 1);
  const allOf = (estimate: number): number => (visited.nodes < estimate ? estimate : 2 * visited.nodes);
  const rowsPerNode = (visited.rows + (WEIGHT_OF_SAMPLE * rows) / nodes) / (visited.nodes + WEIGHT_OF_SAMPLE);
  return {
    outlook:
      (work / nodes) * (allOf(doubted * nodes) - visited.nodes) + (visited.nodes > 0 ? 1 : WORK_TO_START),
    rowCount: isDegenerate ? undefined : rowsPerNode * allOf(nodes),
    workPerRow: isDegenerate ? undefined : work / nodes / rowsPerNode,
  };
}

/** Spends its turns on ever better samples of the tree, for as long as it is behind. Returns the last. */
function* sampleUntilLeading(
  tree: SearchTree,
  bidding: Bidding,
  { turn }: EntrantSettings,
): Work<TreeSize | undefined> {
  let sample: TreeSize | undefined;
  for (let stage = 0; !turn.isLeading(); stage++) {
    const growth = GROWTH_BETWEEN_SAMPLES ** stage;
    const doubt = stage === 1 ? DOUBT_OF_FIRST_SAMPLE : 1;
    yield* bidding.spend(
      FIRST_SAMPLE.work * growth,
      sample && prospectsOf(sample, { nodes: 0, rows: 0 }, doubt),
    );
    if (turn.isLeading()) break;
    const size = Math.min(LARGEST_SAMPLE_SIZE, FIRST_SAMPLE.size * growth);
    sample = yield* disposing(new SearchKernel(tree), (kernel) =>
      sampleTree(kernel, size, stage, FIRST_SAMPLE.work * growth),
    );
  }
  return sample;
}

/** Reverse search, on all threads and in an order that depends on the tree alone. */
export function* byReverseSearch(
  problem: ConeProblem,
  given: Plan,
  settings: EntrantSettings,
  presolve: Presolve,
): MethodRun {
  const { shard, journal, workers = ONE_THREAD } = settings;
  const bidding = new Bidding();
  const hiddenEquations = given.hiddenEquations ?? (yield* presolve.hiddenEquations());
  const { lines, tree } = yield* treeOfCone(problem, hiddenEquations);
  const sample = tree && (yield* sampleUntilLeading(tree, bidding, settings));
  const part =
    shard && tree
      ? { ...shard, index: shard.index - 1, depth: yield* shardDepth(tree, shard.count) }
      : WHOLE_TREE;
  if (tree) settings.onTree?.(tree, part);
  yield { type: 'lines', lines };
  if (!tree) return {};

  const plan = { ...given, hiddenEquations };
  const order = new TaskOrder(rootTask(tree));
  const saved = journal?.savedResults();
  const queue = workers.queue(SEARCH_TASKS, { tree, shard: part });
  const progress = new ProgressEstimate(tree, part.count);
  try {
    for (const visited = { nodes: 0, rows: 0 }; order.window.length > 0;) {
      let result = saved?.next().value;
      if (!result) {
        for (const task of order.window.slice(queue.length)) queue.push(task);
        result = yield* queue.shift();
      }
      const rows = unpackRows(result.found, problem.rows.width, tree.findsPoints);
      order.advance(result.leftovers);
      yield { type: 'rays', rows };
      yield* journal?.record(result, plan) ?? [];
      visited.nodes += result.nodes;
      visited.rows += rows.count;
      if (sample)
        yield* bidding.spend((sample.work / sample.nodes) * result.nodes, prospectsOf(sample, visited));
      yield {
        type: 'search',
        nodes: visited.nodes,
        rowCount: visited.rows,
        share: yield* progress.shareAfter(visited.nodes),
      };
    }
  } finally {
    queue.close();
  }
  return { isPart: shard !== undefined };
}
