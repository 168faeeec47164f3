import { THRESHOLDS } from '../thresholds.js';

/** How a step finds the rays near its cut: `scan` reads all, `flood` spreads from one that is cut off. */
export type Gathering = 'scan' | 'flood';

const WINDOW_STEPS = 16;
/** A flood pays several times what a scan does for each ray that it meets. */
const FLOOD_OVERHEAD = 4;

/** Chooses the cheaper gathering from the run's own counts. The result is the same with either. */
export class GatheringChooser {
  current: Gathering = 'scan';
  private steps = 0;
  private scanWork = 0;
  private floodWork = 0;
  private raysNeeded = THRESHOLDS.fewestRaysToFlood;

  /** Takes one step's counts, and returns whether `current` has changed. */
  observe(liveRays: number, floodWork: number, pendingRows: number): boolean {
    this.scanWork += liveRays;
    this.floodWork += floodWork;
    if (this.current === 'flood') {
      // A step that loses a witness of many rows is dear but rare, so allow for the cost of starting afresh.
      if (this.floodWork <= this.scanWork + pendingRows * liveRays) return false;
      this.raysNeeded = 4 * Math.max(liveRays, this.raysNeeded);
      return this.restart('scan');
    }
    if (++this.steps < WINDOW_STEPS) return false;
    const pays = FLOOD_OVERHEAD * this.floodWork < this.scanWork && liveRays >= this.raysNeeded;
    return this.restart(pays && pendingRows > 4 * WINDOW_STEPS ? 'flood' : 'scan');
  }

  private restart(next: Gathering): boolean {
    const hasChanged = next !== this.current;
    this.current = next;
    this.steps = this.scanWork = this.floodWork = 0;
    return hasChanged;
  }
}
