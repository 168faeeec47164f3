import type { Worker } from 'node:worker_threads';
import { ExternalChecker, type ExternalRows } from '../../lib/redundancy/external.js';
import type { VerdictBlock } from '../../lib/redundancy/verdicts.js';
import type { System } from '../../lib/system.js';
import { Crew, threadCount } from './crew.js';
import { type CheckSettings, checkerFor } from './protocol.js';

export interface PoolSettings extends CheckSettings {
  readonly threads?: number;
}

type Answer = (block: VerdictBlock) => void;

/** Enough waiting batches that a worker never idles while this thread parses or checks one itself. */
const BATCHES_PER_WORKER = 4;
const BATCH_MILLISECONDS = 8;
/** This thread also parses and prints, and cannot feed more workers than this. */
const MOST_WORKERS = 15;
/** Workers start once the rows seen so far amount to this much work. */
const MILLISECONDS_BEFORE_WORKERS = 5;

/** Checks batches of external rows on worker threads, and on this one whenever they are all busy or not yet there. */
export class CheckerPool {
  /** The batch size that takes a few milliseconds, as measured on this thread. */
  batchRows = 32;
  private readonly own: ExternalChecker;
  private readonly crew: Crew;
  private readonly ready: { readonly worker: Worker; readonly answers: Answer[] }[] = [];
  private milliseconds = 0;
  private hasStarted = false;

  constructor(
    private readonly base: System,
    private readonly settings: PoolSettings,
    onFailure: (error: Error) => void,
  ) {
    this.own = checkerFor(base, settings);
    this.crew = new Crew(onFailure);
  }

  /** The number of batches that may be under way without idling a thread. */
  get capacity(): number {
    return 2 * BATCHES_PER_WORKER * (this.ready.length + 1);
  }

  check(batch: ExternalRows, answer: Answer): void {
    const idlest = this.ready.reduce(
      (best, next) => (next.answers.length < best.answers.length ? next : best),
      this.ready[0],
    );
    if (idlest && idlest.answers.length < BATCHES_PER_WORKER) {
      idlest.answers.push(answer);
      idlest.worker.postMessage(batch);
      return;
    }
    const started = performance.now();
    answer(this.own.check(batch));
    const elapsed = performance.now() - started;
    this.batchRows = Math.ceil(
      Math.min(4 * this.batchRows, 1 << 16, (BATCH_MILLISECONDS * batch.rows.count) / elapsed),
    );
    this.milliseconds += elapsed;
    if (this.milliseconds > MILLISECONDS_BEFORE_WORKERS && batch.rows.count > 1) this.startWorkers();
  }

  close(): void {
    this.crew.stop();
    this.own.dispose();
  }

  private startWorkers(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    const { base, settings } = this;
    for (let count = Math.min(threadCount(settings.threads) - 1, MOST_WORKERS); count > 0; count--) {
      const worker = this.crew.start({ task: 'check', base, settings });
      const answers: Answer[] = [];
      worker.on('message', (message: 'ready' | VerdictBlock) => {
        if (message === 'ready') this.ready.push({ worker, answers });
        else answers.shift()?.(message);
      });
    }
  }
}
