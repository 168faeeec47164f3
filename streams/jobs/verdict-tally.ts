import { counted } from '../../lib/errors.js';
import type { Problem } from '../../lib/format/problem.js';
import type { JudgeSettings } from '../../lib/redundancy/judge.js';
import type { VerdictBlock } from '../../lib/redundancy/verdicts.js';
import type { JobEvent, ListingSummary } from './events.js';
import { type JobSettings, toleranceOf } from './job.js';

export function judgeSettings(problem: Problem, settings: JobSettings): JudgeSettings {
  return {
    tolerance: toleranceOf(problem, settings),
    wantsMultipliers: problem.options.uses.has('logfile_on'),
  };
}

/** Counts a listing's verdicts for the events that close it. */
export class VerdictTally {
  private rowCount = 0;
  private essentialCount = 0;
  private doubtfulCount = 0;

  add(block: VerdictBlock): void {
    this.rowCount += block.count;
    this.essentialCount += block.essentialCount;
    this.doubtfulCount += block.doubtfulCount;
  }

  close(details: Pick<ListingSummary, 'essentialRows' | 'wholeFile'>): JobEvent[] {
    const { rowCount, essentialCount, doubtfulCount } = this;
    const message = `too near the tolerance to call, and so judged exactly on the decimals as typed: ${counted(doubtfulCount, 'row')}`;
    const warnings = doubtfulCount > 0 ? [{ type: 'warning', message } as const] : [];
    return [...warnings, { type: 'summary', result: 'listing', rowCount, essentialCount, ...details }];
  }
}
