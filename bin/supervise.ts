import type { Observable } from 'rxjs';
import { Exit, Stopped } from './exit.js';
import { keepMemoryFlat } from './flat-memory.js';
import { findMemoryShortage } from './memory-watch.js';

export const SIGNAL_CODES = { SIGINT: Exit.interrupted, SIGTERM: 143, SIGHUP: 129 } as const;
const MEMORY_WATCH_MILLISECONDS = 50;

/**
 * Subscribes to a run until it ends. A signal or a shortage of memory unsubscribes, which closes its files.
 * `keepsNothing` says whether the run has turned out to be one whose memory must stay flat.
 */
export function supervise(
  run: Observable<unknown>,
  keepsNothing: () => boolean = () => false,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const subscription = run.subscribe({ complete: resolve, error: reject });
    const stop = (error: Error): void => {
      subscription.unsubscribe();
      reject(error);
    };
    for (const [signal, code] of Object.entries(SIGNAL_CODES))
      process.on(signal, () => stop(new Stopped(code)));
    // Past a limit on file size, a write must fail instead of killing the process.
    process.on('SIGXFSZ', () => undefined);
    let tidy: (() => void) | undefined;
    const watch = setInterval(() => {
      if (keepsNothing()) (tidy ??= keepMemoryFlat())();
      const shortage = findMemoryShortage();
      if (shortage) stop(shortage);
    }, MEMORY_WATCH_MILLISECONDS).unref();
    subscription.add(() => clearInterval(watch));
  });
}
