import { tell } from './diagnostics.js';

const BAR_CELLS = 24;
const CLEAR_LINE = '\r\x1b[K';
const TERMINAL_INTERVAL = 100;
const PLAIN_INTERVAL = 1000;

/** Progress on standard error: a live bar on a terminal, and otherwise a line a second. Call `close` when done. */
export class ProgressLine {
  /** Worked out only when it is shown. Nothing is shown without it. */
  status?: () => { text: string; share?: number };
  /** Whether the user is being asked something. */
  isSuspended = false;
  private readonly started = performance.now();
  private readonly timer?: NodeJS.Timeout;
  /** The last bar drawn, and whether it is on the screen now. */
  private bar = '';
  private isBarShown = false;

  /** @param isJson whether plain lines are JSON */
  constructor(
    isShown: boolean,
    private readonly isJson: boolean,
  ) {
    if (isShown)
      this.timer = setInterval(
        () => this.show(),
        process.stderr.isTTY ? TERMINAL_INTERVAL : PLAIN_INTERVAL,
      ).unref();
  }

  /** Call it before anything else is written, since that may go to the same terminal. */
  hide(): void {
    if (this.isBarShown) tell(CLEAR_LINE);
    this.isBarShown = false;
  }

  restore(): void {
    if (this.isBarShown || this.isSuspended || this.bar === '') return;
    tell(this.bar);
    this.isBarShown = true;
  }

  finish(text: string): void {
    this.hide();
    if (this.timer) this.line(text, 1);
  }

  close(): void {
    clearInterval(this.timer);
    this.hide();
  }

  private show(): void {
    const stream = process.stderr;
    if (this.isSuspended || !this.status || stream.writableLength > 0) return;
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
    tell(
      `${this.isJson && !process.stderr.isTTY ? JSON.stringify({ type: 'progress', text, share, seconds }) : `${text} (${seconds} s)`}\n`,
    );
  }

  private seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
