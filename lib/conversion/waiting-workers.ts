import type { SharedKernel, TaskKind, TaskQueue, Workers } from '../runtime/workers.js';

/** The threads as one entrant of a race sees them: until it leads, it starts none, and so takes none from the leader. */
export class WaitingWorkers implements Workers {
  private shared?: SharedKernel;

  constructor(
    private readonly workers: Workers,
    private readonly isLeading: () => boolean,
  ) {}

  recruit(shared: SharedKernel): void {
    this.shared = shared;
    if (this.isLeading()) this.takeLead();
  }

  /** The helpers leave the last leader's kernel, which is between two searches. */
  takeLead(): void {
    if (this.shared) this.workers.recruit?.(this.shared);
  }

  queue<Data, Task, Result>(kind: TaskKind<Data, Task, Result>, data: Data): TaskQueue<Task, Result> {
    const queue = this.workers.queue(kind, data);
    const waiting: Task[] = [];
    return {
      get length() {
        return queue.length + waiting.length;
      },
      push: (task) => void waiting.push(task),
      shift: () => {
        const count = this.isLeading() ? waiting.length : Number(queue.length === 0);
        for (const task of waiting.splice(0, count)) queue.push(task);
        return queue.shift();
      },
      close: () => queue.close(),
    };
  }
}
