import { CddError } from '../../lib/errors.js';
import type { Pause, Warning } from '../../lib/steps.js';

/** What a subcommand emits: the text of its result, piece by piece. */
export type ToolEvent = Pause | Warning | { readonly type: 'text'; readonly text: string };

/** Aborting the signal must close its files. */
export type Tool = (signal: AbortSignal) => AsyncIterable<ToolEvent>;

/** A check that the user asked for has failed. */
export class CheckFailure extends CddError {}
