import type { RaysStep } from '../../lib/conversion/double-description/enumeration.js';
import type { RowStyle } from '../../lib/formats/cdd/matrix-text.js';
import type { Features } from '../../lib/jobs/arithmetic.js';
import { type PrintSetup, type PrintTask, PRINT_TASKS } from '../../lib/jobs/print-tasks.js';
import { type Pause, relay, range } from '../../lib/runtime/steps.js';
import { THRESHOLDS } from '../../lib/runtime/thresholds.js';
import type { JobEvent } from '../model/events.js';
import type { NodeWorkers } from '../workers/node-workers.js';
import type { TaskPool } from '../workers/task-pool.js';

/** Prints the long rows of a conversion on other threads, while it goes on. They keep their order. Call `dispose` when done. */
export class RowPrinter {
  private readonly pool: TaskPool<PrintSetup, PrintTask, Uint8Array>;
  private readonly waiting: { readonly step: RaysStep; readonly isTask: boolean }[] = [];
  private readonly started = performance.now();
  private isSearching = false;

  constructor(
    { representation, decimals }: RowStyle,
    workers: NodeWorkers,
    private readonly features?: Features,
  ) {
    const plain = decimals && { ...decimals, precision: undefined };
    this.pool = workers.queue(PRINT_TASKS, { representation, decimals: plain, frame: features?.frame });
  }

  dispose(): void {
    this.pool.close();
  }

  /** Other steps may overtake the rays. */
  *print<Result>(
    steps: Generator<JobEvent | Pause, Result, void>,
  ): Generator<JobEvent | Pause, Result, void> {
    const result = yield* relay(steps, (step) => {
      this.isSearching ||= step.type === 'search';
      if (step.type === 'rays') this.add(step);
      else if (this.waiting.length === 0) return [step];
      return step.type === 'rays' ? this.take() : [step, ...this.take()];
    });
    yield* this.take(true);
    return result;
  }

  private add(step: RaysStep): void {
    const { rows, incidenceCounts } = step;
    const { pool, features } = this;
    const isLong = rows.tails !== undefined || rows.bigRows.size > 0;
    // On two threads, a search leaves no time free.
    const isDue =
      isLong &&
      performance.now() - this.started >= THRESHOLDS.millisecondsBeforePrintingApart &&
      pool.workerCount > Number(this.isSearching);
    if (isDue) pool.startWorkers();
    const isTask = isDue && rows.count * rows.width >= THRESHOLDS.fewestEntriesToPrintApart;
    this.waiting.push({ step, isTask });
    if (isTask)
      pool.push({
        rows,
        incidenceCounts,
        narrowest: features && range(rows.count).map((index) => features.narrowestAt(rows, index)),
      });
  }

  /** The steps that are ready, with their text if it was made here; with `all`, it waits for the others too. */
  private *take(all = false): Generator<RaysStep | Pause, void, void> {
    const { pool, waiting } = this;
    while (waiting.length > 0) {
      const [{ step, isTask }] = waiting;
      const text = !isTask
        ? undefined
        : all || pool.length >= pool.capacity
          ? yield* pool.shift()
          : pool.poll();
      if (isTask && !text) {
        if (pool.workHere()) continue;
        return;
      }
      waiting.shift();
      yield { ...step, text };
    }
  }
}
