import type { Vector } from '../algebra/linear/vectors.js';
import type { Work } from '../runtime/steps.js';
import { ONE_THREAD } from '../runtime/workers.js';
import type { ConeProblem } from './double-description/cone-problem.js';
import { findHiddenEquations, withEquations } from './hidden-equations.js';
import type { ConeMethod, MethodSettings, Plan } from './method.js';
import { shardDepth } from './reverse-search/estimate.js';
import { ProgressEstimate } from './reverse-search/progress.js';
import { SEARCH_TASKS, rootTask, unpackRows } from './reverse-search/search-kernel.js';
import { TaskOrder } from './reverse-search/task-order.js';
import { type SearchTree, WHOLE_TREE, buildSearchTree } from './reverse-search/tree.js';

/** The cone's lines, and its tree unless it has no ray. */
export function* treeOfCone(
  problem: ConeProblem,
  known?: readonly number[],
): Work<{ lines: readonly Vector[]; tree?: SearchTree; hiddenEquations: readonly number[] }> {
  // Unlike the double description method, a search takes the strict rows too.
  const whole = { ...problem, order: problem.basisOrder };
  const hiddenEquations = known ?? (yield* findHiddenEquations(whole));
  return { ...(yield* buildSearchTree(withEquations(whole, hiddenEquations))), hiddenEquations };
}

/** Reverse search, on all threads and in an order that depends on the tree alone. */
export function* byReverseSearch(
  problem: ConeProblem,
  given: Plan,
  settings: MethodSettings,
): ReturnType<ConeMethod> {
  const { shard, journal, workers = ONE_THREAD } = settings;
  const { lines, tree, hiddenEquations } = yield* treeOfCone(problem, given.hiddenEquations);
  const share =
    shard && tree
      ? { ...shard, index: shard.index - 1, depth: yield* shardDepth(tree, shard.count) }
      : WHOLE_TREE;
  if (tree) settings.onTree?.(tree, share);
  yield { type: 'lines', lines };
  if (!tree) return {};

  const plan = { ...given, hiddenEquations };
  const order = new TaskOrder(rootTask(tree));
  const saved = journal?.savedResults();
  const queue = workers.queue(SEARCH_TASKS, { tree, share });
  const progress = new ProgressEstimate(tree, share.count);
  try {
    for (let nodes = 0, rowCount = 0; order.window.length > 0;) {
      let result = saved?.next().value;
      if (!result) {
        for (const task of order.window.slice(queue.length)) queue.push(task);
        result = yield* queue.shift();
      }
      const rows = unpackRows(result.found, problem.rows.width, tree.findsPoints);
      order.advance(result.leftovers);
      yield { type: 'rays', rows };
      yield* journal?.record(result, plan) ?? [];
      nodes += result.nodes;
      yield {
        type: 'search',
        nodes,
        rowCount: (rowCount += rows.count),
        share: yield* progress.shareAfter(nodes),
      };
    }
  } finally {
    queue.close();
  }
  return { isPart: shard !== undefined };
}
