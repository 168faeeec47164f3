import { type Observable, Subscription } from 'rxjs';

import { watchHeap } from '../lib/runtime/heap-watch.js';
import { keepMemoryFlat } from './flat-memory.js';
import { findHeapShortage, findMachineShortage } from './memory-watch.js';
import { answerSignals } from './signals.js';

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
    const subscription = new Subscription();
    answerSignals(() => subscription.unsubscribe());
    subscription.add(run.subscribe({ complete: resolve, error: reject }));
    // Past a limit on file size, a write must fail instead of killing the process.
    process.on('SIGXFSZ', () => undefined);
    let tidy: (() => void) | undefined;
    const watch = setInterval(() => {
      if (keepsNothing()) (tidy ??= keepMemoryFlat())();
      const shortage = findHeapShortage() ?? findMachineShortage();
      if (!shortage) return;
      subscription.unsubscribe();
      reject(shortage);
    }, MEMORY_WATCH_MILLISECONDS).unref();
    watchHeap(() => {
      const shortage = findHeapShortage();
      if (shortage) throw shortage;
    });
    subscription.add(() => clearInterval(watch));
  });
}
