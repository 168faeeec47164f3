// A signal kills the process at once, whatever it is computing, unless a handler is installed. One is needed only
// while a temporary file has a name that a kill would leave behind. This tells the command when that is.
import { holdEverySource } from '../flow/backpressure.js';

let exposedFiles = 0;
let watcher: ((isExposed: boolean) => void) | undefined;

export function watchExposure(onChange: (isExposed: boolean) => void): void {
  watcher = onChange;
}

/** Call it before a temporary file gets a name. */
export function beginExposure(): void {
  if (exposedFiles++ === 0) watcher?.(true);
}

/** Two turns of the event loop hold one whole poll, in which a signal that has been caught reaches its handler. */
export function deliverSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/** Call it once that name is gone. */
export function endExposure(): void {
  if (!watcher) return void exposedFiles--;
  holdEverySource(
    deliverSignals().then(() => {
      if (--exposedFiles === 0) watcher?.(false);
    }),
  );
}
