import { CddError } from '../../lib/runtime/errors.js';
import type { Pause, Warning } from '../../lib/runtime/steps.js';

/** What a subcommand emits: the text of its result, piece by piece. */
export type ToolEvent =
  | Pause
  | Warning
  | { readonly type: 'text'; readonly text: string | Uint8Array }
  /** Worked out only when it is shown. */
  | { readonly type: 'progress'; readonly text: () => string }
  /** A check has failed; the text so far is still its result. */
  | { readonly type: 'failure'; readonly message: string };

/** Aborting the signal must close its files. */
export type Tool = (signal: AbortSignal) => AsyncIterable<ToolEvent>;

/** A check that the user asked for has failed. */
export class CheckFailure extends CddError {}
