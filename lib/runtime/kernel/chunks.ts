// Work that any thread may do, in numbered chunks. `../shared-chunks.ts` is the host's side.

/** It starts a record with all that the threads share, which lives in memory because globals are per thread. */
@unmanaged
export class Chunks {
  /** Helpers sleep on this word. */
  unclaimed: i32;
  unfinished: i32;

  open(count: i32): i32 {
    this.unfinished = count;
    atomic.store<i32>(changetype<usize>(this), count);
    return count;
  }

  /** The highest number that no thread has had, or -1. */
  claim(): i32 {
    let left = atomic.load<i32>(changetype<usize>(this));
    while (left > 0 && atomic.cmpxchg<i32>(changetype<usize>(this), left, left - 1) != left)
      left = atomic.load<i32>(changetype<usize>(this));
    return left - 1;
  }

  /** Counts so many chunks as done, and returns how many are still unfinished, on this thread or another. */
  finish(count: i32): i32 {
    return atomic.sub<i32>(changetype<usize>(this), count, offsetof<Chunks>('unfinished')) - count;
  }
}
