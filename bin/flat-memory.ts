const GARBAGE_BYTES = 32 * 2 ** 20;

/**
 * Returns a function to call now and then during a run that keeps nothing. V8 takes a long run for a large one: it
 * doubles its young generation again and again, and lets 64 MB of dead buffers pile up. So the heap, which is small, is
 * collected sooner. The inspector's session, which stays within the process, is Node's one stable way to ask for that.
 */
export function keepMemoryFlat(): () => void {
  if (!process.features.inspector) return () => undefined;
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  let least = Infinity;
  return () => {
    const { external_memory: buffers, total_heap_size: heap } = process
      .getBuiltinModule('node:v8')
      .getHeapStatistics();
    least = Math.min(least, buffers + heap);
    if (buffers + heap < 1.25 * least + GARBAGE_BYTES) return;
    session.post('HeapProfiler.collectGarbage');
    least = Infinity;
  };
}
