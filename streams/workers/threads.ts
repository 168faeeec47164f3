import { createRequire } from 'node:module';
import type { MessagePort, Worker } from 'node:worker_threads';

import { ResourceError } from '../../lib/runtime/errors.js';
import type { SharedKernel } from '../../lib/runtime/workers.js';
import { availableCores } from './cores.js';

/** What a worker is started for: to help a kernel, or to answer the tasks of one kind on a port. */
export type Assignment =
  | { readonly shared: SharedKernel }
  | {
      readonly kind: string;
      readonly data: unknown;
      readonly port: MessagePort;
      readonly answerCount: Int32Array;
    };

/** The main thread also reads and prints, and cannot keep more workers busy. */
const MOST_WORKERS = 31;

/** Undefined inside somebody else's bundle, which leaves the worker's file behind. */
function findWorker(): string | undefined {
  // The CommonJS build has a package.json of its own, which hides the package's names.
  for (const name of ['#cddstream-worker', '../../../command/worker.cjs']) {
    try {
      return createRequire(import.meta.filename).resolve(name);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** The threads to use in all, the main one included. */
export function threadCount(requested?: number): number {
  return findWorker() === undefined ? 1 : Math.min(requested ?? availableCores(), MOST_WORKERS + 1);
}

/** A group of worker threads. Any that dies before `stop` is reported as a failure. */
export class Threads {
  private readonly workers = new Set<Worker>();
  private count?: number;

  constructor(
    private readonly requested: number | undefined,
    private readonly onFailure: (error: ResourceError) => void,
  ) {}

  /** How many may be started beside the main thread. */
  get workerCount(): number {
    return (this.count ??= threadCount(this.requested) - 1);
  }

  start(assignment: Assignment, transferList: MessagePort[] = []): void {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    // A worker allocates little that lives long, so a small young generation keeps memory flat at no cost.
    const resourceLimits = { maxYoungGenerationSizeMb: 4, codeRangeSizeMb: 16 };
    const worker = new Worker(findWorker() ?? '', { workerData: assignment, transferList, resourceLimits });
    const fail = (cause: string): void => {
      if (this.workers.has(worker)) this.onFailure(new ResourceError(`a worker thread died: ${cause}`));
    };
    worker.on('error', (error: unknown) => fail(error instanceof Error ? error.message : String(error)));
    worker.on('exit', (code) => fail(`it exited with code ${code}`));
    this.workers.add(worker);
  }

  stop(): void {
    for (const worker of this.workers) void worker.terminate();
    this.workers.clear();
  }
}
