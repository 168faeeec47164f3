// A full heap aborts the process, and some loops fill it between two pauses. The functions that make most of the long-lived
// garbage count what they make here, so that a host that can measure the heap gets to stop the run in time.

const ENTRIES_BETWEEN_CHECKS = 20_000;
let check: (() => void) | undefined;
let entries = 0;

/** `onGrowth` is called now and then, and throws if memory is short. */
export function watchHeap(onGrowth?: () => void): void {
  check = onGrowth;
}

export function countEntries(count: number): void {
  if ((entries += count) < ENTRIES_BETWEEN_CHECKS) return;
  entries = 0;
  check?.();
}
