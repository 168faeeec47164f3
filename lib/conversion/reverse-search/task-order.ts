import type { Task } from './search-kernel.js';

/** This many tasks are under way at once, whatever the number of threads, so that the order of the rows is fixed. */
const WINDOW = 64;

/** The tasks of a search, in the one order in which their results count. */
export class TaskOrder {
  /** The tasks whose results come next. They may be worked on at the same time. */
  readonly window: Task[];
  private readonly waiting: Task[] = [];

  constructor(first: Task) {
    this.window = [first];
  }

  /** Takes the leftovers of the first task in the window. Those of the deepest nodes come first, so few ever wait. */
  advance(leftovers: Int32Array): void {
    const length = this.window.shift()?.length ?? Infinity;
    for (let at = 0; at < leftovers.length; at += length) this.waiting.push(leftovers.slice(at, at + length));
    this.window.push(
      ...this.waiting.splice(Math.max(0, this.waiting.length - WINDOW + this.window.length)).reverse(),
    );
  }
}
