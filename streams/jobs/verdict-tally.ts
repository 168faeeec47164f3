import type { VerdictBlock } from '../../lib/redundancy/verdicts.js';
import type { ListingSummary } from '../model/events.js';

/** Counts a listing's verdicts for the events that close it. */
export class VerdictTally {
  private rowCount = 0;
  private essentialCount = 0;

  add(block: VerdictBlock): void {
    this.rowCount += block.count;
    this.essentialCount += block.essentialCount;
  }

  close(details: Pick<ListingSummary, 'essentialRows' | 'printsDecimals' | 'wholeFile'>): ListingSummary {
    return {
      type: 'summary',
      result: 'listing',
      rowCount: this.rowCount,
      essentialCount: this.essentialCount,
      ...details,
    };
  }
}
