import { THRESHOLDS } from '../../runtime/thresholds.js';
import type { ConeKernel } from './cone-kernel.js';

/** How a step finds the rays near its cut: `scan` reads all, `flood` spreads from one that is cut off. */
export type Gathering = 'scan' | 'flood';

const WINDOW_STEPS = 16;
/** A flood pays several times what a scan does for each ray that it meets. Along edges it saves the search for pairs, which is worth more. */
const FLOOD_OVERHEAD = 4;

/** Chooses the cheaper gathering from the run's own counts. The result is the same with either. */
export class GatheringChooser {
  current: Gathering = 'scan';
  private steps = 0;
  private scanWork = 0;
  private floodWork = 0;
  private raysNeeded = THRESHOLDS.fewestRaysToFlood;
  private raysNeededForEdges = THRESHOLDS.fewestRaysToFlood;
  /** Whether the flood pays only for as long as it follows edges. */
  private needsEdges = false;

  constructor(private readonly kernel: Pick<ConeKernel, 'canFollowEdges' | 'knownPairs'>) {}

  /** Takes one step's counts, and returns whether `current` has changed. */
  observe(liveRays: number, floodWork: number, pendingRows: number): boolean {
    this.scanWork += liveRays;
    this.floodWork += floodWork;
    if (this.current === 'flood' && this.needsEdges && this.kernel.knownPairs() < 0) {
      this.raysNeededForEdges = 4 * liveRays;
      return this.restart('scan');
    }
    if (this.current === 'flood') {
      // A step that loses a witness of many rows is dear but rare, so allow for the cost of starting afresh.
      if (this.floodWork <= this.scanWork + pendingRows * liveRays) return false;
      this.raysNeeded = 4 * Math.max(liveRays, this.raysNeeded);
      return this.restart('scan');
    }
    if (++this.steps < WINDOW_STEPS) return false;
    const pays = FLOOD_OVERHEAD * this.floodWork < this.scanWork;
    const isDue = liveRays >= this.raysNeeded && pendingRows > 4 * WINDOW_STEPS;
    this.needsEdges =
      isDue && !pays && liveRays >= this.raysNeededForEdges && this.kernel.canFollowEdges() > 0;
    return this.restart(isDue && (pays || this.needsEdges) ? 'flood' : 'scan');
  }

  private restart(next: Gathering): boolean {
    const hasChanged = next !== this.current;
    this.current = next;
    this.steps = this.scanWork = this.floodWork = 0;
    return hasChanged;
  }
}
