// The entry point `cddstream` in Node: the same exports as elsewhere, and threads for `Polyhedron`.
import { provideWorkers } from '../lib/runtime/workers.js';
import { NodeWorkers } from './workers/node-workers.js';

export * from '../lib/index.js';

let workers: NodeWorkers | undefined;

provideWorkers(() => {
  if (!workers) {
    workers = new NodeWorkers();
    // Every method is synchronous, so none is running when a microtask does.
    queueMicrotask(() => {
      workers?.stop();
      workers = undefined;
    });
  }
  return workers;
});
