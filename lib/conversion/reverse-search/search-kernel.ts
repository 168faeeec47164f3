import { readLong, writeLongVector } from '../../algebra/numbers/long-vectors.js';
import { RowTable } from '../../algebra/numbers/row-table.js';
import { KernelHost, KernelPool } from '../../runtime/kernel-host.js';
import { range } from '../../runtime/steps.js';
import type { TaskKind } from '../../runtime/workers.js';
import { type Exports, binary } from './kernel.generated.js';
import { type SearchTree, type TreeShard, WHOLE_TREE } from './tree.js';

const kernels = new KernelPool<Exports>(binary);

/** A node's depth, its first position still to try, and its tight rows. */
export type Task = Int32Array;

/** Plain data, which a structured clone keeps. */
export interface TaskResult {
  /** The vertices, as `walk.ts` packs them. */
  readonly found: Int32Array;
  readonly leftovers: Int32Array;
  readonly nodes: number;
}

/** A task works for about this many nanoseconds, and for at least this many times what it takes to begin. */
const TASK_WORK = 4e6;
const TIMES_THE_START = 200;

export function rootTask({ rowCount, columns }: SearchTree): Task {
  return Int32Array.of(
    0,
    -1,
    ...range(columns.length - 1).map((position) => rowCount - columns.length + 1 + position),
  );
}

/** A tree in the kernel's memory. */
export class SearchKernel extends KernelHost<Exports> {
  readonly dimension: number;
  readonly root: number;

  constructor(tree: SearchTree, { index, count, depth }: TreeShard = WHOLE_TREE) {
    super(kernels);
    const { kernel, exports } = this;
    this.dimension = tree.columns.length - 1;
    exports.init(tree.columns[0].length, tree.coordinatePlaces.length, tree.rowCount, this.dimension);
    kernel.refreshViews();
    kernel.int32.set(tree.coordinatePlaces, exports.coordinatePlaces.value >>> 2);
    const [point, ...edges] = tree.columns.map((entries) => {
      const vector = writeLongVector(kernel, entries);
      const column = exports.columnOf(vector);
      exports.releaseLongVector(vector);
      return column;
    });
    this.root = exports.newNode(point);
    const rows = rootTask(tree).subarray(2);
    edges.forEach((edge, position) => exports.setPosition(this.root, position, rows[position], edge));
    exports.setRoot(this.root, index, count, depth);
  }

  /** The result depends on the task alone. */
  run(task: Task, least = TASK_WORK, times = TIMES_THE_START): TaskResult {
    const { kernel, exports } = this;
    kernel.refreshViews();
    kernel.int32.set(task, exports.task.value >>> 2);
    exports.walk(least, times);
    return {
      found: kernel.list(exports.found.value).slice(),
      leftovers: kernel.list(exports.leftovers.value).slice(),
      nodes: exports.nodesVisited.value,
    };
  }
}

/** If not, the packed rows are integers in doubles throughout. */
export function hasLongRows(found: Int32Array, width: number): boolean {
  for (let at = 0; at < found.length; at += 2 * width + 2) if (found[at] !== 0) return true;
  return false;
}

/** The rows of a result. A ray with a positive first entry is a point if the tree `findsPoints`. */
export function unpackRows({ buffer, length }: Int32Array, width: number, findsPoints: boolean): RowTable {
  const views = { int32: new Int32Array(buffer), uint64: new BigUint64Array(buffer) };
  const doubles = new Float64Array(buffer);
  const rows = new RowTable(width, Math.floor(length / (2 * width + 2)));
  for (let at = 2; at < length; at += 2) {
    if (views.int32[at - 2] === 0) {
      const offset = rows.extend();
      for (let j = 0; j < width; j++, at += 2) rows.cells[offset + j] = doubles[at >> 1] + 0;
      rows.cells[offset + width] = findsPoints && rows.cells[offset] > 0 ? rows.cells[offset] : 1;
      continue;
    }
    const integers = new Array<bigint>(width);
    for (let j = 0; j < width; j++, at += 2 + ((Math.abs(views.int32[at]) + 1) & ~1))
      integers[j] = readLong(views, at);
    rows.append(integers, findsPoints && integers[0] > 0n ? integers[0] : 1n);
  }
  return rows;
}

export const SEARCH_TASKS: TaskKind<{ tree: SearchTree; shard: TreeShard }, Task, TaskResult> = {
  name: 'search',
  open: ({ tree, shard }) => new SearchKernel(tree, shard),
};
