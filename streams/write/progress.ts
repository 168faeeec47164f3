import { tableauText } from '../../lib/lp/tableau/tableau.js';
import type { HeaderEvent, JobEvent } from '../model/events.js';
import { describePivot, describeSummary } from './describe.js';
import { tell, tellWarning } from './diagnostics.js';
import { ProgressLine } from './progress-line.js';
import type { Sink } from './sink.js';

export interface ReportSettings {
  readonly showsProgress: boolean;
  readonly showsTableau: boolean;
  /** Progress as JSON lines, off a terminal. */
  readonly isJson: boolean;
}

/** What the person at the terminal is told of a job: warnings, tableaus and progress. */
export class Report implements Sink<JobEvent> {
  private readonly line: ProgressLine;
  private header?: HeaderEvent;
  private rowsDone = 0;
  private essentialCount = 0;
  private result = '';

  constructor(private readonly settings: ReportSettings) {
    this.line = new ProgressLine(settings.showsProgress, settings.isJson);
    this.line.status = () => ({ text: 'starting' });
  }

  write(event: JobEvent): void {
    const { line } = this;
    if (event.type !== 'iteration' && event.type !== 'pivot') line.hide();
    line.isSuspended = event.type === 'tableau' || (line.isSuspended && event.type === 'warning');
    if (event.type === 'warning') tellWarning(event);
    else if (event.type === 'tableau' && this.settings.showsTableau) tell(`${tableauText(event.tableau)}\n`);
    else if (event.type === 'header') this.header = event;
    else if (event.type === 'summary') this.result = describeSummary(event, this.header);
    else line.status = this.statusAfter(event) ?? line.status;
  }

  /** Call it once an event's results are written: it puts the bar back below them. */
  restoreBar(): void {
    this.line.restore();
  }

  commit(): void {
    this.line.finish(this.result ? `done: ${this.result}` : 'done');
  }

  close(): void {
    this.line.close();
  }

  private statusAfter(event: JobEvent): ProgressLine['status'] {
    const { header } = this;
    if (event.type === 'iteration') {
      const { iteration, lastIteration, raysNow, raysFinal } = event;
      return () => ({
        text: `iteration ${iteration} of ${lastIteration}: ${raysNow} rays, ${raysFinal} final`,
        share: iteration / lastIteration,
      });
    }
    if (event.type === 'verdicts' && header?.result === 'listing') {
      const { firstRow, rowStep, count, essentialCount } = event.block;
      const last = firstRow + (count - 1) * rowStep;
      const total = (header.external ?? header.input).rowCount;
      this.essentialCount += essentialCount;
      return () => ({
        text: `row ${last}${total ? ` of ${total}` : ''}: ${this.essentialCount} essential`,
        share: total && last / total,
      });
    }
    if (event.type === 'search') {
      const { rowCount, share } = event;
      return () => ({
        text: `reverse search: ${rowCount} rows${share === undefined || process.stderr.isTTY ? '' : `, about ${Math.floor(100 * share)}% done`}`,
        share,
      });
    }
    if (event.type === 'topes') {
      this.rowsDone += event.count;
      return () => ({ text: `${this.rowsDone} topes` });
    }
    if (event.type === 'pivot') {
      const text = (): string => describePivot(event.count, event.entered, event.left);
      if (this.settings.showsTableau) tell(`${text()}\n`);
      return () => ({ text: text() });
    }
    return event.type === 'phase' ? () => ({ text: event.name }) : undefined;
  }
}
