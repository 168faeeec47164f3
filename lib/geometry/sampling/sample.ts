// Uniform points of a polytope. A fixed number of chains give them in turns, so that threads cannot change them.
import type { System } from '../../algebra/system.js';
import { InputError } from '../../runtime/errors.js';
import { type Pause, type Warning, range } from '../../runtime/steps.js';
import { ONE_THREAD } from '../../runtime/workers.js';
import type { Methods } from '../methods.js';
import { type Chain, WALK_TASKS, nextUniform } from './billiard.js';
import { type Mixing, MixingWatch } from './mixing.js';
import { roundPolytope } from './rounding.js';

export type SampleStep =
  | { readonly type: 'points'; readonly points: readonly Float64Array[] }
  /** Comes each time that the points have doubled, and after the last. */
  | { readonly type: 'mixing'; readonly count: number; readonly mixing?: Mixing };

const CHAINS = 8;
/** A task takes about this many operations. */
const WORK_OF_LEG = 2e6;
/** The walk gains nothing from an ellipsoid that is nearer to the largest than this. */
const ROUND_ENOUGH = 0.1;
const FIRST_REVIEW = 4096;

function startOf(dimension: number, seed: number, chain: number): Chain {
  const random = Uint32Array.of(chain, seed, seed / 2 ** 32, 1);
  for (let round = 0; round < 20; round++) nextUniform(random);
  return { position: new Float64Array(dimension), random };
}

/** A smaller count gives the first of the same points. It may be infinite. */
export function* sample(
  system: System,
  methods: Methods,
  count: number,
  seed = 0,
): Generator<Pause | Warning | SampleStep, void, void> {
  if (!(count === Infinity || (Number.isSafeInteger(count) && count >= 0)))
    throw new InputError('the count must be a whole number from 0');
  if (!(Number.isSafeInteger(seed) && seed >= 0))
    throw new InputError('the seed must be a whole number from 0');
  const polytope = yield* roundPolytope(system, methods, 'uniform points', ROUND_ENOUGH);
  const { centre, axes, normals } = polytope;
  const width = centre.length;
  const watch = new MixingWatch(
    CHAINS,
    centre.map((_, j) => axes.reduce((sum, axis) => sum + Math.abs(axis[j]), 0)),
  );
  const longestLeg = Math.ceil(WORK_OF_LEG / (2000 + 16 * axes.length * normals.length));
  const queue = (methods.workers ?? ONE_THREAD).queue(WALK_TASKS, polytope);
  const legAfter = (done: number): number => Math.min(longestLeg, Math.ceil((count - done) / CHAINS));
  let isDoubted = false;
  try {
    // The walk starts in the middle, and must first spread to the far corners.
    const skipped = 32 + 2 * axes.length;
    for (const chain of range(CHAINS))
      queue.push({ chain: startOf(axes.length, seed, chain), skipped, count: legAfter(0) });
    for (let done = 0, review = FIRST_REVIEW; done < count;) {
      const size = Math.min(CHAINS * legAfter(done), count - done);
      done += size;
      const legs: Float64Array[] = [];
      while (legs.length < CHAINS) {
        const { chain, offsets } = yield* queue.shift();
        legs.push(offsets);
        if (done < count) queue.push({ chain, skipped: 0, count: legAfter(done) });
      }
      const all = new Float64Array(size * width);
      const points = range(size).map((place) => {
        const offsets = legs[place % CHAINS];
        const start = Math.floor(place / CHAINS) * width;
        watch.add(offsets, start);
        for (let j = 0; j < width; j++) all[place * width + j] = centre[j] + offsets[start + j];
        return all.subarray(place * width, (place + 1) * width);
      });
      yield { type: 'points', points };
      if (done < Math.min(review, count)) continue;
      review = 2 * done;
      const mixing = watch.judge();
      yield { type: 'mixing', count: done, mixing };
      const message = mixing && watch.doubtAbout(mixing);
      if (message && !isDoubted) yield { type: 'warning', message };
      isDoubted ||= Boolean(message);
    }
  } finally {
    queue.close();
  }
}
