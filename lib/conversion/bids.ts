// How a method tells the race of its work. Work is counted in units of about a nanosecond, from what a method does and
// never from the clock.
import { longestBits } from '../algebra/numbers/long-vectors.js';
import type { RowTable } from '../algebra/numbers/row-table.js';
import { PAUSE, type Pause, type Work, relay, spread } from '../runtime/steps.js';
import { THRESHOLDS } from '../runtime/thresholds.js';

export interface Standing {
  /** All the work so far, with that of the piece that comes next. */
  readonly work: number;
  /** The part of it that came before the method's first step, once that is made. */
  readonly preparation?: number;
  /** The work that it expects still to need, if it can tell. 0 says that no other can be quicker. */
  readonly outlook?: number;
  /** The rows that it has reason to expect in the result, at least. */
  readonly rowCount?: number;
  /** For a method whose work is in proportion to the rows. A sample knows this far better than their number. */
  readonly workPerRow?: number;
}

/** A pause before a piece of work, at which the race may let others run. Outside a race it is a pause like any other. */
export interface Bid extends Pause, Standing {
  /** The rays that the method has yielded, if it holds them anyway. It works only until the method goes on. */
  readonly finalRays?: () => RowTable;
}

export function isBid(step: { readonly type: string }): step is Bid {
  return step.type === 'pause' && 'work' in step;
}

/** A method bids whenever its work has grown by this factor, which makes the cost of the race itself negligible. */
const GROWTH_BETWEEN_BIDS = 1.02;

const SAMPLE_ROWS = 16;
const BITS_PER_DOUBLING = 50;

/** How many times dearer a linear program is on these rows than on short ones. */
export function lengthFactorOf(rows: RowTable): number {
  const bits = spread(rows.count, SAMPLE_ROWS).map((row) =>
    rows.isShort(row) ? 0 : longestBits(rows.integers(row)),
  );
  return 1 + Math.max(0, ...bits) / BITS_PER_DOUBLING;
}

/** The work of one method. */
export class Bidding {
  /** The part of it that came before the method's first step, and says nothing about later ones. */
  preparation = 0;

  constructor(
    public work = 0,
    private lastBid = 0,
  ) {}

  /** Counts a piece of work that is about to be done, and returns whether to bid for it. */
  add(piece: number): boolean {
    this.work = Math.ceil(this.work + piece);
    if (this.work <= GROWTH_BETWEEN_BIDS * this.lastBid) return false;
    this.lastBid = this.work;
    return true;
  }

  /** As `add`, with the bid if one is due. */
  spend(piece: number, prospects?: Omit<Standing, 'work'>): Bid[] {
    return this.add(piece) ? [{ type: 'pause', work: this.work, ...prospects }] : [];
  }

  /** Runs a computation whose pauses are about this much work apart. */
  meter<Result>(
    computation: Work<Result>,
    workPerPause: number,
    prospects?: Omit<Standing, 'work'>,
  ): Work<Result> {
    return relay(computation, (pause) => [pause, ...this.spend(workPerPause, prospects)]);
  }
}

/**
 * The answer of one of two computations that bid. Each turn goes to the one that expects the least work in all, and the
 * first has the first. One that returns undefined has given up.
 */
export function* quickerOf<Result>(first: Work<Result>, second: Work<Result | undefined>): Work<Result> {
  const runs = [first, second];
  const expected = [0, 0];
  try {
    for (let turn = 0; ;) {
      const { done, value: step } = runs[turn].next();
      if (done && step !== undefined) return step;
      if (done) return yield* first;
      if (isBid(step)) {
        expected[turn] = step.work + (step.outlook ?? 0);
        turn = Number(expected[1] < THRESHOLDS.challengersZeal * expected[0]);
      }
      yield PAUSE;
    }
  } finally {
    for (const run of runs) run.return(undefined);
  }
}
