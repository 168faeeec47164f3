import { tableauText } from '../../lib/lp/tableau.js';
import type { HeaderEvent, JobEvent } from '../jobs/events.js';
import { describePivot, describeSummary } from './describe.js';
import { tell, tellWarning } from './diagnostics.js';
import type { Sink } from './sink.js';

export interface ReportSettings {
  readonly showsProgress: boolean;
  readonly showsTableau: boolean;
  /** Progress as JSON lines, off a terminal. */
  readonly isJson: boolean;
}

const BAR_CELLS = 24;
const CLEAR_LINE = '\r\x1b[K';
const TERMINAL_INTERVAL = 100;
const PLAIN_INTERVAL = 1000;

/** What the person at the terminal is told: warnings, tableaus, and progress as a live bar or as plain lines. */
export class Report implements Sink<JobEvent> {
  private readonly started = performance.now();
  private readonly timer?: NodeJS.Timeout;
  private header?: HeaderEvent;
  /** Worked out only when it is shown. */
  private status = (): { text: string; share?: number } => ({ text: 'starting' });
  private rowsDone = 0;
  private essentialCount = 0;
  private result = '';
  /** The last bar drawn, and whether it is on the screen now. */
  private bar = '';
  private isBarShown = false;
  private isWaitingForUser = false;

  constructor(private readonly settings: ReportSettings) {
    if (!settings.showsProgress) return;
    this.timer = setInterval(
      () => this.show(),
      process.stderr.isTTY ? TERMINAL_INTERVAL : PLAIN_INTERVAL,
    ).unref();
  }

  write(event: JobEvent): void {
    // Results may be about to go to the same terminal.
    if (event.type !== 'iteration' && event.type !== 'pivot') this.clearBar();
    this.isWaitingForUser = event.type === 'tableau' || (this.isWaitingForUser && event.type === 'warning');
    if (event.type === 'warning') tellWarning(event);
    else if (event.type === 'tableau' && this.settings.showsTableau) tell(`${tableauText(event.tableau)}\n`);
    else if (event.type === 'header') this.header = event;
    else if (event.type === 'summary') this.result = describeSummary(event, this.header);
    else this.track(event);
  }

  /** Call it once an event's results are written: it puts the bar back below them. */
  restoreBar(): void {
    if (this.isBarShown || this.isWaitingForUser || this.bar === '') return;
    tell(this.bar);
    this.isBarShown = true;
  }

  commit(): void {
    this.clearBar();
    if (this.timer) this.line(this.result ? `done: ${this.result}` : 'done', 1);
  }

  close(): void {
    clearInterval(this.timer);
    this.clearBar();
  }

  private track(event: JobEvent): void {
    const { header } = this;
    if (event.type === 'iteration') {
      const { iteration, lastIteration, raysNow, raysFinal } = event;
      this.status = () => ({
        text: `iteration ${iteration} of ${lastIteration}: ${raysNow} rays, ${raysFinal} final`,
        share: iteration / lastIteration,
      });
    } else if (event.type === 'verdicts' && header?.result === 'listing') {
      const { firstRow, rowStep, count, essentialCount } = event.block;
      const [last, total] = [firstRow + (count - 1) * rowStep, (header.external ?? header.input).rowCount];
      this.essentialCount += essentialCount;
      this.status = () => ({
        text: `row ${last}${total ? ` of ${total}` : ''}: ${this.essentialCount} essential`,
        share: total && last / total,
      });
    } else if (event.type === 'topes') {
      this.rowsDone += event.count;
      this.status = () => ({ text: `${this.rowsDone} topes` });
    } else if (event.type === 'pivot') {
      this.status = () => ({ text: describePivot(event.count, event.entered, event.left) });
      if (this.settings.showsTableau) tell(`${this.status().text}\n`);
    } else if (event.type === 'phase') this.status = () => ({ text: event.name });
  }

  private show(): void {
    const stream = process.stderr;
    if (this.isWaitingForUser || stream.writableLength > 0) return;
    const { text, share } = this.status();
    if (!stream.isTTY) return this.line(text, share);
    const filled = Math.round(BAR_CELLS * (share ?? 0));
    const bar =
      share === undefined
        ? ''
        : `[${'#'.repeat(filled).padEnd(BAR_CELLS, '.')}] ${Math.floor(100 * share)}% `;
    this.bar = `${bar}${text} (${this.seconds().toFixed(1)} s)`.slice(0, (stream.columns || 80) - 1);
    tell(CLEAR_LINE + this.bar);
    this.isBarShown = true;
  }

  private line(text: string, share?: number): void {
    const seconds = Number(this.seconds().toFixed(2));
    const isJson = this.settings.isJson && !process.stderr.isTTY;
    tell(
      `${isJson ? JSON.stringify({ type: 'progress', text, share, seconds }) : `${text} (${seconds} s)`}\n`,
    );
  }

  private seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private clearBar(): void {
    if (this.isBarShown) tell(CLEAR_LINE);
    this.isBarShown = false;
  }
}
