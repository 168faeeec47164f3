import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

import { ResourceError } from '../../lib/errors.js';
import type { Assignment } from './protocol.js';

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
  if (findWorker() === undefined) return 1;
  return requested ?? process.getBuiltinModule('node:os').availableParallelism();
}

/** The worker threads of one run. Any that dies before `stop` is reported as a failure of the run. */
export class Crew {
  private readonly workers = new Set<Worker>();

  constructor(private readonly onFailure: (error: ResourceError) => void) {}

  start(assignment: Assignment): Worker {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    // A worker allocates little that lives long, so a small young generation keeps memory flat at no cost.
    const options = {
      workerData: assignment,
      resourceLimits: { maxYoungGenerationSizeMb: 4, codeRangeSizeMb: 16 },
    };
    const worker = new Worker(findWorker() ?? '', options);
    const fail = (cause: string): void => {
      if (this.workers.has(worker)) this.onFailure(new ResourceError(`a worker thread died: ${cause}`));
    };
    worker.on('error', (error: unknown) => fail(error instanceof Error ? error.message : String(error)));
    worker.on('exit', (code) => fail(`it exited with code ${code}`));
    this.workers.add(worker);
    return worker;
  }

  stop(): void {
    for (const worker of this.workers) void worker.terminate();
    this.workers.clear();
  }
}
