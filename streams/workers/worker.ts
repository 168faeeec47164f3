// The entry point of every worker thread.
import { workerData } from 'node:worker_threads';

import { SEARCH_TASKS } from '../../lib/conversion/reverse-search/search-kernel.js';
import { FACET_TASKS } from '../../lib/conversion/symmetry/facet-tasks.js';
import { WALK_TASKS } from '../../lib/geometry/sampling/billiard.js';
import { NEAREST_TASKS } from '../../lib/jobs/nearest-tasks.js';
import { PRINT_TASKS } from '../../lib/jobs/print-tasks.js';
import { helpKernel } from '../../lib/runtime/shared-chunks.js';
import type { TaskKind } from '../../lib/runtime/workers.js';
import { RECORDED_CHECK_TASKS } from '../checkpoint/recorded-checks.js';
import type { Answer } from './task-pool.js';
import type { Assignment } from './threads.js';

const KINDS: TaskKind<unknown, unknown, unknown>[] = [
  SEARCH_TASKS,
  RECORDED_CHECK_TASKS,
  FACET_TASKS,
  PRINT_TASKS,
  WALK_TASKS,
  NEAREST_TASKS,
];

/** A thread that works in a kernel makes too little garbage to collect often, so it gives away the large buffers of a task and its result. */
function buffersIn(value: unknown, depth = 2): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return depth > 0 && typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.values(value).flatMap((part) => buffersIn(part, depth - 1))
    : [];
}

const assignment = workerData as Assignment;
if ('shared' in assignment) helpKernel(assignment.shared);

const { kind, data, port, answerCount } = assignment;
const [runner] = KINDS.filter(({ name }) => name === kind).map((found) => found.open(data));

function answer(result?: unknown, task?: unknown): void {
  const buffers = runner.keepsBuffers ? [] : [...buffersIn(result), ...buffersIn(task)];
  port.postMessage({ result } satisfies Answer<unknown>, [...new Set(buffers)]);
  Atomics.add(answerCount, 0, 1);
  Atomics.notify(answerCount, 0);
}

port.on('message', (task: unknown) => {
  try {
    answer(runner.run(task), task);
  } catch {
    // The main thread does the task again, and so meets the error itself.
    answer();
  }
});
// The first answer says that this thread is ready.
answer();
