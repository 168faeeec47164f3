// Who leads a conversion, and how much work the others may do. `docs/long-runs.md` has the same rules in words. They
// judge by counted work and never by the clock, so the output is the same on every machine.
import { THRESHOLDS } from '../runtime/thresholds.js';
import { bytesPerRay } from './double-description/enumeration.js';
import type { Entry } from './entries.js';
import type { Standing } from './bids.js';

/** The double description method spends this work on each entry of a large result, and less on one that fits the caches. */
const WORK_PER_ENTRY = 1900;
const LARGE_RESULT = 300_000;
/** A challenger may do this share of the work that the leader expects, if it expects as much itself or cannot tell. */
const SHARE = 1 / 32;
/** To find out what it needs, one may do this part of what the leader has still to do, and of the most that any has done. */
const TO_PREPARE = { ofOutlook: 1 / 6, ofWork: 1 / 2 };
/** However bad its outlook, a challenger keeps this part of its share, since the outlook may be wrong. */
const LEAST_MERIT = 1 / 4;
/** While the leader has most of its work ahead, one that expects no less may do this part of what the leader has done. */
const EARLY_SHARE = 1 / 4;

/** The least work in which the double description method finds so many rows. */
export function leastWorkToHold(rowCount: number, width: number): number {
  if (rowCount * bytesPerRay(width) > THRESHOLDS.mostMemory) return Infinity;
  return WORK_PER_ENTRY * Math.min(1, rowCount / LARGE_RESULT) * width * rowCount;
}

/** The work since its preparation ended, or all of it until then. */
function runOf({ work, preparation = 0 }: Standing): number {
  return work - preparation;
}

/** The standings of all entrants at one moment. */
export class Forecast<Entrant extends { readonly entry: Entry; readonly standing: Standing }> {
  /** What one entrant has learnt about the size of the result holds for all. */
  private readonly rowCount: number;
  private readonly workToHold: number;

  constructor(
    private readonly entrants: readonly Entrant[],
    private readonly leader: Entrant,
    width: number,
  ) {
    this.rowCount = Math.max(...entrants.map(({ standing }) => standing.rowCount ?? 0));
    this.workToHold = leastWorkToHold(this.rowCount, width);
  }

  /** The one that expects to finish soonest. */
  favourite(): Entrant {
    const outlook = (entrant: Entrant): number => this.outlookOf(entrant) ?? Infinity;
    return this.entrants.reduce((best, other) => (outlook(other) < outlook(best) ? other : best));
  }

  /** The favourite, if it is far enough ahead of the leader. */
  successor(): Entrant | undefined {
    const favourite = this.favourite();
    const promised = THRESHOLDS.gainToTakeLead * (this.outlookOf(favourite) ?? Infinity);
    return favourite !== this.leader && promised < (this.outlookOf(this.leader) ?? 0) ? favourite : undefined;
  }

  /**
   * A challenger may do a share of all the work that the leader expects, and more the less it expects itself. However
   * bad the leader's outlook, none does more than the leader has done.
   */
  nextToRun(): Entrant {
    const { leader } = this;
    const done = leader.standing.work;
    const ahead = this.outlookOf(leader) ?? 0;
    const expected = Math.min(done + ahead, Number.MAX_VALUE);
    const most = Math.max(
      done,
      this.mostWork(() => true),
    );
    const allowance = (entrant: Entrant): number => {
      const outlook = this.outlookOf(entrant);
      if (outlook === undefined)
        return Math.max(
          Math.min(done, SHARE * expected),
          Math.min(TO_PREPARE.ofOutlook * ahead, TO_PREPARE.ofWork * most),
        );
      const { standing } = entrant;
      // An early outlook may be far too bad, so one that finds its rows more cheaply than the leader has merit too.
      const rowsWorth = (leader.standing.workPerRow ?? 0) * (standing.rowCount ?? 0);
      const advantage = Math.max(expected / (standing.work + outlook), rowsWorth / runOf(standing) || 0);
      const merit = Math.max(LEAST_MERIT, advantage ** 2);
      return Math.min(done, Math.max(1, merit) * EARLY_SHARE * done, merit * SHARE * expected);
    };
    const hasWorkLeft = (entrant: Entrant): boolean =>
      runOf(entrant.standing) <= THRESHOLDS.challengersZeal * allowance(entrant);
    return this.entrants.find((entrant) => entrant !== leader && hasWorkLeft(entrant)) ?? leader;
  }

  /** Of those entrants that have an outlook. */
  private mostWork(counts: (entry: Entry) => boolean): number {
    const known = this.entrants.filter(
      ({ entry, standing }) => counts(entry) && standing.outlook !== undefined,
    );
    return Math.max(0, ...known.map(({ standing }) => runOf(standing)));
  }

  private outlookOf({ entry, standing }: Entrant): number | undefined {
    const { work, outlook, rowCount = 0, workPerRow = 0 } = standing;
    if (outlook === undefined) return undefined;
    if (!entry.holdsRays) return Math.max(outlook, workPerRow * this.rowCount - work);
    // The growth of the rays gathers pace, so an outlook rises about as fast as the work behind it, until the end is near.
    const youth =
      Math.min(
        this.mostWork(({ holdsRays }) => holdsRays === true),
        outlook,
      ) / runOf(standing);
    // One that has found rows more cheaply than usual is taken to go on so, if they fit the memory.
    const atOwnRate =
      this.workToHold < Infinity && rowCount > 0 ? (work * this.rowCount) / rowCount : Infinity;
    return Math.max(outlook * Math.max(1, youth), Math.min(this.workToHold, atOwnRate) - work);
  }
}
