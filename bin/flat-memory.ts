const GARBAGE_BYTES = 8 * 2 ** 20;

/**
 * Returns a function to call now and then during a run that keeps nothing. V8 takes a long run for a large one: it
 * doubles its young generation again and again, and lets 64 MB of dead buffers pile up. Here the young generation
 * keeps its size, and the heap, which is small, is collected sooner.
 */
export function keepMemoryFlat(): () => void {
  const v8 = process.getBuiltinModule('node:v8');
  v8.setFlagsFromString('--expose-gc');
  const collect = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  let least = Infinity;
  return () => {
    // Each new worker thread resets this.
    v8.setFlagsFromString('--semi-space-growth-factor=1');
    const { external_memory: buffers, used_heap_size: heap } = v8.getHeapStatistics();
    least = Math.min(least, buffers + heap);
    if (buffers + heap < 1.25 * least + GARBAGE_BYTES) return;
    collect();
    least = Infinity;
  };
}
