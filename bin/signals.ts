import { watchExposure } from '../streams/files/exposure.js';

export const SIGNAL_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;
export type StopSignal = keyof typeof SIGNAL_CODES;
export const STOP_SIGNALS = Object.keys(SIGNAL_CODES) as StopSignal[];

/** Ends the process by the signal itself, for a shell leaves its loop only if the child died of Ctrl-C. */
export function dieOf(signal: StopSignal): never {
  process.removeAllListeners(signal);
  if (process.platform !== 'win32') process.kill(process.pid, signal);
  process.exit(SIGNAL_CODES[signal]);
}

/** Lets a signal kill the process at once, except while there is something for `tidy` to remove first. */
export function answerSignals(tidy: () => void): void {
  const stop = (signal: NodeJS.Signals): void => {
    tidy();
    dieOf(signal as StopSignal);
  };
  const listen = (isNeeded: boolean): void => {
    for (const signal of STOP_SIGNALS) process[isNeeded ? 'on' : 'off'](signal, stop);
  };
  // The first process of a container gets no signal that it does not handle.
  if (process.pid === 1) listen(true);
  else watchExposure(listen);
}
