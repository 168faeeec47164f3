// Long computations are generators. They yield a pause between pieces of work, so that a consumer can stop them.

export interface Pause {
  readonly type: 'pause';
}

export const PAUSE: Pause = { type: 'pause' };

export interface Warning {
  readonly type: 'warning';
  readonly message: string;
  /** It reports a choice that is most likely right. */
  readonly isNote?: boolean;
  /** Of the warnings with one topic, an external check gives only the first. */
  readonly topic?: 'first-column';
}

/** A computation that only pauses on the way to its result. */
export type Work<Result> = Generator<Pause, Result, void>;

/** Runs a computation to its end. */
export function finish<Result>(work: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs a computation inside another, passing each of its steps through `visit`. */
export function* relay<Step, Out, Result>(
  work: Generator<Step, Result, void>,
  visit: (step: Step) => Iterable<Out>,
): Generator<Out, Result, void> {
  try {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      yield* visit(step.value);
    }
  } finally {
    work.return(undefined as never);
  }
}

/** Runs a computation with something that must be disposed of, however the computation ends. */
export function* disposing<Resource extends { dispose(): void }, Step, Result>(
  resource: Resource,
  run: (resource: Resource) => Generator<Step, Result, void>,
): Generator<Step, Result, void> {
  try {
    return yield* run(resource);
  } finally {
    resource.dispose();
  }
}

/** A computation's steps as mere pauses. */
export function quietly<Result>(work: Generator<unknown, Result, void>): Work<Result> {
  return relay(work, () => [PAUSE]);
}

const STEPS_PER_PAUSE = 64;

/** As `quietly`, for steps that are much shorter than a pause takes. It pauses at least once. */
export function* seldomPausing<Result>(work: Generator<unknown, Result, void>): Work<Result> {
  for (let count = 0; ; count++) {
    if (count % STEPS_PER_PAUSE === 0) yield PAUSE;
    const step = work.next();
    if (step.done) return step.value;
  }
}

export function range(count: number): number[] {
  const numbers = new Array<number>(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** At most so many of the numbers below `count`, evenly spread from 0 on. */
export function spread(count: number, most: number): number[] {
  const step = Math.ceil(count / most) || 1;
  return range(Math.ceil(count / step)).map((place) => place * step);
}
