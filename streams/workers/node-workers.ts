import type { ResourceError } from '../../lib/runtime/errors.js';
import type { SharedKernel, TaskKind, Workers } from '../../lib/runtime/workers.js';
import { availableCores } from './cores.js';
import { TaskPool } from './task-pool.js';
import { Threads } from './threads.js';

/** The threads of one run. Call `stop` when done. */
export class NodeWorkers implements Workers {
  private readonly helpers: Threads;

  /** @param threads the number to use in all; by default, the cores available */
  constructor(
    private readonly threads?: number,
    private readonly onFailure: (error: ResourceError) => void = () => undefined,
  ) {
    this.helpers = new Threads(threads, onFailure);
  }

  recruit(shared: SharedKernel): void {
    this.helpers.stop();
    // A kernel waits for its slowest helper at every step, so more helpers than cores only slow it.
    for (
      let count = Math.min(this.helpers.workerCount, availableCores() - 1, shared.mostHelpers);
      count > 0;
      count--
    )
      this.helpers.start({ shared });
  }

  queue<Data, Task, Result>(kind: TaskKind<Data, Task, Result>, data: Data): TaskPool<Data, Task, Result> {
    return new TaskPool(kind, data, new Threads(this.threads, this.onFailure));
  }

  stop(): void {
    this.helpers.stop();
  }
}
