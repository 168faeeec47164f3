// What the algorithms need of threads. `streams/workers/` provides it in Node; elsewhere all runs on one thread.
import { PAUSE, type Work } from './steps.js';

/** A kind of task that any thread can do. Its data, tasks and results must survive a structured clone. */
export interface TaskKind<Data, Task, Result> {
  readonly name: string;
  open(data: Data): TaskRunner<Task, Result>;
}

export interface TaskRunner<Task, Result> {
  /** Whether the work is in JavaScript's typed arrays. V8 reads those a quarter more slowly once any buffer has been detached. */
  readonly keepsBuffers?: boolean;
  /** The result must depend on the task alone. */
  run(task: Task): Result;
  dispose(): void;
}

/** Tasks that may run at the same time, and whose results leave in the order of the tasks. Call `close` when done. */
export interface TaskQueue<Task, Result> {
  /** The number of tasks whose results have not been taken. */
  readonly length: number;
  push(task: Task): void;
  /** Takes the result of the oldest task. */
  shift(): Work<Result>;
  close(): void;
}

/** What another thread needs to help with the chunks of one kernel. */
export interface SharedKernel {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly address: number;
  readonly mostHelpers: number;
}

export interface Workers {
  /** Starts threads that each call `helpKernel`, in place of those that helped an earlier one. */
  recruit?(shared: SharedKernel): void;
  queue<Data, Task, Result>(kind: TaskKind<Data, Task, Result>, data: Data): TaskQueue<Task, Result>;
}

export const ONE_THREAD: Workers = {
  queue<Data, Task, Result>(kind: TaskKind<Data, Task, Result>, data: Data): TaskQueue<Task, Result> {
    const runner = kind.open(data);
    const tasks: Task[] = [];
    return {
      get length() {
        return tasks.length;
      },
      push: (task) => void tasks.push(task),
      *shift() {
        yield PAUSE;
        return runner.run(tasks.splice(0, 1)[0]);
      },
      close: () => runner.dispose(),
    };
  },
};

let findHostWorkers = (): Workers => ONE_THREAD;

/** Gives `Polyhedron` the threads of its host. The entry point for Node calls it. */
export function provideWorkers(find: () => Workers): void {
  findHostWorkers = find;
}

/** The threads for synchronous calls, which may be stopped as soon as the caller's own code has returned. */
export function hostWorkers(): Workers {
  return findHostWorkers();
}
