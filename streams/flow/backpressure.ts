// RxJS has no backpressure; this is the one place that adds it. A value travels from its source to the sinks
// synchronously, through any plain operators. A sink that is out of room says so during that trip, and the source
// waits before it makes the next value.

let holds: Promise<unknown>[] | undefined;

/** Call it while handling a value: its source makes no other until `room` settles. */
export function holdSource(room: Promise<unknown>): void {
  holds?.push(room);
}

const sharedHolds = new Set<Promise<unknown>>();

/** No source starts, or makes another value, until `release` settles. */
export function holdEverySource(release: Promise<unknown>): void {
  sharedHolds.add(release);
  void release.finally(() => sharedHolds.delete(release));
}

export function clearance(): Promise<unknown> {
  return Promise.allSettled(sharedHolds);
}

/** Sends a value on its way, and returns what to wait for if a sink is out of room. */
export function deliver<Value>(
  observer: { next(value: Value): void },
  value: Value,
): Promise<unknown> | undefined {
  const outer = holds;
  const own: Promise<unknown>[] = (holds = []);
  try {
    observer.next(value);
  } finally {
    holds = outer;
  }
  if (sharedHolds.size > 0) own.push(clearance());
  return own.length > 0 ? Promise.allSettled(own) : undefined;
}
