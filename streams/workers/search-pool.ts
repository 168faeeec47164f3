import type { Worker } from 'node:worker_threads';
import { SearchKernel, type Task, type TaskResult } from '../../lib/search/search-kernel.js';
import type { SearchTree, TreeShare } from '../../lib/search/tree.js';
import { Bell } from '../flow/bell.js';
import { Crew, threadCount } from './crew.js';

/** Enough waiting tasks that a worker never idles while this thread prints, or walks one itself. */
const TASKS_PER_WORKER = 8;
/** This thread also prints, and the agenda's window has room for no more. */
const MOST_WORKERS = 31;

/** Walks the tasks of an agenda on worker threads, and on this one while the next result is not there. Call `close` when done. */
export class SearchPool {
  readonly kernel: SearchKernel;
  private readonly crew: Crew;
  private readonly ready: { readonly worker: Worker; readonly tasks: Task[] }[] = [];
  /** The tasks that have been begun, with their results once they are known. */
  private readonly begun = new Map<Task, TaskResult | undefined>();
  private readonly news = new Bell();
  private failure?: Error;
  private hasStarted = false;

  constructor(
    private readonly tree: SearchTree,
    private readonly share: TreeShare,
    private readonly threads?: number,
  ) {
    this.kernel = new SearchKernel(tree, share);
    this.crew = new Crew((error) => {
      this.failure = error;
      this.news.ring();
    });
  }

  /** The result of the first task. It yields what it must wait for. */
  *first(tasks: readonly Task[]): Generator<Promise<unknown>, TaskResult, void> {
    const { begun } = this;
    if (tasks.length > 1) this.startWorkers();
    for (;;) {
      if (this.failure) throw this.failure;
      const open = tasks.filter((task) => !begun.has(task));
      this.deal(open);
      const result = begun.get(tasks[0]);
      if (result && begun.delete(tasks[0])) return result;
      if (open.length === 0) yield this.news.wait();
      else {
        begun.set(open[0], this.kernel.run(open[0]));
        // Workers' results and signals arrive only between turns of the event loop.
        yield new Promise(setImmediate);
      }
    }
  }

  close(): void {
    this.crew.stop();
    this.kernel.dispose();
  }

  /** Leaves the first of the open tasks to this thread. */
  private deal(open: Task[]): void {
    for (let level = 0; level < TASKS_PER_WORKER; level++) {
      for (const { worker, tasks } of this.ready) {
        if (tasks.length > level || open.length < 2) continue;
        const [task] = open.splice(1, 1);
        tasks.push(task);
        this.begun.set(task, undefined);
        worker.postMessage(task);
      }
    }
  }

  private startWorkers(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    for (let count = Math.min(threadCount(this.threads) - 1, MOST_WORKERS); count > 0; count--) {
      const worker = this.crew.start({ task: 'walk', tree: this.tree, share: this.share });
      const tasks: Task[] = [];
      worker.on('message', (message: 'ready' | TaskResult) => {
        if (message === 'ready') this.ready.push({ worker, tasks });
        else for (const task of tasks.splice(0, 1)) this.begun.set(task, message);
        this.news.ring();
      });
    }
  }
}
