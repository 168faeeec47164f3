import type { MessagePort } from 'node:worker_threads';

import { PAUSE, type Work } from '../../lib/runtime/steps.js';
import type { TaskKind, TaskQueue, TaskRunner } from '../../lib/runtime/workers.js';
import type { Threads } from './threads.js';

/** A worker answers each task in turn. Without a result the task has failed, and is left to the main thread. */
export interface Answer<Result> {
  readonly result?: Result;
}

interface Entry<Task, Result> {
  readonly task: Task;
  /** When it was given to a worker, or begun here. */
  started?: number;
  answer?: Answer<Result>;
}

interface Member<Task, Result> {
  readonly port: MessagePort;
  readonly entries: Entry<Task, Result>[];
  isReady: boolean;
}

/** Enough waiting tasks that a worker never idles while the main thread prints, or does a task itself. */
const TASKS_PER_WORKER = 6;
/** Starting a thread takes some tens of milliseconds, so a job that is over sooner starts none. */
const MILLISECONDS_BEFORE_WORKERS = 5;
const WAIT_MILLISECONDS = 2;
/** A caller that never lets the event loop turn cannot hear of a worker's death, so it does an overdue task itself. */
const OVERDUE_MILLISECONDS = 60_000;

/**
 * The one pool for ordered tasks. Tasks go to worker threads, and the main thread does those for which no worker has
 * room. Answers are polled, so the pool also works for a caller that never returns to the event loop.
 */
export class TaskPool<Data, Task, Result> implements TaskQueue<Task, Result> {
  private readonly entries: Entry<Task, Result>[] = [];
  private readonly members: Member<Task, Result>[] = [];
  private readonly runner: TaskRunner<Task, Result>;
  /** Workers count their answers here, which wakes the main thread. */
  private readonly answerCount = new Int32Array(new SharedArrayBuffer(4));
  private answersSeen = 0;
  private milliseconds = 0;

  constructor(
    private readonly kind: TaskKind<Data, Task, Result>,
    private readonly data: Data,
    private readonly threads: Threads,
  ) {
    this.runner = kind.open(data);
  }

  get length(): number {
    return this.entries.length;
  }

  get workerCount(): number {
    return this.threads.workerCount;
  }

  /** The number of tasks that keeps every thread busy. */
  get capacity(): number {
    return 2 * TASKS_PER_WORKER * (this.members.length + 1);
  }

  push(task: Task): void {
    this.entries.push({ task });
  }

  *shift(): Work<Result> {
    for (;;) {
      const result = this.poll(true);
      if (result !== undefined) return result;
      if (!this.workHere()) Atomics.wait(this.answerCount, 0, this.answersSeen, WAIT_MILLISECONDS);
      yield PAUSE;
    }
  }

  /**
   * Collects answers and deals out tasks. Takes the result of the oldest task if it is there.
   *
   * @param isIdle whether this thread has nothing else to do, and so keeps as many tasks as it gives to a worker
   */
  poll(isIdle = false): Result | undefined {
    const { receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
    this.answersSeen = Atomics.load(this.answerCount, 0);
    for (const member of this.members) {
      for (let received; (received = receiveMessageOnPort(member.port)); member.isReady = true) {
        const entry = member.entries.shift();
        if (entry) entry.answer ??= received.message as Answer<Result>;
      }
    }
    this.deal(isIdle);
    const [oldest] = this.entries;
    if (!oldest?.answer) return undefined;
    this.entries.shift();
    return oldest.answer.result ?? this.runner.run(oldest.task);
  }

  /** Does the oldest task that no worker has, and returns whether there was one. */
  workHere(): boolean {
    const started = performance.now();
    const entry = this.entries.find(
      (other) =>
        !other.answer && (other.started === undefined || started - other.started > OVERDUE_MILLISECONDS),
    );
    if (!entry) return false;
    if (this.milliseconds > MILLISECONDS_BEFORE_WORKERS && this.entries.length > 1) this.startWorkers();
    entry.started = started;
    entry.answer = { result: this.runner.run(entry.task) };
    this.milliseconds += performance.now() - started;
    return true;
  }

  /** Settles when a worker has answered since the last poll. */
  async answered(): Promise<void> {
    await Atomics.waitAsync(this.answerCount, 0, this.answersSeen, 1000).value;
  }

  close(): void {
    for (const { port } of this.members) port.close();
    this.threads.stop();
    this.runner.dispose();
  }

  private deal(isIdle: boolean): void {
    const waiting = this.entries.filter(({ started }) => started === undefined);
    for (let depth = 0; depth < TASKS_PER_WORKER; depth++) {
      for (const { port, entries, isReady } of this.members) {
        const entry =
          isReady && entries.length <= depth && (!isIdle || waiting.length > depth) && waiting.shift();
        if (!entry) continue;
        entry.started = performance.now();
        entries.push(entry);
        port.postMessage(entry.task);
      }
    }
  }

  /** For a caller that knows that many tasks will come. */
  startWorkers(): void {
    const { MessageChannel } = process.getBuiltinModule('node:worker_threads');
    const { kind, data, answerCount, threads } = this;
    while (this.members.length < threads.workerCount) {
      const { port1, port2: port } = new MessageChannel();
      threads.start({ kind: kind.name, data, port, answerCount }, [port]);
      this.members.push({ port: port1, entries: [], isReady: false });
    }
  }
}
